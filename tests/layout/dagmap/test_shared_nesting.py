"""How regions with several parents appear in a picture."""

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from dagmapview.layout.camera import Camera
from dagmapview.model.view.choices import RECTANGLES
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.render.painting.painter import render_image
from tests.support import MODES, diamonds, geometry_of, graph_of, map_of, mixed_dags

pytestmark = pytest.mark.usefixtures("qapp")
SIZE = (1600, 1000)


def frame_of(source, camera=None, **options):
    return build_frame(map_of(source, **options), camera or Camera(), SIZE)


def labels_of(frame):
    return [line[0] for block in frame.base.texts for line in block.each()]


@settings(max_examples=150)
@given(mixed_dags(), st.sampled_from(MODES), st.sampled_from(RECTANGLES))
def test_the_inside_of_a_region_is_the_room_of_its_children_and_spares_its_band(graph, mode, layout):
    """With data it is painted in the colour of children that are too small to draw."""
    frame = frame_of(graph, duplication=mode, layout=layout)
    cells = frame.cells
    opened = np.flatnonzero(cells.is_open & ~cells.is_stub)
    is_plain = ~np.isin(np.arange(len(cells)), cells.parts.cell) & ~cells.is_stub
    for cell, inside in zip(opened, shapely.box(*cells.insides(opened).T), strict=True):
        if cells.has_band[cell]:
            assert inside.intersection(shapely.box(*cells.bands(np.array([cell]))[0])).area < 0.1
        children = cells.box[is_plain & (cells.column("parent") == cells.row[cell])]
        assert inside.buffer(0.01).covers(shapely.box(*children.T)).all()
        if len(children) == frame.map.dag.child_count(cells.term[cell]):
            assert shapely.area(shapely.box(*children.T)).sum() == pytest.approx(inside.area, rel=1e-3)


@settings(max_examples=150)
@given(mixed_dags(), st.sampled_from(MODES), st.sampled_from(RECTANGLES), st.data())
def test_nothing_covers_a_label_band_or_a_closed_region_and_each_cell_knows_its_path(
    graph, mode, layout, data
):
    focus = data.draw(st.none() | st.sampled_from(sorted(graph)))
    frame = frame_of(graph, duplication=mode, layout=layout, focus=focus)
    cells = frame.cells
    boxes = shapely.box(*cells.box.T)
    for cell, (left, top, right, bottom) in enumerate(cells.box):
        if cells.has_band[cell] or not cells.is_open[cell]:
            if cells.has_band[cell]:
                ((left, top, right, bottom),) = cells.bands(np.array([cell]))
            covered = shapely.area(
                shapely.intersection(shapely.box(left, top, right, bottom), boxes[cell + 1 :])
            )
            assert (covered < 1e-6).all()
        path = frame.path_to(cell)
        assert path[-1] == cells.term[cell]
        assert cell == 0 or nx.is_path(graph, frame.map.dag.ids(path))
        if not cells.is_stub[cell]:
            assert frame.box_of(frame.copies_along(path)) == pytest.approx(cells.box[cell])


@pytest.mark.parametrize(
    "graph",
    [
        diamonds(10),
        graph_of("a>xyz b>xyz c>xyz x>pq y>pq z>pq"),
        graph_of("s>abcdefg a>t b>t c>t d>t e>t f>t g>t t>xy"),
    ],
)
def test_every_term_of_a_series_parallel_graph_is_labelled(graph):
    assert sorted(labels_of(frame_of(graph, duplication="none"))) == sorted(graph)


def test_when_one_parent_lies_above_the_other_both_are_labelled_and_the_child_crosses_their_border():
    frame = build_frame(
        map_of(graph_of("a>sx b>sy"), duplication="merge", size="500x900"), Camera(), (500, 900)
    )
    box = {frame.map.dag.name(term): box for term, box in zip(frame.cells.term, frame.cells.box, strict=True)}
    upper, lower = sorted((box["a"], box["b"]), key=lambda box: box[1])
    assert box["s"][1] < upper[3] == lower[1] < box["s"][3]
    assert set(labels_of(frame)) >= set("absxy")


def test_each_part_has_the_colour_of_its_own_relation():
    frame = frame_of("s is_a a\ns part_of b\nx is_a a\ny is_a b", color_by="relation", labels="none")
    image, parts = render_image([frame.base], SIZE, 1), frame.cells.parts
    seen = {
        frame.map.dag.name(frame.cells.row_terms[row]): image.pixelColor(int(left + right) // 2, 500).name()
        for row, (left, _, right, _) in zip(parts.row, parts.box, strict=True)
    }
    assert seen == {"a": "#ffffff", "b": "#dfc29b"}


@given(mixed_dags(), st.sampled_from(MODES), st.data())
def test_with_nothing_open_each_copy_is_marked_at_its_middle(graph, mode, data):
    node = data.draw(st.sampled_from([node for node in graph if graph.in_degree(node)] or [None]))
    if node is not None:
        marks = np.concatenate(
            [
                dots.points
                for dots in frame_of(graph, duplication=mode, select=node, depth=0).highlights[0].dots
            ]
        )
        regions = geometry_of(graph, duplication=mode)["regions"]
        middles = np.array([np.mean(region["polygon"], axis=0) for region in regions if region["id"] == node])
        distance = np.linalg.norm(marks[:, None] - middles, axis=2)
        assert distance.min(axis=0).max() < 9
        assert distance.min(axis=1).max() < 3


def test_bars_put_each_term_below_its_parents_at_its_exact_width():
    graph = graph_of("r>abc a>pq b>qs c>sv s>v")
    options = {"layout": "one-dimensional", "duplication": "none"}
    cells = (frame := frame_of(graph, bars=True, **options)).cells
    bars = {frame.map.dag.name(cells.term[i]): cells.box[i] for i in np.flatnonzero(~cells.is_stub)}
    for region in geometry_of(graph, **options)["regions"]:
        left, _, right, _ = shapely.Polygon(region["polygon"]).bounds
        layer = nx.dag_longest_path_length(graph.subgraph(nx.ancestors(graph, region["id"]) | {region["id"]}))
        assert bars[region["id"]] == pytest.approx([left, 250 * layer, right, 250 * (layer + 1)])
    assert sorted(labels_of(frame)) == sorted(graph)


FAN = nx.DiGraph(edge for i in range(9) for edge in (("s", f"m{i}"), (f"m{i}", "t"), ("t", f"leaf{i % 3}")))


@pytest.mark.parametrize("graph", [FAN, graph_of("a>bcde b>c c>d"), graph_of("a>xyz b>xyz x>pq y>pq z>pq")])
def test_auto_shows_no_shared_region_in_pieces(graph):
    frame = frame_of(graph)
    assert len(labels_of(frame)) == frame.map.region_count


def test_parents_that_a_sink_would_hide_line_up_and_keep_their_proportions():
    frame = frame_of(FAN, duplication="none")
    boxes = frame.cells.box[frame.cells.column("level") == 1]
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    assert sorted(labels_of(frame)) == sorted(FAN) and areas == pytest.approx([areas[0]] * 9)


SERIES_PARALLEL = graph_of("s>abc a>de d>f e>f b>f f>t c>ghi g>j h>j i>t j>t")
DIAMONDS = graph_of("s>ab a>cde b>cde c>f d>f e>f f>gh g>i h>i i>jk j>l k>l")


def edges_seen(frame):
    """A reader's rule: a region's parents are the frames that its outline runs over, all the way round."""
    cells, edges = frame.cells, set()
    names, boxes = [frame.map.dag.name(term) for term in cells.term], shapely.box(*cells.box.T)
    for cell, box in enumerate(boxes):
        outline = shapely.difference(
            box.buffer(0.5, join_style="mitre").exterior, shapely.union_all(boxes[cell + 1 :])
        )
        for below in range(cell - 1, -1, -1):
            if outline.intersection(boxes[below]).length > 12 and box.intersection(boxes[below]).area > 1:
                edges.add((names[below], names[cell]))
            outline = outline.difference(boxes[below])
    return edges


@pytest.mark.parametrize("graph", [SERIES_PARALLEL, DIAMONDS, FAN])
@pytest.mark.parametrize(
    "options", [{}, {"duplication": "none"}, {"duplication": "none", "border": 8, "depth": "all"}]
)
def test_the_edges_of_a_series_parallel_graph_can_be_read_off_its_picture(graph, options):
    frame = build_frame(map_of(graph, **options), Camera(), (800, 500))
    assert sorted(labels_of(frame)) == sorted(graph)
    assert set(nx.transitive_reduction(nx.DiGraph(edges_seen(frame))).edges) == set(graph.edges)


def test_a_sink_is_the_largest_rectangle_inside_the_margins_of_its_parents():
    frame = frame_of(graph_of("s>ab a>c c>t b>t"), labels="none", border=4)
    box = {frame.map.dag.name(term): box for term, box in zip(frame.cells.term, frame.cells.box, strict=True)}
    assert box["c"] == pytest.approx([8, 8, 796, 992]) and box["b"] == pytest.approx([800, 4, 1596, 996])
    assert box["t"] == pytest.approx([12, 12, 1592, 988])


def test_each_part_of_a_sink_has_its_own_parents_hue_from_side_to_side():
    frame = frame_of(SERIES_PARALLEL, border=12, labels="none")
    box = {frame.map.dag.name(term): box for term, box in zip(frame.cells.term, frame.cells.box, strict=True)}
    image, (left, right) = render_image([frame.base], SIZE, 1), (int(box["c"][0]) + 20, int(box["t"][2]) - 2)
    assert all((color := image.pixelColor(x, 500)).blue() > color.red() for x in range(left, right))


def test_a_flat_shared_region_is_high_enough_for_its_name():
    graph = nx.DiGraph(
        [("a", "shared"), ("b", "shared"), *((p, f"{p}{n}") for p in "ab" for n in range(150))]
    )
    frame = build_frame(map_of(graph, duplication="merge", size="900x1000"), Camera(), (900, 1000))
    (box,) = frame.cells.box[frame.cells.column("is_shared")]
    assert "shared" in labels_of(frame) and box[3] - box[1] < 22


def test_a_selected_parents_frame_stays_off_its_shared_children():
    frame = frame_of(graph_of("a>xyz b>xyz"), select="b")
    overlay = render_image(frame.highlights, SIZE, 1)
    assert [overlay.pixelColor(x, 500).alpha() for x in (800, 801, 1598)] == [0, 0, 255]


def test_in_bars_a_hidden_copy_has_one_mark_below_the_last_bar():
    frame = frame_of(graph_of("a>bx b>c c>d"), layout="one-dimensional", bars=True, depth=1, select="d")
    marks = np.concatenate([dots.points for dots in frame.highlights[0].dots])
    assert len(np.unique(marks, axis=0)) == 1


def test_a_focus_whose_children_are_all_too_small_says_so():
    frame = frame_of("top has " + " ".join(f"n{i}" for i in range(2000)), layout="slice-dice")
    assert labels_of(frame) == ["top", "2,000 children, too small to draw: zoom in"]


def test_narrow_parents_of_a_sink_keep_their_labels():
    assert set(labels_of(build_frame(map_of(FAN), Camera(), (420, 400)))) == set(FAN)


def test_an_upright_shared_region_is_widened_for_its_name():
    graph = nx.DiGraph(
        [("a", "membrane"), ("b", "membrane"), *((p, f"{p}{n}") for p in "ab" for n in range(25))]
    )
    cells = (frame := frame_of(graph, duplication="merge")).cells
    (box,) = cells.box[cells.column("is_shared")]
    assert "membrane" in labels_of(frame) and 1600 / 51 + 10 < box[2] - box[0] < 65


def test_auto_draws_a_chain_of_diamonds_without_copies():
    assert map_of(DIAMONDS).region_count == len(DIAMONDS)
