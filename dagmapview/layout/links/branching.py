"""The shortest crossing-free spanning tree of any geometric graph, by branching on edges that cross."""

from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.layout.links.sight import crosses, lengths_of

_FORCED, _OPEN, _FORBIDDEN = range(3)
_NO_CROSSING, _DISCONNECTED = -1, -2


class Branched(NamedTuple):
    tree: Ints | None  # its edges
    is_certain: bool  # that there is no shorter tree, or none at all


def shortest_tree(points: Floats, edges: Ints, budget: int, known: Ints | None = None) -> Branched:
    """`edges` are sorted by length. `budget` counts the trees that are tried to beat the `known` one.

    The minimum spanning tree is a lower bound. If one of its edges is crossed, a solution either lacks that
    edge, or lacks all that cross it.
    """
    lengths, waiting = lengths_of(points, edges), [np.full(len(edges), _OPEN)]
    best, least = known, np.inf if known is None else lengths_of(points, known).sum()
    chosen = np.empty(len(points) - 1, np.int64)
    for _ in range(budget):
        if not waiting:
            break
        states = waiting.pop()
        crossed = _minimum_tree(points, edges, states, chosen)
        if crossed == _DISCONNECTED or (length := lengths[chosen].sum()) >= least:
            continue
        if crossed == _NO_CROSSING:
            best, least = edges[chosen], length
            continue
        without = states.copy()
        without[crossed] = _FORBIDDEN
        _force(points, edges, states, crossed)
        waiting += [without, states]
    return Branched(best, not waiting)


@stand_in(is_slow=True)
@kernel
def _minimum_tree(points: Floats, edges: Ints, states: Ints, chosen: Ints) -> int:
    """Kruskal's, with the forced edges. Gives the first of its edges that another crosses."""
    part, count = np.arange(len(points)), 0
    for state in (_FORCED, _OPEN):
        for edge in range(len(edges)):
            kept, joined = part[edges[edge, 0]], part[edges[edge, 1]]
            if states[edge] == state and kept != joined:
                for point in range(len(part)):
                    part[point] = kept if part[point] == joined else part[point]
                chosen[count], count = edge, count + 1
    if count < len(chosen):
        return _DISCONNECTED
    for at in range(count):
        for other in range(at + 1, count):
            first, second = chosen[at], chosen[other]
            if crosses(points, edges[first, 0], edges[first, 1], edges[second, 0], edges[second, 1]):
                return int(first)
    return _NO_CROSSING


@stand_in()
@kernel
def _force(points: Floats, edges: Ints, states: Ints, forced: int) -> None:
    states[forced] = _FORCED
    for edge in range(len(edges)):
        if crosses(points, edges[forced, 0], edges[forced, 1], edges[edge, 0], edges[edge, 1]):
            states[edge] = _FORBIDDEN
