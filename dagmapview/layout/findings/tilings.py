"""Ways to divide a convex cell among weights. Names are wide, so each way prefers wide cells."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from dagmapview.layout.findings.convex import Polygon, bounds, of_box

Tilings = Callable[[Polygon, Sequence[float]], Iterator[list[Polygon]]]  # the first is the most likely

_ASPECTS = 1.7, 1.1, 2.8, 6.0
_STRETCHES = 1.5, 2.4


def rectangles(polygon: Polygon, weights: Sequence[float]) -> Iterator[list[Polygon]]:
    """Squarified in the given order, from the top left, toward several aspect ratios."""
    seen = []
    for aspect in _ASPECTS:
        if (cells := _squarified(polygon, weights, aspect)) not in seen:
            seen.append(cells)
            yield cells


def voronoi_cells(seed: int, polygon: Polygon, weights: Sequence[float]) -> Iterator[list[Polygon]]:
    from dagmapview.layout.polygons.region import Region  # rectangles do without numba
    from dagmapview.layout.polygons.voronoi.seeding import Seeding
    from dagmapview.layout.polygons.voronoi.tiler import voronoi

    if len(weights) == 1:
        yield [polygon]
        return
    corners, shares = np.array(polygon), np.array(weights) / sum(weights)
    for stretch in _STRETCHES:
        origin, scale = corners.min(axis=0), np.array([stretch, 1.0])
        scale *= (np.ptp(corners, axis=0) / scale).max()
        region = Region((corners - origin) / scale, shares, 0, np.arange(len(shares)), True, 0, 1, seed)
        shapes = voronoi(region, Seeding("corner", False))
        yield [tuple(map(tuple, (shapes.polygon(at) * scale + origin).tolist())) for at in range(len(shares))]


def _squarified(polygon: Polygon, weights: Sequence[float], aspect: float) -> list[Polygon]:
    left, top, right, bottom = bounds(polygon)
    cells, rest = [], list(weights)
    while rest:
        is_column, total = right - left > aspect * (bottom - top), sum(rest)
        shape = (right - left) / aspect / max(bottom - top, 1e-9)
        count = _row_length(rest, max(shape, 1e-9) ** (1 if is_column else -1) / total)
        row, rest = rest[:count], rest[count:]
        part, done = sum(row) / total, 0.0
        for weight in row:
            start, done = done, done + weight / sum(row)
            if is_column:
                xs, ys = (0.0, part), (start, done)
            else:
                xs, ys = (start, done), (0.0, part)
            (x0, x1), (y0, y1) = (
                (left + x * (right - left) for x in xs),
                (top + y * (bottom - top) for y in ys),
            )
            cells.append(of_box(x0, y0, x1, y1))
        left, top = (x1, top) if is_column else (left, y1)
    return cells


def _row_length(weights: Sequence[float], depth: float) -> int:
    """`depth` is how thick a row of weight 1 would be, against its length."""
    best = np.inf
    for count in range(1, len(weights) + 1):
        row = weights[:count]
        square = sum(row) ** 2 * depth
        if (worst := max(square / min(row), max(row) / square)) > best:
            return count - 1
        best = worst
    return len(weights)
