"""Finds where copies lie that are too small or too deep to be drawn."""

import numpy as np

from dagmapview.layout.boxes import box_at, overlaps, placed
from dagmapview.layout.dagmap.unfolding import Regions, Tree, add_child, divide, scratch_for
from dagmapview.layout.nesting import Cells, is_visible
from dagmapview.model.arrays import Box, Boxes, Flags, Floats
from dagmapview.model.kernel import kernel

# A term can have 2^59 copies. After so many steps, one mark stands for all those in a region.
_MOST_STEPS = 150_000


def hidden_copies(tree: Tree, cells: Cells, wanted: Flags, leads_there: Flags, spacing: float) -> Floats:
    """Points (x, y) for the undrawn copies of the wanted terms, at most one in a square of `spacing`.

    `leads_there` holds the wanted terms and their ancestors.
    """
    term = cells.regions.term
    rows = np.flatnonzero(leads_there[term] & (cells.is_open | ~wanted[term]))
    queue = Regions(*(np.empty((len(rows) + _MOST_STEPS, *c.shape[1:]), c.dtype) for c in cells.regions))
    for column, start in zip(queue, cells.regions._replace(box=cells.inner).take(rows), strict=True):
        column[: len(rows)] = start
    is_mark = np.zeros(len(queue.term), np.bool_)
    _descend(
        tree,
        queue,
        cells.is_open[rows],
        wanted,
        leads_there,
        cells.viewport,
        spacing,
        is_mark,
        *scratch_for(tree),
    )
    boxes = queue.box[is_mark]
    points = (boxes[:, :2] + boxes[:, 2:]) / 2
    square = np.floor(points / spacing)
    return points[np.unique(square[:, 0] + square[:, 1] * 2**20, return_index=True)[1]]


@kernel
def _descend(
    tree: Tree,
    queue: Regions,
    is_open: Flags,
    wanted: Flags,
    leads_there: Flags,
    viewport: Box,
    spacing: float,
    is_mark: Flags,
    parts: Boxes,
    aspects: Floats,
) -> None:
    """The queue starts with one drawn cell for each entry of `is_open`."""
    row, count = 0, len(is_open)
    while row < count:
        term, box = queue.term[row], box_at(queue.box, row)
        shows_children = row < len(is_open) and is_open[row]
        is_point = max(box[2] - box[0], box[3] - box[1]) < spacing / 2
        if not shows_children and (wanted[term] or is_point or count == len(is_mark)):
            is_mark[row] = True
        else:
            for i in range(divide(tree, term, queue.level[row], queue.aspect[row], parts, aspects)):
                if not leads_there[tree.child[tree.first[term] + i]]:
                    continue
                part = placed(box_at(parts, i), box)
                if (shows_children and is_visible(part)) or not overlaps(part, viewport):
                    continue
                if count == len(is_mark):
                    is_mark[row] = True
                    break
                add_child(tree, queue, count, row, i, aspects[i], part)
                count += 1
        row += 1
