"""The names of metabolites, each beside its disc, and clear of the network and of each other."""

from collections.abc import Mapping

import numpy as np

from dagmapview.layout.around import boxes_around, gaps_to, is_within
from dagmapview.layout.boxes import touching
from dagmapview.layout.embedding.strands import Strands
from dagmapview.layout.nesting import Cells
from dagmapview.model.view.parts import Style
from dagmapview.render.painting.fonts import Face
from dagmapview.render.painting.layer import Lines
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.labels import label_sizes, set_labels

_INK, _HALO = 0xFF6B1D12, 0xD8FFFFFF
_ANGLES = 2 * np.pi * np.arange(24) / 24
_GAPS = np.array([0.3, 0.8, 1.4])  # in font sizes
_WIDTHS = 11, 7  # likewise; a name is tried in fewer lines, and in more
_LEAST_CELL = 4.5  # likewise, across: in smaller cells, names would bury the genes


def metabolite_labels(
    names: Mapping[int, str], strands: Strands, cells: Cells, clearance: Clearance, style: Style
) -> list[Lines]:
    """`names` are by piece. One that finds no room is left out, and the room of the others is taken."""
    face = Face(style.font, max(round(style.font_size * 0.92), style.least_size))
    sides = cells.box[:, 2:] - cells.box[:, :2]
    crowds = np.bincount(cells.column("parent") + 1, minlength=len(cells.row_terms) + 1)[cells.row + 1]
    is_roomy = sides.prod(axis=1) > crowds * (_LEAST_CELL * face.size) ** 2
    pieces = sorted((at for at in names if is_roomy[strands.category[at]]), key=lambda at: -len(names[at]))
    if not pieces:
        return []
    texts, centres = [names[at] for at in pieces], strands.pieces["curve"][pieces, 0]
    rooms = [np.tile((0, 0, width * face.size, 4 * face.line_height), (len(texts), 1)) for width in _WIDTHS]
    sizes = np.stack(
        [label_sizes(texts, room, [face], np.zeros(len(texts), np.int64)) for room in rooms], axis=1
    )
    taken, placed = np.empty((0, 4)), list[str]()
    for text, centre, radius, own in zip(texts, centres, strands.radii[pieces], np.ceil(sizes), strict=True):
        distances, shapes = radius + _GAPS * face.size, own[own[:, 1] > 0] + (1, 0)
        boxes = np.reshape([boxes_around(centre, size, distances, _ANGLES) for size in shapes], (-1, 4))
        # A name must be nearer to its own disc than to any other.
        apart, gap = gaps_to(centres, boxes), gaps_to(centre[None], boxes)[:, 0]
        is_free = is_within(boxes, (0, 0, *cells.sight.viewport[2:]))
        is_free &= ~touching(boxes + np.array([-3, 0, 3, 0]), taken).any(axis=1) & (gap <= apart.min(axis=1))
        cost = np.where(is_free, gap + 60 * face.size * clearance.covered(boxes), np.inf)
        if cost.min(initial=np.inf) < 12 * face.size:
            taken, placed = np.vstack([taken, boxes[cost.argmin()]]), [*placed, text]
    clearance.take(taken)
    lines = set_labels(placed, taken, np.full(len(placed), _INK, np.uint32), [face])
    return [each._replace(face=face._replace(halo=_HALO)) for each in lines]
