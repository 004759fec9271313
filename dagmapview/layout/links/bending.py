"""A tree whose links take the shortest ways around the obstacles, and bend only at their corners.

A link that meets a corner where another bends joins it there, so that no two run side by side.
"""

import heapq
from itertools import pairwise

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Flags, Floats, Ints
from dagmapview.base.kernel import helper, kernel, stand_in
from dagmapview.layout.links.sight import blocker, bounds_of, crosses, lengths_of, turn

_ALL_PAIRS = 12  # points; more are paired by their Delaunay triangulation
_MOST_VISITS = 600  # of one search for a way


def bent_tree(points: Floats, obstacles: Floats, room: Box) -> Floats:
    """Its segments, by Kruskal's method. A way is sought only when it could be the next shortest.

    A point that obstacles enclose is left out.
    """
    nodes, bounds = np.vstack([points, obstacles.reshape(-1, 2)]), bounds_of(obstacles)
    is_usable = np.asarray(((nodes >= room[:2]) & (nodes <= room[2:])).all(axis=1))
    _drop_covered(nodes, bounds, is_usable)
    pairs = _pairs(points)
    waiting = sorted(zip(lengths_of(points, pairs).tolist(), pairs.tolist(), strict=True))
    part, links, count = np.arange(len(nodes)), np.empty((len(nodes), 2), np.int64), 0
    before, parts = np.empty(len(nodes), np.int64), len(points)
    while waiting and parts > 1:
        least, (start, goal) = heapq.heappop(waiting)
        if part[start] == part[goal]:
            continue
        length = _find_way(nodes, bounds, is_usable, links[:count], start, goal, before)
        if length > least * (1 + 1e-9):
            if length < np.inf:
                heapq.heappush(waiting, (length, [start, goal]))
            continue
        way = [goal]
        while way[-1] != start:
            way.append(int(before[way[-1]]))
        # From one point, or corner of the tree, to the next.
        stops = [at for at, node in enumerate(way) if node < len(points) or part[node] != node]
        for first, last in pairwise(stops):
            kept, joined = part[way[first]], part[way[last]]
            if kept != joined:
                part[part == joined] = part[way[first:last]] = kept
                links[count : count + last - first] = list(pairwise(way[first : last + 1]))
                count, parts = count + last - first, parts - 1
    return nodes[links[:count]]


def _pairs(points: Floats) -> Ints:
    if len(points) <= _ALL_PAIRS:
        return np.column_stack(np.triu_indices(len(points), 1))
    from scipy.spatial import Delaunay

    first, neighbours = Delaunay(points, qhull_options="QJ").vertex_neighbor_vertices
    pairs = np.column_stack([np.repeat(np.arange(len(points)), np.diff(first)), neighbours])
    return pairs[pairs[:, 0] < pairs[:, 1]]


@stand_in(lambda _, bounds, *more: len(bounds) <= 1000)
@kernel
def _drop_covered(nodes: Floats, bounds: Boxes, is_usable: Flags) -> None:
    """Corners that lie inside another obstacle."""
    corners = len(nodes) - 4 * len(bounds)
    for node in range(corners, len(nodes)):
        x, y = nodes[node, 0], nodes[node, 1]
        for at in range(len(bounds)):
            if bounds[at, 1] < y < bounds[at, 3] and bounds[at, 0] < x < bounds[at, 2]:
                first, signs = corners + 4 * at, 0
                for side in range(4):
                    signs += int(np.sign(turn(nodes, first + side, first + (side + 1) % 4, node)))
                is_usable[node] &= abs(signs) < 4


@stand_in(is_slow=True)
@kernel
def _find_way(
    nodes: Floats, bounds: Boxes, is_usable: Flags, links: Ints, start: int, goal: int, before: Ints
) -> float:
    """A*, which from each node looks at the goal, and then at the ends of whatever is in the way."""
    distance, estimate = np.full(len(nodes), np.inf), np.empty(len(nodes))
    seen_from, targets, frontier = np.full(len(nodes), -1), np.empty_like(before), np.empty_like(before)
    is_done = np.zeros(len(nodes), np.bool_)
    distance[start], estimate[start], frontier[0], frontier_size = 0.0, 0.0, start, 1
    for _ in range(_MOST_VISITS):
        if not frontier_size:
            break
        best = 0
        for at in range(frontier_size):
            best = at if estimate[frontier[at]] < estimate[frontier[best]] else best
        node, frontier_size = frontier[best], frontier_size - 1
        frontier[best], is_done[node] = frontier[frontier_size], True
        if node == goal:
            return float(distance[goal])
        targets[0], count, seen_from[goal], seen_from[node] = goal, 1, node, node
        while count:
            count -= 1
            target = targets[count]
            ends = _in_the_way(nodes, bounds, links, node, target)
            for end in ends:
                if end >= 0 and seen_from[end] != node:
                    targets[count], count, seen_from[end] = end, count + 1, node
            length = distance[node] + _apart(nodes, node, target)
            if ends[0] < 0 and is_usable[target] and not is_done[target] and length < distance[target]:
                if distance[target] == np.inf:
                    frontier[frontier_size], frontier_size = target, frontier_size + 1
                distance[target], before[target] = length, node
                estimate[target] = length + _apart(nodes, target, goal)
    return np.inf


@helper
def _in_the_way(nodes: Floats, bounds: Boxes, links: Ints, a: int, b: int) -> tuple[int, int, int, int]:
    """The corners of an obstacle, or the ends of a link; -1 for none."""
    first = blocker(nodes, bounds, a, b)
    if first >= 0:
        return first, first + 1, first + 2, first + 3
    for link in range(len(links)):
        if crosses(nodes, a, b, links[link, 0], links[link, 1]):
            return links[link, 0], links[link, 1], -1, -1
    return -1, -1, -1, -1


@helper
def _apart(nodes: Floats, a: int, b: int) -> float:
    return float(np.sqrt((nodes[a, 0] - nodes[b, 0]) ** 2 + (nodes[a, 1] - nodes[b, 1]) ** 2))
