"""Convex treemaps (de Berg, Speckmann and van der Weele), whose aspect ratio grows only with the depth.

Groups of like weight are cut apart along an axis. A child that outweighs the rest is cut off in the
direction that is farthest from all the polygon's edges.
"""

import math
from itertools import pairwise

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.layout.polygons.region import Region, halves, heaviest_first
from dagmapview.layout.polygons.shapes import Shapes, clip, copy_corners, moments


def convex(region: Region) -> Shapes:
    weights: list[float] = region.weights.tolist()
    cells = [region.polygon] * len(weights)
    waiting = [(region.polygon, heaviest_first(weights))]
    while waiting:
        progress.checkpoint()
        polygon, items = waiting.pop()
        if len(items) == 1:
            cells[items[0]] = polygon
            continue
        heavy, light = halves(weights, items)
        share = sum(weights[item] for item in light) / sum(weights[item] for item in items)
        small, large = cut(
            polygon, *(_slant(polygon, share) if len(heavy) == 1 else _across(polygon, share)), share
        )
        waiting += (large, heavy), (small, light)
    return Shapes.of(cells)


def _across(polygon: Floats, share: float) -> tuple[float, float]:
    """The normal of a cut across the longer side. The lighter part goes where neither gets narrow."""
    axis = int(np.ptp(polygon, axis=0).argmax())
    nx, ny = (0.0, 1.0) if axis else (1.0, 0.0)
    if all(x == 0 or y == 0 for x, y in _edges(polygon)):
        return -nx, -ny
    widths = [
        min(np.ptp(part[:, axis]) for part in cut(polygon, way * nx, way * ny, share)) for way in (-1, 1)
    ]
    return (-nx, -ny) if widths[0] >= widths[1] else (nx, ny)


def _slant(polygon: Floats, share: float) -> tuple[float, float]:
    """The normal of the cut. It points away from the half with fewer slanted edges, or the rounder piece."""
    angles = sorted([0.0, math.pi / 2, math.pi, *(math.atan2(y, x) % math.pi for x, y in _edges(polygon))])
    low, high = max(pairwise(angles), key=lambda gap: round(gap[1] - gap[0], 9))
    nx, ny = -math.sin((low + high) / 2), math.cos((low + high) / 2)

    def cost(normal: tuple[float, float]) -> tuple[int, float]:
        half, piece = cut(polygon, *normal, 0.5)[0], cut(polygon, *normal, share)[0]
        return sum(bool(x and y) for x, y in _edges(half)), float((np.ptp(piece, axis=0) ** 2).sum())

    return min((nx, ny), (-nx, -ny), key=cost)


def _edges(polygon: Floats) -> list[tuple[float, float]]:
    corners = polygon.tolist()
    return [(b[0] - a[0], b[1] - a[1]) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]


@stand_in()
@kernel
def cut(polygon: Floats, nx: float, ny: float, share: float) -> tuple[Floats, Floats]:
    """The piece with this share of the area at the low end along the normal, and the rest."""
    count = len(polygon)
    source, piece, rest = np.zeros((count, 3)), np.zeros((2 * count + 2, 3)), np.zeros((2 * count + 2, 3))
    flat = np.empty((len(piece), 2))
    copy_corners(polygon, 0, count, source, 0, 0.0, 0.0)
    low, high, wanted = np.inf, -np.inf, moments(polygon)[0] * share
    for i in range(count):
        along = polygon[i, 0] * nx + polygon[i, 1] * ny
        low, high = min(low, along), max(high, along)
    for _ in range(110):
        middle = (low + high) / 2
        if not low < middle < high:
            break
        kept = clip(source, count, nx, ny, middle, 0.0, piece)
        copy_corners(piece, 0, kept, flat, 0, 0.0, 0.0)
        low, high = (middle, high) if moments(flat[:kept])[0] < wanted else (low, middle)
    kept = clip(source, count, nx, ny, high, 0.0, piece)
    others = clip(source, count, -nx, -ny, -high, 0.0, rest)
    # Where floats give out, a piece is a single point.
    small, large = np.empty((max(kept, 1), 2)), np.empty((max(others, 1), 2))
    copy_corners(piece if kept else source, 0, len(small), small, 0, 0.0, 0.0)
    copy_corners(rest if others else source, 0, len(large), large, 0, 0.0, 0.0)
    return small, large
