"""Text for the screen: each letter is drawn once by Qt, and then stamped by a compiled loop."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter

from dagmapview.model.arrays import Colors, Flags, Ints
from dagmapview.render import raster
from dagmapview.render.fonts import CODE_POINTS, ELLIPSIS, Face, font_of
from dagmapview.render.layer import Lines

_PHASES = 4  # places within a pixel
_LARGEST = 64  # pixels; larger text is rare, and its stamps are large
_MOST_GLYPHS = 1024
# Latin, Greek, Cyrillic, punctuation and symbols. Other scripts join or reorder their letters.
_PLAIN_RANGES = np.array(
    [0x20, 0x300, 0x370, 0x483, 0x2010, 0x2028, 0x2030, 0x2060, 0x2070, 0x20D0, 0x2100, 0x2300]
)


def stamp_lines(pixels: Colors, lines: Lines, scale: float) -> Flags:
    """Draw the lines that can be stamped, and tell which they were. For one thread at a time."""
    if lines.face.size * scale > _LARGEST:
        return np.zeros(len(lines.start), np.bool_)
    atlas = _atlas(lines.face, scale)
    codes = np.append(lines.codes, ord(ELLIPSIS))
    glyphs = atlas.glyphs(codes)
    stamped: Flags = np.ones(len(lines.start), np.bool_)
    if not glyphs.all():
        missing = np.concatenate([[0], np.cumsum(glyphs == 0)])
        stamped = missing[lines.end] == missing[lines.start]
    font, (_, _, start, end, is_cut, x, y, color) = (
        font_of(lines.face),
        lines if stamped.all() else lines.take(stamped),
    )
    left, top = (
        x * scale - atlas.margin,
        np.rint((y + font.baseline) * scale).astype(np.int64) - atlas.baseline,
    )
    raster.stamp(
        pixels,
        atlas.masks,
        atlas.bounds,
        glyphs,
        font.widths(codes) * scale,
        start,
        end,
        is_cut,
        left,
        top,
        color,
    )
    return stamped


class _Atlas:
    def __init__(self, face: Face, scale: float) -> None:
        self._face, self._scale = face, scale
        size = math.ceil(face.size * scale)
        self.margin, self.baseline, side = size // 2, size * 3 // 2, 2 * size + 2
        self.masks = np.zeros((_MOST_GLYPHS, _PHASES, side, side), np.uint8)  # untouched pages cost nothing
        self.bounds = np.zeros((_MOST_GLYPHS, 4), np.int64)  # of the ink
        self._glyph = np.zeros(CODE_POINTS, np.int64)  # 0 for none
        self._count = 1
        self._add(ord(ELLIPSIS))

    def glyphs(self, codes: Ints) -> Ints:
        if (known := self._glyph.take(codes)).all():
            return known
        new = codes[known == 0]
        for code in set(new[np.searchsorted(_PLAIN_RANGES, new, side="right") % 2 == 1].tolist()):
            if self._count < _MOST_GLYPHS:
                self._add(code)
        return self._glyph[codes]

    def _add(self, code: int) -> None:
        glyph, side = self._count, self.masks.shape[-1]
        image = QImage(side * _PHASES, side, QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(0)
        with QPainter(image) as painter:
            painter.scale(self._scale, self._scale)
            painter.setFont(font_of(self._face).qt)
            painter.setPen(Qt.GlobalColor.black)
            for phase in range(_PHASES):
                origin = QPointF(phase * side + self.margin + phase / _PHASES, self.baseline)
                painter.drawText(origin / self._scale, chr(code))
        alpha = np.frombuffer(image.constBits(), np.uint32).reshape(side, _PHASES, side) >> 24
        self.masks[glyph] = alpha.transpose(1, 0, 2)
        rows, columns = np.nonzero(alpha.any(axis=1))
        if len(rows):
            self.bounds[glyph] = columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
        self._glyph[code], self._count = glyph, glyph + 1


_atlas = lru_cache(8)(_Atlas)
