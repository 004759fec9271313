import pytest

from dagmapview.model.graph.search import search_index
from dagmapview.model.view import View
from dagmapview.model.view.options import with_options
from dagmapview.pipeline.inputs.sources import open_hierarchy
from dagmapview.pipeline.maps.map import build_map
from tests.support import CELL, hierarchy_of


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("membrane", ["membrane", "nuclear membrane", "organelle membrane"]),
        ("  MEMB  nucl ", ["nuclear membrane"]),
        ("t:4", ["organelle membrane"]),
        ("T:40", ["organelle membrane"]),
        ("bilayer", ["membrane"]),
        ("karyo", ["karyotheca"]),
        ("lipid membrane", []),  # the words must meet in one phrase
        ("(", []),
    ],
)
def test_ids_names_synonyms_and_alt_ids_are_found_best_first(query, names):
    cell = hierarchy_of(CELL)
    assert [cell.names[term] for term in search_index(cell).find(query)] == names


def test_a_hit_tells_the_synonym_that_found_it():
    index = search_index(hierarchy_of(CELL))
    assert (index.reason(2, "bilayer"), index.reason(2, "memb")) == ("lipid bilayer", "")


def test_a_synonym_finds_a_real_term(go):
    assert "GO:0006915" in [go.ids[term] for term in search_index(go).find("apoptosis")[:3]]


@pytest.mark.parametrize(
    ("query", "mended"),
    [("membrnae", "membrane"), ("nuclaer membane", "nuclear membrane"), ("T:99", "t:99"), ("cel", "cel")],
)
def test_one_slip_in_a_word_is_mended(query, mended):
    assert search_index(hierarchy_of(CELL)).mended(query) == mended


def test_the_bundled_go_has_the_synonyms_and_definitions_of_the_release(go):
    bundled = open_hierarchy(None)
    for term in range(0, len(go), 97):
        ours, theirs = bundled.descriptions.of(bundled.ids.index(go.ids[term])), go.descriptions.of(term)
        assert (ours.definition.split(), len(ours.synonyms)) == (
            theirs.definition.split(),
            len(theirs.synonyms),
        )


@pytest.mark.parametrize("query", ["Apoptosis", "apoptosys", "apoptotic process"])
def test_the_bundled_go_finds_what_is_meant_first(query):
    map_ = build_map(open_hierarchy(None), View(search=query))
    assert map_.hierarchy.ids[map_.places.hits.terms[0]] == "GO:0006915"
    assert any("apoptosis" in notice.summary for notice in map_.notices) == (query == "apoptosys")


def test_a_gene_is_found_by_the_id_in_the_users_table(write):
    table = write("gene,v\nENSG00000141510.17,1\n", "t.csv")
    view = with_options(View(), {"data": table, "search": "ENSG00000141510.17"})
    map_ = build_map(open_hierarchy(None), view)
    assert [map_.hierarchy.names[term] for term in map_.places.hits.terms] == ["TP53"]
