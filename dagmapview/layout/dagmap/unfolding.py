"""The tree that has a copy of a term for every path to it, unfolded only where someone looks.

A copy's children are laid out from its term, its shape and its level alone, as parts of the unit
square. Every walk goes through `divide`, so all agree to the last bit on what lies where.
"""

from typing import Any, NamedTuple

import numpy as np

from dagmapview.layout.boxes import box_at, placed, put_box
from dagmapview.layout.tilings import TILINGS, WANTS_LARGEST_FIRST, tile
from dagmapview.model.arrays import Box, Boxes, Floats, Ints
from dagmapview.model.dag import Dag, TermPath
from dagmapview.model.kernel import helper, kernel
from dagmapview.model.weights import Weights


class Tree(NamedTuple):
    """A term's children fill the slots from `first[term]` to `first[term + 1]`, in the tiling's order."""

    first: Ints
    child: Ints
    share: Floats
    edge: Ints  # of the DAG
    tiling: int
    aspect: float  # width / height of the canvas
    most_children: int


class Copy(NamedTuple):
    """All that is needed to lay out one copy of a term, however deep it lies."""

    term: int
    edge: int  # that leads to it; -1 at the top
    level: int
    aspect: float


class Regions(NamedTuple):
    """Copies as columns, level by level, so parents come before their children."""

    term: Ints
    edge: Ints
    parent: Ints  # a row; -1 for the first
    level: Ints
    aspect: Floats  # in the layout, whatever `box` is
    box: Boxes

    @classmethod
    def starting_with(cls, copy: Copy, box: Box, capacity: int) -> "Regions":
        term, edge, parent, level = (np.empty(capacity, np.int64) for _ in range(4))
        regions = cls(term, edge, parent, level, np.empty(capacity), np.empty((capacity, 4)))
        term[0], edge[0], level[0], regions.aspect[0] = copy
        parent[0], regions.box[0] = -1, box
        return regions

    def take(self, rows: slice | Ints) -> "Regions":
        columns: list[Any] = [column[rows] for column in self]
        return Regions(*columns)


def plan_tree(dag: Dag, weights: Weights, layout: str, aspect: float) -> Tree:
    tiling = TILINGS[layout]
    edge = np.arange(len(dag.child))
    if tiling in WANTS_LARGEST_FIRST:
        edge = np.lexsort((-weights.share, dag.parent))
    most_children = int(np.diff(dag.first_child).max())
    return Tree(dag.first_child, dag.child[edge], weights.share[edge], edge, tiling, aspect, most_children)


def scratch_for(tree: Tree) -> tuple[Boxes, Floats]:
    """Room for what `divide` writes."""
    return np.empty((tree.most_children, 4)), np.empty(tree.most_children)


def follow(tree: Tree, path: TermPath) -> tuple[Copy, Boxes]:
    """The copy at the end of a path from the top, and the part of its parent that each step takes."""
    steps = np.empty((len(path) - 1, 4))
    slot, aspect = _follow(tree, np.array(path, np.int64), steps, *scratch_for(tree))
    return Copy(path[-1], int(tree.edge[slot]) if len(steps) else -1, len(steps), aspect), steps


def unfold(tree: Tree, start: Copy, box: Box, levels: int, count: int) -> Regions:
    """All `count` regions of a copy down to so many levels, exactly filling `box`."""
    regions = Regions.starting_with(start, box, count)
    return regions.take(slice(_unfold(tree, regions, start.level + levels, *scratch_for(tree))))


@helper
def divide(tree: Tree, term: int, level: int, aspect: float, parts: Boxes, aspects: Floats) -> int:
    """Write each child's part of the unit square and its shape. Returns how many children there are."""
    start, end = tree.first[term], tree.first[term + 1]
    count = end - start
    if count:
        tile(tree.tiling, tree.share[start:end], (0.0, 0.0, aspect, 1.0), level, parts[:count])
    for i in range(count):
        width, height = parts[i, 2] - parts[i, 0], parts[i, 3] - parts[i, 1]
        aspects[i] = min(max(width / height, 1e-15), 1e15) if width > 0 and height > 0 else 1.0
        parts[i, 0] /= aspect
        parts[i, 2] /= aspect
    return int(count)


@helper
def add_child(tree: Tree, regions: Regions, row: int, parent: int, i: int, aspect: float, box: Box) -> None:
    """Write the `i`th child of the region `parent` into `row`."""
    slot = tree.first[regions.term[parent]] + i
    regions.term[row], regions.edge[row] = tree.child[slot], tree.edge[slot]
    regions.parent[row], regions.level[row] = parent, regions.level[parent] + 1
    regions.aspect[row] = aspect
    put_box(regions.box, row, box)


@kernel
def _follow(tree: Tree, path: Ints, steps: Boxes, parts: Boxes, aspects: Floats) -> tuple[int, float]:
    slot, aspect = -1, tree.aspect
    for level in range(len(steps)):
        for i in range(divide(tree, path[level], level, aspect, parts, aspects)):
            if tree.child[tree.first[path[level]] + i] == path[level + 1]:
                slot, aspect = tree.first[path[level]] + i, aspects[i]
                put_box(steps, level, box_at(parts, i))
    return slot, aspect


@kernel
def _unfold(tree: Tree, regions: Regions, last_level: int, parts: Boxes, aspects: Floats) -> int:
    row, count = 0, 1
    while row < count and regions.level[row] < last_level:
        term, box = regions.term[row], box_at(regions.box, row)
        if tree.first[term] < tree.first[term + 1]:
            children = divide(tree, term, regions.level[row], regions.aspect[row], parts, aspects)
            for i in range(min(children, len(regions.term) - count)):
                add_child(tree, regions, count, row, i, aspects[i], placed(box_at(parts, i), box))
                count += 1
        row += 1
    return count
