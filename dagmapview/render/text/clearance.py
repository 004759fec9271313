"""Keeps labels clear of an overlay: a coarse picture of what is taken, and the room that is left."""

from functools import cached_property

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Colors, Floats, Ints
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.layout.box_sums import BoxSums
from dagmapview.layout.embedding.strands import Strands
from dagmapview.layout.nesting import Cells
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.render.painting.polygon_raster import fill_polygons, outline_polygons

_GRAIN = 2.0  # pixels
_TAKEN = 0xFFFFFFFF


class Clearance:
    def __init__(self, cells: Cells, strands: Strands, tagged: list[int]) -> None:
        """The `tagged` cells are named on the overlay itself, and need no room."""
        self._cells, self._categories = cells, cells.row[np.unique(strands.category)]
        self._tagged = tagged
        cells.wired = np.unique(strands.category)
        _, _, width, height = cells.sight.viewport
        self._taken = np.zeros((int(height / _GRAIN) + 1, int(width / _GRAIN) + 1), np.uint32)
        (points, starts), all_ = strands.shapes, np.full(len(strands.radii), _TAKEN, np.uint32)
        fill_polygons(self._taken, points / _GRAIN, starts, all_)
        outline_polygons(self._taken, points / _GRAIN, starts, all_, np.full(len(all_), 0.6))

    def covered(self, boxes: Boxes) -> Floats:
        """The part of each box that the overlay takes."""
        squares = np.ceil(boxes[:, 2:] / _GRAIN) - np.floor(boxes[:, :2] / _GRAIN)
        parts: Floats = self._sums.inside(boxes) / squares.prod(axis=1)
        return parts

    def take(self, boxes: Boxes) -> None:
        for left, top, right, bottom in (boxes / _GRAIN + (0, 0, 1, 1)).astype(int).tolist():
            self._taken[top:bottom, left:right] = _TAKEN
        vars(self).pop("_sums", None)

    @cached_property
    def _sums(self) -> BoxSums:
        return BoxSums(self._taken > 0, _GRAIN)

    def rooms(self, shapes: Shapes, plates: Boxes, line_height: float) -> dict[int, Box]:
        """The best free rectangle of each closed cell beside an overlay. `shapes` are all cells'."""
        cells = self._cells
        rows = np.flatnonzero(np.isin(cells.column("parent"), self._categories) & ~cells.is_open)
        rows = np.setdiff1d(rows, self._tagged).astype(np.int64)
        owners, (points, starts) = np.zeros_like(self._taken), shapes.take(rows)
        fill_polygons(owners, points / _GRAIN, starts, (rows + 1).astype(np.uint32))
        points, starts = Shapes.of_boxes(plates + np.array([-1, -1, 1, 1]))
        fill_polygons(owners, points / _GRAIN, starts, np.full(len(plates), _TAKEN, np.uint32))
        owners[self._taken > 0] = _TAKEN
        limits = np.tile(owners.shape[::-1], 2)
        boxes = (cells.box[rows] / _GRAIN + (0, 0, 1, 1)).clip(0, limits).astype(np.int64)
        found = _free_rooms(owners, rows + 1, boxes, int(np.ceil(line_height / _GRAIN))) * _GRAIN
        rooms = dict(zip(rows.tolist(), map(tuple, found.tolist()), strict=True))
        return rooms | dict.fromkeys(self._tagged, (0.0, 0.0, 0.0, 0.0))


@stand_in(
    lambda _, cells, boxes, least: (boxes[:, 2:] - boxes[:, :2]).prod(axis=1).sum() <= 200_000,
    only_indexes=True,
)
@kernel
def _free_rooms(owners: Colors, wanted: Ints, boxes: Ints, least: int) -> Boxes:
    """The widest that is at least so high; more height, and lying near the middle, count for a little."""
    rooms, heights = np.zeros((len(wanted), 4)), np.zeros(owners.shape[1], np.int64)
    for cell in range(len(wanted)):
        left, right, best = boxes[cell, 0], boxes[cell, 2], 0.0
        extent = 2.0 * (right - left + boxes[cell, 3] - boxes[cell, 1]) + 8
        for x in range(left, right):
            heights[x] = 0
        for y in range(boxes[cell, 1], boxes[cell, 3]):
            for x in range(left, right):
                heights[x] = heights[x] + 1 if owners[y, x] == wanted[cell] else 0
            for high in (least, least + least // 3 + 1, 2 * least + 1, 4 * least):
                run = 0
                for x in range(left, right):
                    run = run + 1 if heights[x] >= high else 0
                    aside = abs(2 * y - high - boxes[cell, 1] - boxes[cell, 3]) + abs(
                        2 * x - run - left - right
                    )
                    score = min(run, 12 * least) * min(high, 2 * least + 1) ** 0.5 * (1 - aside / extent)
                    if score > best:
                        best, rooms[cell, 0], rooms[cell, 1] = score, x + 1 - run, y + 1 - high
                        rooms[cell, 2], rooms[cell, 3] = x + 1, y + 1
    return rooms
