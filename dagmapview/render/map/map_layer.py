"""The map itself: a filled, outlined and labelled rectangle for each cell."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from dagmapview.base.arrays import Colors, Floats
from dagmapview.base.phrases import counted
from dagmapview.layout.nesting import Cells
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import Coloring
from dagmapview.render.painting.fonts import Face
from dagmapview.render.painting.layer import Layer, Lines, Rectangles, Region, Regions
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.labels import faces_of, place_labels, set_labels

# Outlines fade on small cells, which would otherwise be nothing but outline.
_SHADE_OF_SIDE = np.repeat([0, 1, 2, 3], [5, 7, 18, 1])  # by pixels
_LINE_SHADES = (0.06, 0.10, 0.14, 0.19, 0.42)
_SHARED = 4  # a strong outline tells that the parts are one region


def map_layer(
    cells: Cells,
    coloring: Coloring,
    dag: Dag,
    style: Style,
    clearance: Clearance | None,
    describe: Callable[[int], Region | None],
) -> Layer:
    if clearance:
        shapes = Shapes.of_boxes(
            cells.box.clip(-10, max(cells.sight.viewport) + 10) + np.array([2, 0, -2, 0])
        )
        cells.rooms = clearance.rooms(shapes, np.zeros((0, 4)), faces_of(style)[-1].line_height)
    boxes, entry, parts = cells.box, coloring.entry, cells.parts
    fills, outlines = coloring.palette[entry], _outlines(tuple(coloring.palette.tolist()))
    labels = place_labels(cells, np.arange(len(cells)), fills, dag, style, coloring.lenders)
    shade = _SHADE_OF_SIDE.take(
        np.minimum(boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]).astype(np.int64), mode="clip"
    )
    shade[parts.cell[shade[parts.cell] > 1]] = _SHARED
    # Only a frame shows of what ends in a sink, so its outline has to tell it from its siblings.
    shade[(cells.sight.tree.nodes["sink"][cells.column("node")] >= 0) & (shade > 1)] = _SHARED
    lines = outlines[entry, shade]
    if style.line_color:
        lines[:] = colors.parse(style.line_color)
    if len(cells) == 1 and cells.is_open[0]:
        labels += _hint(cells, dag, style, fills)
    # After a cell come its parts with a faint seam, the children that it cannot show, and its outline again.
    (holed, mixed), shared = coloring.holes or (entry[:0], fills[:0]), np.unique(parts.cell)
    owners = np.concatenate([np.arange(len(cells)), parts.cell, holed, shared])
    if len(owners) > len(cells):
        order, seams = np.argsort(owners, kind="stable"), outlines[coloring.part_entry, 0]
        boxes = np.concatenate([boxes, parts.box, cells.insides(holed), boxes[shared]]).take(order, axis=0)
        fills = np.concatenate([fills, coloring.palette[coloring.part_entry], mixed, 0 * fills[shared]])[
            order
        ]
        lines, owners = np.concatenate([lines, seams, 0 * mixed, lines[shared]])[order], owners[order]
    rectangles = [Rectangles(boxes, fills, lines, style.line_width)]
    return Layer(colors.parse(style.background), rectangles, labels, regions=Regions(owners, describe))


def outline_colors(coloring: Coloring, sides: Floats) -> Colors:
    """For cells that are about so many pixels across."""
    shade = _SHADE_OF_SIDE.take(sides.clip(0, 100).astype(np.int64), mode="clip")
    lines: Colors = _outlines(tuple(coloring.palette.tolist()))[coloring.entry, shade]
    return lines


def _hint(cells: Cells, dag: Dag, style: Style, fill: Colors) -> list[Lines]:
    """An open focus with nothing in it would look like a leaf."""
    text = f"{counted(dag.child_count(int(cells.term[0])), 'child', 'children')}, too small to draw: zoom in"
    room, face = np.array([cells.sight.viewport]), Face(style.font, style.font_size)
    return set_labels([text], room, colors.text_on(fill), [face])


@lru_cache(64)
def _outlines(palette: tuple[int, ...]) -> Colors:
    return colors.mix(np.array(palette)[:, None], colors.BLACK, _LINE_SHADES)
