"""Breaks labels into lines that fit their boxes. Letters are numbers here: a code and a width."""

from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.kernel import helper, kernel

MOST_LINES = 12
_SPACE, _HYPHEN, _UNDERSCORE, _SLASH, _COMMA = map(ord, " -_/,")


class Letters(NamedTuple):
    """Label i is `codes[first[i] : first[i + 1]]`. There is a row of sizes for each face, largest first."""

    codes: Ints
    first: Ints
    widths: Floats
    ellipsis: Floats
    line_height: Floats


class Wrapped(NamedTuple):
    """For each label, and for each of its lines."""

    face: Ints
    lines: Ints
    lost: Ints  # letters that are not shown
    start: Ints
    end: Ints
    is_cut: Flags  # an ellipsis follows
    width: Floats


def wrap(letters: Letters, width: Floats, height: Floats, most_lines: Ints, largest_face: Ints) -> Wrapped:
    """Each label takes the largest face that shows all of it, or else the smallest."""
    labels, lines = len(width), (len(width), MOST_LINES)
    face, count, lost = (np.zeros(labels, np.int64) for _ in range(3))
    start, end = np.zeros(lines, np.int64), np.zeros(lines, np.int64)
    wrapped = Wrapped(face, count, lost, start, end, np.zeros(lines, np.bool_), np.zeros(lines))
    _wrap_all(letters, width, height, np.minimum(most_lines, MOST_LINES), largest_face, wrapped)
    return wrapped


@kernel
def _wrap_all(
    letters: Letters, width: Floats, height: Floats, most_lines: Ints, largest: Ints, out: Wrapped
) -> None:
    for label in range(len(width)):
        for face in range(largest[label], len(letters.line_height)):
            lines = min(int(height[label] / letters.line_height[face]), most_lines[label])
            _wrap_one(letters, label, face, width[label], lines, out)
            if out.lost[label] == 0:
                break


@helper
def _wrap_one(letters: Letters, label: int, face: int, room: float, lines: int, out: Wrapped) -> None:
    """Break after spaces and hyphens. A word that is too long, and the last line, are shortened."""
    codes, widths = letters.codes, letters.widths[face]
    at, stop = letters.first[label], letters.first[label + 1]
    count = lost = 0
    while count < lines:
        while at < stop and codes[at] == _SPACE:
            at += 1
        if at == stop:
            break
        following, used, end = at, 0.0, at
        while end < stop and (codes[end] == _SPACE or used + widths[end] <= room):
            used += widths[end]
            end += 1
            if end == stop or _breaks_after(codes[end - 1]):
                following = end
        is_last = count == lines - 1
        is_cut = following == at or (is_last and following < stop)
        if is_cut:
            following = end + 1
            while following < stop and (is_last or not _breaks_after(codes[following - 1])):
                following += 1
        while end > at and (
            end > following
            or codes[end - 1] == _SPACE
            or (is_cut and (used + letters.ellipsis[face] > room or codes[end - 1] == _COMMA))
        ):
            end -= 1
            used -= widths[end]
        if is_cut:
            lost += following - end
            used += letters.ellipsis[face]
        if used > room + 1e-9:
            break
        out.start[label, count], out.end[label, count] = at, end
        out.is_cut[label, count], out.width[label, count] = is_cut, used
        at, count = following, count + 1
    out.face[label], out.lines[label], out.lost[label] = face, count, lost + stop - at


@helper
def _breaks_after(code: int) -> bool:
    return code in (_SPACE, _HYPHEN, _UNDERSCORE, _SLASH)
