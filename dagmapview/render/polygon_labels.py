"""Labels on polygons: a plate near the top of each open cell, and text in the middle of a closed one."""

import numpy as np

from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.layout.polygons.shapes import text_rooms
from dagmapview.model.arrays import Box, Boxes, Colors, Flags, Ints
from dagmapview.model.dag import Dag
from dagmapview.model.view import Style
from dagmapview.render import colors
from dagmapview.render.fonts import encoded, font_of
from dagmapview.render.labels import faces_of, inks_on, label_texts, named_after_lenders, set_labels
from dagmapview.render.layer import Lines, Rectangles

_PADDING = 4
_MOST_COVERED = 0.16  # of a cell, by its plate
_LEAST_SHOWN = 0.6  # of a plate's text


def place_plates(cells: PolygonCells, dag: Dag, style: Style) -> dict[int, Box]:
    """Parents first. A plate moves down until it is clear of those before it, or is left out."""
    if style.labels == "none":
        return {}
    height = cells.sight.nesting.band
    rows = np.flatnonzero(
        cells.is_open & (cells.term != dag.added_root) & (cells.seen_area * _MOST_COVERED > 2 * height**2)
    )
    texts, faces = label_texts(dag, cells.term[rows].tolist(), style.labels), _plate_faces(cells, rows)
    codes, first = encoded(texts)
    sums = [np.append(0, np.cumsum(font_of(face).widths(codes))) for face in faces_of(style)]
    needed = np.choose(faces, [np.diff(total[first]) for total in sums]) + 2 * _PADDING + 1
    plates: dict[int, Box] = {}
    taken = np.empty((len(rows), 4))
    for row, wanted in zip(rows.tolist(), needed.tolist(), strict=True):
        shape, box = cells.seen.take(np.array([row])), cells.seen_box[row].copy()
        box[1] += 3
        for _ in range(5):
            left, top, right, _ = text_rooms(*shape, box[None], height)[0].tolist()
            width = min(wanted, right - left - 6, cells.seen_area[row] * _MOST_COVERED / height)
            if width < min(wanted, max(_LEAST_SHOWN * min(wanted, 12 * height), 4 * height)):
                break
            x = round((left + right - width) / 2)
            plate, others = (x, round(top), x + width, round(top) + height), taken[: len(plates)]
            is_hit = _touching(others, np.array([plate]))[:, 0]
            if not is_hit.any():
                taken[len(plates)] = plates[row] = plate
                break
            box[1] = others[is_hit, 3].max() + 2
    return plates


def plate_parts(
    cells: PolygonCells, rows: Ints, fills: Colors, dag: Dag, style: Style
) -> tuple[Rectangles, list[Lines]]:
    """The plates of those of these cells that have one."""
    has_plate = np.isin(rows, list(cells.plates))
    rows, fills = rows[has_plate], fills[has_plate]
    boxes = np.array([cells.plates[row] for row in rows.tolist()], float).reshape(-1, 4)
    texts, room = (
        label_texts(dag, cells.term[rows].tolist(), style.labels),
        boxes + np.array([1, 0, -1, 0]) * _PADDING,
    )
    lines = set_labels(
        texts,
        room,
        inks_on(fills, style),
        faces_of(style),
        _plate_faces(cells, rows),
        np.ones(len(rows), np.bool_),
    )
    return Rectangles(boxes, fills, colors.mix(fills, colors.BLACK, 0.5), 1.0), lines


def inner_labels(
    cells: PolygonCells, rows: Ints, fills: Colors, dag: Dag, style: Style, lenders: Ints | None = None
) -> list[Lines]:
    """The labels of those of these cells that are closed, kept clear of the plates."""
    faces = faces_of(style)
    fits = (
        ~cells.is_open[rows]
        & (cells.seen_area[rows] > 2 * faces[-1].size ** 2)
        & (cells.term[rows] != dag.added_root)
    )
    rows, fills = rows[fits], fills[fits]
    if style.labels == "none" or not len(rows):
        return []
    room = text_rooms(*cells.seen.take(rows), cells.seen_box[rows], 0.0) + np.array([1.5, 0, -1.5, 0])
    plates = np.array(list(cells.plates.values()), float).reshape(-1, 4)
    for at, plate in zip(*np.nonzero(_touching(room, plates)), strict=True):
        is_above = plates[plate, 1] - room[at, 1] > room[at, 3] - plates[plate, 3]
        room[at, 3 if is_above else 1] = (
            min(room[at, 3], plates[plate, 1]) if is_above else max(room[at, 1], plates[plate, 3])
        )
    fits = (room[:, 2] - room[:, 0] >= faces[-1].size) & (room[:, 3] - room[:, 1] >= faces[-1].line_height)
    rows, fills = rows[fits], fills[fits]
    texts = named_after_lenders(
        label_texts(dag, cells.term[rows].tolist(), style.labels), rows, lenders, dag, style
    )
    return set_labels(
        texts,
        room[fits],
        inks_on(fills, style),
        faces,
        np.ones(len(rows), np.int64),
        np.zeros(len(rows), np.bool_),
    )


def _plate_faces(cells: PolygonCells, rows: Ints) -> Ints:
    """Bold for the top levels, and small for the deep ones."""
    return np.searchsorted([1, 2], cells.column("level")[rows])


def _touching(these: Boxes, those: Boxes) -> Flags:
    return np.asarray(((these[:, None, :2] < those[:, 2:]) & (these[:, None, 2:] > those[:, :2])).all(axis=2))
