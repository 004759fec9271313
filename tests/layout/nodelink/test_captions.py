"""Names beside the vertices of a network."""

from itertools import combinations

import numpy as np
import pytest
from shapely import LineString, Point, box

from dagmapview.layout.nodelink.captions import placed_captions


@pytest.mark.parametrize("seed", range(20))
def test_names_touch_their_own_vertex_and_cover_nothing_else(seed):
    rng = np.random.default_rng(seed)
    points, radii, sizes = (
        rng.random((40, 2)) * 400,
        rng.uniform(3, 12, 40),
        rng.uniform((20, 12), (110, 40), (40, 2)),
    )
    edges = np.column_stack([points[:20], points[20:], np.ones(20)])
    boxes = placed_captions(points, radii, sizes, edges, np.arange(40), (0, 0, 400, 400))
    named = {at: box(*each) for at, each in enumerate(boxes) if np.isfinite(each).all()}
    assert 10 < len(named) < 40
    assert all(a.intersection(b).area == 0 for a, b in combinations(named.values(), 2))
    for at, shape in named.items():
        gaps = np.array([shape.distance(Point(each)) for each in points]) - radii
        assert gaps.min() >= 0 and gaps[at] < 2 and shape.within(box(0, 0, 400, 400))


@pytest.mark.parametrize("other", [(0, 200), (0, -200), (200, 0), (100, 100)])
def test_a_name_steps_aside_for_an_edge(other):
    points, edges = np.array([(0.0, 0.0), other]), np.array([[0, 0, *other, 1.0]])
    boxes = placed_captions(
        points, np.full(2, 8.0), np.tile((80.0, 26), (2, 1)), edges, np.arange(2), (-999, -999, 999, 999)
    )
    assert not any(box(*each).intersects(LineString(points)) for each in boxes)
