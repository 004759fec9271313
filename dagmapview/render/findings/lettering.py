"""Measures names, and breaks them into lines of even length. No word is ever cut."""

import re
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from dagmapview.base.phrases import one_line
from dagmapview.render.startup import QtUnavailable, start_painting

LEADING = 1.2
_MOST_LINES = 7
_MEASURED_AT = 100  # pixels
_SLACK = 1.01  # letters' widths are rounded at each size
_WORDS = re.compile(r".+?(?: +|[-_/](?=\w\w)|$)")


class Wrapping(NamedTuple):
    lines: tuple[str, ...]
    width: float  # at a font size of 1


class Lettering:
    def __init__(self, family: str | None) -> None:
        self.width = cache(_measure(family))
        self.wrappings = cache(self._wrappings)

    def flowed(self, text: str, room: float, is_bold: bool = False) -> list[str]:
        """In as few lines as have this width, at a font size of 1."""
        words = _WORDS.findall(one_line(text))
        return _filled(words, [0.0, *accumulate(self.width(word, is_bold) for word in words)], room)

    def _wrappings(self, text: str, is_bold: bool) -> tuple[Wrapping, ...]:
        """The narrowest for each number of lines."""
        words = _WORDS.findall(one_line(text).strip()) or [" "]
        ends = [0.0, *accumulate(self.width(word, is_bold) for word in words)]
        widest, found = max(self.width(word, is_bold) for word in words), {}
        rooms = {end - start for at, start in enumerate(ends) for end in ends[at + 1 :]}
        for room in sorted((room for room in rooms if room >= widest - 1e-9), reverse=True):
            if len(lines := _filled(words, ends, room + 1e-9)) > _MOST_LINES:
                break
            found[len(lines)] = tuple(lines)
        return tuple(
            Wrapping(lines, max(max(self.width(line, is_bold) for line in lines), 0.1))
            for lines in found.values()
        )


def _filled(words: list[str], ends: list[float], room: float) -> list[str]:
    lines, first = [], 0
    for at in range(1, len(words) + 1):
        if at == len(words) or ends[at + 1] - ends[first] > room:
            lines.append("".join(words[first:at]).strip())
            first = at
    return lines


def _measure(family: str | None) -> Callable[[str, bool], float]:
    try:
        start_painting()
    except QtUnavailable:  # nothing can be drawn, but a table still says what would be
        return lambda text, is_bold: len(text) * (0.52 if is_bold else 0.48)
    from dagmapview.render.painting.fonts import Face, width_of

    return lambda text, is_bold: width_of(text, Face(family, _MEASURED_AT, is_bold)) / _MEASURED_AT * _SLACK
