"""Unfolds a mosaic onto a viewport, level by level and only as far as someone looks."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Box, Boxes, Flags, Floats, Ints
from dagmapview.layout.dagmap.plan import NONE
from dagmapview.layout.dagmap.unfolding import COPY, SIDES, Records
from dagmapview.layout.polygons.mosaic import UNDIVIDED, Mosaic
from dagmapview.layout.polygons.shapes import Shapes


class Placed(NamedTuple):
    """Some regions, and where their own frames lie on the picture."""

    region: Ints
    origin: Floats
    scale: Floats  # across and down
    parent: Ints  # a row among all that are placed
    weight: Floats

    def take(self, rows: Flags | Ints) -> "Placed":
        return Placed._make(column[rows] for column in self)

    def boxes(self, mosaic: Mosaic) -> Boxes:
        records = mosaic.regions[self.region]
        return np.hstack(
            [self.origin, self.origin + self.scale * np.column_stack([records["width"], records["height"]])]
        )

    def areas(self, mosaic: Mosaic) -> Floats:
        areas: Floats = mosaic.regions["area"][self.region] * self.scale.prod(axis=1)
        return areas

    def shapes(self, mosaic: Mosaic) -> Shapes:
        records = mosaic.regions[self.region]
        owner, corner = _counting(sizes := records["end"] - records["start"])
        points = self.origin[owner] + self.scale[owner] * mosaic.points[records["start"][owner] + corner]
        return Shapes(points, np.append(0, np.cumsum(sizes)))

    def children(self, mosaic: Mosaic, rows: Ints) -> "Placed":
        """`rows` are those of these regions, which must be divided."""
        records = mosaic.regions[self.region]
        owner, place = _counting(mosaic.child_counts[records["term"]])
        return (
            self.take(owner)
            .down_to(mosaic, records["first_child"][owner] + place)
            ._replace(parent=rows[owner])
        )

    def down_to(self, mosaic: Mosaic, children: Ints) -> "Placed":
        """One child of each."""
        records = mosaic.regions[children]
        origin = self.origin + self.scale * np.column_stack([records["x"], records["y"]])
        return Placed(
            children,
            origin,
            self.scale * records["scale"][:, None],
            self.parent,
            self.weight * records["share"],
        )


class Spread(NamedTuple):
    placed: Placed
    rows: Records  # as a walk over rectangles gives them, with bounding boxes
    is_complete: bool


def focused(mosaic: Mosaic, route: Records, box: Box) -> Placed:
    """The last copy of a route, in the middle of a box that has the canvas's shape stretched over it."""
    region = mosaic.region_at(route["node"].tolist())[-1]
    own, canvas = (
        np.array([mosaic.regions[at]["width"], mosaic.regions[at]["height"]]) for at in (region, 0)
    )
    near, far = np.reshape(box, (2, 2))
    scale = (far - near) / canvas / max((own / canvas).max(), 1e-300)
    origin = near + (far - near - own * scale) / 2
    return Placed(
        np.array([region]), origin[None], scale[None], np.array([NONE]), route["weight"][-1:].copy()
    )


def spread(
    mosaic: Mosaic,
    focus: Placed,
    is_wanted: Callable[[Placed], Flags],
    opens: Callable[[Placed, int], Flags],
    deadline: float = np.inf,
    most: float = np.inf,
) -> Spread:
    """Past the deadline, a region that is not divided yet stays closed. Past `most` rows, all do."""
    levels: list[Placed] = []
    open_flags, front, count, is_complete = [], focus, 0, True
    while len(front.region):
        progress.checkpoint()
        children = mosaic.child_counts[mosaic.regions["term"][front.region]]
        is_open = (children > 0) & opens(front, len(levels))
        if count + len(children) + children[is_open].sum() > most:
            is_open[:], is_complete = False, False
        opening = front.take(is_open)
        mosaic.divide(opening.region[np.argsort(-opening.areas(mosaic))], deadline)
        is_divided = mosaic.regions["first_child"][front.region] != UNDIVIDED
        is_complete &= bool(is_divided[is_open].all())
        is_open &= is_divided
        levels.append(front)
        open_flags.append(is_open)
        below = front.take(is_open).children(mosaic, count + np.flatnonzero(is_open))
        front, count = below.take(is_wanted(below)), count + len(is_open)

    placed = Placed(*map(np.concatenate, zip(*levels, strict=True)))
    rows, records = np.zeros(count, COPY), mosaic.regions[placed.region]
    rows["key"] = records["key"]
    rows["node"] = records["term"]
    rows["weight"] = placed.weight
    rows["band"] = np.nan
    rows["up"] = rows["parent"] = placed.parent
    rows["level"] = rows["shade"] = np.repeat(np.arange(len(levels)), [len(flags) for flags in open_flags])
    rows["is_drawn"], rows["is_open"] = True, np.concatenate(open_flags)
    for (side, _), values in zip(SIDES, placed.boxes(mosaic).T, strict=True):
        rows[side] = values
    return Spread(placed, rows, is_complete)


def _counting(sizes: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes: each item's group, and its place in it."""
    group = np.repeat(np.arange(len(sizes)), sizes)
    return group, np.arange(len(group)) - (np.cumsum(sizes) - sizes)[group]
