"""Breaks labels into lines that fit their boxes. Letters are numbers here: a code and a width."""

from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.kernel import helper, kernel, stand_in

MOST_LINES = 12
SOFT_HYPHEN = 0xAD  # it has no width, unless a line ends with it
_WHOLE_WORDS, _HYPHENS, _SHORTENED = range(3)
_SPACE, _HYPHEN, _UNDERSCORE, _SLASH = map(ord, " -_/")


class Letters(NamedTuple):
    """Label i is `codes[first[i] : first[i + 1]]`. There is a row of sizes for each face, largest first."""

    codes: Ints
    first: Ints
    widths: Floats
    ellipsis: Floats
    hyphen: Floats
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
    """Each label takes the largest face that shows its words whole. Else it is hyphenated, or shortened."""
    labels, lines = len(width), (len(width), MOST_LINES)
    face, count, lost = (np.zeros(labels, np.int64) for _ in range(3))
    start, end = np.zeros(lines, np.int64), np.zeros(lines, np.int64)
    wrapped = Wrapped(face, count, lost, start, end, np.zeros(lines, np.bool_), np.zeros(lines))
    _wrap_all(
        letters,
        width.astype(float),
        height.astype(float),
        np.minimum(most_lines, MOST_LINES),
        largest_face,
        wrapped,
    )
    return wrapped


@stand_in()
@kernel
def _wrap_all(
    letters: Letters, width: Floats, height: Floats, most_lines: Ints, largest: Ints, out: Wrapped
) -> None:
    faces = len(letters.line_height)
    for label in range(len(width)):
        out.lost[label] = 1
        for way in range(_SHORTENED + 1):
            first = (
                largest[label] if way == _WHOLE_WORDS else max(largest[label], faces - 1 - (way == _HYPHENS))
            )
            for face in range(first, faces):
                if out.lost[label]:
                    lines = min(int(height[label] / letters.line_height[face]), most_lines[label])
                    _wrap_one(letters, label, face, width[label], lines, way, out)


@helper
def _wrap_one(
    letters: Letters, label: int, face: int, room: float, lines: int, way: int, out: Wrapped
) -> None:
    """Only a label's end is ever lost: after a word, or in one that no line could hold."""
    codes, widths = letters.codes, letters.widths[face]
    at, stop, count = letters.first[label], letters.first[label + 1], 0
    while count < lines:
        while at < stop and codes[at] == _SPACE:
            at += 1
        if at == stop:
            break
        is_last = way == _SHORTENED and count == lines - 1
        end, used = _line(letters, face, at, stop, room, way != _WHOLE_WORDS and not is_last, is_last)
        is_cut = end < stop and (is_last or end == at)
        if end == at:
            if way != _SHORTENED:
                break
            while used + widths[end] + letters.ellipsis[face] <= room and end < stop - 1:
                used, end = used + widths[end], end + 1
            if end == at:
                break
        used += letters.ellipsis[face] * is_cut
        out.start[label, count], out.end[label, count] = at, end
        out.is_cut[label, count], out.width[label, count] = is_cut, used
        at, count = end, count + 1
        if is_cut:
            break
    while at < stop and codes[at] == _SPACE:
        at += 1
    out.face[label], out.lines[label], out.lost[label] = face, count, stop - at


@helper
def _line(
    letters: Letters, face: int, at: int, stop: int, room: float, hyphenates: bool, is_last: bool
) -> tuple[int, float]:
    """Its end and its width. It breaks at spaces, after hyphens, and in a word if it would be half empty."""
    codes, widths = letters.codes, letters.widths[face]
    end, width, used, word_width = at, 0.0, 0.0, 0.0
    most = room - letters.ellipsis[face] * is_last
    for place in range(at, stop):
        code = codes[place]
        if code == SOFT_HYPHEN:
            if hyphenates and used + letters.hyphen[face] <= room and word_width < 0.6 * room:
                end, width = place + 1, used + letters.hyphen[face]
            continue
        if code == _SPACE and used <= most and codes[place - 1] != _SPACE:
            end, width, word_width = place, used, used
        used += widths[place]
        if used > room:
            return end, width
        is_lone_sign = place + 2 >= stop or codes[place + 2] == _SPACE  # as the 4 of interleukin-4
        if code in (_HYPHEN, _UNDERSCORE, _SLASH) and used <= most and not is_lone_sign:
            end, width, word_width = place + 1, used, used
    return stop, used
