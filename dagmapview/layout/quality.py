"""How good a map is: the errors of its areas, its aspect ratios, and its displacement from another map."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import kernel
from dagmapview.layout.polygons.shapes import Shapes, measure

_MOST_SIBLINGS = 400  # whose pairs are compared


class Displacement(NamedTuple):
    """Each from 0 to 1."""

    spatial: float  # the mean distance between a region's two centroids, over the canvas's diameter
    angular: float | None  # the mean turn of the line between two siblings, over π; None if there is none


def area_errors(shapes: Shapes, weights: Floats) -> Floats:
    """Relative to each region's own share of the first."""
    areas = measure(*shapes)[1]
    errors: Floats = np.abs(areas / areas[0] / (weights / weights[0]) - 1)
    return errors


def aspect_ratios(shapes: Shapes) -> dict[str, Floats]:
    """Over each shape's area: its enclosing circle, its enclosing square, and its diameter squared."""
    import shapely

    boxes, areas, _ = measure(*shapes)
    radii = shapely.minimum_bounding_radius(shapely.multipoints(shapes.points, indices=shapes.owners()))
    return {
        "circle": np.pi * radii**2 / areas,
        "square": (boxes[:, 2:] - boxes[:, :2]).max(axis=1) ** 2 / areas,
        "diameter": _squared_diameters(*shapes) / areas,
    }


def displacement(here: Floats, there: Floats, families: Sequence[Ints], diameter: float) -> Displacement:
    """Of the same regions' centroids in two maps. A family lists siblings among them."""
    turns = []
    for family in families:
        some = family[:: len(family) // _MOST_SIBLINGS + 1]
        if len(some) > 1:
            a, b = (some[side] for side in np.triu_indices(len(some), 1))
            lines = [(points[a] - points[b]) @ (1, 1j) for points in (here, there)]
            turns.append(np.abs(np.angle(lines[0] * lines[1].conj())).mean() / np.pi)
    spatial = float(np.hypot(*(here - there).T).mean() / diameter)
    return Displacement(spatial, float(np.mean(turns)) if turns else None)


@kernel
def _squared_diameters(points: Floats, starts: Ints) -> Floats:
    longest = np.zeros(len(starts) - 1)
    for shape in range(len(longest)):
        for i in range(starts[shape], starts[shape + 1]):
            for j in range(starts[shape], i):
                dx, dy = points[i, 0] - points[j, 0], points[i, 1] - points[j, 1]
                longest[shape] = max(longest[shape], dx * dx + dy * dy)
    return longest
