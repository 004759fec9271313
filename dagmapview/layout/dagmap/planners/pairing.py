"""Chooses, among some siblings, which to place side by side so that they can share children.

A sibling has two sides. Each may *tie* it to another sibling, with children of both across their border,
or to the parent, with children that are also its siblings across its edge. Ties are taken greedily by
the regions that they save, and form chains.
"""

from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.kernel import helper

PARENT, FREE = -2, -1  # in place of a sibling
_MOST_HOLDERS = 6  # a child of more siblings proposes only the last few pairs of them
_LONG_SIDE = 1.5  # the shape that a tiling can be expected to give a chain


class Graph(NamedTuple):
    first: Ints
    child: Ints  # ascending for each vertex
    size: Floats  # about how many regions a copy of the vertex brings
    weight: Floats
    given: Floats  # the weight that it gives each parent
    is_locked: Flags  # it must not be in a chain


class Limits(NamedTuple):
    most_shared: int  # children across one border
    elongation: float  # refuse ties that make a region thinner than this; infinite to take all


class Ties(NamedTuple):
    """The result, and the scratch, of `choose_ties`. Rows go by position among the siblings."""

    partner: Ints  # two a sibling
    tie: Ints  # the number of the tie on each side
    far_end: Ints  # of the chain that a sibling is an end of
    is_absorbed: Flags  # it lies across another's edge, and has no place of its own
    tie_of_edge: Ints
    position: Ints  # of each vertex among the siblings, or FREE
    last_holder: Ints  # for each vertex, the latest edge to it from a sibling
    previous_holder: Ints  # for each such edge, the one before
    holder: Ints  # and the sibling that it comes from
    gain: Floats
    offers: Floats  # rows of (gain, sibling, other sibling or PARENT), as a heap with the largest first
    shared: Ints  # pairs of edges, one from each side of the tie that is being weighed

    @classmethod
    def for_graph(cls, graph: Graph) -> "Ties":
        vertices, edges, widest = len(graph.first) - 1, len(graph.child), int(np.diff(graph.first).max())
        return cls(
            partner=np.empty((widest, 2), np.int64),
            tie=np.empty((widest, 2), np.int64),
            far_end=np.empty(widest, np.int64),
            is_absorbed=np.empty(widest, np.bool_),
            tie_of_edge=np.empty(edges, np.int64),
            position=np.full(vertices, FREE),
            last_holder=np.full(vertices, FREE),
            previous_holder=np.empty(edges, np.int64),
            holder=np.empty(edges, np.int64),
            gain=np.zeros(widest),
            offers=np.empty((_MOST_HOLDERS * edges + widest, 3)),
            shared=np.empty((widest, 2), np.int64),
        )


@helper
def choose_ties(graph: Graph, siblings: Ints, is_stacked: bool, limits: Limits, ties: Ties) -> None:
    """`is_stacked` siblings already lie across a border, and each must go on doing so."""
    for i, sibling in enumerate(siblings):
        ties.partner[i, 0] = ties.partner[i, 1] = FREE
        ties.far_end[i], ties.is_absorbed[i], ties.position[sibling] = i, False, i
        for edge in range(graph.first[sibling], graph.first[sibling + 1]):
            ties.tie_of_edge[edge] = FREE
    is_careful = limits.elongation < np.inf
    offers, left, count = ties.offers, _make_offers(graph, siblings, ties), 0
    while left and not (is_careful and is_stacked):
        a, b, left = int(offers[0, 1]), int(offers[0, 2]), left - 1
        _replace_best(offers, left)
        if (
            not (_has_free_side(ties, a, is_careful) and _has_free_side(ties, b, is_careful))
            or ties.far_end[a] == b
        ):
            continue
        shared = _list_shared(graph, siblings, a, b, ties)
        # Only one region can lie across both the stack's border and a sibling's edge.
        most = 1 if is_stacked and b == PARENT else limits.most_shared
        if shared > most or is_careful:
            _largest_first(graph, ties, shared, graph.given if is_careful else graph.size)
            shared = min(shared, most)
        if is_careful:
            shared = _without_slivers(graph, siblings, a, b, ties, shared, limits.elongation)
        gain = 0.0
        for i in range(shared):
            gain += graph.size[graph.child[ties.shared[i, 0]]]
        if gain > 0 and left and gain < offers[0, 0] * (1 - 1e-9):
            _raise_offer(offers, left, gain, a, b)  # earlier ties have taken some of it, so it must wait
            left += 1
        elif gain > 0:
            _tie(graph, a, b, shared, count, ties)
            count += 1
    for sibling in siblings:
        ties.position[sibling] = FREE
        for edge in range(graph.first[sibling], graph.first[sibling + 1]):
            ties.last_holder[graph.child[edge]] = FREE


@helper
def _make_offers(graph: Graph, siblings: Ints, ties: Ties) -> int:
    offers, count = ties.offers, 0
    for a, sibling in enumerate(siblings):
        if graph.is_locked[sibling]:
            continue
        start, with_parent = count, 0.0
        for edge in range(graph.first[sibling], graph.first[sibling + 1]):
            child = graph.child[edge]
            with_parent += graph.size[child] * (ties.position[child] != FREE)
            other = ties.previous_holder[edge] = ties.last_holder[child]
            ties.last_holder[child], ties.holder[edge] = edge, a
            for _ in range(_MOST_HOLDERS):
                if other == FREE:
                    break
                if ties.gain[ties.holder[other]] == 0:
                    offers[count, 2] = ties.holder[other]
                    count += 1
                ties.gain[ties.holder[other]] += graph.size[child]
                other = ties.previous_holder[other]
        for i in range(start, count):
            b = int(offers[i, 2])
            _raise_offer(offers, i, ties.gain[b], a, b)
            ties.gain[b] = 0.0
        if with_parent:
            _raise_offer(offers, count, with_parent, a, PARENT)
            count += 1
    return count


@helper
def _raise_offer(heap: Floats, at: int, gain: float, a: int, b: int) -> None:
    """Add an offer at the heap's end. (numba's heapq takes seconds to compile.)"""
    while at and heap[(at - 1) // 2, 0] < gain:
        above = (at - 1) // 2
        heap[at, 0], heap[at, 1], heap[at, 2], at = heap[above, 0], heap[above, 1], heap[above, 2], above
    heap[at, 0], heap[at, 1], heap[at, 2] = gain, a, b


@helper
def _replace_best(heap: Floats, last: int) -> None:
    """Drop the best offer, by moving the last one down from its place."""
    at = 0
    while 2 * at + 1 < last:
        below = 2 * at + 1 + (2 * at + 2 < last and heap[2 * at + 2, 0] > heap[2 * at + 1, 0])
        if heap[below, 0] <= heap[last, 0]:
            break
        heap[at, 0], heap[at, 1], heap[at, 2], at = heap[below, 0], heap[below, 1], heap[below, 2], below
    heap[at, 0], heap[at, 1], heap[at, 2] = heap[last, 0], heap[last, 1], heap[last, 2]


@helper
def _has_free_side(ties: Ties, i: int, is_careful: bool) -> bool:
    """Being careful, a sibling takes one tie only: a second would make the first one's regions thinner."""
    return i == PARENT or (not ties.is_absorbed[i] and ties.partner[i, 0 if is_careful else 1] == FREE)


@helper
def _list_shared(graph: Graph, siblings: Ints, a: int, b: int, ties: Ties) -> int:
    count, other = 0, graph.first[siblings[max(b, 0)]]
    for edge in range(graph.first[siblings[a]], graph.first[siblings[a] + 1]):
        child = graph.child[edge]
        if b == PARENT:
            at, other = ties.position[child], edge
            is_shared = at != FREE and not ties.is_absorbed[at] and ties.partner[at, 0] == FREE
        else:
            while other < graph.first[siblings[b] + 1] - 1 and graph.child[other] < child:
                other += 1
            is_shared = graph.child[other] == child and ties.tie_of_edge[other] == FREE
        if is_shared and ties.tie_of_edge[edge] == FREE:
            ties.shared[count, 0], ties.shared[count, 1] = edge, other
            count += 1
    return count


@helper
def _largest_first(graph: Graph, ties: Ties, count: int, measure: Floats) -> None:
    """Order the first few shared children; no more than those are ever kept."""
    shared = ties.shared
    for i in range(min(count, 16)):
        for j in range(i + 1, count):
            if measure[graph.child[shared[j, 0]]] > measure[graph.child[shared[i, 0]]]:
                for side in range(2):
                    shared[i, side], shared[j, side] = shared[j, side], shared[i, side]


@helper
def _without_slivers(
    graph: Graph, siblings: Ints, a: int, b: int, ties: Ties, count: int, limit: float
) -> int:
    """The most shared children, largest first, that leave no region too thin in a chain of these two."""
    first = siblings[a]
    second = first if b == PARENT else siblings[b]
    kept, total, largest = 0, 0.0, graph.given[graph.child[ties.shared[0, 0]]] if count else 0.0
    for i in range(min(count, 16)):
        smallest = graph.given[graph.child[ties.shared[i, 0]]]
        total += smallest
        other, other_inside = (
            (total, 1.0) if b == PARENT else (graph.given[second], total / graph.weight[second])
        )
        # Lengths along the chain, whose breadth is 1.
        length = _LONG_SIDE * graph.given[first] / (graph.given[first] + other)
        other_length, inside = _LONG_SIDE - length, total / graph.weight[first]
        bridge = length * inside + other_length * other_inside
        if (
            min(length, _LONG_SIDE if b == PARENT else other_length) * limit >= 1
            and bridge * total <= limit * smallest
            and bridge * total * limit >= largest
            and _is_roomy(length * (1 - inside), limit)
            and _is_roomy(other_length * (1 - other_inside), limit)
        ):
            kept = i + 1
    return kept


@helper
def _is_roomy(rest: float, limit: float) -> bool:
    """Whether what a bridge leaves of a sibling is nothing, or enough for the other children."""
    return rest < 1e-9 or rest * limit * 1.5 >= 1


@helper
def _tie(graph: Graph, a: int, b: int, shared: int, number: int, ties: Ties) -> None:
    for i in range(shared):
        ties.tie_of_edge[ties.shared[i, 0]] = ties.tie_of_edge[ties.shared[i, 1]] = number
        if b == PARENT:
            ties.is_absorbed[ties.position[graph.child[ties.shared[i, 0]]]] = True
    for one, other in ((a, b), (b, a)):
        if one != PARENT:
            side = 0 if ties.partner[one, 0] == FREE else 1
            ties.partner[one, side], ties.tie[one, side] = other, number
    if b != PARENT:
        end_a, end_b = ties.far_end[a], ties.far_end[b]
        ties.far_end[end_a], ties.far_end[end_b] = end_b, end_a
