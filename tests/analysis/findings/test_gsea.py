import math
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.analysis.statistics.gsea import gsea
from dagmapview.analysis.statistics.running_sum import running_sum
from dagmapview.analysis.statistics.splitting import _best_and_next
from dagmapview.base.progress import Cancelled, Task
from tests.experiments import found_in, rows_of


def direct_score(values, members):
    total, height, heights = sum(abs(values[at]) for at in members), 0.0, []
    for at, value in enumerate(values):
        share = abs(value) / total if total else 1 / len(members)
        height += share if at in members else -1 / (len(values) - len(members))
        heights.append(height)
    return max(heights) if max(heights) >= -min(heights) - 1e-11 else min(heights)


def scored(values, sets, seed=0):
    return gsea(np.array(values, float), np.cumsum([0, *map(len, sets)]), np.concatenate(sets), seed)


@given(st.lists(st.integers(-9, 9), min_size=4, max_size=30), st.randoms())
def test_the_score_is_the_direct_sum(values, chance):
    values.sort(reverse=True)
    members = sorted(chance.sample(range(len(values)), chance.randrange(1, len(values))))
    result = scored(values, [members])
    assert result.score[0] == pytest.approx(direct_score(values, members), abs=1e-9)
    sums = running_sum(np.array(values, float), np.array(members))
    assert abs(sums).max() == pytest.approx(abs(result.score[0]))


def test_p_values_and_normalized_scores_agree_with_all_74613_sets():
    values = np.sort(np.random.default_rng(1).normal(size=22))[::-1].tolist()
    sets = list(combinations(range(22), 6))
    scores = np.array([direct_score(values, members) for members in sets])
    chosen = np.argsort(scores)[[2, 30, 400, 5000, 20000, -20000, -5000, -400, -30, -3]]
    runs = [scored(values, [sets[at] for at in chosen], seed) for seed in range(12)]
    for place, own in enumerate(scores[chosen]):
        alike = abs(scores[np.sign(scores) == np.sign(own)])
        exact = (alike >= abs(own) - 1e-11).mean()
        assert np.mean([run.p_value[place] for run in runs]) == pytest.approx(exact, rel=0.25)
        assert runs[0].normalized[place] == pytest.approx(own / alike.mean(), rel=0.04)


def test_the_far_tail_agrees_with_a_count_of_lattice_paths():
    """With equal weights, the sets that stay below a score can be counted, down to any p."""
    genes, size = 1500, 40
    members = list(range(0, 96, 4)) + list(range(300, 1500, 75))
    result = scored(np.ones(genes), [members])
    level, ways = float(result.score[0]) - 1e-11, [1] * (genes - size + 1)
    for hits in range(1, size + 1):
        for misses in range(genes - size + 1):
            is_below = hits / size - misses / (genes - size) < level
            ways[misses] = (ways[misses] + (ways[misses - 1] if misses else 0)) * is_below
    exact = 2 * (math.comb(genes, size) - ways[-1]) / math.comb(genes, size)
    assert exact < 1e-10
    estimates = [scored(np.ones(genes), [members], seed).p_value[0] for seed in range(12)]
    assert np.mean(estimates) == pytest.approx(exact, rel=0.4, abs=0)


def test_a_set_between_two_anchors_gets_the_p_value_that_it_would_alone():
    values = np.sort(np.random.default_rng(2).normal(size=3000))[::-1]
    sets = [list(range(0, 12 * size, 12)) for size in (40, 45, 50)]
    between, alone = ([scored(values, own, seed).p_value for seed in range(8)] for own in (sets, sets[1:2]))
    assert np.log2(between)[:, 1].mean() == pytest.approx(np.log2(alone).mean(), abs=1.2)


def test_it_is_seeded_reports_progress_and_can_be_cancelled():
    values, sets, reports = np.linspace(3, -3, 400), [list(range(0, 200, step)) for step in (4, 9, 15)], []
    with Task(lambda *report: reports.append(report)).running():
        first = scored(values, sets).p_value.tolist()
    assert first == scored(values, sets).p_value.tolist() != scored(values, sets, seed=1).p_value.tolist()
    assert [fraction for _, fraction in reports] == [0, 1 / 3, 2 / 3]
    task = Task(lambda *_: task.cancel())
    with task.running(), pytest.raises(Cancelled):
        scored(values, sets)


def test_the_586_sets_of_fgsea(data):
    options = {"hierarchy": data / "gsea/mouse.reactome.gmt.gz", "term_size": (15, 500)}
    ours = rows_of(found_in(data / "gsea/naive.vs.th1.rnk", **options))
    theirs = pd.read_csv(data / "gsea/fgsea_res.tsv", sep="\t").set_index("pathway")
    theirs = theirs.loc[[int(name.partition("_")[0]) for name in ours.id]].reset_index()
    assert len(ours) == 586 and (ours["size"] == theirs["size"]).all()
    assert (ours.score - theirs.ES).abs().max() < 1e-3
    assert (ours.effect / theirs.NES - 1).abs().median() < 0.01
    errors = np.log(ours.p_value / theirs.pval)[theirs.nMoreExtreme > 30]
    assert abs(errors.mean()) < 0.05 and errors.abs().max() < 0.6
    assert ours.p_value[:20].is_unique and ours.p_value[0] < 1e-15


@given(st.lists(st.integers(0, 9).map(float), min_size=1, max_size=30), st.data())
def test_a_level_is_the_score_that_sorting_gives(scores, data):
    count = data.draw(st.integers(1, len(scores)))
    assert _best_and_next(np.array(scores), np.full(count, np.nan)) == (max(scores), sorted(scores)[-count])
