"""Chooses the few edges to set aside so that a graph has no cycle."""

import heapq

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Ints, group_starts
from dagmapview.base.kernel import kernel, stand_in

# About two seconds. A tangle that needs more loses some edges that could have stayed.
_MOST_STEPS = 400_000_000


def edges_to_set_aside(parent: Ints, child: Ints, rank: Ints) -> Flags:
    """Each edge chosen would close a cycle of edges that stay and rank no worse (lower is better).

    The edges are sorted by parent.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    progress.report("Breaking cycles")
    size = int(max(parent.max(), child.max())) + 1
    graph = coo_array((np.ones(len(parent)), (parent, child)), shape=(size, size))
    component = connected_components(graph, connection="strong")[1]
    aside: Flags = parent == child
    suspects = np.flatnonzero((component[parent] == component[child]) & ~aside)
    if len(suspects):
        vertices, ends = np.unique(np.stack([parent[suspects], child[suspects]]), return_inverse=True)
        tail, head = ends.reshape(2, -1)
        order = _greedy_order(tail, head, len(vertices))
        position = np.argsort(order)
        turns = np.lexsort((position[tail] > position[head], rank[suspects]))
        kept = np.zeros(len(suspects), np.bool_)
        _keep_acyclic(group_starts(tail, len(vertices)), tail, head, turns, order, position, kept)
        aside[suspects[~kept]] = True
    return aside


def _greedy_order(tails: Ints, heads: Ints, size: int) -> Ints:
    """An order in which few edges point backwards, by the heuristic of Eades, Lin and Smyth."""
    after: list[set[int]] = [set() for _ in range(size)]
    before: list[set[int]] = [set() for _ in range(size)]
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        after[tail].add(head)
        before[head].add(tail)

    def urgency(vertex: int) -> tuple[int, int]:
        is_end = not (after[vertex] and before[vertex])
        return -size if is_end else len(before[vertex]) - len(after[vertex]), vertex

    heap = sorted(map(urgency, range(size)))
    front: list[int] = []
    back: list[int] = []
    placed = [False] * size
    while heap:
        entry = heapq.heappop(heap)
        vertex = entry[1]
        if placed[vertex] or entry != urgency(vertex):
            continue
        progress.checkpoint()
        placed[vertex] = True
        (front if after[vertex] else back).append(vertex)
        for other in after[vertex] | before[vertex]:
            after[other].discard(vertex)
            before[other].discard(vertex)
            heapq.heappush(heap, urgency(other))
    return np.array(front + back[::-1], np.int64)


@stand_in(lambda _, edges, *more: len(edges) <= 3000, only_indexes=True)
@kernel
def _keep_acyclic(
    first: Ints, tail: Ints, head: Ints, turns: Ints, order: Ints, position: Ints, kept: Flags
) -> None:
    """Keep each edge in turn unless it closes a cycle, mending a topological order as it goes."""
    seen = np.full(len(order), -1)
    found = np.empty(len(order), np.int64)
    steps = 0
    for edge in turns:
        low, high = position[head[edge]], position[tail[edge]]
        if low > high:
            kept[edge] = True
            continue
        if steps > _MOST_STEPS:
            continue
        # Only vertices that lie between the edge's ends can lead from its head to its tail.
        found[0], seen[head[edge]] = head[edge], edge
        done, count = 0, 1
        while done < count and seen[tail[edge]] != edge:
            for onward in range(first[found[done]], first[found[done] + 1]):
                other = head[onward]
                steps += 1
                if kept[onward] and seen[other] != edge and position[other] <= high:
                    seen[other], found[count] = edge, other
                    count += 1
            done += 1
        if seen[tail[edge]] == edge:
            continue
        kept[edge] = True
        moved = 0
        for at in range(low, high + 1):
            if seen[order[at]] == edge:
                found[moved] = order[at]
                moved += 1
            else:
                order[at - moved] = order[at]
        for i in range(moved):
            order[high + 1 - moved + i] = found[i]
        for at in range(low, high + 1):
            position[order[at]] = at
        steps += high - low
