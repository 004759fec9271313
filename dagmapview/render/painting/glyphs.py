"""Text for the screen: each letter is drawn once by Qt, and then stamped by a compiled loop."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter

from dagmapview.base.arrays import Colors, Flags, Floats, Ints
from dagmapview.base.kernel import helper, is_at_hand, kernel
from dagmapview.render.painting.fonts import CODE_POINTS, ELLIPSIS, Face, font_of
from dagmapview.render.painting.layer import Lines
from dagmapview.render.painting.raster import blended

_PHASES = 4  # places within a pixel
_LARGEST = 48  # pixels; larger text is rare, and its stamps are large
_MOST_GLYPHS = 1024
_ELLIPSIS_CODE = ord(ELLIPSIS)
# Starts and ends of Latin, Greek, Cyrillic and symbols. Other scripts join or reorder their letters.
_PLAIN = np.array([0x20, 0x300, 0x370, 0x483, 0x2010, 0x2028, 0x2030, 0x2060, 0x2070, 0x20D0, 0x2100, 0x2300])


class _Atlas(NamedTuple):
    glyph: Ints  # of each code point; 0 for none
    specks: NDArray[np.uint8]  # by glyph and phase: the row, column and opacity of each pixel with ink
    speck_count: Ints
    side: int  # of the square that they lie in
    advance: Floats
    margin: int  # from that square's corner to the letter's origin
    baseline: int


def can_stamp() -> bool:
    """Not on a first start, while the stamp is being compiled; Qt then writes all text."""
    return is_at_hand(_stamp)


def stamp_lines(pixels: Colors, lines: Lines, scale: float) -> Lines:
    """Draw the lines that can be stamped, and return the others. For one thread at a time."""
    if lines.face.size * scale > _LARGEST:
        return lines
    atlas = _atlas(lines.face, scale)
    face, codes, start, end, is_cut, x, y, color = lines
    left = x * scale - atlas.margin
    top = np.rint((y + font_of(face).baseline) * scale).astype(np.int64) - atlas.baseline
    is_left = np.ones(len(start), np.bool_)
    _stamp(pixels, atlas, codes, start, end, is_cut, left, top, color, is_left)
    if is_left.any():
        new = np.unique(codes[atlas.glyph[codes] == 0])
        _add(atlas, face, scale, new[np.searchsorted(_PLAIN, new, side="right") % 2 == 1].tolist())
        _stamp(pixels, atlas, codes, start, end, is_cut, left, top, color, is_left)
    return lines.take(is_left)


@lru_cache(24)
def _atlas(face: Face, scale: float) -> _Atlas:
    size = math.ceil(face.size * scale)
    atlas = _Atlas(  # pages that are never touched cost nothing
        glyph=np.zeros(CODE_POINTS, np.int64),
        specks=np.zeros((_MOST_GLYPHS, _PHASES, 2 * size * size, 3), np.uint8),
        speck_count=np.zeros((_MOST_GLYPHS, _PHASES), np.int64),
        side=2 * size + 2,
        advance=np.full(_MOST_GLYPHS, np.nan),
        margin=size // 2,
        baseline=size * 3 // 2,
    )
    _add(atlas, face, scale, [_ELLIPSIS_CODE])
    return atlas


def _add(atlas: _Atlas, face: Face, scale: float, codes: list[int]) -> None:
    glyphs = np.flatnonzero(np.isnan(atlas.advance))[1 : len(codes) + 1]
    if not (codes := codes[: len(glyphs)]):
        return
    alpha = _opacities(atlas, face, scale, codes)
    letter, phase, row, column = np.nonzero(alpha)
    counts = np.count_nonzero(alpha, axis=(2, 3))
    nth = np.arange(len(letter)) - np.repeat(counts.cumsum() - counts.ravel(), counts.ravel())
    fits = nth < atlas.specks.shape[2]
    specks = np.column_stack([row, column, alpha[letter, phase, row, column]])
    atlas.specks[glyphs[letter[fits]], phase[fits], nth[fits]] = specks[fits]
    atlas.speck_count[glyphs] = np.minimum(counts, atlas.specks.shape[2])
    atlas.advance[glyphs] = [font_of(face).metrics.horizontalAdvance(chr(code)) * scale for code in codes]
    atlas.glyph[codes] = glyphs


def _opacities(atlas: _Atlas, face: Face, scale: float, codes: list[int]) -> NDArray[np.uint8]:
    """By letter, phase, row and column."""
    side, letters = atlas.side, []
    image = QImage(side * _PHASES, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    pixels = np.frombuffer(image.bits(), np.uint32).reshape(side, _PHASES, side)
    lefts = (phase * side + atlas.margin + phase / _PHASES for phase in range(_PHASES))
    origins = [QPointF(left, atlas.baseline) / scale for left in lefts]
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        painter.setFont(font_of(face).qt)
        painter.setPen(Qt.GlobalColor.black)
        for code in codes:
            for origin in origins:
                painter.drawText(origin, chr(code))
            letters.append((pixels >> 24).astype(np.uint8))
            pixels[:] = 0
    return np.array(letters).swapaxes(1, 2)


@kernel
def _stamp(
    pixels: Colors,
    atlas: _Atlas,
    codes: Ints,
    start: Ints,
    end: Ints,
    is_cut: Flags,
    left: Floats,
    top: Ints,
    color: Colors,
    is_left: Flags,
) -> None:
    """Write each line that is left, if the atlas has all its letters."""
    for line in range(len(start)):
        is_known = is_left[line]
        for at in range(start[line], end[line]):
            is_known &= atlas.glyph[codes[at]] > 0
        if not is_known:
            continue
        is_left[line], x = False, left[line]
        for at in range(start[line], end[line] + is_cut[line]):
            glyph = atlas.glyph[codes[at] if at < end[line] else _ELLIPSIS_CODE]
            column, phase = divmod(math.floor(x * _PHASES + 0.5), _PHASES)
            _press(pixels, atlas, glyph, phase, column, top[line], int(color[line]))
            x += atlas.advance[glyph]


@helper
def _press(pixels: Colors, atlas: _Atlas, glyph: int, phase: int, x: int, y: int, ink: int) -> None:
    specks, height, width = atlas.specks[glyph, phase], np.uint64(pixels.shape[0]), np.uint64(pixels.shape[1])
    for i in range(np.uint64(atlas.speck_count[glyph, phase])):
        row, column = np.uint64(y + specks[i, 0]), np.uint64(x + specks[i, 1])  # below 0 wraps to huge
        if row < height and column < width:
            pixels[row, column] = blended(pixels[row, column], ink, specks[i, 2])
