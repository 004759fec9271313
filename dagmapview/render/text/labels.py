"""Places each cell's label: in its band if it shows children, otherwise wrapped in its middle.

A label keeps to room that no other cell has, so labels cannot overlap.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress, count
from weakref import WeakKeyDictionary

import numpy as np

from dagmapview.base.arrays import Boxes, Colors, Flags, Floats, Ints
from dagmapview.layout.nesting import Cells
from dagmapview.layout.wrapping import MOST_LINES, SOFT_HYPHEN, Letters, Wrapped, wrap
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import INSIDE
from dagmapview.render.painting.fonts import Face, encoded, font_of, width_of
from dagmapview.render.painting.layer import Lines
from dagmapview.render.text.hyphens import with_soft_hyphens

_PADDING = 3
_LEAST_LETTERS, _MOST_HYPHENS = 11, 3
_GRADES = 2.4, 2.0, 1.65, 1.4, 1.2, 1.08, 1.0, 0.92, 0.84  # of the font's size
_SIDE_OF_A_LETTER = 6.0  # a region is so many font sizes across
_NARROWEST = 0.3  # the mean width of letters in any real name, in font sizes

_least_letters: "WeakKeyDictionary[Hierarchy, dict[str, Floats]]" = WeakKeyDictionary()


def band_height(style: Style) -> float:
    return float(round(style.font_size * 1.5 + max(style.line_width - 1, 0)))


def label_texts(dag: Dag, terms: Iterable[int], labels: str) -> list[str]:
    names, ids = dag.hierarchy.names, dag.hierarchy.ids
    if labels == "both":
        return [names[term] if names[term] == ids[term] else f"{ids[term]} {names[term]}" for term in terms]
    texts = ids if labels == "id" else names
    return [texts[term] for term in terms]


def named_after_lenders(
    texts: list[str], rows: Ints, lenders: Ints | None, dag: Dag, style: Style
) -> list[str]:
    if lenders is not None:
        for at in np.flatnonzero(lenders[rows] >= 0).tolist():
            texts[at] = INSIDE + label_texts(dag, [lenders[rows[at]]], style.labels)[0]
    return texts


def faces_of(style: Style) -> tuple[Face, Face, Face]:
    """Bold, plain and small."""
    size = style.font_size
    return (
        Face(style.font, size, bold=True),
        Face(style.font, size),
        Face(style.font, style.least_size),
    )


def graded_faces(style: Style, rooms: Boxes) -> tuple[list[Face], Ints]:
    """From large to small, and for each room the largest that suits it."""
    sizes = {max(round(style.font_size * grade), style.least_size) for grade in (*_GRADES, 0)}
    falling = np.array(sorted(sizes, reverse=True))
    wanted = np.sqrt((rooms[:, 2:] - rooms[:, :2]).prod(axis=1).clip(0)) / _SIDE_OF_A_LETTER
    largest = np.searchsorted(-falling, -np.maximum(wanted, style.font_size))
    return [Face(style.font, size) for size in falling.tolist()], largest


def letter_width(style: Style) -> float:
    """The mean, in names."""
    return style.font_size * (0.47 if style.font is None else 0.56) * (style.labels == "name")


def inks_on(fills: Colors, style: Style) -> Colors:
    return (
        np.full(len(fills), colors.parse(style.text_color), np.uint32)
        if style.text_color
        else colors.text_on(fills)
    )


def place_labels(
    cells: Cells, rows: Ints, fills: Colors, dag: Dag, style: Style, lenders: Ints | None = None
) -> list[Lines]:
    """The labels of some cells, which have these colours. `lenders` are as in `Coloring`."""
    if style.labels == "none":
        return []
    faces, viewport = faces_of(style), cells.sight.viewport
    small = faces[-1]
    # Most cells are far too small for their text, and are dropped before it is even looked up.
    left, top, right, bottom = cells.box.T
    most_letters = (
        (right - left - 2 * _PADDING)
        / (_NARROWEST * small.size)
        * np.floor((bottom - top) / small.line_height)
    )
    needed = _least_shown(dag.hierarchy, style.labels).take(cells.term)
    has_label = cells.has_band | (~cells.is_open & (most_letters >= needed))
    has_label &= ~(cells.is_stub & (cells.column("reach") > 0))  # it touches its region, which has the label
    rows, fills = rows[has_label[rows]], fills[has_label[rows]]

    in_band, room = cells.is_open[rows], cells.box[rows]
    room[in_band] = cells.bands(rows[in_band])
    room = np.clip(room, viewport[:2] * 2, viewport[2:] * 2)  # so that a label follows a pan
    room += np.array([1, 0, -1, 0]) * _PADDING + np.array([1, 1, -1, -1]) * (style.line_width + 1) / 2
    room = cells.with_rooms(rows, room)
    fits = (room[:, 2] - room[:, 0] >= small.size) & (room[:, 3] - room[:, 1] >= small.line_height)
    rows, fills = rows[fits], fills[fits]

    texts = named_after_lenders(
        label_texts(dag, cells.term[rows].tolist(), style.labels), rows, lenders, dag, style
    )
    for stub in np.flatnonzero(cells.is_stub[rows]).tolist():
        texts[stub] = f"↓ {texts[stub]}"  # no copy, but a part of the region below
    room, in_band, inks = room[fits], in_band[fits], inks_on(fills, style)
    for at, heirs in _heirs(cells, rows).items():
        face, (left, top, _, bottom) = faces[int(cells.column("level")[rows[at]] > 1)], room[at].tolist()
        for cell, name in zip(heirs, label_texts(dag, cells.term[heirs].tolist(), style.labels), strict=True):
            start, texts[at] = left + width_of(f"{texts[at]} › ", face), f"{texts[at]} › {name}"
            cells.plates[cell] = start, top, left + width_of(texts[at], face), bottom
    is_heading = cells.column("level")[rows[in_band]] <= 1
    banded, closed = (list(compress(texts, wanted.tolist())) for wanted in (in_band, ~in_band))
    bands = set_labels(banded, room[in_band], inks[in_band], faces, 1 - is_heading, in_band[in_band])
    graded, largest = graded_faces(style, room[~in_band])
    largest = np.maximum(largest, graded.index(faces[1]) * (cells.as_bars or len(cells.rooms) > 0))
    return bands + set_labels(closed, room[~in_band], inks[~in_band], graded, largest)


def _heirs(cells: Cells, rows: Ints) -> dict[int, list[int]]:
    """By the place in `rows` of a cell with a band: the cells below it that share the band."""
    place, heirs = dict(zip(cells.row[rows].tolist(), count(), strict=False)), defaultdict(list)
    for cell in np.flatnonzero(cells.has_band & (cells.column("band_height") == 0)).tolist():
        row = int(cells.row[cell])
        if (at := place.get(int(cells.walked.rows["parent"][row]))) is not None:
            place[row] = at
            heirs[at].append(cell)
    return heirs


def label_sizes(texts: Sequence[str], room: Boxes, faces: Sequence[Face], largest: Ints) -> Floats:
    """The width and height that `set_labels` would give each text; 0 for one that it would leave out."""
    letters, wrapped, count = _fitted(texts, room, faces, largest, np.zeros(len(texts), np.bool_))
    widths = (wrapped.width * (np.arange(MOST_LINES) < count[:, None])).max(axis=1)
    return np.column_stack([widths, count * letters.line_height[wrapped.face]])


def set_labels(
    texts: Sequence[str],
    room: Boxes,
    inks: Colors,
    faces: Sequence[Face],
    largest: Ints | None = None,
    in_band: Flags | None = None,
    *,
    always: bool = False,
) -> list[Lines]:
    """Fit each text into its room, in `faces[largest]` or a later face. A band has one or two lines.

    A text that would be cut too short is left out, unless it must `always` be shown.
    """
    largest = np.zeros(len(texts), np.int64) if largest is None else largest
    in_band = np.zeros(len(texts), np.bool_) if in_band is None else in_band
    letters, wrapped, count = _fitted(texts, room, faces, largest, in_band)
    count = wrapped.lines if always else count
    (left, top, right, bottom), codes, line_heights = room.T, letters.codes, letters.line_height
    label, line = place = np.nonzero(np.arange(MOST_LINES) < count[:, None])
    face = wrapped.face[label]
    x = np.where(in_band[label], left[label], (left[label] + right[label] - wrapped.width[place]) / 2)
    y = (top[label] + bottom[label]) / 2 + (line - count[label] / 2) * line_heights[face]
    start, end, is_cut = wrapped.start[place], wrapped.end[place], wrapped.is_cut[place]
    codes[(end - 1)[(codes[end - 1] == SOFT_HYPHEN) & ~is_cut]] = ord("-")
    moved = np.append(0, np.cumsum(codes != SOFT_HYPHEN))
    lines = Lines(faces[0], codes[codes != SOFT_HYPHEN], moved[start], moved[end], is_cut, x, y, inks[label])
    return [lines.take(face == i)._replace(face=each) for i, each in enumerate(faces) if (face == i).any()]


def _fitted(
    texts: Sequence[str], room: Boxes, faces: Sequence[Face], largest: Ints, in_band: Flags
) -> tuple[Letters, Wrapped, Ints]:
    """With the number of lines to show of each."""
    codes, first = encoded(list(map(with_soft_hyphens, texts)))
    fonts = [font_of(face) for face in faces]
    letters = Letters(
        codes,
        first,
        np.array([font.widths(codes) for font in fonts]) * (codes != SOFT_HYPHEN),
        np.array([font.ellipsis for font in fonts]),
        np.array([font.widths(np.array([ord("-")]))[0] for font in fonts]),
        np.array([face.line_height for face in faces], float),
    )
    left, top, right, bottom = room.T
    wrapped = wrap(letters, right - left, bottom - top, np.where(in_band, 2, MOST_LINES), largest)
    return letters, wrapped, wrapped.lines * _is_telling(wrapped, letters, in_band)


def _is_telling(wrapped: Wrapped, letters: Letters, in_band: Flags) -> Flags:
    """Whether each label is worth showing: a map full of "regulation of…" or "GO:00…" is only noise."""
    length, codes = np.diff(letters.first), np.append(letters.codes, 0)
    shown, last = length - wrapped.lost, (np.arange(len(length)), (wrapped.lines - 1).clip(0))
    enough = np.where(in_band, _LEAST_LETTERS, _enough_of(length))
    end = wrapped.end[last]
    is_after_a_word = (codes[end] == ord(" ")) | np.isin(codes[end - 1], list(b"-_/")) | (wrapped.lines == 1)
    telling: Flags = (wrapped.lost == 0) | ((shown >= enough) & wrapped.is_cut[last] & is_after_a_word)
    is_hyphen = (codes[wrapped.end - 1] == SOFT_HYPHEN) & (np.arange(MOST_LINES) < wrapped.lines[:, None])
    telling &= is_hyphen.sum(axis=1) <= _MOST_HYPHENS
    return telling


def _enough_of(length: Ints) -> Floats:
    return np.clip(0.75 * length, _LEAST_LETTERS, 48)


def _least_shown(hierarchy: Hierarchy, labels: str) -> Floats:
    """For each term, how many letters a wrapped label must show. An added root has none."""
    known = _least_letters.setdefault(hierarchy, {})
    if labels not in known:
        length = np.fromiter(map(len, hierarchy.ids if labels == "id" else hierarchy.names), np.int64)
        known[labels] = np.append(np.minimum(length, _enough_of(length)), np.inf)
    return known[labels]
