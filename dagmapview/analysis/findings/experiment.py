"""Chooses the test and the background for a table's contrasts, tests each, and says what is doubtful."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from dagmapview.analysis.findings.contrasts import within
from dagmapview.analysis.findings.gene_sets import GeneSets
from dagmapview.analysis.findings.testing import list_tests, ranked_tests
from dagmapview.analysis.statistics.enrichment import of_usual_kinds
from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Ints
from dagmapview.base.errors import ChoiceNeeded, InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted
from dagmapview.model.findings import LIST, RANKED, Contrast, Findings, Tests
from dagmapview.model.genes.columns import GeneList

_ENOUGH_HITS = 20
_SHORT_RANKING = 1000  # genes


@dataclass(frozen=True, eq=False)
class Experiment:
    """One or more tables of genes, ready to be tested."""

    about: Findings  # with no groups yet
    contrasts: tuple[Contrast, ...]
    population: GeneList | None = None  # if one of its lists is named so


def findings_in(
    experiment: Experiment,
    sets: GeneSets,
    test: str,
    population: Ints | None,
    sizes: tuple[int, int],
    seed: int,
) -> Findings:
    about, contrasts = experiment.about, experiment.contrasts
    test = _chosen_test(experiment, test)
    given = None if population is None else np.bincount(population, minlength=len(sets.hierarchy)) > 0
    if test == LIST:
        groups, background, notices = _lists(about.source, contrasts, sets, given, sizes)
    else:
        contrasts = contrasts if given is None else tuple(within(each, given) for each in contrasts)
        groups = [ranked_tests(sets, each, sizes, seed) for each in contrasts]
        background = "ranked genes" + " of the given population" * (given is not None)
        notices = list(_ranking_doubts(about.source, groups))
    untested = [each.group for each in groups if not len(each) and (test == RANKED or _hit_count(each))]
    if untested:
        summary = f"{about.source}: no term has from {sizes[0]:,} to {sizes[1]:,} genes of the background"
        notices.append(
            Notice(f"{summary}, so none is tested; --term-size sets that", list(filter(None, untested)))
        )
    return replace(
        about,
        groups=tuple(groups),
        test=test,
        namespace=sets.namespace,
        background=background,
        notices=(*about.notices, *dict.fromkeys(notices)),
    )


def _chosen_test(experiment: Experiment, wanted: str) -> str:
    source, contrasts = experiment.about.source, experiment.contrasts
    has_ranks = all(each.rank_name for each in contrasts)
    has_hits = all(each.hit_rule or each.is_selection for each in contrasts)
    if wanted == "auto":
        is_enough = max(int(each.is_hit.sum()) for each in contrasts) >= _ENOUGH_HITS
        is_list = is_enough or not has_ranks or all(each.is_selection for each in contrasts)
        wanted = LIST if is_list and has_hits else RANKED
    if wanted == RANKED and not has_ranks:
        if not experiment.about.columns:
            raise InputError(f"{source}: no column of numbers ranks its genes, so use --test list")
        problem = f"{source}: no column looks like a fold change, a statistic or a p-value"
        raise ChoiceNeeded(problem, "rank", experiment.about.columns)
    if wanted == LIST and not has_hits:
        example = f"abs({contrasts[0].effect_name or experiment.about.columns[0]})>1"
        raise InputError(f"{source}: no p-value tells which genes are hits; say it, as in --hits '{example}'")
    return wanted


def _lists(
    source: str, contrasts: Sequence[Contrast], sets: GeneSets, given: Flags | None, sizes: tuple[int, int]
) -> tuple[list[Tests], str, list[Notice]]:
    groups, notices, kinds = [], list[Notice](), dict[str, None]()
    for done, contrast in enumerate(contrasts):
        progress.report("Testing the hits", done / len(contrasts))
        is_background, kind, doubts = _background(source, contrast, sets, given)
        groups.append(list_tests(sets, contrast, is_background, sizes))
        kinds[kind] = None
        notices += doubts
    lost = {
        contrast.ids[at]: None
        for contrast in contrasts
        for at in np.flatnonzero(contrast.is_hit & (contrast.genes >= 0)).tolist()
        if given is not None and not given[contrast.genes[at]]
    }
    notices += notice_if_any(
        f"{source}: {counted(len(lost), 'hit')} outside the population, left out", list(lost)
    )
    for tests, contrast in zip(groups, contrasts, strict=True):
        where, count = f"{source}{f' ({tests.group})' if tests.group else ''}", _hit_count(tests)
        if not count:
            notices.append(Notice(f"{where}: no annotated gene of the background is a hit"))
        elif not contrast.hit_rule and count * 2 > tests.background:
            advice = "a list should hold only the hits; give the table with its numbers instead"
            notices.append(Notice(f"{where}: most genes of the background are hits, but {advice}"))
        if np.isnan(contrast.effect).all():
            continue
        unsigned = list(compress(contrast.ids, contrast.is_hit & ~(np.abs(contrast.effect) > 0)))
        notices += notice_if_any(f"{where}: hits that are neither up nor down, left out", unsigned)
    return groups, ", or ".join(kinds), notices


def _background(
    source: str, contrast: Contrast, sets: GeneSets, given: Flags | None
) -> tuple[Flags, str, list[Notice]]:
    if given is not None:
        return given & sets.is_annotated, "annotated genes of the given population", []
    if not contrast.is_selection:
        measured = contrast.genes[contrast.could_be_hit & (contrast.genes >= 0)]
        is_measured = np.bincount(measured, minlength=len(sets.hierarchy)) > 0
        return (
            is_measured & sets.is_annotated,
            "measured genes that are annotated and could have been hits",
            [],
        )
    studied = contrast.genes[contrast.genes >= 0]
    is_usual, doubts = of_usual_kinds(sets.hierarchy, sets.is_annotated, studied, source)
    cause = "it holds only selected genes" if contrast.rank_name else "a list does not say what was measured"
    advice = "--population gives the genes that were measured, which is safer"
    doubts.insert(0, Notice(f"{source}: {cause}, so the background is all annotated genes; {advice}"))
    return is_usual, "annotated genes, all of them, as those that were measured are not known", doubts


def _hit_count(tests: Tests) -> int:
    return sum(count for _, count in tests.counts)


def _ranking_doubts(source: str, groups: Sequence[Tests]) -> Iterator[Notice]:
    for tests in groups:
        if not (tests.contrast and tests.ranking):
            continue
        values, name = tests.ranking.values, tests.contrast.rank_name
        counts = np.unique(values, return_counts=True)[1]
        if counts[counts > 1].sum() * 2 > len(values):
            advice = "their order decides much, so prefer another --rank, or --test list"
            yield Notice(f"{source}: most genes are ties in {name}; {advice}")
        if tests.contrast.is_selection or len(values) < _SHORT_RANKING:
            yield Notice(f"{source}: a ranked test needs all measured genes, and these look like a selection")
        if not (values < 0).any():
            yield Notice(f"{source}: {name} has no negative values, so up and down only mean high and low")
