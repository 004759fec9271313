"""Labels on polygons: a plate in the middle of each open cell, and plain text in a closed one."""

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Colors, Floats, Ints
from dagmapview.layout.boxes import touching
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.layout.polygons.shapes import contains, text_rooms
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.painting.fonts import Face
from dagmapview.render.painting.layer import Lines, Rectangles
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.labels import (
    faces_of,
    inks_on,
    label_sizes,
    label_texts,
    named_after_lenders,
    set_labels,
)

_PADDING = np.array([4.0, 1.5])
_MOST_LINES = 3
_MOST_COVERED = np.array([0.5, 0.5, 0.3, 0.22])  # of a cell by its plate, for each first face
_MOST_OF_VIEWPORT = 0.7  # a cell that fills more has its plate at the top, out of the way
_LEAST_AREA = 8  # times the font size squared; below it only the odd short name would fit


def place_plates(cells: PolygonCells, dag: Dag, style: Style, clearance: Clearance | None) -> dict[int, Box]:
    """Parents first. A plate moves up or down until it is clear of those before it, or is left out."""
    faces, (_, _, width, height) = _plate_faces(style), cells.sight.viewport
    is_large = cells.seen_area > 2 * _LEAST_AREA * style.font_size**2
    rows = np.flatnonzero(cells.is_open & (cells.term != dag.added_root) & is_large)
    if style.labels == "none" or not len(rows):
        return {}
    rooms, first_face = text_rooms(*cells.seen.take(rows), cells.seen_box[rows]), _first_faces(cells, rows)
    sides = np.minimum(
        rooms[:, 2:] - rooms[:, :2], (22 * faces[0].size, _MOST_LINES * faces[-1].line_height + 6)
    )
    sides[:, 1] += (first_face == 0) * faces[0].line_height
    texts = label_texts(dag, cells.term[rows].tolist(), style.labels)
    sizes = label_sizes(texts, np.hstack([0 * sides, sides - 2 * _PADDING]), faces, first_face)
    fits = (sizes[:, 1] > 0) & (sizes.prod(axis=1) <= _MOST_COVERED[first_face] * cells.seen_area[rows])
    plates: dict[int, Box] = {}
    taken = np.empty((len(rows), 4))
    for row, room, size in zip(
        rows[fits].tolist(), rooms[fits], np.ceil(sizes + 2 * _PADDING)[fits], strict=True
    ):
        left, middle = ((room[:2] + room[2:] - size) / 2).round()
        is_title = row == 0 or cells.seen_area[row] > _MOST_OF_VIEWPORT * width * height
        wanted = room[1] + 4 if is_title else middle
        if row == 0 and not any(contains(cells.seen.polygon(0), x, 12 + size[1]) for x in (8, 12 + size[0])):
            plates[0] = taken[0] = 8.0, 8.0, 8 + size[0], 8 + size[1]  # the focus leaves that corner free
            continue
        others = taken[: len(plates)]
        if clearance:
            if box := _clear_place(cells, row, size, (left, wanted), others, clearance):
                taken[len(plates)] = plates[row] = box
            continue
        others = others[(others[:, 0] < left + size[0] + 2) & (others[:, 2] > left - 2)]
        tops = np.concatenate([[round(wanted)], others[:, 3] + 2, others[:, 1] - 2 - size[1]])
        is_free = ((tops[:, None] > others[:, 3]) | (tops[:, None] + size[1] < others[:, 1])).all(axis=1)
        is_free &= (tops >= min(room[1], middle)) & (tops <= max(room[3] - size[1], middle))
        if is_free.any():
            top = min(tops[is_free].tolist(), key=lambda y: abs(y - wanted) * (2 if y < wanted else 1))
            taken[len(plates)] = plates[row] = left, top, left + size[0], top + size[1]
    return plates


def _clear_place(
    cells: PolygonCells,
    row: int,
    size: Floats,
    wanted: tuple[float, float],
    others: Boxes,
    clearance: Clearance,
) -> Box | None:
    """The nearest that the overlay leaves free. It may reach a little over its cell's border."""
    (left, top, right, bottom), viewport = cells.seen_box[row], cells.sight.viewport
    xs = np.linspace(left, max(right - size[0], left), 21)
    ys = np.linspace(top - size[1] / 3, bottom - size[1] * 2 / 3, 41)
    corners = np.vstack([wanted, np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)])
    corners = corners.clip(1, np.subtract(viewport[2:], size + 1)).round()
    boxes = np.hstack([corners, corners + size])
    covered = clearance.covered(boxes)
    is_needed = cells.column("level")[row] <= 1  # without it the map could not be read
    for at in np.argsort(np.hypot(*(corners - wanted).T) + 1e5 * covered)[
        : len(boxes) if is_needed else (covered == 0).sum()
    ]:
        box = boxes[at]
        if touching(box[None] + (-1, -1, 1, 1), others).any():
            continue
        middle = (box[1] + box[3]) / 2
        if all(
            contains(cells.seen.polygon(row), x, middle) for x in (box[0] + size[0] / 8, box[2] - size[0] / 8)
        ):
            return tuple(box.tolist())
    return None


def plate_parts(
    cells: PolygonCells, rows: Ints, fills: Colors, dag: Dag, style: Style
) -> tuple[Rectangles, list[Lines]]:
    """The plates of those of these cells that have one."""
    has_plate = np.isin(rows, list(cells.plates))
    rows, fills = rows[has_plate], fills[has_plate]
    boxes = np.array([cells.plates[row] for row in rows.tolist()], float).reshape(-1, 4)
    texts = label_texts(dag, cells.term[rows].tolist(), style.labels)
    room, faces = boxes + np.append(_PADDING, -_PADDING) * 0.99, _plate_faces(style)
    lines = set_labels(texts, room, inks_on(fills, style), faces, _first_faces(cells, rows))
    return Rectangles(boxes, fills, colors.mix(fills, colors.text_on(fills), 0.5), 1.0), lines


def inner_labels(
    cells: PolygonCells, rows: Ints, fills: Colors, dag: Dag, style: Style, lenders: Ints | None = None
) -> list[Lines]:
    """The labels of those of these cells that are closed, kept clear of the plates."""
    faces = faces_of(style)
    fits = (
        ~cells.is_open[rows]
        & (cells.seen_area[rows] > _LEAST_AREA * faces[-1].size ** 2)
        & (cells.term[rows] != dag.added_root)
    )
    rows, fills = rows[fits], fills[fits]
    if style.labels == "none" or not len(rows):
        return []
    room = text_rooms(*cells.seen.take(rows), cells.seen_box[rows]) + np.array([1.5, 1, -1.5, -1])
    plates = np.array(list(cells.plates.values()), float).reshape(-1, 4)
    for at, plate in zip(*np.nonzero(touching(room, plates)), strict=True):
        is_above = plates[plate, 1] - room[at, 1] > room[at, 3] - plates[plate, 3]
        room[at, 3 if is_above else 1] = (
            min(room[at, 3], plates[plate, 1]) if is_above else max(room[at, 1], plates[plate, 3])
        )
    room = cells.with_rooms(rows, room)
    fits = (room[:, 2] - room[:, 0] >= faces[-1].size) & (room[:, 3] - room[:, 1] >= faces[-1].line_height)
    rows, fills = rows[fits], fills[fits]
    texts = named_after_lenders(
        label_texts(dag, cells.term[rows].tolist(), style.labels), rows, lenders, dag, style
    )
    return set_labels(texts, room[fits], inks_on(fills, style), faces[1:])


def _plate_faces(style: Style) -> list[Face]:
    bold, plain, small = faces_of(style)
    return [bold._replace(size=round(bold.size * 1.2)), bold, plain, small]


def _first_faces(cells: PolygonCells, rows: Ints) -> Ints:
    """Large for the top level, and smaller for each one below, or to leave room for an overlay."""
    faces = np.array([0, 0, 2, 3]).take(cells.column("level")[rows], mode="clip")
    return np.where(np.isin(rows, cells.wired) & (rows > 0), np.maximum(faces, 2), faces)
