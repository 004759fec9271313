import pytest

from dagmapview.model.graph.search import search_index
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
