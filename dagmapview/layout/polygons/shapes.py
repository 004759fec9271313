"""Polygons as rows of (x, y), clockwise on screen, and many of them packed into two arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Flags, Floats, Ints, group_starts, members_of
from dagmapview.base.kernel import helper, kernel, stand_in

_BANDS = 16
_MOST_IN_PYTHON = 30_000  # corners


class Shapes(NamedTuple):
    points: Floats
    starts: Ints  # shape i has the points from starts[i] to starts[i + 1]

    @classmethod
    def of(cls, polygons: Sequence[Floats]) -> "Shapes":
        return cls(np.concatenate(polygons), np.cumsum([0, *map(len, polygons)], dtype=np.int64))

    @classmethod
    def of_boxes(cls, boxes: Boxes) -> "Shapes":
        return cls(boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 2), 4 * np.arange(len(boxes) + 1))

    @classmethod
    def of_polygons(cls, polygons: np.ndarray) -> "Shapes":
        """From shapely's, which must have no holes."""
        import shapely

        is_turned = ~shapely.is_ccw(shapely.get_exterior_ring(polygons))  # with y downwards
        points, shape = shapely.get_coordinates(
            np.where(is_turned, shapely.reverse(polygons), polygons), return_index=True
        )
        is_corner = np.diff(shape, append=-1) == 0  # the last point repeats the first
        return cls(points[is_corner], group_starts(shape[is_corner], len(polygons)))

    def polygons(self) -> np.ndarray:
        """As shapely's. Each shape must have three corners."""
        import shapely

        return np.asarray(shapely.polygons(shapely.linearrings(self.points, indices=self.owners())))

    def owners(self) -> Ints:
        """The shape of each point."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def following(self) -> Ints:
        """The next point round its shape, for each."""
        following, has_points = np.arange(1, len(self.points) + 1), np.diff(self.starts) > 0
        following[self.starts[1:][has_points] - 1] = self.starts[:-1][has_points]
        return following

    def polygon(self, shape: int) -> Floats:
        return self.points[self.starts[shape] : self.starts[shape + 1]]

    def take(self, shapes: Ints) -> "Shapes":
        _, rows = members_of(self.starts, np.arange(len(self.points)), shapes)
        return Shapes(self.points[rows], np.append(0, np.cumsum(np.diff(self.starts)[shapes])))

    def followed_by(self, others: "Shapes") -> "Shapes":
        starts = np.append(self.starts, others.starts[1:] + len(self.points))
        return Shapes(np.concatenate([self.points, others.points]), starts)

    def within(self, box: Box) -> "Shapes":
        """Cut off at a box. A shape outside it has no points."""
        return Shapes(*_clipped(self.points, self.starts, *map(float, box)))


def rectangle(left: float, top: float, right: float, bottom: float) -> Floats:
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], float)


def contains(polygon: Floats, x: float, y: float) -> bool:
    return bool(contains_each(polygon, np.array([x]), np.array([y]))[0])


def contains_each(polygon: Floats, x: Floats, y: Floats) -> Flags:
    (x0, y0), (x1, y1), y = polygon.T, np.roll(polygon, -1, axis=0).T, y[..., None]
    at = x0 + (y - y0) / np.where(y0 == y1, 1, y1 - y0) * (x1 - x0)
    return np.asarray((((y0 <= y) != (y1 <= y)) & (at > x[..., None])).sum(axis=-1) % 2 == 1)


@stand_in()
@kernel
def moments(polygon: Floats) -> tuple[float, float, float]:
    """The area and the centroid."""
    return moments_of(polygon, len(polygon))


@helper
def moments_of(polygon: Floats, count: int) -> tuple[float, float, float]:
    if count == 0:
        return 0.0, 0.0, 0.0
    x0, y0, area, x, y = polygon[0, 0], polygon[0, 1], 0.0, 0.0, 0.0
    for i in range(1, count - 1):
        ax, ay = polygon[i, 0] - x0, polygon[i, 1] - y0
        bx, by = polygon[i + 1, 0] - x0, polygon[i + 1, 1] - y0
        part = (ax * by - ay * bx) / 2
        area, x, y = area + part, x + part * (ax + bx) / 3, y + part * (ay + by) / 3
    return (area, x0 + x / area, y0 + y / area) if area > 0 else (0.0, x0, y0)


@helper
def clip(source: Floats, count: int, nx: float, ny: float, limit: float, label: float, out: Floats) -> int:
    """Keep what has x·nx + y·ny ≤ limit. A third column labels the edge that starts at each corner."""
    kept = 0
    for i in range(count):
        j = i + 1 if i + 1 < count else 0
        here = source[i, 0] * nx + source[i, 1] * ny - limit
        there = source[j, 0] * nx + source[j, 1] * ny - limit
        if here <= 0 and kept < len(out):
            out[kept, 0], out[kept, 1] = source[i, 0], source[i, 1]
            out[kept, 2] = label if here == 0 and there > 0 else source[i, 2]
            kept += 1
        if (here < 0 < there or there < 0 < here) and kept < len(out):
            # From the inner end, so that a tiny piece of a long edge keeps its digits.
            a, b, t = (i, j, here / (here - there)) if here < 0 else (j, i, there / (there - here))
            out[kept, 0] = limit / nx if ny == 0 else source[a, 0] + t * (source[b, 0] - source[a, 0])
            out[kept, 1] = limit / ny if nx == 0 else source[a, 1] + t * (source[b, 1] - source[a, 1])
            out[kept, 2] = label if here < 0 else source[i, 2]
            kept += 1
    return kept


@helper
def copy_corners(source: Floats, start: int, count: int, out: Floats, at: int, dx: float, dy: float) -> None:
    for i in range(count):
        out[at + i, 0], out[at + i, 1] = source[start + i, 0] + dx, source[start + i, 1] + dy


@stand_in(lambda points, *_: len(points) <= _MOST_IN_PYTHON)
@kernel
def _clipped(
    points: Floats, starts: Ints, left: float, top: float, right: float, bottom: float
) -> tuple[Floats, Ints]:
    most = 0
    for shape in range(len(starts) - 1):
        most = max(most, starts[shape + 1] - starts[shape])
    one, other = np.zeros((3 * most + 8, 3)), np.zeros((3 * most + 8, 3))
    out, ends = np.empty((3 * len(points) + 8 * len(starts), 2)), np.zeros(len(starts), np.int64)
    for shape in range(len(starts) - 1):
        count = starts[shape + 1] - starts[shape]
        copy_corners(points, starts[shape], count, one, 0, 0.0, 0.0)
        for nx, ny, limit in ((-1.0, 0.0, -left), (0.0, -1.0, -top), (1.0, 0.0, right), (0.0, 1.0, bottom)):
            count = clip(one, count, nx, ny, limit, 0.0, other)
            one, other = other, one
        copy_corners(one, 0, count, out, ends[shape], 0.0, 0.0)
        ends[shape + 1] = ends[shape] + count
    return out[: ends[-1]], ends


@stand_in(lambda points, *_: len(points) <= _MOST_IN_PYTHON)
@kernel
def measure(points: Floats, starts: Ints) -> tuple[Boxes, Floats, Floats]:
    """Each shape's bounding box, area and centroid."""
    count = len(starts) - 1
    boxes, areas, centres = np.zeros((count, 4)), np.zeros(count), np.zeros((count, 2))
    for shape in range(count):
        for i in range(starts[shape], starts[shape + 1]):
            for axis in range(2):
                is_first, value = i == starts[shape], points[i, axis]
                boxes[shape, axis] = value if is_first else min(boxes[shape, axis], value)
                boxes[shape, axis + 2] = value if is_first else max(boxes[shape, axis + 2], value)
        areas[shape], centres[shape, 0], centres[shape, 1] = moments(
            points[starts[shape] : starts[shape + 1]]
        )
    return boxes, areas, centres


@stand_in(lambda _, starts, *more: len(starts) <= 1500)
@kernel
def text_rooms(points: Floats, starts: Ints, boxes: Boxes) -> Boxes:
    """A large rectangle inside each shape, rather wide than high."""
    rooms, spans = np.zeros((len(boxes), 4)), np.empty((_BANDS + 1, 2))
    for shape in range(len(boxes)):
        top, bottom, best = boxes[shape, 1], boxes[shape, 3], 0.0
        step = (bottom - top) / _BANDS
        for line in range(_BANDS + 1):
            y = top + step * min(max(line, 0.001), _BANDS - 0.001)
            spans[line, 0], spans[line, 1] = _widest_span(points, starts[shape], starts[shape + 1], y)
        for upper in range(_BANDS):
            left, right = spans[upper, 0], spans[upper, 1]
            for lower in range(upper + 1, _BANDS + 1):
                left, right = max(left, spans[lower, 0]), min(right, spans[lower, 1])
                width, tall = max(right - left, 0.0), (lower - upper) * step
                score = width**1.6 * tall
                if score > best:
                    best, rooms[shape, 0], rooms[shape, 2] = score, left, right
                    rooms[shape, 1], rooms[shape, 3] = top + upper * step, top + lower * step
    return rooms


@helper
def _widest_span(points: Floats, start: int, end: int, y: float) -> tuple[float, float]:
    """An edge that rises opens a span, and the nearest falling one to its right closes it."""
    best = 0.0, 0.0
    for rising in range(start, end):
        left = _crossing(points, rising, rising + 1 if rising + 1 < end else start, y)
        if left != left:
            continue
        right = np.inf
        for falling in range(start, end):
            x = _crossing(points, falling + 1 if falling + 1 < end else start, falling, y)
            right = x if left <= x < right else right
        if best[1] - best[0] < right - left < np.inf:
            best = left, right
    return best


@helper
def _crossing(points: Floats, lower: int, upper: int, y: float) -> float:
    if not points[upper, 1] <= y < points[lower, 1]:
        return np.nan
    along = (y - points[upper, 1]) / (points[lower, 1] - points[upper, 1])
    return float(points[upper, 0] + along * (points[lower, 0] - points[upper, 0]))
