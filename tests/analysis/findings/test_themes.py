"""Other tools' results as findings, and the themes that findings form."""

import math

import numpy as np
import pytest

from dagmapview.analysis.findings.likeness import Likeness, Meanings
from tests.experiments import deseq2, rows_of, warned
from tests.support import hierarchy_of

CYCLE = "GO:0007049", "GO:0000278", "GO:0051726"  # the last only regulates the first
IMMUNE = "GO:0006955", "GO:0045087", "GO:0002250"


def families(found):
    rows = rows_of(found).query("theme != ''")
    return sorted(sorted(own.id) for _, own in rows.groupby(rows.theme.str.split("|").str[0]))


def test_likeness_blends_simrel_and_the_cosine_as_far_as_they_are_known(write):
    parents = {"b": "a", "c": "b", "d": "b", "e": "a", "f": "e"}
    text = "[Term]\nid: a\n\n" + "".join(f"[Term]\nid: {k}\nis_a: {v}\n\n" for k, v in parents.items())
    file = hierarchy_of(write(text))
    terms, genes = [*map(file.find, "cddf"), -1], [[1, 2], [2, 3, 4, 5], [], [], [1]]
    likeness = Likeness(Meanings(file, "auto"), np.array(terms), [np.array(own, int) for own in genes])
    simrel = 2 * math.log(6 / 3) / (2 * math.log(6)) * (1 - 3 / 6)
    assert likeness.to(0).tolist() == pytest.approx(
        [1, math.sqrt((simrel**2 + 1 / 8) / 2), simrel, 0, 2**-0.5]
    )


def test_a_bare_list_of_ids_is_grouped_by_meaning_also_over_regulates(on_bundled_go, write):
    text = "".join(f"{term}\t1e-{9 - at}\n" for at, term in enumerate(CYCLE + IMMUNE))
    found = on_bundled_go(write(text + "GO:0006412\t0.5\n", "p.txt"))
    assert families(found) == [sorted(CYCLE), sorted(IMMUNE)] and warned(found, "no adjusted p-values") == 1


def test_sets_are_grouped_by_their_hits_and_never_across_directions(on_sets):
    found = on_sets(deseq2(), fdr=1e-6)
    assert ["fall", "steep fall"] in families(found)
    assert {"early rise", "rise"} <= set(next(own for own in families(found) if "early rise" in own))
    assert not any({"early rise", "very late rise"} <= set(own) for own in families(found))


def test_another_tools_numbers_and_directions_are_kept_and_so_are_terms_that_go_lacks(on_bundled_go, write):
    text = (
        "ID,Description,setSize,enrichmentScore,NES,pvalue,p.adjust,core_enrichment\n"
        "GO:0007049,old name,90,-0.6,-2.5,1e-9,1e-7,CDK1/PLK1\n"
        "hsa04110,Cell cycle,40,-0.5,-2.1,1e-6,1e-4,CDK1/PLK1/BUB1\n"
        "GO:0006955,immune response,80,0.4,1.9,1e-4,0.01,B2M\n"
        "GO:0006412,translation,70,0.1,0.9,0.6,0.9,RPL3\n"
    )
    found = on_bundled_go(write(text, "gse.csv"))
    rows = rows_of(found)
    assert rows.iloc[1].tolist() == [
        "",
        "down",
        "hsa04110",
        "Cell cycle",
        40,
        3,
        -0.5,
        -2.1,
        1e-6,
        1e-4,
        "GO:0007049",
        "yes",
        "CDK1,PLK1,BUB1",
    ]
    assert (rows.direction[2], rows.drawn[3], found.summary["test"]) == ("up", "no", "given")
    assert "clusterProfiler" in found.methods and warned(found, "hsa04110") == 1


def test_a_term_that_is_rare_among_the_hits_is_no_finding(on_bundled_go, write):
    text = "# GO\tNS\tenrichment\tname\tratio_in_study\tratio_in_pop\tp_uncorrected\tp_fdr_bh\n"
    text += (
        "GO:0007049\tBP\te\ta\t9/20\t30/900\t1e-9\t1e-7\nGO:0006412\tBP\tp\tb\t0/20\t500/900\t1e-8\t1e-6\n"
    )
    assert on_bundled_go(write(text, "goatools.tsv")).table["id"] == ["GO:0007049"]


def test_each_column_of_p_values_is_a_result(on_bundled_go, write):
    text = ",Term,N,P.Up,P.Down\nGO:0007049,a,90,0.9,1e-20\nGO:0006955,b,80,1e-9,0.8\n"
    themes = on_bundled_go(write(text, "goana.csv")).themes
    assert {(each["direction"], each["id"]) for each in themes} == {
        ("down", "GO:0007049"),
        ("up", "GO:0006955"),
    }
