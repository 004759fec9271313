import random
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview import InputError
from dagmapview.model.graph.relations import UPWARD
from tests.support import CELL, all_paths, chain, complete_dag, dags, diamonds, edges_of, map_of

NODES = st.sampled_from("abcdefg")


@given(dags())
def test_regions_are_counted_as_paths_are(graph):
    assert map_of(graph).tree_region_count == len(all_paths(graph))


def test_counts_are_exact_beyond_any_machine_number():
    assert map_of(complete_dag(60)).tree_region_count == 2**59
    assert map_of(diamonds(2000)).tree_region_count == 2**2002 - 3


@given(
    st.lists(st.tuples(NODES, st.sampled_from(["is_a", "part_of", "other"]), NODES), min_size=1, max_size=25)
)
def test_an_edge_is_set_aside_only_if_it_closes_a_cycle_of_edges_as_good(links):
    dag = map_of("\n".join(map(" ".join, links)), direction="down").dag
    drawn, rank = edges_of(dag), ["is_a", "part_of", "other"].index
    assert nx.is_directed_acyclic_graph(nx.DiGraph(drawn))
    assert set(dag.set_aside) == {link for link in links if (link[0], link[2]) not in drawn}
    assert dag.term_count == len({node for a, _, b in links for node in (a, b)})
    for source, relation, target in dag.set_aside:
        as_good = nx.DiGraph(
            (a, b) for a, name, b in links if (a, b) in drawn and rank(name) <= rank(relation)
        )
        as_good.add_nodes_from((source, target))
        assert nx.has_path(as_good, target, source)


def test_a_long_ring_loses_one_edge():
    ring = chain(5000)
    ring.add_edge("n5000", "n0")
    assert len(map_of(ring).dag.set_aside) == 1


def test_a_root_inside_a_cycle_keeps_all_its_descendants():
    dag = map_of("a pp b\nb pp c\nc pp a\nx pp a", root="b").dag
    assert (edges_of(dag), dag.set_aside) == ({("b", "c"), ("c", "a")}, (("a", "pp", "b"),))


def test_ontologies_draw_is_a_and_part_of_unless_told_otherwise():
    assert ("T:7", "T:10") not in edges_of(map_of(CELL).dag)
    assert ("T:7", "T:10") in edges_of(map_of(CELL, relations="all").dag)
    assert map_of(CELL, relations=[]).dag.edge_count == 0


def test_an_unknown_relation_is_named_with_those_that_there_are():
    assert "partof; the file has is_a; part_of" in str(map_of(CELL, relations="is_a,partof").notices[0])
    with pytest.raises(InputError, match="no edge has the relation partof"):
        map_of(CELL, relations="partof")


def test_a_term_is_found_by_alt_id_or_name_unless_that_is_ambiguous():
    assert {map_of(CELL, root=name).dag.top for name in ("T:4", "t:4", "T:40", "Organelle Membrane")} == {3}
    with pytest.raises(InputError, match="could be several terms: Ab; aB"):
        map_of("Ab pp aB", root="ab")


def test_the_limit_on_levels_is_named():
    assert map_of(chain(100_000)).dag.depth == 100_000
    with pytest.raises(InputError, match="limit of 100,000"):
        map_of(chain(100_001))


def test_the_gene_ontology_has_its_known_counts(go):
    map_ = map_of(go, duplication="tree")
    assert (map_.dag.term_count, go.obsolete.sum(), map_.region_count) == (40_939, 6_965, 551_799)
    map_ = map_of(go, relations=UPWARD, select="GO:0051252", duplication="tree")
    place = map_.selection
    assert (map_.region_count, place.copies.count, place.ancestor_count) == (1_831_940, 11, 13)


def test_has_part_costs_the_gene_ontology_only_has_part_edges(go):
    map_ = map_of(go, relations=(*UPWARD, "has_part"))
    assert map_.dag.term_count == 40_939
    assert {relation for _, relation, _ in map_.dag.set_aside} == {"has_part"}
    assert len(map_.notices[0].cases) == len(map_.dag.set_aside) < 50


def test_a_few_edges_against_the_grain_cost_few_others():
    chance = random.Random(0)
    forward = [pair for pair in combinations(range(40), 2) if chance.random() < 0.4]
    edges = chance.sample([*forward, (39, 0), (30, 5), (35, 12)], len(forward) + 3)
    dag = map_of("".join(f"n{a} pp n{b}\n" for a, b in edges)).dag
    assert 3 <= len(dag.set_aside) < 0.05 * len(edges)  # in the order of the file, 13% would go
