"""Labels on polygons: two levels of names with a halo, and plain text in closed cells.

The box of an open cell's name is its *plate*, which is filled only when the cell is lit.
"""

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Colors, Flags, Floats, Ints
from dagmapview.layout.box_sums import BoxSums, spread_over
from dagmapview.layout.boxes import touching
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.layout.polygons.shapes import contains, contains_each, text_rooms
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.painting.fonts import Face
from dagmapview.render.painting.layer import Lines, Rectangles
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.labels import (
    faces_of,
    graded_faces,
    inks_on,
    label_sizes,
    label_texts,
    named_after_lenders,
    set_labels,
)

_PADDING = np.array([4.0, 1.5])
_MOST_LINES = 3
_MOST_COVERED = 0.5  # of a cell, by its plate
_GRADES = 2.6, 2.2, 1.8, 1.5, 1.25, 1.08, 1.0  # of the font's size
_SIDE_OF_A_LETTER = 10.0  # a cell is so many font sizes across
_INK, _HALO = 0xFF14171C, 0xE0FFFFFF
_LARGEST_PLAIN = 2  # among the grades
_FEW = 4  # cells on a level, which the legend names
_MOST_OF_VIEWPORT = 0.7  # a cell that fills more has its plate at the top, out of the way
_LEAST_AREA = 8  # times the font size squared; below it only the odd short name would fit
_QUIET = 0.3  # a loudness that a name may hide for nothing
_HIDING = 0.6  # a name moves so many of its cell's sides to uncover one of the loudest cells
_ON_VALUES = 15.0, 3  # the side of a letter and the first grade, since large names would hide the values
_LATTICE = np.stack(np.meshgrid(np.linspace(0, 1, 11), np.linspace(0, 1, 17)), axis=-1).reshape(-1, 2)


def place_plates(cells: PolygonCells, dag: Dag, style: Style, clearance: Clearance | None) -> dict[int, Box]:
    """Parents first. A plate moves up or down until it is clear of those before it, or is left out."""
    faces, (_, _, width, height) = _plate_faces(style), cells.sight.viewport
    is_large = cells.seen_area > 2 * _LEAST_AREA * style.font_size**2
    rows = np.flatnonzero(cells.is_open & (cells.term != dag.added_root) & is_large & _is_named(cells))
    if style.labels == "none" or not len(rows):
        return {}
    rooms, first_face = (
        text_rooms(*cells.seen.take(rows), cells.seen_box[rows]),
        _first_faces(cells, rows, style),
    )
    largest = np.array([face.size for face in faces])[first_face, None]
    sides = np.minimum(rooms[:, 2:] - rooms[:, :2], largest * (12, _MOST_LINES * 1.25) + 6)
    texts = label_texts(dag, cells.term[rows].tolist(), style.labels)
    sizes = label_sizes(texts, np.hstack([0 * sides, sides - 2 * _PADDING]), faces, first_face)
    fits = (sizes[:, 1] > 0) & (sizes.prod(axis=1) <= _MOST_COVERED * cells.seen_area[rows])
    plates, upper = dict[int, Box](), _upper_level(cells)
    taken, loud = np.empty((len(rows), 4)), None if clearance else _loud_cells(cells, style)
    for row, room, size in zip(
        rows[fits].tolist(), rooms[fits], np.ceil(sizes + 2 * _PADDING)[fits], strict=True
    ):
        left, middle = ((room[:2] + room[2:] - size) / 2).round()
        is_title = cells.tier[row] < upper or cells.seen_area[row] > _MOST_OF_VIEWPORT * width * height
        wanted = room[1] + 4 if is_title else middle
        if row == 0 and not any(contains(cells.seen.polygon(0), x, 12 + size[1]) for x in (8, 12 + size[0])):
            plates[0] = taken[0] = 8.0, 8.0, 8 + size[0], 8 + size[1]  # the focus leaves that corner free
            continue
        others = taken[: len(plates)]
        if clearance:
            if box := _clear_place(cells, row, size, (left, wanted), others, clearance):
                taken[len(plates)] = plates[row] = box
            continue
        if loud and (box := _quiet_place(cells, row, size, (left, wanted), others, loud, is_title)):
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


def _loud_cells(cells: PolygonCells, style: Style) -> BoxSums | None:
    """A cell at the end of the scale counts 1 if it is as large as a letter."""
    if cells.loudness is None:
        return None
    rows = np.flatnonzero(~cells.is_open & (cells.loudness > _QUIET) & (cells.seen_area > 0))
    amounts = cells.loudness[rows] ** 3 * np.sqrt(cells.seen_area[rows]) / style.font_size
    return spread_over(cells.seen_box[rows], amounts, cells.sight.viewport[2:], style.font_size / 2)


def _quiet_place(
    cells: PolygonCells,
    row: int,
    size: Floats,
    wanted: tuple[float, float],
    others: Boxes,
    loud: BoxSums,
    is_title: bool,
) -> Box | None:
    """Near the wanted corner, and over as little strong colour as it can be. A title only moves sideways."""
    near, far = cells.seen_box[row, :2] + 2, cells.seen_box[row, 2:] - 2 - size
    if is_title:
        near[1] = far[1] = wanted[1]
    corners = np.vstack([wanted, near + _LATTICE * (far - near)]).round()
    boxes = np.hstack([corners, corners + size])
    costs = np.hypot(*(corners - wanted).T) / np.sqrt(cells.seen_area[row]) + _HIDING * loud.inside(boxes)
    are_inside = contains_each(cells.seen.polygon(row), boxes[:, (0, 0, 2, 2)], boxes[:, (1, 3, 1, 3)])
    are_inside[0] = True
    is_free = are_inside.all(axis=1) & ~touching(boxes + np.array([-1, -1, 1, 1]), others).any(axis=1)
    return tuple(boxes[is_free][costs[is_free].argmin()].tolist()) if is_free.any() else None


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
    is_needed = cells.tier[row] <= 1  # without it the map could not be read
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
    lines = set_labels(texts, room, inks_on(fills, style), faces, _first_faces(cells, rows, style))
    return Rectangles(boxes, fills, colors.mix(fills, colors.text_on(fills), 0.5), 1.0), lines


def headings_of(cells: PolygonCells, dag: Dag, style: Style) -> list[Lines]:
    rows = np.array(list(cells.plates), np.int64)
    _, texts = plate_parts(cells, rows, np.full(len(rows), colors.WHITE, np.uint32), dag, style)
    ink = colors.parse(style.text_color) if style.text_color else _INK
    halo = _HALO if colors.text_on(ink) == colors.WHITE else _INK
    return [
        each._replace(face=each.face._replace(halo=halo), color=np.full_like(each.color, ink))
        for each in texts
    ]


def inner_labels(
    cells: PolygonCells, rows: Ints, fills: Colors, dag: Dag, style: Style, lenders: Ints | None = None
) -> list[Lines]:
    """The labels of those of these cells that are closed, kept clear of the plates."""
    faces = faces_of(style)
    fits = (
        ~cells.is_open[rows]
        & (cells.seen_area[rows] > _LEAST_AREA * faces[-1].size ** 2)
        & (cells.term[rows] != dag.added_root)
        & (
            (cells.tier[rows] <= _upper_level(cells) + 1)
            | dag.is_leaf[cells.term[rows]]
            | (lenders is not None)
        )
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
    graded, largest = graded_faces(style, room[fits])
    largest = np.maximum(
        largest, graded.index(faces[1]) - (2 if len(cells.plates) > 1 else 9) * (not cells.rooms)
    )
    return set_labels(texts, room[fits], inks_on(fills, style), graded, largest)


def _plate_faces(style: Style) -> list[Face]:
    """Bold ones for the upper of the named levels, and then plain ones for the lower."""
    sizes = [round(style.font_size * grade) for grade in _GRADES]
    plain = (Face(style.font, size) for size in sizes[_LARGEST_PLAIN:])
    return [*(Face(style.font, size, True) for size in sizes), *plain, faces_of(style)[-1]]


def _upper_level(cells: PolygonCells) -> int:
    """The first that has more than a few cells in sight, if that is not far down."""
    counts = np.bincount(cells.tier[cells.seen_area > 0], minlength=2)
    many = np.flatnonzero(counts > _FEW)
    return max(int(many[0]), 1) if len(many) and cells.is_open[cells.tier == many[0]].any() else 1


def _is_named(cells: PolygonCells) -> Flags:
    """With the focus, and what an overlay is drawn in."""
    level, upper = cells.tier, _upper_level(cells)
    is_named: Flags = (level <= upper + 1) | np.isin(np.arange(len(cells)), cells.wired)
    return is_named & ((level >= upper) | (level <= 1))


def _first_faces(cells: PolygonCells, rows: Ints, style: Style) -> Ints:
    """By a cell's size: bold in the upper level, plain in the lower, and small beside an overlay."""
    level, upper = cells.tier[rows], _upper_level(cells)
    side, first = (_SIDE_OF_A_LETTER, 0) if cells.loudness is None else _ON_VALUES
    wanted = np.sqrt(cells.seen_area[rows]) / side / style.font_size
    faces = np.searchsorted(-np.array(_GRADES), -wanted).clip(first, len(_GRADES) - 1)
    plain = len(_GRADES) + (faces + 1 - _LARGEST_PLAIN).clip(0, len(_GRADES) - _LARGEST_PLAIN - 1)
    faces = np.where(level == upper, faces, np.where(level < upper, len(_GRADES) - 3, plain))
    return np.where(np.isin(rows, cells.wired) & (rows > 0), 2 * len(_GRADES) - _LARGEST_PLAIN - 1, faces)
