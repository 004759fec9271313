import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.base.kernel import kernel
from dagmapview.layout.tilings import TILINGS, WANTS_LARGEST_FIRST, tile

WEIGHTS = st.lists(st.floats(0.01, 100), min_size=1, max_size=40)


@kernel
def _tile(tiling, weights, box, level, out):
    tile(tiling, weights, box, level, out)


def tiled(name, weights, box, level=0):
    out = np.full((len(weights), 4), np.nan)
    _tile(TILINGS[name], np.array(weights, float), tuple(map(float, box)), level, out)
    return out


def mean_aspect(boxes):
    sides = np.sort(boxes[:, 2:] - boxes[:, :2])
    return (sides[:, 1] / sides[:, 0]).mean()


@pytest.mark.parametrize("name", TILINGS)
@given(WEIGHTS, st.floats(0.05, 20), st.integers(0, 1))
def test_the_parts_have_their_areas_and_fill_the_box(name, weights, width, level):
    weights = sorted(weights, reverse=True) if TILINGS[name] in WANTS_LARGEST_FIRST else weights
    whole = shapely.box(1, 2, 1 + width, 3)
    parts = shapely.box(*tiled(name, weights, whole.bounds, level).T)
    assert shapely.area(parts) == pytest.approx(np.divide(weights, sum(weights)) * whole.area, rel=1e-9)
    assert shapely.union_all(parts).equals(whole)


@pytest.mark.parametrize("name", TILINGS)
def test_one_weight_takes_the_box_and_extreme_ones_stay_inside_it(name):
    assert tiled(name, [7], (1, 2, 3, 5)).tolist() == [[1, 2, 3, 5]]
    for box in ((0, 0, 1, 1), (0, 0, 1e-15, 1)):
        parts = tiled(name, [1, 1e-30, 1e-60, 1e-60, 1e-60], box)
        assert (parts >= 0).all()
        assert (parts[:, :2] <= parts[:, 2:]).all()
        assert (parts[:, 2:] <= box[2:]).all()


def test_squarified_gives_the_worked_example_of_bruls_huizing_and_van_wijk():
    expected = [
        (0, 0, 3, 2),
        (0, 2, 3, 4),
        (3, 0, 3 + 12 / 7, 7 / 3),
        (3 + 12 / 7, 0, 6, 7 / 3),
        (3, 7 / 3, 4.2, 4),
        (4.2, 7 / 3, 5.4, 4),
        (5.4, 7 / 3, 6, 4),
    ]
    assert tiled("squarified", [6, 6, 4, 3, 2, 2, 1], (0, 0, 6, 4)) == pytest.approx(np.array(expected))


def test_slice_and_dice_turns_at_each_level():
    assert tiled("slice-dice", [1, 3], (0, 0, 4, 8), 0).tolist() == [[0, 0, 1, 8], [1, 0, 4, 8]]
    assert tiled("slice-dice", [1, 3], (0, 0, 4, 8), 1).tolist() == [[0, 0, 4, 2], [0, 2, 4, 8]]


def test_strip_lays_equal_weights_out_as_a_grid():
    grid = [(x, y, x + 1, y + 1) for y in range(2) for x in range(3)]
    assert tiled("strip", [1] * 6, (0, 0, 3, 2)) == pytest.approx(np.array(grid))


def test_strip_does_not_end_on_a_sliver():
    assert mean_aspect(tiled("strip", [1] * 17, (0, 0, 1, 1))) < 2


@given(WEIGHTS)
def test_strip_reads_like_text(weights):
    corners = [(top, left) for left, top, _, _ in tiled("strip", weights, (0, 0, 3, 2))]
    assert corners == sorted(corners)


def test_ordered_puts_the_middle_item_on_top_of_a_column():
    expected = [(0, 0, 1, 1), (0, 1, 1, 2), (1, 0, 2, 1), (1, 1, 2, 2), (2, 0, 3, 2)]
    assert tiled("ordered", [1, 1, 1, 1, 2], (0, 0, 3, 2)) == pytest.approx(np.array(expected))


@given(WEIGHTS)
def test_ordered_never_puts_an_item_above_and_left_of_an_earlier_one(weights):
    boxes = tiled("ordered", weights, (0, 0, 3, 2))
    for i, earlier in enumerate(boxes):
        assert not (boxes[i + 1 :, 2:] <= earlier[:2]).all(axis=1).any()


def test_the_tilings_rank_by_aspect_ratio_as_published():
    weights = np.random.default_rng(1).lognormal(size=100)
    ratios = {
        name: mean_aspect(tiled(name, weights, (0, 0, 1, 1))) for name in ("strip", "ordered", "slice-dice")
    }
    assert mean_aspect(tiled("squarified", np.sort(weights)[::-1], (0, 0, 1, 1))) < 1.4 < min(ratios.values())
    assert max(ratios["strip"], ratios["ordered"]) < 5 < 100 < ratios["slice-dice"]
