import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.layout.camera import Camera
from dagmapview.layout.tilings import TILINGS
from dagmapview.pipeline.frames.building import build_frame
from tests.support import CELL, all_paths, chain, complete_dag, dags, geometry_of, map_of, region_paths

SIZE = (1600, 1000)
BARE = {"border": 0, "labels": "none", "depth": "all", "duplication": "tree"}
pytestmark = pytest.mark.usefixtures("qapp")


def frame_of(source, camera=None, size=SIZE, **options):
    return build_frame(map_of(source, **{"duplication": "tree"} | options), camera or Camera(), size)


def boxes_by_path(frame):
    return {frame.map.dag.ids(frame.path_to(cell)): box for cell, box in enumerate(frame.cells.box)}


def layout_by_path(source, **options):
    geometry = geometry_of(source, **{"duplication": "tree"} | options)
    boxes = [shapely.Polygon(region["polygon"]).bounds for region in geometry["regions"]]
    return dict(zip(region_paths(geometry), np.array(boxes), strict=True))


def within(box, outer):
    return (box - np.tile(outer[:2], 2)) / np.tile(outer[2:] - outer[:2], 2)


def marks_of(frame):
    return np.concatenate([dots.points for dots in frame.highlights[-1].dots])


@given(dags(), st.sampled_from(list(TILINGS)))
def test_without_borders_the_cells_are_the_layout(graph, layout):
    cells, exact = boxes_by_path(frame_of(graph, layout=layout, **BARE)), layout_by_path(graph, layout=layout)
    assert cells.keys() >= {path for path, box in exact.items() if (box[2:] - box[:2]).min() > 4.01}
    for path, box in cells.items():
        assert box == pytest.approx(exact[path], abs=1e-9)


@given(dags(), st.floats(1, 30), st.floats(0, 1), st.integers(0, 9), st.integers(300, 2000))
def test_zoom_border_and_window_size_rearrange_nothing(graph, zoom, x, border, width):
    frame = frame_of(graph, Camera(zoom, (x, 0.4)).confined(), (width, 700), border=border, depth="all")
    exact, cells = layout_by_path(graph), boxes_by_path(frame)
    for path, box in cells.items():
        for other, other_box in cells.items():
            if path and other and path[:-1] == other[:-1]:  # siblings lie to one another as in the layout
                assert within(other_box, box) == pytest.approx(within(exact[other], exact[path]), abs=1e-6)


@given(dags(), st.data())
def test_a_focus_is_its_part_of_the_whole_map_stretched(graph, data):
    focus, exact = data.draw(st.sampled_from(all_paths(graph))), layout_by_path(graph)
    for path, box in boxes_by_path(frame_of(graph, focus=focus[-1], focus_via=focus, **BARE)).items():
        assert box / np.tile(SIZE, 2) == pytest.approx(within(exact[path], exact[focus]), abs=1e-9)


@pytest.mark.parametrize("zoom", [1, 7])
def test_borders_and_bands_keep_their_pixel_size(zoom):
    cells = boxes_by_path(frame_of(chain(4), Camera(zoom), border=5, labels="id"))
    assert np.diff(list(cells.values()), axis=0) == pytest.approx(np.tile([5, 18, -5, -5], (4, 1)))


def test_every_copy_has_a_key_of_its_own():
    keys = frame_of(complete_dag(14), **BARE).cells.walked.rows["key"]
    assert len(set(keys)) == len(keys) > 2000


def test_depth_counts_from_the_focus():
    assert max(map(len, boxes_by_path(frame_of(CELL, focus="T:2", depth=1)))) == 3
    assert len(frame_of(CELL, depth=0).cells) == 1


def test_zooming_in_opens_deeper_levels_and_drops_what_is_out_of_sight():
    whole, near = frame_of(complete_dag(60)).cells, frame_of(complete_dag(60), Camera(1000, (0.1, 0.1))).cells
    assert near.column("level").max() > whole.column("level").max() + 2
    assert shapely.intersects(shapely.box(*near.box.T), shapely.box(0, 0, *SIZE)).all()


@given(dags(7), st.data(), st.integers(0, 2))
def test_every_copy_is_lit_or_marked_where_it_lies(graph, data, depth):
    node = data.draw(st.sampled_from(sorted(graph)))
    frame = frame_of(graph, select=node, **BARE | {"depth": depth})
    drawn, marks = boxes_by_path(frame), marks_of(frame)
    copies = {path: box for path, box in layout_by_path(graph).items() if path[-1:] == (node,)}
    middles = {path: (box[:2] + box[2:]) / 2 for path, box in copies.items()}
    for path in copies.keys() - drawn.keys():
        assert np.hypot(*(marks - middles[path]).T).min() < 9
    for mark in marks:
        assert min(np.hypot(*(mark - middle)) for middle in middles.values()) < 3


def test_copies_smaller_than_a_pixel_are_marked():
    leaves = " ".join(f"n{i}" for i in range(50_000))
    frame = frame_of(f"top has a b\na has {leaves}\nb has n7", size=(200, 100), select="n7")
    assert len(np.unique(marks_of(frame).round(), axis=0)) == 2


def test_2_to_the_59_paths_are_drawn_and_marked_all_over():
    frame = frame_of(complete_dag(60), select="n59", depth=2)
    assert np.histogram2d(*marks_of(frame).T, bins=4)[0].min() > 20


@pytest.mark.parametrize("options", [{}, BARE])
def test_the_end_of_a_chain_20000_deep_is_marked_and_can_fill_the_view(options):
    assert len(marks_of(frame_of(chain(20_000), select="n20000", **options))) >= 1
    assert len(frame_of(chain(20_000), focus="n19998", **options).cells) == 3


@given(st.floats(1, 100), st.floats(1, 5), st.floats(0, 1600), st.floats(0, 1000))
def test_zooming_keeps_the_point_under_the_pointer(zoom, factor, x, y):
    before = Camera(zoom, (0.3, 0.6)).confined()
    boxes = np.array([before.box(SIZE), before.zoomed(factor, x, y, SIZE).box(SIZE)])
    assert within(np.array([x, y] * 2), boxes[1]) == pytest.approx(within(np.array([x, y] * 2), boxes[0]))
