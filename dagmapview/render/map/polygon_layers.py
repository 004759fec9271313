"""A map of polygons, and the highlights on it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.layout.boxes import touching
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import Coloring
from dagmapview.render.map.map_layer import outline_colors
from dagmapview.render.painting.layer import Layer, Polygons, Region, Regions
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.labels import faces_of
from dagmapview.render.text.polygon_labels import headings_of, inner_labels, place_plates, plate_parts

_BORDER_INK = 0xFF1C2128
_LEAST_BOLD = 120.0  # pixels across; a smaller cell would be mostly border
_LEAST_FRAME = 4.0  # pixels, around an open cell that is lit


def polygon_layer(
    cells: PolygonCells,
    coloring: Coloring,
    dag: Dag,
    style: Style,
    clearance: Clearance | None,
    describe: Callable[[int], Region | None],
    has_title: bool,
) -> Layer:
    """A category's border is the wider and the darker, the larger its parent is on screen."""
    fills, rows = coloring.palette[coloring.entry], np.arange(len(cells))
    sides = np.sqrt(cells.placed.areas(cells.mosaic))
    lines = outline_colors(coloring, sides)
    widths = np.full(len(cells), style.line_width * 0.8)
    is_category = cells.mosaic.child_counts[cells.term] > 0
    strength = np.minimum(_strength(cells), sides / _LEAST_BOLD)
    if cells.sight.nesting.border:
        lines[is_category] = colors.mix(lines[is_category], _BORDER_INK, 0.2 + 0.7 * strength[is_category])
        widths[is_category] = np.maximum(cells.sight.nesting.border * 1.2 * strength, widths)[is_category]
    if style.line_color:
        lines[:] = colors.parse(style.line_color)
    clear = np.zeros(len(cells), np.uint32)
    inner_first = np.lexsort((-cells.column("level"), is_category))
    outlined, lines, line_widths = inner_first, lines[inner_first], widths[inner_first]
    if coloring.holes:  # nothing else of an open cell is seen
        fills[coloring.holes[0]] = coloring.holes[1]
    cells.fills, cells.loudness = fills, coloring.loudness
    cells.plates = place_plates(cells, dag, style, clearance)
    if has_title:  # it says what the focus is, without covering a cell
        cells.plates.pop(0, None)
    if clearance:
        taken = np.reshape(list(cells.plates.values()), (-1, 4))
        cells.rooms = clearance.rooms(cells.shapes, taken, faces_of(style)[-1].line_height)
    return Layer(
        colors.parse(style.background),
        regions=Regions(rows, describe),
        plates=[
            plate_parts(cells, rows[:1], np.full(1, colors.WHITE, np.uint32), dag, style)[0]
        ],  # the focus's
        texts=headings_of(cells, dag, style) + inner_labels(cells, rows, fills, dag, style, coloring.lenders),
        polygons=[
            Polygons(cells.shapes, fills, clear, widths),
            Polygons(cells.shapes.take(outlined), np.zeros_like(lines), lines, line_widths),
        ],
    )


def lit_polygons(
    cells: PolygonCells, rows: Ints, is_ringed: Flags, color: int, line: int, dag: Dag, style: Style
) -> Layer:
    """An open cell is lit as a frame and a plate, so that its children keep their colours."""
    is_framed, fills = cells.is_open[rows] | is_ringed, np.full(len(rows), color, np.uint32)
    frame, style = max(cells.sight.nesting.border * 1.5, _LEAST_FRAME), replace(style, text_color=None)
    shapes, clear = cells.shapes.take(rows), np.zeros(len(rows), np.uint32)
    # A plate that lies on a lit cell is painted again, in its own colour.
    boxes = np.reshape(list(cells.plates.values()), (-1, 4))
    above = np.array(list(cells.plates), np.int64)[touching(boxes, cells.box[rows[~is_framed]]).any(axis=1)]
    above = np.setdiff1d(above, rows)
    plates, headings = plate_parts(
        cells, np.append(above, rows), np.append(cells.fills[above], fills), dag, style
    )
    return Layer(
        plates=[plates],
        texts=headings + inner_labels(cells, rows[~is_framed], fills[~is_framed], dag, style),
        polygons=[
            Polygons(
                shapes,
                fills * ~is_framed,
                np.full(len(rows), line, np.uint32),
                np.where(is_framed, frame + 2, 1.0),
            ),
            Polygons(shapes, clear, fills * is_framed, np.full(len(rows), frame)),
        ],
    )


def _strength(cells: PolygonCells) -> Floats:
    """From 0 to 1, by the parent's size against the viewport's."""
    _, _, width, height = cells.sight.viewport
    parents = cells.placed.areas(cells.mosaic)[cells.column("parent").clip(0)]
    strength: Floats = np.minimum(parents / max(width * height, 1), 1) ** 0.4
    return strength
