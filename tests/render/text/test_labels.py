import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import dagmapview
from dagmapview.layout.camera import Camera
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.render.painting.fonts import Face, font_of
from dagmapview.render.text.labels import set_labels
from tests.support import CELL, map_of

FACE = Face(None, 12)
pytestmark = pytest.mark.usefixtures("qapp")


def width_of(text, face=FACE):
    return font_of(face).metrics.horizontalAdvance(text)


def fitted(text, width, lines):
    room = np.array([[0, 0, width, lines * FACE.line_height]], float)
    blocks = set_labels(
        [text], room, np.zeros(1, np.uint32), [FACE], np.zeros(1, np.int64), np.zeros(1, bool)
    )
    return [line[0] for block in blocks for line in block.each()]


def test_text_wraps_at_spaces_and_hyphens_and_the_last_line_is_shortened():
    width = width_of("membrane-") + 1
    assert fitted("membrane-bounded organelle", width, 3) == ["membrane-", "bounded", "organelle"]
    assert fitted("membrane-bounded organelle of yeast", width, 3) == ["membrane-", "bounded", "organelle…"]


def test_a_stump_that_tells_nothing_is_left_out():
    assert fitted("regulation of something long", width_of("regula…") + 1, 1) == []


def test_an_id_is_shown_whole_or_not_at_all():
    assert fitted("GO:0043231", width_of("GO:0043231") - 1, 1) == []


def test_thick_lines_leave_room_for_the_parents_label():
    texts = build_frame(map_of(CELL, line_width=9), Camera(), (800, 600)).base.texts
    assert next(texts[0].each())[0] == "cell"


def test_control_characters_become_spaces():
    assert fitted("a\nb\x01c", 500, 1) == ["a b c"]


@given(st.text("Wil -_,é", max_size=60), st.floats(1, 200), st.integers(0, 5))
def test_lines_fit_as_qt_measures_them_and_no_letter_is_lost_unmarked(text, width, most):
    lines = fitted(text, width, most)
    assert len(lines) <= most
    assert all(width_of(line) <= width + 0.5 for line in lines)
    if lines and "…" not in "".join(lines):
        assert "".join(lines).replace(" ", "") == text.replace(" ", "")


@pytest.fixture(scope="module")
def bundled():
    return dagmapview.load()


@pytest.mark.parametrize(
    ("options", "camera"),
    [
        ({}, Camera()),
        ({"depth": "all", "border": 0, "labels": "both"}, Camera(9, (0.3, 0.3))),
        ({"layout": "strip", "font_size": 20, "line_width": 3}, Camera(2, (0.7, 0.4))),
    ],
)
def test_no_label_on_go_overlaps_another_or_crosses_a_border(bundled, options, camera):
    frame = build_frame(map_of(bundled, **options), camera, (1600, 1000))
    lines = [
        shapely.box(x, y + 0.01, x + width_of(text, block.face), y + block.face.line_height - 0.01)
        for block in frame.base.texts
        for text, x, y, _ in block.each()
    ]
    assert len(lines) > 50
    index = shapely.STRtree(lines)
    assert index.query(lines, "intersects").shape[1] == len(lines)  # each only itself
    boxes = shapely.box(*frame.cells.box.T)
    for cell, line in index.query(shapely.boundary(boxes), "intersects").T:
        assert shapely.covers(boxes[cell + 1 :], lines[line]).any()  # a shared region hides that border
    assert shapely.box(0, 0, 1600, 1000).covers(shapely.union_all(lines))


@pytest.mark.parametrize(
    ("labels", "first"), [("name", "cell"), ("id", "T:1"), ("both", "T:1 cell"), ("none", None)]
)
def test_the_label_text_is_an_option(labels, first):
    texts = build_frame(map_of(CELL, labels=labels), Camera(), (800, 600)).base.texts
    assert (next(texts[0].each())[0] if texts else None) == first
