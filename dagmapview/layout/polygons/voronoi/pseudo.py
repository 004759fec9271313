"""Pseudo regions: many cells are laid out as seven groups, and then each group on its own.

Only the cells' centroids are kept. The diagram that is grown from them masks the groups' borders: it
moves each branching point there until it is like any other, and keeps all areas.
"""

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.polygons.shapes import moments
from dagmapview.layout.polygons.voronoi.sites import Diagram, diagram_for
from dagmapview.layout.polygons.voronoi.solver import ROUGH, solve, targets_in
from dagmapview.layout.polygons.voronoi.starts import gauge

GROUPS = 7
_FEW = 120  # a group of more is grouped again
_ROUNDS = 3


def through_pseudo_regions(
    polygon: Floats, weights: Floats, positions: Floats, chance: np.random.Generator
) -> Floats:
    """Better positions in a convex polygon."""
    if len(weights) <= GROUPS:
        return positions
    positions, waiting = positions.copy(), [(polygon, np.arange(len(weights)))]
    while waiting:
        polygon, items = waiting.pop()
        is_grouped = len(items) > _FEW or len(items) == len(weights)
        group = clustered(positions[items], chance) if is_grouped else np.arange(len(items))
        sums, counts = np.bincount(group, weights[items]).astype(float), np.bincount(group)
        centres = np.column_stack([np.bincount(group, axis) / counts for axis in positions[items].T])
        diagram = diagram_for(polygon, centres, is_convex=True)
        if not solve(diagram, targets_in(polygon, sums), _ROUNDS, ROUGH) <= ROUGH:
            continue
        positions[items] = diagram.cells[group, 1:] + (positions[items] - centres[group])
        for each in np.flatnonzero((counts > 1) & (counts < len(items))).tolist():
            members, cell = items[group == each], _cell(diagram, each)
            positions[members] = _fitted(positions[members], cell)
            waiting.append((cell, members))
    return positions


def clustered(points: Floats, chance: np.random.Generator) -> Ints:
    """k-means++. The groups are numbered from 0, and none is empty."""
    import warnings

    from scipy.cluster.vq import kmeans2

    with warnings.catch_warnings(action="ignore"):  # of an empty group
        labels = kmeans2(points, GROUPS, minit="++", seed=chance)[1]
    return np.unique(labels, return_inverse=True)[1]


def _cell(diagram: Diagram, site: int) -> Floats:
    return diagram.corners[diagram.starts[site] : diagram.starts[site + 1], :2].copy()


def _fitted(points: Floats, cell: Floats) -> Floats:
    """Scaled about its centroid, until they just lie inside."""
    centre = np.array(moments(cell)[1:])
    fitted: Floats = centre + (points - centre) * (0.97 / gauge(cell, points).max())
    return fitted
