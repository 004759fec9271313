"""Orthoconvex treemaps (de Berg, Speckmann and van der Weele): a constant aspect ratio at any depth.

The algorithm cuts the whole tree, not one region at a time, into fragments that fill rectangles. So a
region is kept as its pieces, which are split only until each lies in a single child.
"""

import math
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats
from dagmapview.layout.polygons.fragments import Copy, Graph, Node
from dagmapview.layout.polygons.region import Region
from dagmapview.layout.polygons.shapes import Shapes, moments, rectangle

TINY, LARGE, HUGE = 1 / 8, 1 / 4, 7 / 8  # of a fragment's weight: below, from, and above

Point = tuple[float, float]


class _Piece(NamedTuple):
    """The marked node and its ancestors will be staircases that are anchored at the corner."""

    mark: Node
    far: Point
    corner: Point
    outline: Floats | None = None  # of a leaf that is no rectangle

    @property
    def polygon(self) -> Floats:
        return rectangle(*self.far, *self.corner) if self.outline is None else self.outline


class Orthoconvex:
    def __init__(self, graph: Graph, top: int, canvas: Point) -> None:
        self._pieces = {0: (0, [_Piece(Node(graph, 1.0, Copy(top)), (0.0, 0.0), canvas)])}

    def __call__(self, region: Region) -> Shapes:
        progress.checkpoint()  # not later: splitting uses the pieces up
        depth, waiting = self._pieces.pop(region.number)
        corners = np.concatenate([piece.polygon for piece in waiting])
        inside: list[list[_Piece]] = [[] for _ in region.weights]
        while waiting:
            root = (piece := waiting.pop()).mark.root
            # Asking for its pair opens it, which can move its home further down.
            if len(inside) > 1 and root.home.depth <= depth and root.pair and root.home.depth <= depth:
                waiting += _split(piece, root)
            else:
                inside[root.home.above(depth + 1).place if len(inside) > 1 else 0].append(piece)
        self._pieces |= {
            region.first_child + place: (depth + 1, pieces) for place, pieces in enumerate(inside)
        }
        points, starts = Shapes.of([_union(pieces) for pieces in inside])
        return Shapes((points - corners.min(axis=0)) / (np.ptp(corners, axis=0).max() or 1.0), starts)


def _split(piece: _Piece, root: Node) -> list[_Piece]:
    whole, mark = root.weight, piece.mark
    if mark.weight >= TINY * whole:  # case (a)
        node = _down_to(mark, HUGE * whole)
        if node.weight <= HUGE * whole:
            return _side_by_side(piece, _without(node), node)
        return _around(piece, _without(node), node, None, whole)
    hat = next(node for node in mark.upwards() if node.parent is root or _weight(node.parent) > HUGE * whole)
    if hat.weight >= TINY * whole:  # case (b)
        return _side_by_side(piece, _without(hat), mark)
    rest = _without(hat)
    if leaf := _large_leaf(rest, LARGE * whole):  # case (c)
        return _around(piece, leaf.detach(), leaf, mark, whole)
    middle = _down_to(rest, 6 / 8 * whole)  # case (d)
    first, small = _without(middle), _down_to(middle, math.nextafter(LARGE * whole, 0))
    second = _without(small)
    hat.joined(small)
    left, centre, right = _side_by_side(piece, first, second, mark)
    (x0, y0), (x1, y1) = centre.far, centre.corner
    far, corner = ((x0, y1), (x1, y0)) if _is_wide(piece) else ((x1, y0), (x0, y1))
    return [left, centre._replace(far=far, corner=corner), right]


def _weight(node: Node | None) -> float:
    return node.weight if node else math.inf


def _without(node: Node) -> Node:
    """The sibling of a node that is taken out of its tree. It must not be the root."""
    sibling = node.detach()
    assert sibling is not None
    return sibling


def _down_to(node: Node, most: float) -> Node:
    while node.weight > most and node.pair:
        node = node.heavier
    return node


def _large_leaf(node: Node, least: float) -> Node | None:
    waiting = [node]
    while waiting:
        if (node := waiting.pop()).weight >= least:
            if not node.pair:
                return node
            waiting += node.pair
    return None


def _is_wide(piece: _Piece) -> bool:
    return abs(piece.corner[0] - piece.far[0]) >= abs(piece.corner[1] - piece.far[1])


def _side_by_side(piece: _Piece, *marks: Node) -> list[_Piece]:
    """Rectangles for these nodes' trees along the longer side, the last at the corner."""
    weights = [mark.root.weight for mark in marks]
    (x0, y0), (x1, y1), is_wide = piece.far, piece.corner, _is_wide(piece)
    low, high = (x0, x1) if is_wide else (y0, y1)
    cuts = [low + (high - low) * sum(weights[:count]) / sum(weights) for count in range(len(marks))] + [high]
    return [
        _Piece(mark, (start, y0), (end, y1)) if is_wide else _Piece(mark, (x0, start), (x1, end))
        for mark, start, end in zip(marks, cuts, cuts[1:], strict=False)
    ]


def _around(piece: _Piece, rest: Node | None, leaf: Node, mark: Node | None, whole: float) -> list[_Piece]:
    """A leaf as an L or an S, between the tree of `rest` at the far end and that of `mark` at the corner."""
    (x0, y0), (x1, y1) = piece.far, piece.corner
    pieces, far_side, near_side = [], [(x0, y0)], [(x1, y1)]
    if rest:
        share = rest.root.weight / whole
        across, down = (
            (math.sqrt(share),) * 2 if share < TINY else (share, 1) if _is_wide(piece) else (1, share)
        )
        x, y = x1 if across == 1 else x0 + (x1 - x0) * across, y1 if down == 1 else y0 + (y1 - y0) * down
        pieces.append(_Piece(rest, piece.far, (x, y)))
        far_side = [(x0, y), (x, y), (x, y0)]
    if mark:
        side = math.sqrt(mark.root.weight / whole)
        x, y = x1 - (x1 - x0) * side, y1 - (y1 - y0) * side
        pieces.append(_Piece(mark, (x, y), piece.corner))
        near_side = [(x1, y), (x, y), (x, y1)]
    outline = _tidied(np.array([*far_side, (x1, y0), *near_side, (x0, y1)]))
    return [*pieces, _Piece(leaf, piece.far, piece.corner, outline)]


def _union(pieces: list[_Piece]) -> Floats:
    if len(pieces) == 1:
        return _tidied(pieces[0].polygon)
    import shapely

    polygons = [shapely.Polygon(piece.polygon) for piece in pieces if len(piece.polygon) > 3]
    parts = shapely.get_parts(shapely.union_all([polygon for polygon in polygons if polygon.is_valid]))
    if not len(parts):  # too small for floats
        return pieces[0].polygon
    return _tidied(shapely.get_coordinates(max(parts, key=shapely.area).exterior)[:-1])


def _tidied(polygon: Floats) -> Floats:
    """Clockwise, and with a point only where it turns."""
    corners = [tuple(point) for point in polygon.tolist()]
    at = 0
    while len(corners) > 4 and at < len(corners):
        (ax, ay), (bx, by), (cx, cy) = corners[at - 1], corners[at], corners[(at + 1) % len(corners)]
        if ax == bx == cx or ay == by == cy:
            del corners[at]
            at = 0
        else:
            at += 1
    turned = np.array(corners)
    return turned if moments(turned)[0] > 0 else turned[::-1].copy()
