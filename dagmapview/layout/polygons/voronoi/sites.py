"""`Diagram`: weighted sites, a tree that finds their rivals, and the arrays that hold their cells."""

from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import helper
from dagmapview.layout.polygons.shapes import rectangle

CHORDS = 6  # stand for a curved side
_BUCKET = 8
_MARGIN = 0.01


class Diagram(NamedTuple):
    sites: Floats  # x, y and weight
    boundary: Floats  # convex
    outline: Floats  # inside the boundary and of any shape; if it has corners, only what it holds counts
    is_curved: bool  # weights are taken from distances, not from their squares
    order: Ints  # of the sites, with near ones together
    nodes: Floats  # a heap over `order`: bounding box and largest weight
    corners: Floats  # x, y, the site across the next edge (or less than 0), and how fast that edge moves area
    starts: Ints
    cells: Floats  # area and centroid
    scratch: Floats  # polygons; the first holds the cell that is being made
    stack: Ints


def diagram_for(polygon: Floats, positions: Floats, is_convex: bool, is_curved: bool = False) -> Diagram:
    """The positions must be distinct, and inside the polygon."""
    count, sides = len(positions), len(polygon)
    buckets = 1 if count <= 3 * _BUCKET else 1 << (count // _BUCKET).bit_length()
    most = (count + 8) * (2 * CHORDS if is_curved else 1) + 4 * sides
    diagram = Diagram(
        np.column_stack([positions, np.zeros(count)]),
        polygon if is_convex else rectangle(*polygon.min(axis=0) - _MARGIN, *polygon.max(axis=0) + _MARGIN),
        polygon[: 0 if is_convex else sides],
        is_curved,
        np.arange(count),
        np.empty((2 * buckets, 5)),
        np.empty((12 * count * (CHORDS if is_curved else 1) + 2 * sides + 32, 4)),
        np.zeros(count + 1, np.int64),
        np.empty((count, 3)),
        np.empty((4, most, 5)),
        np.empty(128, np.int64),
    )
    sort_sites(diagram)
    return diagram


def sort_sites(diagram: Diagram) -> None:
    """Halve the sites again and again, each time across their longer extent."""
    order, buckets = diagram.order, len(diagram.nodes) // 2
    for parts in (1 << level for level in range(buckets.bit_length() - 1)):
        firsts = np.arange(parts) * len(order) // parts
        part = np.repeat(np.arange(parts), np.diff(firsts, append=len(order)))
        positions = diagram.sites[order, :2]
        extents = np.maximum.reduceat(positions, firsts) - np.minimum.reduceat(positions, firsts)
        order[:] = order[np.lexsort((positions[np.arange(len(order)), extents.argmax(axis=1)[part]], part))]


@helper
def bucket(nodes: Floats, node: int, count: int) -> tuple[int, int]:
    """The part of `order` that a leaf of the heap holds."""
    buckets = len(nodes) // 2
    return (node - buckets) * count // buckets, (node - buckets + 1) * count // buckets


@helper
def fit_nodes(nodes: Floats, sites: Floats, order: Ints) -> None:
    for node in range(len(nodes) - 1, 0, -1):
        left = top = np.inf
        right = bottom = weight = -np.inf
        if 2 * node >= len(nodes):
            first, end = bucket(nodes, node, len(sites))
            for at in range(first, end):
                x, y = sites[order[at], 0], sites[order[at], 1]
                left, top, right, bottom = min(left, x), min(top, y), max(right, x), max(bottom, y)
                weight = max(weight, sites[order[at], 2])
        else:
            for below in range(2 * node, 2 * node + 2):
                left, top = min(left, nodes[below, 0]), min(top, nodes[below, 1])
                right, bottom = max(right, nodes[below, 2]), max(bottom, nodes[below, 3])
                weight = max(weight, nodes[below, 4])
        nodes[node, 0], nodes[node, 1], nodes[node, 2], nodes[node, 3] = left, top, right, bottom
        nodes[node, 4] = weight


@helper
def squared_distance(nodes: Floats, node: int, x: float, y: float) -> float:
    dx = max(nodes[node, 0] - x, x - nodes[node, 2], 0.0)
    dy = max(nodes[node, 1] - y, y - nodes[node, 3], 0.0)
    return float(dx * dx + dy * dy)


@helper
def push_children(nodes: Floats, node: int, x: float, y: float, stack: Ints, waiting: int) -> int:
    """The nearer on top: it cuts off most, so that the other can often be passed over."""
    nearer = 2 * node + (
        squared_distance(nodes, 2 * node + 1, x, y) < squared_distance(nodes, 2 * node, x, y)
    )
    stack[waiting], stack[waiting + 1] = nearer ^ 1, nearer
    return waiting + 2
