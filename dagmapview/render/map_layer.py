"""The map itself: a filled, outlined and labelled rectangle for each cell."""

from functools import lru_cache

import numpy as np

from dagmapview.layout.nesting import Cells
from dagmapview.model.arrays import Colors
from dagmapview.model.dag import Dag
from dagmapview.model.view import Style
from dagmapview.render import colors
from dagmapview.render.coloring import Coloring
from dagmapview.render.labels import place_labels
from dagmapview.render.layer import Layer, Rectangles

# Outlines fade on small cells, which would otherwise be nothing but outline.
_SIDES = (5.0, 12.0, 30.0)
_LINE_SHADES = (0.06, 0.10, 0.14, 0.19)


def map_layer(cells: Cells, coloring: Coloring, dag: Dag, style: Style) -> Layer:
    boxes, fills = cells.regions.box, coloring.palette[coloring.entry]
    if style.line_color:
        lines = np.full(len(cells), colors.parse(style.line_color), np.uint32)
    else:
        shades = _outlines(tuple(coloring.palette.tolist()))
        side = np.minimum(boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1])
        lines = shades[coloring.entry, np.searchsorted(_SIDES, side)]
    return Layer(
        wash=colors.parse(style.background),
        rectangles=[Rectangles(boxes, fills, lines, style.line_width)],
        texts=place_labels(cells, np.arange(len(cells)), fills, dag, style),
    )


@lru_cache(64)
def _outlines(palette: tuple[int, ...]) -> Colors:
    return colors.mix(np.array(palette)[:, None], colors.BLACK, _LINE_SHADES)
