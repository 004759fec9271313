"""Compiled fills into an image's pixels: many times faster than a painter's calls, and sharp."""

import math

import numpy as np

from dagmapview.model.arrays import Boxes, Colors, Floats
from dagmapview.model.kernel import helper, kernel


@kernel
def fill_rectangles(
    pixels: Colors, boxes: Boxes, fills: Colors, lines: Colors, line_width: float, scale: float
) -> None:
    """Edges are snapped to pixels, so that neighbours share one outline. A colour of 0 is left out."""
    height, width = pixels.shape
    thick = max(int(line_width * scale + 0.5), 1) if line_width > 0 else 0
    for i in range(len(boxes)):
        left, right = _snapped(boxes[i, 0] * scale, width, thick), _snapped(boxes[i, 2] * scale, width, thick)
        top, bottom = (
            _snapped(boxes[i, 1] * scale, height, thick),
            _snapped(boxes[i, 3] * scale, height, thick),
        )
        _fill(pixels, left, top, right, bottom, fills[i])
        if thick:
            _fill(pixels, left, top, right + thick, top + thick, lines[i])
            _fill(pixels, left, bottom, right + thick, bottom + thick, lines[i])
            _fill(pixels, left, top, left + thick, bottom, lines[i])
            _fill(pixels, right, top, right + thick, bottom, lines[i])


@helper
def _snapped(position: float, size: int, thick: int) -> int:
    """The first pixel of a line there. One on the image's very edge is moved in, to be seen."""
    if -0.5 <= position <= size + 0.5:
        return min(max(math.floor(position - thick / 2 + 0.5), 0), size - thick)
    return -thick if position < 0 else size


@helper
def _fill(pixels: Colors, left: int, top: int, right: int, bottom: int, color: int) -> None:
    if color == 0:
        return
    # Unsigned indices need no test for wrapping around, so the loop is vectorised.
    start, end = np.uint64(max(left, 0)), np.uint64(max(min(right, pixels.shape[1]), 0))
    for y in range(max(top, 0), min(bottom, pixels.shape[0])):
        for x in range(start, end):
            pixels[np.uint64(y), x] = color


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
                    color = _blended(ring, fill, inside - ring_width)
                    pixels[y, x] = _blended(pixels[y, x], color, inside)


@helper
def _blended(under: int, over: int, amount: float) -> int:
    part, result = int(min(max(amount, 0.0), 1.0) * 256), 0
    for shift in range(0, 32, 8):
        result |= ((under >> shift & 255) * (256 - part) + (over >> shift & 255) * part) >> 8 << shift
    return result
