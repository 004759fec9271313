"""Fits text into a width and a number of lines."""

import re
import threading
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QStaticText

from dagmapview.model.phrases import one_line, shortened

_PIECE = re.compile(r".+?(?:[ _/-]+|$)")  # a line may break after each
_LONGEST_TEXT = 300
_CACHED = 30_000

_per_thread = threading.local()


class Face(NamedTuple):
    family: str | None
    size: int  # pixels
    bold: bool = False


class Line(NamedTuple):
    text: str
    width: float


class Fit(NamedTuple):
    lines: tuple[Line, ...]
    shown: int  # letters
    lost: int


def typesetter(face: Face) -> "Typesetter":
    """Qt's font objects belong to one thread, so each thread has its own."""
    made: dict[Face, Typesetter] = vars(_per_thread).setdefault("made", {})
    if face not in made:
        if len(made) > 16:
            made.clear()
        made[face] = Typesetter(face)
    return made[face]


class Typesetter:
    def __init__(self, face: Face) -> None:
        font = QFont(face.family) if face.family else QFont()
        font.setFamily(QFontInfo(font).family())  # an SVG file must name a real family, not an alias
        font.setPixelSize(face.size)
        font.setBold(face.bold)
        # Unhinted text has the same widths at any scale, so what fits on screen fits in every export.
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        self.font = font
        metrics = QFontMetricsF(font)
        self.line_height = round(face.size * 1.2)
        self.rise = (metrics.height() - self.line_height) / 2  # from a line's top up to Qt's
        self.width = lru_cache(_CACHED)(lambda text: metrics.horizontalAdvance(text))
        self.fit = lru_cache(_CACHED)(self._fit)
        self.shaped = lru_cache(_CACHED // 4)(self._shaped)

    def _fit(self, text: str, width: float, most_lines: int) -> Fit:
        """Wrap at spaces and hyphens. A word that is too long, and the last line, are shortened."""
        text = shortened(one_line(text).strip(), _LONGEST_TEXT)
        pieces = _PIECE.findall(text)
        lines: list[Line] = []
        lost = 0
        while pieces and len(lines) < most_lines:
            count, used = 0, 0.0
            while count < len(pieces) and used + self.width(pieces[count].rstrip()) <= width:
                used += self.width(pieces[count])
                count += 1
            is_last = len(lines) == most_lines - 1
            is_cut = count == 0 or (is_last and count < len(pieces))
            if is_cut:
                count = len(pieces) if is_last else 1
            words = "".join(pieces[:count])
            del pieces[:count]
            if is_cut:
                lines.append(self._shorten(words.rstrip(), width))
                lost += len(words.rstrip()) - len(lines[-1].text.removesuffix("…")) or 1
            else:
                lines.append(Line(words.rstrip(), used - self.width(" ") * words.endswith(" ")))
        lost += sum(map(len, pieces))
        return Fit(tuple(lines), len(text) - lost, lost)

    def _shorten(self, text: str, width: float) -> Line:
        end, used = 0, self.width("…")
        while end < len(text) and (used := used + self.width(text[end])) <= width:
            end += 1
        while end >= 0:  # letters measured one by one miss kerning and ligatures
            stump = text[:end].rstrip(" ,-_") + "…"
            if (exact := self.width(stump)) <= width:
                return Line(stump, exact)
            end -= 1
        return Line("", 0.0)

    @staticmethod
    def _shaped(text: str) -> QStaticText:
        shaped = QStaticText(text)
        shaped.setTextFormat(Qt.TextFormat.PlainText)
        return shaped
