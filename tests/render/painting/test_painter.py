import numpy as np
import pytest
from PySide6.QtGui import QImage

from dagmapview.layout.camera import Camera
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.render.painting.layer import Layer, plain_rectangles
from dagmapview.render.painting.painter import paint_vectors, painting, render_image
from tests.support import CELL, map_of

SIZE = (640, 400)
pytestmark = pytest.mark.usefixtures("qapp")


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_ARGB32)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4).astype(float)


def worst_patch(first, second, side=8):
    """The largest difference in mean colour, which ignores a shift by part of a pixel."""
    difference = pixels(first) - pixels(second)
    return np.abs(difference.reshape(first.height() // side, side, -1, side, 4).mean(axis=(1, 3))).max()


def layers_of(source, **options):
    frame = build_frame(map_of(source, **options), Camera(), SIZE)
    return [frame.base, *frame.highlights]


def test_neighbours_share_one_sharp_line():
    boxes = np.array([[0, 0, 3.2, 4], [3.2, 0, 7, 4]])
    image = render_image([Layer(0xFF000000, [plain_rectangles(boxes, 0xFF000009, 0xFF000001, 1)])], (7, 4), 1)
    assert pixels(image)[..., 0].tolist() == [[1] * 7, *[[1, 9, 9, 1, 9, 9, 1]] * 2, [1] * 7]


@pytest.mark.parametrize("options", [{"select": "T:6", "depth": 3}, {"search": "membrane", "depth": 2}])
def test_the_compiled_fill_and_qts_painter_give_the_same_picture(options):
    layers, image = layers_of(CELL, **options), QImage(SIZE[0] * 2, SIZE[1] * 2, QImage.Format.Format_RGB32)
    with painting(image, 2) as painter:
        paint_vectors(painter, layers, SIZE)
    assert worst_patch(render_image(layers, SIZE, 2), image, 16) < 16
    assert worst_patch(render_image(layers[:1], SIZE, 2), image, 16) > 60


@pytest.mark.parametrize("scale", [1, 1.5, 2])
@pytest.mark.parametrize("layer", [0, 1])
def test_stamped_text_looks_like_qts_on_the_map_and_on_a_transparent_overlay(scale, layer):
    text = (
        "Ωmega-été\thas\t\u05e9\u05dc\u05d5\u05dd\tsome other name\t"
        + "a long name that must be shortened " * 40
    )
    layers = [layers_of(text, select="some other name")[layer]]
    stamped = render_image(layers, SIZE, scale, for_screen=True)
    assert worst_patch(stamped, render_image(layers, SIZE, scale)) < 16
    assert worst_patch(stamped, render_image([Layer(layers[0].wash, layers[0].rectangles)], SIZE, scale)) > 40


def test_the_selection_is_green_and_its_copies_darker():
    frame = build_frame(map_of(CELL, select="T:7", labels="none", duplication="tree"), Camera(), SIZE)
    image = render_image([frame.base, *frame.highlights], SIZE, 1)
    boxes = frame.cells.box[frame.cells.term == frame.map.places.selected]
    middles = [
        image.pixelColor(int(left + right) // 2, int(top + low) // 2).name()
        for left, top, right, low in boxes
    ]
    assert sorted(middles) == ["#12803a", "#12803a", "#3ddc5a"]
