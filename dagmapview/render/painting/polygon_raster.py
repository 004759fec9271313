"""Fills and outlines polygons in an image. Fills tile without seams, and smooth lines hide their steps."""

import math

import numpy as np

from dagmapview.base.arrays import Colors, Floats, Ints
from dagmapview.base.kernel import helper_like, kernel, stand_in
from dagmapview.render.painting.raster import blended, fill_box

_if_few_corners = stand_in(lambda _, points, *more: len(points) <= 8000)


@_if_few_corners
@kernel
def paint_polygons(
    pixels: Colors, points: Floats, starts: Ints, fills: Colors, lines: Colors, widths: Floats
) -> None:
    """Each with its outline, before the next."""
    for i in range(len(fills)):
        fill_polygons(pixels, points, starts[i : i + 2], fills[i : i + 1])
        outline_polygons(pixels, points, starts[i : i + 2], lines[i : i + 1], widths[i : i + 1])


@_if_few_corners
@kernel
def fill_polygons(pixels: Colors, points: Floats, starts: Ints, fills: Colors) -> None:
    """A pixel belongs to the polygon that holds its middle."""
    height = len(pixels)
    crossings = np.empty(starts[-1] - starts[0] + 1)
    for shape in range(len(fills)):
        start, end, top, bottom = starts[shape], starts[shape + 1], np.inf, -np.inf
        if fills[shape] == 0 or end - start < 3:
            continue
        for i in range(start, end):
            top, bottom = min(top, points[i, 1]), max(bottom, points[i, 1])
        for row in range(max(math.ceil(top - 0.5), 0), min(math.ceil(bottom - 0.5), height)):
            count, y = 0, row + 0.5
            for i in range(start, end):
                j = i + 1 if i + 1 < end else start
                if (points[i, 1] <= y) != (points[j, 1] <= y):
                    x = points[i, 0] + (y - points[i, 1]) / (points[j, 1] - points[i, 1]) * (
                        points[j, 0] - points[i, 0]
                    )
                    at = count
                    while at and crossings[at - 1] > x:
                        crossings[at] = crossings[at - 1]
                        at -= 1
                    crossings[at] = x
                    count += 1
            for pair in range(0, count - 1, 2):
                left, right = max(math.ceil(crossings[pair] - 0.5), 0), math.ceil(crossings[pair + 1] - 0.5)
                fill_box(pixels, left, row, right, row + 1, fills[shape])


@_if_few_corners
@kernel
def outline_polygons(pixels: Colors, points: Floats, starts: Ints, lines: Colors, widths: Floats) -> None:
    for shape in range(len(lines)):
        start, end = starts[shape], starts[shape + 1]
        for i in range(start, end if lines[shape] and widths[shape] > 0 else start):
            j = i + 1 if i + 1 < end else start
            _stroke(
                pixels,
                points[i, 0],
                points[i, 1],
                points[j, 0],
                points[j, 1],
                widths[shape] / 2,
                lines[shape],
            )


def _stroke_at_once(
    pixels: Colors, x0: float, y0: float, x1: float, y1: float, radius: float, color: int
) -> None:
    dx, dy, reach = x1 - x0, y1 - y0, radius + 0.5
    top, left = max(int(min(y0, y1) - reach), 0), max(int(min(x0, x1) - reach), 0)
    near = pixels[top : max(int(max(y0, y1) + reach) + 1, 0), left : max(int(max(x0, x1) + reach) + 1, 0)]
    y, x = (
        np.arange(top, top + len(near))[:, None] + 0.5 - y0,
        np.arange(left, left + near.shape[1]) + 0.5 - x0,
    )
    along = np.minimum(np.maximum((x * dx + y * dy) * (1 / max(dx * dx + dy * dy, 1e-12)), 0.0), 1.0)
    cover = reach - np.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2)
    is_hit = cover > 0
    near[is_hit] = blended(near[is_hit], color, np.minimum(cover[is_hit], min(2 * radius, 1.0)) * 255)


@helper_like(_stroke_at_once)
def _stroke(pixels: Colors, x0: float, y0: float, x1: float, y1: float, radius: float, color: int) -> None:
    """With round ends, which also join the edges."""
    dx, dy, reach = x1 - x0, y1 - y0, radius + 0.5
    inverse, most = 1 / max(dx * dx + dy * dy, 1e-12), min(2 * radius, 1.0)
    for row in range(max(int(min(y0, y1) - reach), 0), min(int(max(y0, y1) + reach) + 1, pixels.shape[0])):
        y, near, far = row + 0.5 - y0, 0.0, dx
        if abs(dy) > 1e-6:
            near, far = dx * min(max((y - reach) / dy, 0.0), 1.0), dx * min(max((y + reach) / dy, 0.0), 1.0)
        for column in range(
            max(int(x0 + min(near, far) - reach), 0),
            min(int(x0 + max(near, far) + reach) + 1, pixels.shape[1]),
        ):
            x = column + 0.5 - x0
            along = min(max((x * dx + y * dy) * inverse, 0.0), 1.0)
            cover = reach - math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2)
            if cover > 0:
                pixels[row, column] = blended(pixels[row, column], color, int(min(cover, most) * 255))
