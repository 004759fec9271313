import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.model.copies import Copies
from tests.support import all_paths, complete_dag, dags, diamonds, map_of, path_weights


@given(dags())
def test_numbering_lists_each_path_once(graph):
    dag = map_of(graph).dag
    for node in graph:
        copies = Copies(dag, dag.hierarchy.find(node))
        paths = [copies.path(number) for number in range(copies.count)]
        assert sorted(map(dag.ids, paths)) == sorted(path for path in all_paths(graph) if path[-1] == node)
        assert [copies.number(path) for path in paths] == list(range(copies.count))
        assert copies.ancestor_count == len(nx.ancestors(graph, node))


@given(dags(), st.sampled_from(["shared", "copies"]))
def test_the_largest_copy_is_the_heaviest_and_any_other_can_be_named_by_its_path(graph, rule):
    map_, weights = map_of(graph, weight=rule), path_weights(graph, rule)
    for node in graph:
        copies = Copies(map_.dag, map_.hierarchy.find(node))
        largest = map_.dag.ids(copies.largest(map_.weights.divisor))
        assert weights[largest] == max(weight for path, weight in weights.items() if path[-1] == node)
        for path in map(copies.path, range(copies.count)):
            assert copies.largest(map_.weights.divisor, set(path)) == path


def test_the_last_of_2_to_the_58_copies_is_reached_at_once():
    copies = Copies(map_of(complete_dag(60)).dag, 59)
    assert copies.count == 2**58
    assert (copies.path(0), copies.path(2**58 - 1)) == (tuple(range(60)), (0, 59))


def test_shares_survive_weights_that_overflow_a_float():
    map_ = map_of(diamonds(1500), weight="copies")
    assert map_.weights.share[:2] == pytest.approx([0.5, 0.5])
