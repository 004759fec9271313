"""Walks over a graph whose vertex v has the neighbours `neighbours[first[v]:first[v + 1]]`."""

import numpy as np

from dagmapview.base.arrays import Flags, Ints, group_starts, members_of
from dagmapview.base.kernel import is_compiler_loaded, kernel, stand_in

_MANY_EDGES, _FEW_LEVELS = 10_000, 40


def reachable(first: Ints, neighbours: Ints, starts: Ints) -> Flags:
    """The distinct vertices `starts`, and all that they lead to."""
    return distances(first, neighbours, starts) >= 0


def distances(first: Ints, neighbours: Ints, starts: Ints) -> Ints:
    """Edges on the shortest path from one of the `starts` to each vertex, or -1."""
    waiting = np.ones(len(first) - 1, np.int64)
    waiting[starts] = 0
    return _visit(first, neighbours, waiting)[1]


def topological_order(first: Ints, children: Ints) -> tuple[Ints, Ints]:
    """The vertices, parents first, and the longest path to each. Those behind a cycle are missing."""
    return _visit(first, children, np.bincount(children, minlength=len(first) - 1).astype(np.int64))


def inner_levels(parent: Ints, child: Ints, size: int) -> Ints:
    """The longest path to each vertex that has children; -1 behind a cycle. Edges are sorted by parent.

    Most edges lead to a leaf, and are passed over.
    """
    is_inner = np.bincount(parent, minlength=size)[child] > 0
    return topological_order(group_starts(parent[is_inner], size), child[is_inner])[1]


def _visit(first: Ints, neighbours: Ints, waiting: Ints) -> tuple[Ints, Ints]:
    starts = np.flatnonzero(waiting == 0)
    order = np.empty(len(waiting), np.int64)
    order[: len(starts)] = starts
    level = np.full(len(waiting), -1, np.int64)
    level[starts] = 0
    head, count = 0, len(starts)
    if len(neighbours) > _MANY_EDGES and not is_compiler_loaded():
        while head < count and level[order[head]] < _FEW_LEVELS:
            reached = _next_level(first, neighbours, waiting, order[head:count])
            order[count : count + len(reached)], level[reached] = reached, level[order[head]] + 1
            head, count = count, count + len(reached)
    if head < count:
        count = _breadth_first(first, neighbours, waiting, order, head, count, level)
    return order[:count], level


def _next_level(first: Ints, neighbours: Ints, waiting: Ints, vertices: Ints) -> Ints:
    """What `_breadth_first` would queue for these, in the same order, but at numpy's speed."""
    others = members_of(first, neighbours, vertices)[1]
    by_vertex = np.argsort(others, kind="stable")
    times = np.empty_like(others)
    times[by_vertex] = np.arange(len(others)) + 1 - group_starts(others, len(waiting))[others[by_vertex]]
    reached: Ints = others[times == waiting[others]]
    waiting -= np.bincount(others, minlength=len(waiting))
    return reached


@stand_in(lambda _, edges, *more: len(edges) <= 500_000, only_indexes=True, is_quick=True)
@kernel
def _breadth_first(
    first: Ints, neighbours: Ints, waiting: Ints, queue: Ints, head: int, count: int, level: Ints
) -> int:
    """Queue each vertex once it has been reached `waiting` times."""
    while head < count:
        vertex = queue[head]
        head += 1
        for edge in range(first[vertex], first[vertex + 1]):
            other = neighbours[edge]
            waiting[other] -= 1
            if waiting[other] == 0:
                level[other] = level[vertex] + 1
                queue[count] = other
                count += 1
    return count
