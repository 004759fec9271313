"""The polygons that one picture shows. They keep their exact places: borders and labels lie on top."""

from functools import cached_property

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Flags, Floats, Ints
from dagmapview.layout.dagmap.records import LINK, Walked
from dagmapview.layout.dagmap.unfolding import Records
from dagmapview.layout.marks import spaced
from dagmapview.layout.nesting import Cells, Sight
from dagmapview.layout.polygons.mosaic import Mosaic
from dagmapview.layout.polygons.shapes import Shapes, contains, measure
from dagmapview.layout.polygons.spread import Placed, focused, spread

_LEAST_AREA = 1.5  # pixels
_LEAST_LEAF = 60  # pixels, on average; the leaves are what a map of polygons is drawn for
_MOST = 0.7
_MARGIN = 64  # around the viewport, so that no cut edge shows however wide its line
_MOST_SOUGHT = 1500  # regions that are divided only to place a mark


class PolygonCells(Cells):
    def __init__(self, sight: Sight, mosaic: Mosaic, deadline: float = np.inf) -> None:
        """After the deadline, regions that would need dividing stay closed."""
        self.mosaic, nesting = mosaic, sight.nesting

        def opens(placed: Placed, level: int) -> Flags:
            sides, children = placed.boxes(mosaic), mosaic.child_counts[mosaic.regions["term"][placed.region]]
            has_room = (sides[:, 2:] - sides[:, :2] >= (nesting.open_width, nesting.open_height)).all(axis=1)
            # With no band to take out, a polygon reads well at half the size.
            has_room &= placed.areas(mosaic) >= np.maximum(nesting.open_area / 2, 2 * _LEAST_AREA * children)
            is_last = mosaic.holds_only_leaves[mosaic.regions["term"][placed.region]]
            has_room |= is_last & (placed.areas(mosaic) >= _LEAST_LEAF * children)
            return np.asarray((has_room | (level == 0)) & (level < nesting.levels))

        def is_wanted(placed: Placed) -> Flags:
            return _overlap(placed.boxes(mosaic), sight.viewport) & (placed.areas(mosaic) >= _LEAST_AREA)

        focus = focused(mosaic, sight.focus, sight.box)
        self.placed, rows, self.is_complete = spread(mosaic, focus, is_wanted, opens, deadline)
        super().__init__(sight, Walked(rows, np.zeros(1, LINK)))
        self.take_shapes(self.placed.shapes(mosaic))

    def take_shapes(self, shapes: Shapes) -> None:
        left, top, right, bottom = self.sight.viewport
        self.shapes = shapes.within((left - _MARGIN, top - _MARGIN, right + _MARGIN, bottom + _MARGIN))
        self.seen = shapes.within(self.sight.viewport)
        self.seen_box, self.seen_area, _ = measure(*self.seen)
        self.plates = {}  # the label of each open cell that has one; the painter sets them
        self.loudness: Floats | None = None  # of each cell's colour, where names give way to it
        self.fills = np.zeros(0, np.uint32)  # and these

    @cached_property
    def tier(self) -> Ints:
        """As the level; but the children of a cell that fills most of its parent are in that cell's tier."""
        level, parent, weight = self.column("level"), self.column("parent"), self.column("weight")
        tier, is_heir = level.astype(np.int64), (level > 1) & (weight > _MOST * weight[parent])
        for depth in range(3, level.max() + 1):
            rows = np.flatnonzero(level == depth)
            tier[rows] = tier[parent[rows]] + ~is_heir[parent[rows]]
        return tier

    def _innermost_at(self, x: float, y: float) -> int | None:
        near = np.flatnonzero(_overlap(self.box, (x, y, x, y)))[::-1].tolist()
        return next((cell for cell in near if contains(self.shapes.polygon(cell), x, y)), None)

    def beside(self, cell: int, dx: int, dy: int) -> int | None:
        """The nearest cell of the same level whose centroid lies mostly to that side."""
        offsets, level = (centres := measure(*self.shapes)[2]) - centres[cell], self.column("level")
        along, aside = offsets @ (dx, dy), np.abs(offsets @ (dy, dx))
        is_peer = (level == level[cell]) | ((level < level[cell]) & ~self.is_open)
        rows = np.flatnonzero(is_peer & (along > aside / 2) & (self.seen_area > 0))
        return int(rows[np.argmin((along + 1.5 * aside)[rows])]) if len(rows) else None

    def outline(self, cell: int) -> Floats:
        return self.shapes.polygon(cell)


def locate(mosaic: Mosaic, sight: Sight, route: Records) -> Box | None:
    """The bounding box of the last copy of a route, if the focus leads to it."""
    depth = len(sight.focus)
    if len(route) < depth or route["key"][depth - 1] != sight.focus["key"][-1]:
        return None
    placed = focused(mosaic, sight.focus, sight.box)
    for region in mosaic.region_at(route["node"].tolist())[depth:]:
        placed = placed.down_to(mosaic, np.array([region]))
    left, top, right, bottom = placed.boxes(mosaic)[0].tolist()
    return left, top, right, bottom


def hidden_copies(
    cells: PolygonCells, is_wanted: Flags, holds_wanted: Flags, spacing: float, deadline: float
) -> tuple[Floats, bool]:
    """Points (x, y) for the undrawn copies of some terms, and whether they were all placed by the deadline.

    Of very many, one stands for all in a region.
    """
    mosaic, sight, budget = cells.mosaic, cells.sight, _MOST_SOUGHT
    drawn: Ints = cells.placed.region[cells.is_open]

    def terms(placed: Placed) -> Ints:
        return mosaic.regions["term"].take(placed.region)

    def leads_there(placed: Placed) -> Flags:
        return holds_wanted[terms(placed)] & _overlap(placed.boxes(mosaic), sight.viewport)

    def opens(placed: Placed, _: int) -> Flags:
        nonlocal budget
        is_open = np.isin(placed.region, drawn)
        areas = placed.areas(mosaic) * ~is_wanted[terms(placed)] * ~is_open
        largest = np.argsort(-areas)[: min(budget, int((areas > spacing**2).sum()))]
        is_open[largest], budget = True, budget - len(largest)
        return is_open

    found = spread(mosaic, cells.placed.take(np.zeros(1, np.int64)), leads_there, opens, deadline)
    is_drawn, nodes = np.isin(found.placed.region, cells.placed.region), found.rows["node"]
    is_hidden = np.where(is_wanted[nodes], ~is_drawn, holds_wanted[nodes] & ~found.rows["is_open"])
    centres = measure(*found.placed.take(is_hidden).shapes(mosaic))[2]
    return spaced(centres, sight.viewport, spacing), found.is_complete


def _overlap(boxes: Boxes, other: Box) -> Flags:
    return np.asarray(((boxes[:, :2] <= other[2:]) & (boxes[:, 2:] >= other[:2])).all(axis=1))
