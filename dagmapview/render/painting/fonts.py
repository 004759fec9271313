"""Fonts, and the widths of their letters."""

import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontDatabase, QFontInfo, QFontMetricsF

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.folders import resource
from dagmapview.base.phrases import UNPRINTABLE, one_line, shortened

BUNDLED_FAMILY = "Source Sans 3"
ELLIPSIS = "…"
CODE_POINTS = 0x110000
_LONGEST = 1000  # letters; more than any label shows

_per_thread = threading.local()
_loading, _loaded = threading.Lock(), list[int]()


class Face(NamedTuple):
    family: str | None
    size: int  # pixels
    bold: bool = False
    halo: int = 0  # the colour around its letters, if any

    @property
    def line_height(self) -> int:
        return round(self.size * 1.2)


class Font:
    def __init__(self, face: Face) -> None:
        _load_bundled()
        self.qt = font = QFont(face.family or BUNDLED_FAMILY)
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


def bundled_file(is_bold: bool) -> Path:
    return resource("fonts") / f"SourceSans3-{'Bold' if is_bold else 'Regular'}.ttf"


def _load_bundled() -> None:
    with _loading:
        if not _loaded:
            _loaded.extend(
                QFontDatabase.addApplicationFont(str(bundled_file(each))) for each in (False, True)
            )


def font_of(face: Face) -> Font:
    """Qt's font objects belong to one thread, so each thread has its own."""
    made: dict[Face, Font] = vars(_per_thread).setdefault("fonts", {})
    if face not in made:
        if len(made) > 48:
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
