"""Quadratic Bézier curves, each given by its start, its bend and its end."""

import numpy as np

from dagmapview.base.arrays import Floats


def points_along(curves: Floats, count: int) -> Floats:
    """For each of so many even steps, a point of each curve."""
    t = np.linspace(0, 1, count)[:, None, None]
    points: Floats = (1 - t) ** 2 * curves[:, 0] + 2 * t * (1 - t) * curves[:, 1] + t**2 * curves[:, 2]
    return points
