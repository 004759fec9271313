"""What a straight line can pass. An obstacle is a convex quadrilateral, given by its four corners."""

import numpy as np

from dagmapview.base.arrays import Boxes, Flags, Floats, Ints
from dagmapview.base.kernel import helper, kernel, stand_in


def of_boxes(boxes: Boxes) -> Floats:
    return boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 4, 2).astype(float)


def bounds_of(obstacles: Floats) -> Boxes:
    return np.ascontiguousarray(np.hstack([obstacles.min(axis=1), obstacles.max(axis=1)]))


def lengths_of(points: Floats, edges: Ints) -> Floats:
    lengths: Floats = np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T)
    return lengths


def visibility_graph(points: Floats, obstacles: Floats) -> Ints:
    """The pairs of points that see each other, the shortest first."""
    edges = np.column_stack(np.triu_indices(len(points), 1))
    nodes = np.vstack([points, obstacles.reshape(-1, 2)])
    edges = edges[_are_free(nodes, bounds_of(obstacles), edges)]
    return edges[np.argsort(lengths_of(points, edges), kind="stable")]


@helper
def turn(nodes: Floats, a: int, b: int, c: int) -> float:
    """Its sign tells the side of the line from a to b on which c lies. It is exactly 0 for a and b."""
    across, down = nodes[b, 0] - nodes[a, 0], nodes[b, 1] - nodes[a, 1]
    return float(across * (nodes[c, 1] - nodes[a, 1]) - down * (nodes[c, 0] - nodes[a, 0]))


@helper
def crosses(nodes: Floats, a: int, b: int, c: int, d: int) -> bool:
    """Lines that only share an end do not cross."""
    return turn(nodes, a, b, c) * turn(nodes, a, b, d) < 0 and turn(nodes, c, d, a) * turn(nodes, c, d, b) < 0


@helper
def blocker(nodes: Floats, bounds: Boxes, a: int, b: int) -> int:
    """The first corner of an obstacle between two nodes, or -1. The corners are the last of the nodes.

    A line that passes through an obstacle crosses one of its diagonals.
    """
    left, right = min(nodes[a, 0], nodes[b, 0]), max(nodes[a, 0], nodes[b, 0])
    top, bottom = min(nodes[a, 1], nodes[b, 1]), max(nodes[a, 1], nodes[b, 1])
    for at in range(len(bounds)):
        if bounds[at, 1] < bottom and bounds[at, 3] > top and bounds[at, 0] < right and bounds[at, 2] > left:
            first = len(nodes) - 4 * (len(bounds) - at)
            if crosses(nodes, a, b, first, first + 2) or crosses(nodes, a, b, first + 1, first + 3):
                return first
    return -1


@stand_in(lambda _, bounds, edges: len(bounds) * len(edges) <= 1_000_000)
@kernel
def _are_free(nodes: Floats, bounds: Boxes, edges: Ints) -> Flags:
    is_free = np.empty(len(edges), np.bool_)
    for edge in range(len(edges)):
        is_free[edge] = blocker(nodes, bounds, edges[edge, 0], edges[edge, 1]) < 0
    return is_free
