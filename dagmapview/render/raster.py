"""Compiled fills into an image's pixels: many times faster than a painter's calls, and sharp."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dagmapview.model.arrays import Boxes, Colors, Flags, Floats, Ints
from dagmapview.model.kernel import helper, kernel

_CACHED_PIXELS = 80_000
_CHANNELS = 0x00FF00FF00FF00FF


@kernel
def fill_rectangles(
    pixels: Colors, boxes: Boxes, fills: Colors, lines: Colors, line_width: float, scale: float
) -> None:
    """Edges are snapped to pixels, so that neighbours share one outline. A colour of 0 is left out."""
    height, width = pixels.shape
    thick = max(int(line_width * scale + 0.5), 1) if line_width > 0 else 0
    # Nested boxes are painted many times over, so work on a few rows that stay in the cache.
    rows = max(_CACHED_PIXELS // width, 16)
    for first in range(0, height, rows):
        band = pixels[first : first + rows]
        for i in range(len(boxes)):
            if boxes[i, 3] * scale + thick < first - 1 or boxes[i, 1] * scale - thick > first + rows + 1:
                continue
            left, right = (
                _snapped(boxes[i, 0] * scale, width, thick),
                _snapped(boxes[i, 2] * scale, width, thick),
            )
            top = _snapped(boxes[i, 1] * scale, height, thick) - first
            bottom = _snapped(boxes[i, 3] * scale, height, thick) - first
            _fill(band, left, top, right, bottom, fills[i])
            if thick:
                _fill(band, left, top, right + thick, top + thick, lines[i])
                _fill(band, left, bottom, right + thick, bottom + thick, lines[i])
                _fill(band, left, top, left + thick, bottom, lines[i])
                _fill(band, right, top, right + thick, bottom, lines[i])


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
    rows = range(max(top, 0), min(bottom, pixels.shape[0]))
    if start + np.uint64(1) == end:  # most outlines; the wide loop takes longer to start than they take
        for y in rows:
            pixels[np.uint64(y), start] = color
    else:
        for y in rows:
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
                    color = _blended(ring, fill, int(min(max(inside - ring_width, 0.0), 1.0) * 255))
                    pixels[y, x] = _blended(np.int64(pixels[y, x]), color, int(min(inside, 1.0) * 255))


@kernel
def stamp(
    pixels: Colors,
    masks: NDArray[np.uint8],
    bounds: Ints,
    glyphs: Ints,
    widths: Floats,
    start: Ints,
    end: Ints,
    is_cut: Flags,
    left: Floats,
    top: Ints,
    color: Colors,
) -> None:
    """Write `glyphs[start:end]` for each line, and after one that is cut, the last of all glyphs."""
    height, width = pixels.shape
    phases = masks.shape[1]
    for line in range(len(start)):
        x, y, ink = left[line], top[line], np.int64(color[line])
        for at in range(start[line], end[line] + is_cut[line]):
            letter = at if at < end[line] else len(glyphs) - 1
            glyph, (column, phase) = glyphs[letter], divmod(math.floor(x * phases + 0.5), phases)
            mask = masks[glyph, phase]
            first, last = max(bounds[glyph, 0], -column), min(bounds[glyph, 2], width - column)
            for v in range(max(bounds[glyph, 1], -y), min(bounds[glyph, 3], height - y)):
                for u in range(first, last):
                    row, across = np.uint64(y + v), np.uint64(column + u)
                    opacity = np.int64(mask[np.uint64(v), np.uint64(u)])
                    pixels[row, across] = _blended(np.int64(pixels[row, across]), ink, opacity)
            x += widths[letter]


@helper
def _blended(under: Any, over: Any, opacity: Any) -> Any:
    """Opacity runs to 255. With room between the channels, one multiplication does all four."""
    part = opacity + (opacity >> 7)
    mixed = (_spread(under) * (256 - part) + _spread(over) * part) >> 8 & _CHANNELS
    return mixed | mixed >> 24


@helper
def _spread(color: Any) -> Any:
    return (color | color << 24) & _CHANNELS
