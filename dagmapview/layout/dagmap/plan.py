"""A plan says which copies of terms there are and how they fit together, without listing them.

It is a DAG of nodes. A node is a term, or a hidden box that only groups others, and it divides its
rectangle among its slots. Reaching a node through a slot makes a new copy of it, unless the node is a
*member* of some *head* above: then all that reach it from one copy of the head join into one region.
The planners see to it that those parts form a rectangle.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise
from weakref import WeakKeyDictionary

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints, grouped
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.traversal import reachable, topological_order

HIDDEN = NONE = -1

# How a node is cut: by the user's tiling; or into slices along its longer side, as the cut that made
# it, across that cut, side by side, or one above the other.
TILED, LENGTHWISE, SAME, CROSSWISE, SIDEWAYS, STACKED = range(6)

# How a member's parts meet, and which kind of member a node lies on the way to.
BRIDGE = 1  # two parts, across the border of two neighbours in a chain of siblings
SPAN = 2  # any number, side by side in a one-dimensional block
SINK = 3  # all that is in its head ends in it, so it has the head's rectangle

COLUMNS = {"term": HIDDEN, "cut": TILED, "head": NONE, "joint": 0, "feeds": 0, "sink": NONE}  # and defaults


@dataclass(frozen=True, eq=False)
class Plan:
    top: int
    first: Ints  # a node's slots lie from first[node] to first[node + 1]
    child: Ints
    term: Ints
    cut: Ints
    head: Ints
    joint: Ints
    feeds: Ints  # BRIDGE or SPAN for a node between such a member and its head
    sink: Ints  # the nearest SINK that all of the node ends in

    def __len__(self) -> int:
        return len(self.term)

    @cached_property
    def owner(self) -> Ints:
        """The node that each slot belongs to."""
        return np.repeat(np.arange(len(self)), np.diff(self.first))

    @cached_property
    def order(self) -> Ints:
        """The nodes that the top leads to, parents first."""
        order = topological_order(self.first, self.child)[0]
        return order[self.is_used[order]]

    @cached_property
    def is_used(self) -> Flags:
        return reachable(self.first, self.child, np.array([self.top]))

    @cached_property
    def members(self) -> tuple[Ints, Ints]:
        """Where each head's members start, and the members, parents first."""
        members = self.order[self.head[self.order] != NONE]
        return grouped(self.head[members], members, len(self))

    @cached_property
    def spawns(self) -> tuple[Ints, Ints]:
        """Edges from a node to those that get a new copy with each copy of it: slots, then members.

        A path of these from the top is a *route*, and each region has exactly one.
        """
        slots, members = self.spawning_slots, self.members[1]
        return np.append(self.owner[slots], self.head[members]), np.append(self.child[slots], members)

    @cached_property
    def spawning_slots(self) -> Ints:
        return np.flatnonzero(self.is_used[self.owner] & (self.head[self.child] == NONE))

    def holding(self, nodes: Ints) -> Flags:
        """These nodes, and all on the routes to them."""
        return reachable(*self._spawners, nodes)

    @cached_property
    def _spawners(self) -> tuple[Ints, Ints]:
        above, below = self.spawns
        return grouped(below, above, len(self))

    @cached_property
    def first_parent(self) -> Ints:
        parent = np.full(len(self), NONE)
        slots = np.flatnonzero(self.is_used[self.owner])[::-1]
        parent[self.child[slots]] = self.owner[slots]
        return parent

    def slots_of(self, node: int) -> Ints:
        return self.child[self.first[node] : self.first[node + 1]]

    def copy_counts(self, wanted: Flags) -> dict[int, int]:
        """How many copies each wanted node has. Exact, however large."""
        return {node: count for node, count in self._counts() if wanted[node]}

    def copied_terms(self, groups: Sequence[Sequence[int]]) -> dict[int, int]:
        """The terms in these groups that have more than one copy, and how many."""
        copies: Counter[int] = Counter()
        for node, count in self.copy_counts(np.isin(self.term, list(chain(*groups)))).items():
            copies[int(self.term[node])] += count
        return {term: count for term, count in copies.items() if count > 1}

    @property
    def region_count(self) -> int:
        """An added root and own leaves are counted too."""
        return self.regions_of(int(self.term.max()) + 1)

    def regions_of(self, terms: int) -> int:
        """How many regions the first so many terms have. Exact, however large."""
        if terms not in self._region_counts:
            is_region = (self.term != HIDDEN) & (self.term < terms)
            total = int(self._copies.clip(0, 2**53)[is_region].sum())
            if total >= 2**53:  # below that, floats have counted exactly
                total = sum(count for node, count in self._counts() if is_region[node])
            self._region_counts[terms] = total
        return self._region_counts[terms]

    def copies_of_terms(self, terms: int) -> Floats:
        is_region = self.term != HIDDEN
        return np.bincount(self.term[is_region], self._copies[is_region], terms).astype(float)

    @cached_property
    def _region_counts(self) -> dict[int, int]:
        return {}

    @cached_property
    def _copies(self) -> Floats:
        copies = np.zeros(len(self))
        copies[self.top] = 1
        _count_copies(self.order, self.first, self.child, self.head, copies)
        return copies

    def _counts(self) -> Iterator[tuple[int, int]]:
        first, spawned = (column.tolist() for column in grouped(*self.spawns, len(self)))
        copies = {self.top: 1}
        for node in self.order.tolist():
            count = copies.pop(node)  # the numbers can be huge, so keep few of them
            yield node, count
            for other in spawned[first[node] : first[node + 1]]:
                copies[other] = copies.get(other, 0) + count

    def extents(self, share: Floats) -> Floats:
        """The part of its head that each member takes, given each slot's part of its node."""
        flow = np.zeros(len(self))
        if len(self.members[1]):
            opens_row = np.zeros(len(self), np.bool_)
            opens_row[self.head[(self.joint == BRIDGE) | (self.joint == SPAN)]] = True
            _flow(
                self.order, self.first, self.child, share, self.head, self.joint, self.feeds, opens_row, flow
            )
        return np.where(self.joint == SINK, 1.0, flow)


@stand_in(lambda order, *_: len(order) <= 300_000, only_indexes=True)
@kernel
def _count_copies(order: Ints, first: Ints, child: Ints, head: Ints, copies: Floats) -> None:
    for node in order:
        if head[node] != NONE:
            copies[node] = copies[head[node]]
        for slot in range(first[node], first[node + 1]):
            copies[child[slot]] += copies[node]


@stand_in(lambda order, *_: len(order) <= 300_000, only_indexes=True)
@kernel
def _flow(
    order: Ints,
    first: Ints,
    child: Ints,
    share: Floats,
    head: Ints,
    joint: Ints,
    feeds: Ints,
    opens_row: Flags,
    flow: Floats,
) -> None:
    for node in order:
        if joint[node] == SINK:
            flow[node] = flow[head[node]]
        if opens_row[node] or feeds[node]:
            for slot in range(first[node], first[node + 1]):
                flow[child[slot]] += share[slot] * (1.0 if opens_row[node] else flow[node])


def plain_plan(top: int, first: Ints, child: Ints, term: Ints) -> Plan:
    """Every slot makes a new copy, so the graph unfolds to a tree."""
    columns = {name: np.full(len(term), default) for name, default in COLUMNS.items()}
    return Plan(top, first, child, **columns | {"term": term})


_tree_plans: "WeakKeyDictionary[Dag, Plan]" = WeakKeyDictionary()


def tree_plan(dag: Dag) -> Plan:
    """Kept as long as the DAG is, with all that it has counted."""
    if dag not in _tree_plans:
        _tree_plans[dag] = plain_plan(dag.top, dag.first_child, dag.child, np.arange(dag.added_root + 1))
    return _tree_plans[dag]


@dataclass
class Draft:
    """A plan as lists, for the planners that are written in Python."""

    top: int
    slots: list[list[int]]
    term: list[int] = field(default_factory=list)
    cut: list[int] = field(default_factory=list)
    head: list[int] = field(default_factory=list)
    joint: list[int] = field(default_factory=list)
    feeds: list[int] = field(default_factory=list)
    sink: list[int] = field(default_factory=list)

    @classmethod
    def of(cls, plan: Plan) -> "Draft":
        child = plan.child.tolist()
        slots = [child[start:end] for start, end in pairwise(plan.first.tolist())]
        return cls(plan.top, slots, **{name: getattr(plan, name).tolist() for name in COLUMNS})

    def add(self, slots: list[int], **columns: int) -> int:
        self.slots.append(slots)
        for name, value in (COLUMNS | columns).items():
            getattr(self, name).append(value)
        return len(self.slots) - 1

    def finish(self) -> Plan:
        first = np.cumsum([0, *map(len, self.slots)], dtype=np.int64)
        child = np.fromiter(chain.from_iterable(self.slots), np.int64, first[-1])
        return Plan(
            self.top, first, child, **{name: np.array(getattr(self, name), np.int64) for name in COLUMNS}
        )
