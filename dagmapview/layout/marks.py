"""Finds where copies lie, also those that are too small or too deep to be drawn."""

import numpy as np

from dagmapview.base.arrays import Box, Flags, Floats
from dagmapview.layout.dagmap.records import ANY_COPY, STUB, Search, boxes_of
from dagmapview.layout.dagmap.unfolding import Records
from dagmapview.layout.dagmap.walk import walk
from dagmapview.layout.nesting import Sight

# A term can have 2^59 copies. As these rows run out, one mark stands for all in ever larger regions.
_MOST_ROWS = 250_000


def hidden_copies(sight: Sight, is_wanted: Flags, holds_wanted: Flags, spacing: float) -> Floats:
    """Points (x, y) for the undrawn copies of some nodes, at most one in a square of `spacing`."""
    walked = walk(*sight, _MOST_ROWS, Search(holds_wanted * np.uint64(ANY_COPY), spacing / 2))
    rows = walked.rows
    is_lit = rows["is_drawn"] & is_wanted[rows["node"]]
    is_hidden = (is_wanted[rows["node"]] | rows["is_end"]) & ~is_lit
    boxes = boxes_of(rows[is_hidden & ~np.isin(rows["key"], rows["key"][is_lit])])
    if sight.nesting.has_bars:  # in the row where the bars give out
        boxes[:, 3] = np.minimum(boxes[:, 3], boxes[:, 1] + sight.nesting.band)
    return spaced((boxes[:, :2] + boxes[:, 2:]) / 2, sight.viewport, spacing)


def spaced(points: Floats, viewport: Box, spacing: float) -> Floats:
    """Of the points in the viewport, at most one in a square of `spacing`."""
    points = points[((points >= viewport[:2]) & (points <= viewport[2:])).all(axis=1)]
    square = np.floor(points / spacing)
    return points.take(np.unique(square[:, 0] + square[:, 1] * 2**20, return_index=True)[1], axis=0)


def locate(sight: Sight, route: Records) -> Box | None:
    """Where the last copy of a route lies, if the focus leads to it."""
    aim = np.zeros(len(sight.tree.nodes), np.uint64)
    aim[route["node"]] = route["key"]
    walked = walk(*sight, 2 * len(route) + 64, Search(aim, 0.0))
    found = walked.rows[(walked.rows["key"] == route["key"][-1]) & (walked.rows["state"] != STUB)]
    return tuple(boxes_of(found)[0].tolist()) if len(found) else None
