from itertools import combinations, pairwise, product

import networkx as nx
import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.layout.nodelink.algorithms.layered import assign_layers, layered_layout
from dagmapview.layout.nodelink.algorithms.ordering import ordered_rows
from dagmapview.layout.nodelink.ancestors import ancestor_diagram
from dagmapview.model.graph.relations import UPWARD
from dagmapview.pipeline.frames.panels import chooser_of
from tests.support import chain, complete_dag, dags, map_of


def drawn(source, **options):
    map_ = map_of(source, duplication="tree", **options)
    diagram = ancestor_diagram(chooser_of(map_), map_.view.panels.children)
    return diagram, [node.text or map_.dag.name(node.term) for node in diagram.nodes]


@given(dags(), st.data())
def test_it_shows_each_ancestor_once_with_an_arrow_up_each_edge(graph, data):
    first, *others = data.draw(st.lists(st.sampled_from(sorted(graph)), min_size=1, max_size=3))
    diagram, names = drawn(graph, select=first, also_select=others)
    expected = graph.subgraph({up for node in (first, *others) for up in nx.ancestors(graph, node) | {node}})
    assert sorted(names) == sorted(expected)
    ends = [tuple(names[diagram.node_at(*edge.points[i])] for i in (-1, 0)) for edge in diagram.edges]
    assert sorted(ends) == sorted(expected.edges)

    boxes = shapely.box(*diagram.boxes.T)
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
    assert shapely.box(*diagram.bounds).covers(shapely.union_all(boxes))
    for edge in diagram.edges:
        assert all(lower[1] > upper[1] for lower, upper in pairwise(edge.points))
        assert not shapely.crosses(shapely.LineString(edge.points), shapely.buffer(boxes, -0.01)).any()


@given(dags(5))
def test_layers_make_the_edges_as_short_as_any_can(graph):
    edges = list(nx.convert_node_labels_to_integers(graph).edges)

    def length(layers):
        spans = [layers[child] - layers[parent] for parent, child in edges]
        return sum(spans) if min(spans, default=1) > 0 else float("inf")

    assert length(assign_layers(len(graph), edges)) == min(
        map(length, product(*[range(len(graph))] * len(graph)))
    )


@given(st.permutations(range(30)), st.randoms())
def test_a_tree_has_no_crossing_however_it_is_numbered(numbers, chance):
    edges = [(numbers[chance.randrange(i)], numbers[i]) for i in range(1, 30)]
    layers = assign_layers(30, edges)
    x = layered_layout(layers, edges, 10, 1).x
    for (a, b), (c, d) in combinations(edges, 2):
        assert layers[a] != layers[c] or (x[a] - x[c]) * (x[b] - x[d]) >= 0


def test_two_relations_get_two_arrows():
    edges = drawn("a is_a b\na part_of b", select="a")[0].edges
    assert [edge.kind for edge in edges] == ["is_a", "part_of"]
    assert (edges[0].points != edges[1].points).any()


def test_children_come_on_request_in_order_and_their_fold_opens():
    star = "".join(f"top has c{i:02}\n" for i in range(50))
    assert drawn(star, select="top")[1] == ["top"]
    for unfold, count in (([], 6), (["top"], 24)):
        diagram, names = drawn(star, select="top", children=True, unfold=unfold)
        row = [
            name
            for _, name in sorted(
                (node.x, name) for node, name in zip(diagram.nodes, names, strict=True) if name != "top"
            )
        ]
        assert row == [*(f"c{i:02}" for i in range(count)), f"{50 - count} more"]
    assert len(drawn(star, select="top", children=True, unfold="top,top")[1]) == 51


def test_a_huge_ancestry_is_cut_to_the_nearest_terms():
    diagram, names = drawn(chain(20_000), select="n20000")
    assert names == [f"n{i}" for i in range(19_601, 20_001)] and "399 of 20,000" in diagram.caveat
    assert 10 < len(drawn(complete_dag(60), select="n59")[1]) < 60


def test_the_go_term_with_the_most_paths_is_drawn_whole(go):
    map_ = map_of(go, relations=UPWARD, select="GO:0060212")
    assert len(ancestor_diagram(chooser_of(map_)).nodes) == map_.selection.ancestor_count + 1


def crossings_among(rows, stretches):
    place = {vertex: (layer, at) for layer, row in enumerate(rows) for at, vertex in enumerate(row)}
    ends = [(*place[upper], place[lower][1]) for upper, lower in stretches]
    return sum(a[0] == b[0] and (a[1] - b[1]) * (a[2] - b[2]) < 0 for a, b in combinations(ends, 2))


def test_no_single_vertex_has_a_place_with_fewer_crossings():
    chance = np.random.default_rng(0)
    upper = chance.integers(0, 36, 70)
    stretches = np.unique(
        np.column_stack([upper, upper // 12 * 12 + 12 + chance.integers(0, 12, 70)]), axis=0
    )
    rows = [row.tolist() for row in ordered_rows(np.arange(48) // 12, stretches)]
    least = crossings_among(rows, stretches)
    for layer, source, target in product(range(4), range(12), range(12)):
        moved = [list(row) for row in rows]
        moved[layer].insert(target, moved[layer].pop(source))
        assert crossings_among(moved, stretches) >= least


def test_sweeps_untangle_a_deep_tree_that_single_moves_would_not():
    tree = nx.balanced_tree(2, 8, nx.DiGraph)
    layers = np.log2(np.arange(1, len(tree) + 1)).astype(np.int64)
    assert crossings_among(ordered_rows(layers, np.array(tree.edges)), tree.edges) == 0


def test_a_parent_stands_amid_its_children_and_a_long_edge_runs_straight():
    edges = [(0, 1), (0, 2), (0, 3), (2, 4), (4, 5), (5, 6), (0, 6), (4, 7), (4, 8)]
    x, routes = layered_layout(assign_layers(9, edges), edges, 10, 1)
    assert min(x[1:4]) < x[0] and np.ptp(routes[6][1:-1]) < 1e-3
    assert min(x[5], x[7], x[8]) < x[4] < max(x[5], x[7], x[8])
