"""`Diagram`: a node-link drawing as plain data. One painter and one view show them all."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Floats

FOLD = -1  # in place of a term
DOT = 11.0  # across
MARGIN = 10.0


class Node(NamedTuple):
    """A box with its text inside; or with an angle, a dot whose text runs that way."""

    term: int
    x: float
    y: float
    width: float = DOT
    height: float = DOT
    angle: float | None = None  # in degrees, clockwise from the right
    reach: float = 0.0  # of that text, at most
    text: str | None = None  # if not the term's name
    opens: int | None = None  # for a fold, the term whose excess it stands for
    opacity: float = 1.0
    may_wrap: bool = False  # a dot's text, onto a second line

    @property
    def box(self) -> Box:
        return (
            self.x - self.width / 2,
            self.y - self.height / 2,
            self.x + self.width / 2,
            self.y + self.height / 2,
        )

    @property
    def tip(self) -> tuple[float, float]:
        """Where its text ends, at most."""
        turn, length = math.radians(self.angle or 0), self.reach + self.width / 2 + 4
        return (
            (self.x + length * math.cos(turn), self.y + length * math.sin(turn))
            if self.reach
            else (self.x, self.y)
        )

    @property
    def key(self) -> Hashable:
        return self.term, self.opens


class Edge(NamedTuple):
    source: int  # nodes
    target: int
    points: Floats
    kind: str | int | None = None  # what colours it: a relation, or the number of a branch
    has_arrow: bool = False  # at the target
    opacity: float = 1.0
    width: float = 1.5


@dataclass(frozen=True, eq=False)
class Diagram:
    nodes: Sequence[Node]
    edges: Sequence[Edge]
    note: str = ""
    middle: tuple[float, float] | None = None  # what to show first, if not all fits
    guides: Sequence[Floats] = ()  # faint lines behind it
    branches: Sequence[int] = ()  # the term of each
    caveat: str = ""  # what is left out, which an export must say too
    extras: Sequence[Floats] = ()  # points of what else is painted

    @cached_property
    def boxes(self) -> Boxes:
        return np.reshape([node.box for node in self.nodes], (-1, 4))

    @cached_property
    def bounds(self) -> Box:
        lines = [*(edge.points for edge in self.edges), *self.guides, *self.extras]
        points = np.vstack([self.boxes.reshape(-1, 2), [node.tip for node in self.nodes], *lines])
        left, top = (points.min(axis=0) - MARGIN).tolist()
        right, bottom = (points.max(axis=0) + MARGIN).tolist()
        return left, top, right, bottom

    def node_at(self, x: float, y: float) -> int | None:
        """A dot's text counts too."""
        left, top, right, bottom = self.boxes.T
        if len(
            hits := np.flatnonzero((left - 2 <= x) & (x <= right + 2) & (top - 2 <= y) & (y <= bottom + 2))
        ):
            return int(hits[-1])
        for at, node in enumerate(self.nodes):
            offset = complex(x - node.x, y - node.y) * np.exp(-1j * math.radians(node.angle or 0))
            if 0 <= offset.real <= node.reach + node.width / 2 and abs(offset.imag) < 7 and node.reach:
                return at
        return None


def fold(count: int, term: int) -> Node:
    return Node(FOLD, 0, 0, text=f"{count:,} more", opens=term)


def smooth(points: Sequence[tuple[float, float]]) -> Floats:
    """A line through points that rise or fall, which is upright at each of them."""
    corners, t = np.array(points), np.linspace(0, 1, 13)[1:, None]
    eased = np.hstack([t * t * (3 - 2 * t), 1.5 * t * (1 - t) + t**3])
    pieces = [corners[:1]]
    for start, end in pairwise(corners):
        pieces.append(end[None] if start[0] == end[0] else start + (end - start) * eased)
    return np.concatenate(pieces)


def trimmed(points: Floats, source: Node, target: Node) -> Floats:
    """A line between two nodes' middles, from border to border."""
    for node in (source, target):
        offsets = (points - (node.x, node.y)) / (node.width / 2 + 1, node.height / 2 + 1)
        depth = np.abs(offsets).max(axis=1) if node.angle is None else np.hypot(*offsets.T)
        if (first := int((depth > 1).argmax())) > 0:
            along = np.linspace(0, 1, int(2 * math.dist(points[first - 1], points[first])) + 2)[:, None]
            tried = offsets[first - 1] + (offsets[first] - offsets[first - 1]) * along
            is_out = (np.abs(tried).max(axis=1) if node.angle is None else np.hypot(*tried.T)) > 1
            border = points[first - 1] + (points[first] - points[first - 1]) * along[is_out.argmax()]
            points = np.vstack([border, points[first:]])
        points = points[::-1]
    return points


def circle(radius: float) -> Floats:
    turn = np.linspace(0, 2 * np.pi, 121)
    return np.column_stack([radius * np.cos(turn), radius * np.sin(turn)])
