"""The unfolded DAG as a binary tree that grows where it is looked at, and that can be cut and joined."""

from collections.abc import Iterator
from typing import NamedTuple

from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.polygons.region import halves, heaviest_first


class Graph(NamedTuple):
    first: Ints
    child: Ints
    share: Floats


class Copy:
    """One place of a term."""

    __slots__ = "depth", "parent", "place", "term"

    def __init__(self, term: int, parent: "Copy | None" = None, place: int = 0) -> None:
        self.term, self.parent, self.place = term, parent, place  # among its parent's children
        self.depth: int = parent.depth + 1 if parent else 0

    def above(self, depth: int) -> "Copy":
        copy = self
        while copy.parent and copy.depth > depth:
            copy = copy.parent
        return copy

    def common(self, other: "Copy") -> "Copy":
        a, b = self.above(other.depth), other.above(self.depth)
        while a is not b and a.parent and b.parent:
            a, b = a.parent, b.parent
        return a


class Node:
    """`home` is a copy that holds all of it. Until opened, it is all of that, or some of its children."""

    __slots__ = "_graph", "_pair", "_some", "home", "parent", "weight"

    def __init__(self, graph: Graph, weight: float, home: Copy) -> None:
        self._graph, self.weight, self.home = graph, weight, home
        self.parent: Node | None = None
        self._pair: list[Node] | None = None
        self._some: tuple[list[float], list[int]] | None = None

    @property
    def pair(self) -> "list[Node]":
        """Its two children, or none for a leaf."""
        if self._pair is None:
            self._adopt(self._opened())
        return self._pair or []

    @property
    def heavier(self) -> "Node":
        return max(self.pair, key=lambda node: node.weight)

    @property
    def root(self) -> "Node":
        return list(self.upwards())[-1]

    def upwards(self) -> "Iterator[Node]":
        node: Node | None = self
        while node:
            yield node
            node = node.parent

    def detach(self) -> "Node | None":
        """Take it out of its tree. Its sibling takes their parent's place, and is returned."""
        if (parent := self.parent) is None:
            return None
        sibling = next(node for node in parent.pair if node is not self)
        self.parent, sibling.parent = None, parent.parent
        if above := parent.parent:
            above.pair[above.pair.index(parent)] = sibling
            for node in above.upwards():
                a, b = node.pair
                node.weight, node.home = a.weight + b.weight, a.home.common(b.home)
        return sibling

    def joined(self, other: "Node") -> "Node":
        root = Node(self._graph, self.weight + other.weight, self.home.common(other.home))
        root._adopt([self, other])
        return root

    def _adopt(self, pair: "list[Node]") -> None:
        self._pair = pair
        for node in pair:
            node.parent = self

    def _opened(self) -> "list[Node]":
        first, child, share = self._graph
        if self._some is None:
            while first[self.home.term + 1] - first[self.home.term] == 1:
                self.home = Copy(int(child[first[self.home.term]]), self.home)
            weights = (share[first[self.home.term] : first[self.home.term + 1]] * self.weight).tolist()
            if not weights:
                return []
            self._some = weights, heaviest_first(weights)
        weights, pair = self._some[0], []
        for places in halves(*self._some):
            node = Node(self._graph, sum(weights[place] for place in places), self.home)
            if places[1:]:
                node._some = weights, places
            else:
                node.home = Copy(int(child[first[self.home.term] + places[0]]), self.home, places[0])
            pair.append(node)
        return pair
