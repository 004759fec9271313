from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import rgb_to_hsv

from dagmapview.layout.camera import Camera
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.map_key import key_of
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import BRANCH_HUES
from dagmapview.render.text.legend import legend_layer
from tests.support import CELL, map_of

pytestmark = pytest.mark.usefixtures("qapp")

# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
COLOR_BLINDNESS = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def rgb(color):
    return np.array([int(color) >> shift & 255 for shift in (16, 8, 0)]) / 255


def linear(color):
    return np.where(rgb(color) <= 0.04045, rgb(color) / 12.92, ((rgb(color) + 0.055) / 1.055) ** 2.4)


def luminance(color):
    return TO_XYZ[1] @ linear(color)


def cielab(light):
    x, y, z = np.cbrt(TO_XYZ @ np.clip(light, 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def fills_by_path(source, **options):
    frame = build_frame(map_of(source, duplication="tree", **options), Camera(), (1600, 1000))
    fills = frame.base.rectangles[0].fills
    return {"/".join(frame.map.dag.ids(frame.path_to(cell))): int(fill) for cell, fill in enumerate(fills)}


@given(st.integers(0, 0xFFFFFF))
def test_text_has_the_contrast_that_wcag_asks_for(color):
    darker, lighter = sorted([luminance(color), luminance(colors.text_on(color))])
    assert (lighter + 0.05) / (darker + 0.05) >= 4.5


@pytest.mark.parametrize("kind", COLOR_BLINDNESS)
def test_colour_blind_readers_can_tell_the_branch_hues_apart(kind):
    seen = [cielab(COLOR_BLINDNESS[kind] @ linear(colors.parse(hue))) for hue in BRANCH_HUES]
    assert min(np.linalg.norm(a - b) for a, b in combinations(seen, 2)) > 10


def test_a_branch_keeps_its_hue_and_gets_lighter_with_depth():
    fills = fills_by_path(CELL)
    branch = [fills[path] for path in ("T:1/T:2", "T:1/T:2/T:5", "T:1/T:2/T:5/T:6")]
    assert luminance(branch[0]) < luminance(branch[1]) < luminance(branch[2])
    assert np.ptp([rgb_to_hsv(rgb(fill))[0] for fill in branch]) < 0.03
    legend = {name: color for color, name in key_of(map_of(CELL)).legend}
    assert legend == {"organelle": branch[0], "membrane": fills["T:1/T:3"], "cytosol": fills["T:1/T:9"]}
    assert len(set(legend.values())) == 3


def test_relations_have_their_conventional_colours_unless_changed():
    text = "a is_a t\nb part_of t\nc regulates t\nd positively_regulates t\ne negatively_regulates t"
    fills = fills_by_path(text, color_by="relation")
    hsv = {path[-1]: rgb_to_hsv(rgb(fill)) for path, fill in fills.items()}
    assert fills["t/a"] == colors.WHITE
    assert (round(hsv["b"][0], 1), round(hsv["c"][1], 1), round(hsv["d"][0], 1)) == (0.1, 0, 0)
    assert round(hsv["e"][0], 1) == 0.6
    assert fills_by_path(text, color_by="relation", relation_colors="is_a=#123456")["t/a"] == 0xFF123456


def test_the_smallest_of_many_branches_share_a_grey_that_the_legend_explains():
    text = "".join(f"top has n{i}\nn{i} has m{i}\n" for i in range(11))
    *named, (grey, others) = key_of(map_of(text)).legend
    assert (len({color for color, _ in named}), others) == (8, "3 other branches")
    assert list(fills_by_path(text).values()).count(grey) == 3


def test_a_legend_that_does_not_fit_says_so():
    legend = tuple((colors.BLACK, f"relation number {i}") for i in range(30))
    layer = legend_layer(legend, 0, 600, 1, map_of(CELL).view.style)
    first, *_, last = (line[0] for line in layer.texts[0].each())
    assert (first, last) == ("relation number 0", "and more")
    assert layer.rectangles[-1].boxes[:, 2].max() < 600
