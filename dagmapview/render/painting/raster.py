"""Compiled fills into an image's pixels: many times faster than a painter's calls, and sharp."""

import math
from typing import Any

import numpy as np

from dagmapview.base.arrays import Boxes, Colors, Floats
from dagmapview.base.kernel import helper, helper_like, kernel, stand_in

_CACHED_PIXELS = 80_000
_CHANNELS = np.uint64(0x00FF00FF00FF00FF)


@stand_in(lambda _, boxes, *more: len(boxes) <= 60_000)
@kernel
def fill_rectangles(
    pixels: Colors, boxes: Boxes, fills: Colors, lines: Colors, line_width: float, scale: float
) -> None:
    """Edges are snapped to pixels, so that neighbours share one outline. A colour of 0 is left out."""
    height, width = pixels.shape
    thick = max(int(line_width * scale + 0.5), 1) if line_width > 0 else 0
    edges = np.empty((len(boxes), 4), np.int64)
    for i in range(len(boxes)):
        for side in range(4):
            edges[i, side] = _snapped(boxes[i, side] * scale, height if side % 2 else width, thick)
    # Nested boxes are painted many times over, so work on a few rows that stay in the cache.
    rows = max(_CACHED_PIXELS // width, 16)
    for first in range(0, height, rows):
        band = pixels[first : first + rows]
        for i in range(len(boxes)):
            top, bottom = edges[i, 1] - first, edges[i, 3] - first
            if bottom + thick <= 0 or top >= rows:
                continue
            left, right = edges[i, 0], edges[i, 2]
            fill_box(band, left, top, right, bottom, fills[i])
            if thick:
                fill_box(band, left, top, right + thick, top + thick, lines[i])
                fill_box(band, left, bottom, right + thick, bottom + thick, lines[i])
                fill_box(band, left, top, left + thick, bottom, lines[i])
                fill_box(band, right, top, right + thick, bottom, lines[i])


@helper
def _snapped(position: float, size: int, thick: int) -> int:
    """The first pixel of a line there. One on the image's very edge is moved in, to be seen."""
    if -0.5 <= position <= size + 0.5:
        return min(max(math.floor(position - thick / 2 + 0.5), 0), size - thick)
    return -thick if position < 0 else size


def _fill_by_slices(pixels: Colors, left: int, top: int, right: int, bottom: int, color: int) -> None:
    if color:
        pixels[max(top, 0) : max(bottom, 0), max(left, 0) : max(right, 0)] = color


@helper_like(_fill_by_slices)
def fill_box(pixels: Colors, left: int, top: int, right: int, bottom: int, color: int) -> None:
    if color == 0:
        return
    # Unsigned indices need no test for wrapping around, so the loop is vectorised.
    start, end = np.uint64(max(left, 0)), np.uint64(max(min(right, pixels.shape[1]), 0))
    rows = range(max(top, 0), min(bottom, pixels.shape[0]))
    if start + np.uint64(1) == end:  # most outlines; the wide loop takes longer to start than they take
        for y in rows:
            pixels[np.uint64(y), start] = color
    else:
        for y in rows:
            for x in range(start, end):
                pixels[np.uint64(y), x] = color


@stand_in(lambda _, points, *more: len(points) <= 300)
@kernel
def fill_dots(pixels: Colors, points: Floats, radius: float, ring_width: float, fill: int, ring: int) -> None:
    """Smooth discs with a ring, over premultiplied pixels."""
    height, width = pixels.shape
    for i in range(len(points)):
        cx, cy = points[i, 0], points[i, 1]
        for y in range(max(int(cy - radius) - 1, 0), min(int(cy + radius) + 2, height)):
            for x in range(max(int(cx - radius) - 1, 0), min(int(cx + radius) + 2, width)):
                inside = radius + 0.5 - math.sqrt((x + 0.5 - cx) ** 2 + (y + 0.5 - cy) ** 2)
                if inside > 0:
                    color = blended(ring, fill, int(min(max(inside - ring_width, 0.0), 1.0) * 255))
                    pixels[y, x] = blended(pixels[y, x], color, int(min(inside, 1.0) * 255))


@helper
def blended(under: Any, over: Any, opacity: Any) -> Any:
    """Opacity runs to 255. Spread over an unsigned word, all four channels are mixed at once."""
    part = np.uint64(opacity) + (np.uint64(opacity) >> np.uint64(7))
    mixed = (_spread(under) * (np.uint64(256) - part) + _spread(over) * part) >> np.uint64(8) & _CHANNELS
    return mixed | mixed >> np.uint64(24)


@helper
def _spread(color: Any) -> Any:
    return (np.uint64(color) | np.uint64(color) << np.uint64(24)) & _CHANNELS
