"""Fonts, and the widths of their letters."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.phrases import UNPRINTABLE, one_line, shortened

ELLIPSIS = "…"
CODE_POINTS = 0x110000
_LONGEST = 1000  # letters; more than any label shows

_per_thread = threading.local()


class Face(NamedTuple):
    family: str | None
    size: int  # pixels
    bold: bool = False

    @property
    def line_height(self) -> int:
        return round(self.size * 1.2)


class Font:
    def __init__(self, face: Face) -> None:
        self.qt = font = QFont(face.family) if face.family else QFont()
        font.setFamily(QFontInfo(font).family())  # an SVG file must name a real family, not an alias
        font.setPixelSize(face.size)
        font.setBold(face.bold)
        # Without hinting and kerning a line is as wide as its letters, at any scale. So what fits
        # on screen fits in every export.
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setKerning(False)
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias | QFont.StyleStrategy.PreferNoShaping)
        self.metrics = QFontMetricsF(font)
        self.baseline = (face.line_height - self.metrics.height()) / 2 + self.metrics.ascent()
        self.ellipsis = self.metrics.horizontalAdvance(ELLIPSIS)
        self._widths = np.zeros(CODE_POINTS)  # 0 until measured

    def widths(self, codes: Ints) -> Floats:
        widths = self._widths.take(codes)
        if widths.all():
            return widths
        for code in set(codes[widths == 0].tolist()):
            self._widths[code] = self.metrics.horizontalAdvance(chr(code)) or 1e-9
        return self._widths.take(codes)


def font_of(face: Face) -> Font:
    """Qt's font objects belong to one thread, so each thread has its own."""
    made: dict[Face, Font] = vars(_per_thread).setdefault("fonts", {})
    if face not in made:
        if len(made) > 16:
            made.clear()
        made[face] = Font(face)
    return made[face]


def width_of(text: str, face: Face) -> float:
    return font_of(face).metrics.horizontalAdvance(text)


def elided(text: str, face: Face, room: float) -> str:
    return font_of(face).metrics.elidedText(shortened(one_line(text), 200), Qt.TextElideMode.ElideRight, room)


def encoded(texts: Sequence[str]) -> tuple[Ints, Ints]:
    """The code points of all the texts, with control characters as spaces, and where each text starts."""
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    if lengths.max(initial=0) > _LONGEST:
        return encoded([text[:_LONGEST] for text in texts])
    text = "".join(texts)
    if not text.isprintable():
        text = UNPRINTABLE.sub(" ", text)
    codes = np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32).astype(np.int64)
    return codes, np.concatenate([[0], np.cumsum(lengths)])
