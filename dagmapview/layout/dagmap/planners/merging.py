"""`merge`: at every level, siblings that share children form chains, and the children bridge them.

What a chain leaves of a term's children is again a set of siblings. Each distinct set is planned once,
so the plan stays near the size of the DAG, and is unfolded as lazily as the tree is.
"""

from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Ints
from dagmapview.base.kernel import helper, is_at_hand, kernel, stand_in
from dagmapview.layout.dagmap.plan import (
    BRIDGE,
    CROSSWISE,
    HIDDEN,
    LENGTHWISE,
    NONE,
    SAME,
    SIDEWAYS,
    TILED,
    Plan,
)
from dagmapview.layout.dagmap.planners.pairing import FREE, PARENT, Graph, Limits, Ties, choose_ties
from dagmapview.model.graph.weights import Weights, sum_upwards

# Dense graphs can have exponentially many sets. Past this many entries for each edge, the deepest
# sets are left unmerged.
_POOL_FOR_EACH_EDGE = 6
_MOST_ELONGATION = 4.0
_NODES, _SLOTS, _POOL, _QUEUED = range(4)
_NODE = np.dtype(
    [
        (name, np.int64)
        for name in (
            "term",
            "cut",
            "head",
            "feeds",
            "first_slot",
            "slot_count",
            "set_start",
            "set_end",
            "hash",
        )
    ]
    + [("is_queued", np.bool_)],
    align=True,
)


class _Work(NamedTuple):
    nodes: np.ndarray  # the graph's vertices come first
    slots: Ints
    pool: Ints  # the sets of siblings, one after another
    table: Ints  # of the sets' nodes, by hash; 0 for none
    queue: Ints
    used: Ints
    rows: tuple[Ints, ...]  # scratch for the slots of a set, a chain and a sibling


def is_merging_at_hand() -> bool:
    """Not on a first start, while it is being compiled."""
    return is_at_hand(_plan_all)


def merged_plan(
    tree: Plan, weights: Weights, starts: Ints, is_locked: Flags, is_careful: bool, is_flat: bool
) -> Plan:
    """Merge in the graph of a plain plan, from the vertices `starts` down.

    `is_careful` takes only merges that make no slivers, and `is_flat` only those that run sideways.
    """
    progress.report("Finding what can be shared")
    size, edges = len(tree), len(tree.child)
    with np.errstate(all="ignore"):
        leaves = sum_upwards(tree.order, tree.first, tree.child, np.ones(size)).total.clip(1, 1e200)
        graph = Graph(
            tree.first, tree.child, leaves, weights.total, weights.total / weights.divisor, is_locked
        )
    limits = Limits(1 if is_flat else edges, _MOST_ELONGATION if is_careful and not is_flat else np.inf)
    room = _POOL_FOR_EACH_EDGE * edges + 200_000
    work = _Work(
        nodes=np.zeros(size + 4 * room, _NODE),
        slots=np.empty(6 * room, np.int64),
        pool=np.empty(room, np.int64),
        table=np.zeros(1 << room.bit_length(), np.int64),
        queue=np.empty(size + room, np.int64),
        used=np.array([size, 0, edges, 0]),
        rows=tuple(np.empty((3, int(np.diff(tree.first).max()) + 3), np.int64)),
    )
    vertices = work.nodes[:size]
    vertices["term"], vertices["head"] = tree.term, NONE
    vertices["set_start"] = tree.first[:-1]
    vertices["set_end"] = tree.first[1:]
    work.pool[:edges] = tree.child
    _plan_all(graph, starts, limits, SIDEWAYS if is_flat else LENGTHWISE, Ties.for_graph(graph), work)

    nodes = work.nodes[: work.used[_NODES]]
    first = np.append(0, np.cumsum(nodes["slot_count"]))
    child = work.slots[
        np.repeat(nodes["first_slot"] - first[:-1], nodes["slot_count"]) + np.arange(first[-1])
    ]
    term, cut, head, feeds = (nodes[name].copy() for name in ("term", "cut", "head", "feeds"))
    return Plan(
        tree.top, first, child, term, cut, head, (head != NONE) * BRIDGE, feeds, np.full(len(nodes), NONE)
    )


@stand_in(lambda graph, *_: len(graph.child) <= 250_000, only_indexes=True)
@kernel
def _plan_all(graph: Graph, starts: Ints, limits: Limits, chain_cut: int, ties: Ties, work: _Work) -> None:
    for start in starts:
        _wanted(work, start)
    done = 0
    while done < work.used[_QUEUED]:
        at = work.queue[done]
        done += 1
        node = work.nodes[at]
        siblings = work.pool[node.set_start : node.set_end]
        grandchildren = 0
        for sibling in siblings:
            grandchildren += graph.first[sibling + 1] - graph.first[sibling]
        may_merge = len(siblings) > 1 and 0 < grandchildren < len(work.pool) - work.used[_POOL]
        if may_merge:
            choose_ties(graph, siblings, node.cut == CROSSWISE, limits, ties)
        count, row = 0, work.rows[0]
        for i, sibling in enumerate(siblings):
            if not may_merge or not (ties.is_absorbed[i] or ties.partner[i, 0] != FREE):
                row[count] = _wanted(work, sibling)
            elif (
                not ties.is_absorbed[i]
                and min(ties.partner[i, 0], ties.partner[i, 1]) < 0
                and i <= ties.far_end[i]
            ):
                row[count] = _add_chain(
                    graph, siblings, i, SAME if node.cut == CROSSWISE else chain_cut, ties, work
                )
            else:
                continue
            count += 1
        _set_slots(work, at, row[:count])


@helper
def _add_chain(graph: Graph, siblings: Ints, i: int, cut: int, ties: Ties, work: _Work) -> int:
    """The head of the chain that starts with sibling `i`."""
    head, row, own = _add_node(work, HIDDEN, cut, NONE, 0), work.rows[1], work.rows[2]
    back = 1 if ties.partner[i, 1] < 0 else 0
    count, bridge = 0, NONE
    if ties.partner[i, back] == PARENT:
        bridge = row[0] = _add_bridge(graph, siblings[i], ties.tie[i, back], head, ties, work)
        count = 1
    while True:
        sibling, ahead, owned = siblings[i], ties.partner[i, 1 - back], 0
        rest = _set_of(graph, sibling, FREE, TILED, ties, work)
        onward = (
            NONE if ahead == FREE else _add_bridge(graph, sibling, ties.tie[i, 1 - back], head, ties, work)
        )
        for slot in (bridge, rest, onward):
            if slot != NONE:
                own[owned] = slot
                owned += 1
        row[count] = _add_node(work, work.nodes[sibling].term, SAME, NONE, BRIDGE)
        _set_slots(work, row[count], own[:owned])
        count += 1
        if ahead == PARENT:
            row[count] = onward
            count += 1
        if ahead < 0:
            _set_slots(work, head, row[:count])
            return head
        back, i, bridge = 0 if ties.partner[ahead, 0] == i else 1, ahead, onward


@helper
def _add_bridge(graph: Graph, sibling: int, tie: int, head: int, ties: Ties, work: _Work) -> int:
    bridge = _add_node(work, HIDDEN, SAME, head, 0)
    shared = _set_of(graph, sibling, tie, CROSSWISE, ties, work)
    work.nodes[bridge].first_slot, work.nodes[bridge].slot_count = work.used[_SLOTS], 1
    work.slots[work.used[_SLOTS]] = shared
    work.used[_SLOTS] += 1
    return bridge


@helper
def _set_of(graph: Graph, sibling: int, tie: int, cut: int, ties: Ties, work: _Work) -> int:
    """The node for those children of a sibling that belong to a tie, or to none."""
    start = end = work.used[_POOL]
    mixed = np.uint64(cut + 1)
    for edge in range(graph.first[sibling], graph.first[sibling + 1]):
        if ties.tie_of_edge[edge] == tie:
            work.pool[end] = graph.child[edge]
            mixed = (mixed ^ mixed >> np.uint64(31) ^ np.uint64(graph.child[edge] << 3)) * np.uint64(
                0x9E3779B97F4A7C15
            )
            end += 1
    if end - start < 2:
        return NONE if end == start else _wanted(work, work.pool[start])
    key = np.int64(mixed >> np.uint64(1))
    place = key >> 20 & len(work.table) - 1
    while work.table[place]:
        at = work.table[place]
        known = work.nodes[at]
        is_same = known.hash == key and known.cut == cut and known.set_end - known.set_start == end - start
        for i in range(end - start if is_same else 0):
            is_same &= work.pool[known.set_start + i] == work.pool[start + i]
        if is_same:
            return int(at)
        place = place + 1 & len(work.table) - 1
    at = work.table[place] = _add_node(work, HIDDEN, cut, NONE, 0)
    work.nodes[at].set_start, work.nodes[at].set_end, work.nodes[at].hash = start, end, key
    work.used[_POOL] = end
    return _wanted(work, at)


@helper
def _add_node(work: _Work, term: int, cut: int, head: int, feeds: int) -> int:
    node = work.nodes[work.used[_NODES]]
    node.term, node.cut, node.head, node.feeds = term, cut, head, feeds
    work.used[_NODES] += 1
    return int(work.used[_NODES] - 1)


@helper
def _set_slots(work: _Work, at: int, slots: Ints) -> None:
    work.nodes[at].first_slot, work.nodes[at].slot_count = work.used[_SLOTS], len(slots)
    for slot in slots:
        work.slots[work.used[_SLOTS]] = slot
        work.used[_SLOTS] += 1


@helper
def _wanted(work: _Work, at: int) -> int:
    """Queue a vertex or a set to be planned, once."""
    if not work.nodes[at].is_queued:
        work.nodes[at].is_queued, work.queue[work.used[_QUEUED]] = True, at
        work.used[_QUEUED] += 1
    return at
