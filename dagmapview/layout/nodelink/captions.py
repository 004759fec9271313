"""Puts each vertex's name on the side where it hides the least of the edges."""

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Box, Boxes, Floats, Ints
from dagmapview.layout.around import boxes_around, gaps_to, is_within
from dagmapview.layout.box_sums import BoxSums
from dagmapview.layout.boxes import touching

_ANGLES = np.radians([90, 270, 0, 180, 45, 135, 315, 225])  # below comes first: the layout left room there
_RELUCTANCE = np.array([0, 0.1, 0.3, 0.3, 0.6, 0.6, 0.6, 0.6])  # in lengths of an edge across the name
_GAP = 1.5
_GRID, _SAMPLES = 256, 96


def placed_captions(
    points: Floats, radii: Floats, sizes: Floats, edges: Floats, order: Ints, frame: Box
) -> Boxes:
    """Names get room in this order, and one that finds none has NaN. An edge is two points and a weight."""
    discs, low = np.hstack([points - radii[:, None], points + radii[:, None]]), points.min(axis=0)
    ink = _ink_of(edges, low, np.ptp(points, axis=0))
    boxes, choices = np.full((len(points), 4), np.nan), []
    for at in order.tolist():
        progress.checkpoint()
        places = boxes_around(points[at], sizes[at], radii[at, None] + _GAP, _ANGLES)
        is_near = (np.abs(points - points[at]) < sizes[at] + sizes.max(axis=0) + 4 * radii.max()).all(axis=1)
        others = np.setdiff1d(np.flatnonzero(is_near), at, assume_unique=True)
        is_clear = is_within(places, frame) & ~touching(places, discs[others]).any(axis=1)
        # A name that comes as near to another vertex could be taken for that one's.
        is_doubtful = (gaps_to(points[others], places) - radii[others] < 3 * _GAP).any(axis=1)
        costs = ink.inside(places - np.tile(low, 2)) / sizes[at, 1] + _RELUCTANCE + 6 * is_doubtful
        choices.append((at, others, places[is_clear], costs[is_clear]))
    for has_all_a_place in (False, True, True):
        for at, others, places, costs in choices:
            is_free = ~touching(places + np.array([-2, 0, 2, 0]), boxes[others]).any(axis=1)
            if is_free.any():
                boxes[at] = places[is_free][costs[is_free].argmin() if has_all_a_place else 0]
    return boxes


def _ink_of(edges: Floats, low: Floats, span: Floats) -> BoxSums:
    """The weighted length of the edges, with `low` as the origin."""
    start, end, weights, side = edges[:, :2], edges[:, 2:4], edges[:, 4], span / _GRID + 1e-6
    along, grid = ((np.arange(_SAMPLES) + 0.5) / _SAMPLES)[:, None, None], np.zeros((_GRID, _GRID))
    x, y = ((start + along * (end - start) - low) / side).astype(int).clip(0, _GRID - 1).T
    np.add.at(grid, (y, x), (weights * np.hypot(*(end - start).T) / _SAMPLES)[:, None])
    return BoxSums(grid, side)
