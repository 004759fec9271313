"""Places each cell's label: in its band if it shows children, otherwise wrapped in its middle.

A label keeps to room that no other cell has, so labels cannot overlap.
"""

from collections.abc import Iterable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from dagmapview.base.arrays import Boxes, Colors, Flags, Floats, Ints
from dagmapview.layout.nesting import Cells
from dagmapview.layout.wrapping import MOST_LINES, Letters, Wrapped, wrap
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import INSIDE
from dagmapview.render.painting.fonts import Face, encoded, font_of
from dagmapview.render.painting.layer import Lines

_PADDING = 3
_LEAST_LETTERS = 11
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
        Face(style.font, max(round(size * 0.84), min(size, 9))),
    )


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
    has_label &= ~(cells.is_stub & cells.column("is_grounded"))  # it touches its region, which has the label
    rows, fills = rows[has_label[rows]], fills[has_label[rows]]

    in_band, room = cells.is_open[rows], cells.box[rows]
    room[in_band, 1] = cells.band[rows[in_band]]
    room[in_band, 3] = room[in_band, 1] + cells.sight.nesting.band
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
    is_heading = in_band[fits] & (cells.column("level")[rows] <= 1)
    return set_labels(
        texts, room[fits], inks_on(fills, style), faces, np.where(is_heading, 0, 1), in_band[fits]
    )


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
) -> list[Lines]:
    """Fit each text into its room, in `faces[largest]` or a later face. A band has one line."""
    largest = np.zeros(len(texts), np.int64) if largest is None else largest
    in_band = np.zeros(len(texts), np.bool_) if in_band is None else in_band
    letters, wrapped, count = _fitted(texts, room, faces, largest, in_band)
    (left, top, right, bottom), codes, line_heights = room.T, letters.codes, letters.line_height
    label, line = place = np.nonzero(np.arange(MOST_LINES) < count[:, None])
    face = wrapped.face[label]
    x = np.where(in_band[label], left[label], (left[label] + right[label] - wrapped.width[place]) / 2)
    y = (top[label] + bottom[label]) / 2 + (line - count[label] / 2) * line_heights[face]
    lines = Lines(
        faces[0], codes, wrapped.start[place], wrapped.end[place], wrapped.is_cut[place], x, y, inks[label]
    )
    return [lines.take(face == i)._replace(face=each) for i, each in enumerate(faces) if (face == i).any()]


def _fitted(
    texts: Sequence[str], room: Boxes, faces: Sequence[Face], largest: Ints, in_band: Flags
) -> tuple[Letters, Wrapped, Ints]:
    """With the number of lines to show of each."""
    codes, first = encoded(texts)
    fonts = [font_of(face) for face in faces]
    letters = Letters(
        codes,
        first,
        np.array([font.widths(codes) for font in fonts]),
        np.array([font.ellipsis for font in fonts]),
        np.array([face.line_height for face in faces], float),
    )
    left, top, right, bottom = room.T
    wrapped = wrap(letters, right - left, bottom - top, np.where(in_band, 1, MOST_LINES), largest)
    return letters, wrapped, wrapped.lines * _is_telling(wrapped, np.diff(first), in_band)


def _is_telling(wrapped: Wrapped, length: Ints, in_band: Flags) -> Flags:
    """Whether each label is worth showing: a map full of "regul…" or "GO:00…" is only noise."""
    shown = length - wrapped.lost
    enough = np.where(in_band, _LEAST_LETTERS, _enough_of(length))
    telling: Flags = (wrapped.lost == 0) | (shown >= np.maximum(enough, 6 * wrapped.lines))
    return telling


def _enough_of(length: Ints) -> Floats:
    return np.clip(0.6 * length, _LEAST_LETTERS, 24)


def _least_shown(hierarchy: Hierarchy, labels: str) -> Floats:
    """For each term, how many letters a wrapped label must show. An added root has none."""
    known = _least_letters.setdefault(hierarchy, {})
    if labels not in known:
        length = np.fromiter(map(len, hierarchy.ids if labels == "id" else hierarchy.names), np.int64)
        known[labels] = np.append(np.minimum(length, _enough_of(length)), np.inf)
    return known[labels]
