"""The names of metabolites, each beside its disc, and clear of the network and of each other."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from dagmapview.base.arrays import Boxes, Floats
from dagmapview.layout.around import boxes_around, gaps_to, is_within, slid_into
from dagmapview.layout.boxes import touching
from dagmapview.layout.embedding.strands import Strands
from dagmapview.layout.nesting import Cells
from dagmapview.layout.wrapping import MOST_LINES
from dagmapview.model.view.parts import Style
from dagmapview.render.painting.fonts import Face
from dagmapview.render.painting.layer import Lines
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.labels import label_sizes, set_labels

_INK, _HALO = 0xFF6B1D12, 0xD8FFFFFF
_ANGLES = 2 * np.pi * np.arange(24) / 24
_GAPS = np.array([0.3, 0.8, 1.4, 2.1])  # in font sizes
_SLACK = np.array([1, 0.1])  # or rounding may cost a name its last line, and so all of it
_WIDTHS = 11, 7, 5.5  # in font sizes; a name is tried in fewer lines, and in more
# As distances in font sizes: a whole name on the network, the small type, each narrower form, and the limit.
_COVERING, _SMALL, _NARROW, _MOST_COST = 60, 2.5, 0.8, 50
_LEAST_CELL = 4.5  # in font sizes across: in smaller cells, names would bury the genes


def metabolite_labels(
    names: Mapping[int, str], strands: Strands, tags: Boxes, cells: Cells, clearance: Clearance, style: Style
) -> list[Lines]:
    """`names` are by piece. One that finds no room is left out, and the room of the others is taken."""
    usual = max(round(style.font_size * 0.92), style.least_size)
    faces = [Face(style.font, size, halo=_HALO) for size in sorted({usual, style.least_size}, reverse=True)]
    sides = cells.box[:, 2:] - cells.box[:, :2]
    crowds = np.bincount(cells.column("parent") + 1, minlength=len(cells.row_terms) + 1)[cells.row + 1]
    is_roomy = sides.prod(axis=1) > crowds * (_LEAST_CELL * usual) ** 2
    is_seen = is_within(np.tile(strands.pieces["curve"][:, 0], 2), cells.sight.viewport)
    pieces = sorted(
        (at for at in names if is_roomy[strands.category[at]] and is_seen[at]), key=lambda at: -len(names[at])
    )
    if not pieces:
        return []
    texts, centres = [names[at] for at in pieces], strands.pieces["curve"][pieces, 0]
    forms = [
        (face, _sizes(texts, face, width), _SMALL * (face.size < usual) + _NARROW * narrowings)
        for face in faces
        for narrowings, width in enumerate(_WIDTHS)
    ]
    reach = strands.radii[pieces, None] / 2
    discs, bands = np.hstack([centres - reach, centres + reach]), cells.bands(np.flatnonzero(cells.has_band))
    taken, placed = np.vstack([tags, discs, bands]), defaultdict(list)
    for at, (text, radius) in enumerate(zip(texts, strands.radii[pieces], strict=True)):
        own = [(face, sizes[at], cost) for face, sizes, cost in forms if sizes[at, 1] > 1]
        boxes = np.reshape(
            [boxes_around(centres[at], size, radius + _GAPS * usual, _ANGLES) for _, size, _ in own], (-1, 4)
        )
        boxes = slid_into(boxes, (1, 1, cells.sight.viewport[2] - 1, cells.sight.viewport[3] - 1))
        around = np.append(boxes[:, :2].min(axis=0) - 3 * usual, boxes[:, 2:].max(axis=0) + 3 * usual)
        near, gap = taken[touching(around[None], taken)[0]], gaps_to(centres[at, None], boxes)[:, 0]
        rivals = gaps_to(centres[touching(around[None], discs)[0]], boxes).min(axis=1, initial=np.inf)
        is_free = ~touching(boxes + np.array([-3, 0, 3, 0]), near).any(axis=1)
        is_free &= gap <= rivals  # a name must be nearer to its own disc than to any other
        flaws = np.repeat([cost for *_, cost in own], len(_GAPS) * len(_ANGLES))
        cost = np.where(is_free, gap / usual + _COVERING * clearance.covered(boxes) + flaws, np.inf)
        if cost.min(initial=np.inf) < _MOST_COST:
            box, face = boxes[cost.argmin(), None], own[cost.argmin() * len(own) // len(boxes)][0]
            taken = np.vstack([taken, box])
            placed[face].append((text, box[0]))
    clearance.take(taken.clip(0))
    lines = []
    for face, labels in placed.items():
        own_texts, rooms = zip(*labels, strict=True)
        lines += set_labels(own_texts, np.array(rooms), np.full(len(labels), _INK, np.uint32), [face])
    return lines


def _sizes(texts: Sequence[str], face: Face, width: float) -> Floats:
    rooms = np.tile((0, 0, width * face.size, MOST_LINES * face.line_height), (len(texts), 1))
    sizes: Floats = np.ceil(label_sizes(texts, rooms, [face], np.zeros(len(texts), np.int64))) + _SLACK
    return sizes
