"""Nesting: takes borders and label bands out of the layout, in pixels, for one viewport.

Children are squeezed together into what is left of their parent, so none changes places.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagmapview.layout.boxes import box_at, overlaps, placed, put_box
from dagmapview.layout.dagmap.unfolding import Copy, Regions, Tree, add_child, divide, scratch_for
from dagmapview.model.arrays import Box, Boxes, Flags, Floats, Ints
from dagmapview.model.kernel import helper, kernel
from dagmapview.model.view import Depth

SMALLEST_CELL = 2.0  # pixels
_MOST_LEVELS = 200  # in one picture; without borders, a long chain would be painted over and over


class Nesting(NamedTuple):
    border: float
    band: float  # the height of a label band; 0 for none
    band_width: float  # a narrower or lower region gets no band
    band_height: float
    open_width: float  # a narrower, lower or smaller region does not show its children
    open_height: float
    open_area: float
    levels: int
    frameless: int  # the term that gets neither border nor band: an added root


def nesting_for(depth: Depth, border: float, band: float, has_labels: bool, frameless: int) -> Nesting:
    """`band` is the height that a line of text needs, which also sets what `auto` finds legible."""
    least = 2 * border + 2 * SMALLEST_CELL
    band_width, band_height = 2 * border + 3.4 * band, 2 * border + 2.2 * band
    legible = 2 * border + 4.2 * band, 2 * border + 3.2 * band, 24 * band**2
    open_size = legible if depth == "auto" else (least, least, 0.0)
    levels = min(depth, _MOST_LEVELS) if isinstance(depth, int) else _MOST_LEVELS
    return Nesting(
        float(border), float(band * has_labels), band_width, band_height, *open_size, levels, frameless
    )


@dataclass(frozen=True, eq=False)
class Cells:
    """The regions that one picture shows, in pixels. The first is the focus."""

    regions: Regions
    is_open: Flags  # its children are drawn
    inner: Boxes  # where its children lie
    nesting: Nesting
    viewport: Box

    def __len__(self) -> int:
        return len(self.is_open)

    @property
    def has_band(self) -> Flags:
        margin = self.inner[:, 1] - self.regions.box[:, 1]
        banded: Flags = self.is_open & (self.nesting.band > 0) & (self.nesting.band - 0.01 <= margin)
        return banded

    def at(self, x: float, y: float) -> int | None:
        """The innermost cell at a point."""
        left, top, right, bottom = self.regions.box.T
        hits = np.flatnonzero((left <= x) & (x < right) & (top <= y) & (y < bottom))
        return int(hits[-1]) if len(hits) else None

    def terms_down_to(self, cell: int) -> tuple[int, ...]:
        """The path to a cell, after the focus."""
        terms = []
        while cell > 0:
            terms.append(int(self.regions.term[cell]))
            cell = self.regions.parent[cell]
        return tuple(reversed(terms))

    def find(self, terms: tuple[int, ...]) -> int | None:
        """The cell that `terms_down_to` gives these terms for, if it is drawn."""
        cell = 0
        for term in terms:
            start, end = np.searchsorted(self.regions.parent, (cell, cell + 1))
            matches = np.flatnonzero(self.regions.term[start:end] == term)
            if not len(matches):
                return None
            cell = int(start + matches[0])
        return cell

    def beside(self, cell: int, dx: int, dy: int) -> int | None:
        """The nearest cell of the same level that lies wholly to one side."""
        boxes, level = self.regions.box, self.regions.level
        along, across = (0, 1) if dx else (1, 0)
        own, middle = boxes[cell], boxes[cell, across::2].mean()
        gap = boxes[:, along] - own[along + 2] if dx + dy > 0 else own[along] - boxes[:, along + 2]
        aside = np.maximum(np.maximum(boxes[:, across] - middle, middle - boxes[:, across + 2]), 0)
        is_peer = (level == level[cell]) | ((level < level[cell]) & ~self.is_open)
        rows = np.flatnonzero(is_peer & (gap > -1e-6))
        return int(rows[np.argmin((gap + 3 * aside)[rows])]) if len(rows) else None

    def levels(self) -> Iterator[slice]:
        """The rows of each level below the focus."""
        starts = np.flatnonzero(np.diff(self.regions.level)) + 1
        return (slice(start, end) for start, end in pairwise([*starts, len(self)]))


def nest(tree: Tree, focus: Copy, box: Box, viewport: Box, nesting: Nesting) -> Cells:
    """Unfold the focus, which lies at `box`, as far as it is inside the viewport and large enough."""
    pixels = (viewport[2] - viewport[0]) * (viewport[3] - viewport[1])
    capacity = 1024 + int(min(pixels / (128 if nesting.open_area else 32), 1e6))  # a guess, usually enough
    while True:
        regions = Regions.starting_with(focus, box, capacity)
        is_open, inner = np.zeros(capacity, np.bool_), np.empty((capacity, 4))
        count = _nest(tree, nesting, viewport, regions, is_open, inner, *scratch_for(tree))
        if count >= 0:
            return Cells(regions.take(slice(count)), is_open[:count], inner[:count], nesting, viewport)
        capacity *= 4


@helper
def is_visible(box: Box) -> bool:
    return min(box[2] - box[0], box[3] - box[1]) >= SMALLEST_CELL


@helper
def _opens(box: Box, levels_down: int, nesting: Nesting) -> bool:
    width, height = box[2] - box[0], box[3] - box[1]
    is_large = (
        width >= nesting.open_width and height >= nesting.open_height and width * height >= nesting.open_area
    )
    return levels_down < nesting.levels and (is_large or levels_down == 0)


@helper
def _inner_box(box: Box, term: int, nesting: Nesting) -> Box:
    if term == nesting.frameless:
        return box
    left, top, right, bottom = box
    border = min(nesting.border, (right - left) / 2, (bottom - top) / 2)
    has_band = right - left >= nesting.band_width and bottom - top >= nesting.band_height
    return left + border, top + max(border, nesting.band * has_band), right - border, bottom - border


@kernel
def _nest(
    tree: Tree,
    nesting: Nesting,
    viewport: Box,
    regions: Regions,
    is_open: Flags,
    inner: Boxes,
    parts: Boxes,
    aspects: Floats,
) -> int:
    """Returns the number of cells, or -1 if the arrays are too short."""
    row, count = 0, 1
    while row < count:
        term, level, box = regions.term[row], regions.level[row], box_at(regions.box, row)
        if tree.first[term] < tree.first[term + 1] and _opens(box, level - regions.level[0], nesting):
            is_open[row], box = True, _inner_box(box, term, nesting)
            for i in range(divide(tree, term, level, regions.aspect[row], parts, aspects)):
                cell = placed(box_at(parts, i), box)
                if is_visible(cell) and overlaps(cell, viewport):
                    if count == len(is_open):
                        return -1
                    add_child(tree, regions, count, row, i, aspects[i], cell)
                    count += 1
        put_box(inner, row, box)
        row += 1
    return count


@kernel
def locate(path: Ints, steps: Boxes, box: Box, nesting: Nesting) -> Box:
    """Where the end of a path lies, drawn or not, if its first term lies at `box`."""
    for i in range(len(steps)):
        if _opens(box, i, nesting):
            box = _inner_box(box, path[i], nesting)
        box = placed(box_at(steps, i), box)
    return box
