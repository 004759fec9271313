"""A layout's regions, all of them or its upper levels, before nesting."""

from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Box, Floats, Ints
from dagmapview.layout.dagmap.parts import shared_parts
from dagmapview.layout.dagmap.records import LINK, Nesting, Walked, boxes_of
from dagmapview.layout.dagmap.unfolding import Records, follow
from dagmapview.layout.dagmap.walk import TooManyRows, walk
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.layout.polygons.spread import focused, spread
from dagmapview.pipeline.maps.places import Layout


class Unfolded(NamedTuple):
    walked: Walked
    shapes: Shapes | None  # of its rows, unless they are rectangles
    is_complete: bool


class Regions(NamedTuple):
    """Parents come before children. A shared region has several edges."""

    term: Ints
    weight: Floats
    shapes: Shapes
    parent: Ints  # of each edge, in order
    child: Ints
    is_complete: bool


def unfold(
    layout: Layout, focus: Records, canvas: Box, levels: int, most: int, expected: int = 0
) -> Unfolded | None:
    """With more than `most` regions, polygons end some levels early, and rectangles give None."""
    if mosaic := layout.mosaic:
        progress.report("Dividing the regions")
        placed, rows, is_complete = spread(
            mosaic,
            focused(mosaic, focus, canvas),
            lambda placed: np.ones(len(placed.region), np.bool_),
            lambda placed, level: np.full(len(placed.region), level < levels),
            most=most,
        )
        return Unfolded(Walked(rows, np.zeros(1, LINK)), placed.shapes(mosaic), is_complete)
    nesting = Nesting(levels, is_exact=True)
    try:  # there are hidden rows too
        walked = walk(layout.tree, focus, canvas, canvas, nesting, expected + 4096, most=2 * most)
    except TooManyRows:
        return None
    return Unfolded(walked, None, True) if walked.rows["is_drawn"].sum() <= most else None


def upper_regions(layout: Layout, canvas: Box, most: int) -> Regions:
    """Of the whole map, as many levels as have `most` regions; but at least one."""
    top, dag = follow(layout.tree, (layout.plan.top,)), layout.dag
    levels, most = dag.depth + 1, max(most, 2 * dag.child_count(dag.top))
    while not (found := unfold(layout, top, canvas, levels, most)):
        levels = levels * 3 // 4
    rows = found.walked.rows
    drawn, region = np.flatnonzero(rows["is_drawn"]), np.cumsum(rows["is_drawn"]) - 1
    parts, single = shared_parts(layout.tree, found.walked), drawn[1:][~rows["is_shared"][drawn[1:]]]
    parent = region[np.append(rows["parent"][single], parts.parent)]
    child = region[np.append(single, parts.row)]
    order = np.argsort(parent, kind="stable")
    return Regions(
        layout.plan.term[rows["node"][drawn]],
        rows["weight"][drawn],
        found.shapes or Shapes.of_boxes(boxes_of(rows[drawn])),
        parent[order],
        child[order],
        found.is_complete and levels > dag.depth,
    )
