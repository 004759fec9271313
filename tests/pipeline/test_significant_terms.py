"""A filter on a test's results, with all else hidden."""

import pytest

from dagmapview.model.view import View
from dagmapview.model.view.options import with_options
from dagmapview.pipeline.maps.map import build_map
from tests.support import hierarchy_of

HITS = [f"b{i:04}" for i in range(10)]
PATHWAYS = {"00010 Hit": range(12), "00020 Other": [0, *range(20, 80)], "00030 Rest": range(80, 160)}
KEG = "+D\tGENES\nATop\n" + "".join(
    f"B  {name}\n" + "".join(f"C    b{i:04} g{i}; a protein\n" for i in genes)
    for name, genes in PATHWAYS.items()
)


@pytest.mark.parametrize("has_table", [False, True])
def test_only_the_terms_that_pass_stay_with_their_genes(write, has_table):
    table = write("id,v\n" + "".join(f"b{i:04},{i}\n" for i in range(160)), "t.csv") if has_table else None
    options = {"study_genes": HITS, "filter": "fdr<0.05", "hide": "unmeasured", "data": table}
    map_ = build_map(hierarchy_of(write(KEG, "x.keg")), with_options(View(), options))
    names = {map_.dag.name(term) for term in map_.dag.order}
    assert names == {"Top", "Hit", *(f"g{i}" for i in range(12 if has_table else 10))}


def test_a_pathway_that_fails_goes_even_if_its_category_passes(write):
    apart = "AApart\nB  00040 Far\n" + "".join(f"C    b{i:04} g{i}; a protein\n" for i in range(200, 900))
    options = {"study_genes": HITS, "filter": "fdr<0.05", "hide": "unmeasured"}
    map_ = build_map(hierarchy_of(write(KEG + apart, "x.keg")), with_options(View(), options))
    tested = map_.data.enrichment.table
    fdr = dict(zip(map(map_.dag.name, tested.terms), tested.columns["fdr"], strict=True))
    assert fdr["Top"] < 0.05 < fdr["Other"] and "Other" not in map(map_.dag.name, map_.dag.order)
