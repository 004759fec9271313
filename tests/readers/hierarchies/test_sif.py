import networkx as nx
import pytest
from hypothesis import given

from tests.support import dags, edges_of, hierarchy_of, map_of, statements


def test_a_line_may_have_many_targets_and_repeated_spaces():
    assert statements(hierarchy_of("  a   pp b  c \n")) == {("a", "pp", "b"), ("a", "pp", "c")}


def test_a_tab_anywhere_makes_spaces_part_of_names():
    read = hierarchy_of("lone node here\nIRAK Complex \t\t binds to\t TRAF 6")
    assert read.ids == ["lone node here", "IRAK Complex", "TRAF 6"]
    assert statements(read) == {("IRAK Complex", "binds to", "TRAF 6")}


def test_one_field_or_two_is_a_lone_node_and_the_lost_field_is_reported():
    read = hierarchy_of("a\n\nb pp\nc pp d\n")
    assert read.ids == ["a", "b", "c", "d"]
    assert read.notices[0].cases == ["line 3: b pp"]


def test_repeated_edges_count_once_and_self_edges_are_set_aside():
    dag = map_of("a pp b\na pp b\na pp a\n").dag
    assert (dag.edge_count, dag.relations_of(0), dag.set_aside) == (1, ["pp"], (("a", "pp", "a"),))


@pytest.mark.parametrize(
    ("direction", "edges"),
    [
        ("auto", {("b", "a"), ("d", "c"), ("e", "f")}),
        ("down", {("a", "b"), ("c", "d"), ("e", "f")}),
        ("up", {("b", "a"), ("d", "c"), ("f", "e")}),
    ],
)
def test_direction_says_which_end_is_the_parent(direction, edges):
    assert edges_of(map_of("a is_a b\nc negatively_regulates d\ne pp f", direction=direction).dag) == edges


@given(dags())
def test_any_graph_comes_back(graph):
    dag = map_of(graph).dag
    assert (edges_of(dag), dag.term_count) == (set(graph.edges), len(graph))
    assert dag.depth == nx.dag_longest_path_length(graph)


def test_every_real_network_opens_with_each_edge_drawn_or_named(data):
    paths = sorted(data.rglob("*.sif"))
    assert len(paths) >= 9
    for path in paths:
        dag = map_of(path).dag
        drawn = edges_of(dag)
        left = {link for link in statements(dag.hierarchy) if (link[0], link[2]) not in drawn}
        assert left == set(dag.set_aside)
        assert dag.term_count == len(dag.hierarchy)
        assert nx.is_directed_acyclic_graph(nx.DiGraph(drawn))
