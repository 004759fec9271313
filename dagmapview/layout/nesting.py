"""Nesting: takes borders and label bands out of the layout, in pixels, for one viewport.

Children are squeezed together into what is left of their parent, so none changes places.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Flags, Floats, Ints
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.layout.dagmap.parts import shared_parts
from dagmapview.layout.dagmap.records import SMALLEST_CELL, STUB, Nesting, Walked, boxes_of
from dagmapview.layout.dagmap.unfolding import Records, Tree
from dagmapview.layout.dagmap.walk import walk
from dagmapview.model.view.choices import Depth

_MOST_LEVELS = 200  # in one picture; without borders, a long chain would be painted over and over


class Sight(NamedTuple):
    """What is looked at, and how."""

    tree: Tree
    focus: Records  # the copies along its route
    box: Box  # where the focus lies
    viewport: Box
    nesting: Nesting


class CellParts(NamedTuple):
    """The part of a cell that lies in each of its several parents."""

    cell: Ints
    row: Ints  # of the parent, in the walk
    box: Boxes


def nesting_for(
    depth: Depth,
    border: float,
    band: float,
    has_labels: bool,
    frameless: int,
    letter: float,
    is_for_names: bool,
) -> Nesting:
    """`band` is the height that a line of text needs, which also sets what `auto` finds legible.

    Where colours are values, they tell something even of children without names.
    """
    border, least = float(border), 2.0 * border + 2 * SMALLEST_CELL
    legible = 2 * border + 4.2 * band, 2 * border + 3.2 * band, 24 * band**2
    open_size = legible if depth == "auto" else (least, least, 0.0)
    band_size = 2 * border + 3.4 * band, (2 * border + 2.2 * band if has_labels else least)
    nesting = Nesting(_levels(depth), False, border, band * has_labels, *band_size, *open_size, frameless)
    is_for_names = is_for_names and depth == "auto" and letter > 0
    return nesting._replace(letter=letter, second_line=float(round(band * 0.7)), is_for_names=is_for_names)


def bars_for(depth: Depth, height: float, frameless: int) -> Nesting:
    """Stacked bars are nesting with no border, and a band as high as a bar."""
    return Nesting(
        _levels(depth),
        band=height,
        band_height=height + SMALLEST_CELL,
        open_height=height + SMALLEST_CELL,
        frameless=frameless,
        has_bars=True,
    )


def _levels(depth: Depth) -> int:
    return min(depth, _MOST_LEVELS) if isinstance(depth, int) else _MOST_LEVELS


def expected_rows(sight: Sight) -> int:
    """A guess that is usually enough."""
    left, top, right, bottom = sight.viewport
    return 1024 + int(min((right - left) * (bottom - top) / (128 if sight.nesting.open_area else 32), 1e6))


class Cells:
    """The regions that one picture shows, in pixels. The first is the focus; parents come before children."""

    is_complete = True  # or else deeper levels are still to come

    def __init__(self, sight: Sight, walked: Walked | None = None) -> None:
        self.sight, self.as_bars = sight, sight.nesting.has_bars
        self.walked = walked or walk(*sight, expected_rows(sight))
        rows = self.walked.rows
        self.row = np.flatnonzero(rows["is_drawn"])
        if not len(self.row):  # a picture of a pixel or two
            self.row = np.zeros(1, np.int64)
        self.row_terms: Ints = sight.tree.nodes["term"][rows["node"].astype(np.int64)].astype(np.int64)
        self.term = self.row_terms.take(self.row)
        self.box = boxes_of(rows).take(self.row, axis=0)
        self.is_stub = self.column("state") == STUB
        self.is_open, self.band = self.column("is_open"), self.column("band")
        if self.as_bars:
            is_bar = ~self.is_stub
            self.box[is_bar, 3] = np.minimum(self.box[is_bar, 3], self.box[is_bar, 1] + sight.nesting.band)
            self.is_open, self.band = self.is_stub, np.full(len(self), np.nan)
            self.box[self.term == sight.nesting.frameless] = 0
        self.has_band: Flags = ~np.isnan(self.band)
        # The painter sets these: the cells with an overlay, and the room left for their genes' labels.
        self.wired: Ints = self.row[:0]
        self.rooms: dict[int, Box] = {}
        self.plates: dict[int, Box] = {}  # and the names that lie outside their own cells' bands

    def __len__(self) -> int:
        return len(self.row)

    def column(self, name: str) -> Records:
        return self.walked.rows[name][self.row]

    def bands(self, rows: Ints) -> Boxes:
        """Of cells that have one."""
        boxes, side = self.box[rows], self.walked.rows["band_side"][self.row[rows]]
        boxes[:, 1] = self.band[rows]
        boxes[:, 3] = boxes[:, 1] + self.walked.rows["band_height"][self.row[rows]]
        boxes[side > 0, 2], boxes[side < 0, 0] = (
            (boxes[:, 0] + side)[side > 0],
            (boxes[:, 2] + side)[side < 0],
        )
        return boxes

    def insides(self, rows: Ints) -> Boxes:
        """What the margins and bands of open cells leave to their children.

        The box that the walk cut will not do, since a band may then move below a shared region.
        """
        boxes: Boxes = self.box[rows] + np.outer(self.column("margin")[rows], [1, 1, -1, -1])
        left, top, right, bottom = self.bands(rows).T
        side, has_own_band = self.column("band_side")[rows], bottom > top
        is_across = has_own_band & (side == 0)
        is_low = is_across & (bottom > self.box[rows, 3] - 0.01) & (top > self.box[rows, 1])
        boxes[:, 0] = np.where(side > 0, right, boxes[:, 0])
        boxes[:, 1] = np.where(is_across & ~is_low, np.maximum(bottom, boxes[:, 1]), boxes[:, 1])
        boxes[:, 2] = np.where(side < 0, left, boxes[:, 2])
        boxes[:, 3] = np.where(is_low, top, boxes[:, 3])
        boxes[:, 2:] = np.maximum(boxes[:, 2:], boxes[:, :2])
        return boxes

    @cached_property
    def parts(self) -> CellParts:
        row, parent, box = shared_parts(self.sight.tree, self.walked, self.sight.nesting.border)
        cell = np.searchsorted(self.row, row)
        box[:, 3] = np.minimum(box[:, 3], self.box[cell, 3])
        is_seen = (box[:, 2:] - box[:, :2] >= 1).all(axis=1)
        return CellParts(cell[is_seen], parent[is_seen], box[is_seen])

    def inherited(self, values: Ints) -> Ints:
        """Given a value or 0 for each row of the walk, each row's own or else its nearest ancestor's."""
        _inherit(self.walked.rows, values)
        return values

    def at(self, x: float, y: float) -> int | None:
        """The one whose name lies at a point, or else the innermost."""
        for cell, (left, top, right, bottom) in self.plates.items():
            if left <= x < right and top <= y < bottom:
                return cell
        return self._innermost_at(x, y)

    def _innermost_at(self, x: float, y: float) -> int | None:
        left, top, right, bottom = self.box.T
        hits = np.flatnonzero((left <= x) & (x < right) & (top <= y) & (y < bottom))
        return int(hits[-1]) if len(hits) else None

    def with_rooms(self, rows: Ints, rooms: Boxes) -> Boxes:
        """The rooms for some cells' labels, but for those that an overlay leaves less of."""
        for at in np.flatnonzero(np.isin(rows, list(self.rooms))).tolist() if self.rooms else ():
            rooms[at] = self.rooms[rows[at]]
        return rooms

    def outline(self, cell: int) -> Floats:
        """Its corners, held near the viewport."""
        left, top, right, bottom = self.box[cell].clip(-10, max(self.sight.viewport) + 10)
        return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])

    def nodes_down_to(self, cell: int, x: float, y: float) -> list[int]:
        """Nodes from the focus to a cell. Where there are several ways, it takes the parent at the point."""
        rows, links = self.walked
        nodes, row = [], int(self.row[cell])
        while row >= 0:
            nodes.append(int(rows[row]["node"]))
            link, row = rows[row]["link"], int(rows[row]["up"])
            while link:
                part = links[link]
                if part["left"] <= x < part["right"] and part["top"] <= y < part["bottom"]:
                    row = int(part["up"])
                link = part["link"]
        return nodes[::-1]

    def beside(self, cell: int, dx: int, dy: int) -> int | None:
        """The nearest cell of the same level that lies wholly to one side."""
        boxes, level = self.box, self.column("level")
        along, across = (0, 1) if dx else (1, 0)
        own, middle = boxes[cell], boxes[cell, across::2].mean()
        gap = boxes[:, along] - own[along + 2] if dx + dy > 0 else own[along] - boxes[:, along + 2]
        aside = np.maximum(np.maximum(boxes[:, across] - middle, middle - boxes[:, across + 2]), 0)
        is_peer = (
            (level == level[cell]) | ((level < level[cell]) & ~self.is_open) | (self.as_bars and dy != 0)
        )
        rows = np.flatnonzero(is_peer & ~self.is_stub & (gap > -1e-6))
        return int(rows[np.argmin((gap + 3 * aside)[rows])]) if len(rows) else None


@stand_in()
@kernel
def _inherit(rows: Records, values: Ints) -> None:
    for row in range(1, len(values)):
        if values[row] == 0:
            values[row] = values[rows[row].parent]
