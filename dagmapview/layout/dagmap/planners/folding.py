"""Finds the parts of a DAG that open at one vertex and close at another, and folds each away.

If v dominates u, and u post-dominates all that lies between them, that part fills one rectangle, which is
also u's. A hidden head (the b-vertex) takes it over from v, and u becomes the head's SINK. Whatever must be
copied inside it then stops at u. With every vertex of several parents folded, what is left is the
decomposition tree of a two-terminal series-parallel graph.
"""

import heapq
from collections import Counter
from collections.abc import Collection

from dagmapview.base import progress
from dagmapview.layout.dagmap.plan import SINK, Draft


class Folded:
    """A draft, and the graph that is left of it.

    In that graph a sink is the one child that its part has become, and the inside of each part is a graph of
    its own below the head, without the sink.
    """

    def __init__(self, draft: Draft, order: list[int]) -> None:
        self.draft = draft
        self.rank: dict[int, float] = {node: i for i, node in enumerate(order)}
        self.down = {node: dict.fromkeys(draft.slots[node]) for node in order}
        self.up: dict[int, list[int]] = {node: [] for node in order}
        for node in order:
            for child in draft.slots[node]:
                self.up[child].append(node)
        self.entry: dict[int, int] = {}  # for a sink, the head that stands for it in its dominator's slots
        self._sink_of_head: dict[int, int] = {}
        self._slots: dict[int, dict[int, None]] = {}  # those that have changed
        self._place: dict[int, int] = {}  # a new node stands where the first of its slots did

    def shared(self) -> list[int]:
        """The vertices that still have several parents, from the top down."""
        return sorted(
            (node for node, parents in self.up.items() if len(parents) > 1), key=self.rank.__getitem__
        )

    def fold(self, locked: Collection[int]) -> None:
        """From the top down, so that inner parts are folded before those around them."""
        for sink in self.shared():
            progress.checkpoint()
            if sink not in locked and (found := self._part_above(sink, locked)):
                self._fold(sink, *found)

    def add_hub(self, parents: list[int], children: list[int]) -> int:
        """Put a hidden vertex between some parents and the children that all of them have."""
        hub = self._add(children, min(self.rank[child] for child in children) - 0.5)
        self.up[hub], self.down[hub] = list(parents), dict.fromkeys(children)
        for child in children:
            self.up[child] = [hub]
        for parent in parents:
            self._replace(parent, children, hub)
            for child in children:
                del self.down[parent][child]
            self.down[parent][hub] = None
        return hub

    def group(self, parent: int, slots: list[int]) -> int:
        """Move some slots of a node into a hidden node of their own."""
        node = self._add(slots, self.rank[parent] + 0.25)
        self.draft.sink[node] = self.exit_of(parent)
        self._replace(parent, slots, node)
        return node

    def exit_of(self, node: int) -> int:
        """The sink that the slots of a node end in."""
        return self._sink_of_head.get(node, self.draft.sink[node])

    def slots(self, node: int) -> list[int]:
        """As they stand now, in the file's order."""
        if node in self._slots:
            self.draft.slots[node] = sorted(self._slots.pop(node), key=self._place_of)
        return self.draft.slots[node]

    def finish(self) -> Draft:
        for node in list(self._slots):
            self.slots(node)
        return self.draft

    def _part_above(self, sink: int, locked: Collection[int]) -> tuple[int, list[int]] | None:
        """The immediate dominator and the vertices between, if all of those lead only to the sink.

        Climbing from the sink, lowest vertex first, tests dominance and post-dominance at once.
        """
        leading_in = Counter(self.up[sink])
        frontier = sorted((-self.rank[parent], parent) for parent in leading_in)
        inside = []
        while len(frontier) > 1:
            node = heapq.heappop(frontier)[1]
            if leading_in[node] < len(self.down[node]) or node in locked:
                return None
            inside.append(node)
            for parent in self.up[node]:
                if parent not in leading_in:
                    heapq.heappush(frontier, (-self.rank[parent], parent))
                leading_in[parent] += 1
        return frontier[0][1], inside

    def _fold(self, sink: int, dominator: int, inside: list[int]) -> None:
        draft = self.draft
        starts = [node for node in (*inside, sink) if node in self.down[dominator]]
        slots = sorted((self.entry.get(node, node) for node in starts), key=self._place_of)
        head = self._add(slots, self.rank[dominator] + 0.25)
        self._replace(dominator, slots, head)
        self.up[head], self.down[head] = [], dict.fromkeys(node for node in starts if node != sink)
        for node in starts:
            del self.down[dominator][node]
            self.up[node] = [head if parent == dominator else parent for parent in self.up[node]]
        for node in inside:
            self.down[node].pop(sink, None)
            draft.sink[node] = draft.sink[self.entry.get(node, node)] = sink
        self.up[sink], self.down[dominator][sink] = [dominator], None
        self.entry[sink], self._sink_of_head[head] = head, sink
        draft.head[sink], draft.joint[sink] = head, SINK

    def _add(self, slots: list[int], rank: float) -> int:
        node = self.draft.add(slots)
        self.rank[node], self._place[node] = rank, min(map(self._place_of, slots))
        return node

    def _replace(self, parent: int, old: list[int], new: int) -> None:
        if parent not in self._slots:
            self._slots[parent] = dict.fromkeys(self.draft.slots[parent])
        for slot in old:
            del self._slots[parent][slot]
        self._slots[parent][new] = None

    def _place_of(self, node: int) -> int:
        return self._place.get(node, node)
