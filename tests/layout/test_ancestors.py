from itertools import combinations, pairwise

import networkx as nx
import shapely
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.layout.nodelink.ancestors import ancestor_diagram
from dagmapview.layout.nodelink.layered import layered_layout
from dagmapview.model.relations import UPWARD
from tests.support import chain, complete_dag, dags, map_of


@given(dags(), st.data())
def test_it_shows_each_ancestor_once_with_an_arrow_up_each_edge(graph, data):
    node = data.draw(st.sampled_from(sorted(graph)))
    dag = map_of(graph).dag
    diagram = ancestor_diagram(dag, dag.hierarchy.find(node))
    expected = graph.subgraph(nx.ancestors(graph, node) | {node})
    assert sorted(map(dag.name, diagram.terms)) == sorted(expected)
    ends = [[dag.name(diagram.term_at(*arrow.points[i])) for i in (-1, 0)] for arrow in diagram.arrows]
    assert sorted(map(tuple, ends)) == sorted(expected.edges)

    boxes = shapely.box(*diagram.boxes.T)
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
    assert shapely.box(0, 0, *diagram.size).covers(shapely.union_all(boxes))
    for arrow in diagram.arrows:
        assert all(lower[1] > upper[1] for lower, upper in pairwise(arrow.points))
        assert not shapely.crosses(shapely.LineString(arrow.points), boxes).any()


def test_sweeps_undo_a_crossing():
    x = layered_layout(4, [(0, 3), (1, 2)], 10, 1).x
    assert (x[0] < x[1]) == (x[3] < x[2])


def test_two_relations_get_two_arrows():
    arrows = ancestor_diagram(map_of("a is_a b\na part_of b").dag, 0).arrows
    assert [arrow.relation for arrow in arrows] == ["is_a", "part_of"]
    assert arrows[0].points != arrows[1].points


def test_a_huge_ancestry_is_cut_to_the_nearest_terms():
    assert ancestor_diagram(map_of(chain(20_000)).dag, 20_000).terms == list(range(19_601, 20_001))
    assert 10 < len(ancestor_diagram(map_of(complete_dag(60)).dag, 59).terms) < 60


def test_the_go_term_with_the_most_paths_is_drawn_whole(go):
    map_ = map_of(go, relations=UPWARD, select="GO:0060212")
    assert len(ancestor_diagram(map_.dag, map_.selected).terms) == map_.selection.ancestor_count + 1
