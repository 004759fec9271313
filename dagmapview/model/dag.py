"""The acyclic graph that is drawn, as arrays."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dagmapview.model import progress
from dagmapview.model.arrays import Flags, Ints, group_starts
from dagmapview.model.errors import Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.traversal import reachable

TermPath = tuple[int, ...]  # the terms from the top down to one copy of the last
NO_RELATION = -1


@dataclass(frozen=True, eq=False)
class Dag:
    """Terms keep their index in the hierarchy. One more index is kept for a root that may be added.

    An edge joins a parent and a child, however many relations do. Edges are sorted by parent.
    """

    hierarchy: Hierarchy
    relations: tuple[str, ...]
    top: int
    in_use: Flags
    order: Ints  # the top and all terms in use, parents first
    depth: int  # edges on the longest path between two terms
    first_child: Ints  # a term's edges lie from first_child[term] to first_child[term + 1]
    parent: Ints
    child: Ints
    relation: Ints  # the edge's foremost relation, or NO_RELATION below an added root
    further_relations: Mapping[int, list[int]]
    set_aside: tuple[tuple[str, str, str], ...]  # source, relation, target, as the file has them
    notices: tuple[Notice, ...]

    @property
    def added_root(self) -> int:
        return len(self.hierarchy)

    @property
    def roots(self) -> list[int]:
        return self.children(self.top) if self.top == self.added_root else [self.top]

    @property
    def term_count(self) -> int:
        return int(self.in_use.sum())

    @property
    def edge_count(self) -> int:
        return int(self.first_child[self.added_root])

    def name(self, term: int) -> str:
        return self.hierarchy.title if term == self.added_root else self.hierarchy.names[term]

    def ids(self, path: TermPath) -> tuple[str, ...]:
        return tuple(self.hierarchy.ids[term] for term in path if term != self.added_root)

    def child_edges(self, term: int) -> range:
        return range(self.first_child[term], self.first_child[term + 1])

    def child_count(self, term: int) -> int:
        return len(self.child_edges(term))

    def children(self, term: int) -> list[int]:
        children: list[int] = self.child[self.first_child[term] : self.first_child[term + 1]].tolist()
        return children

    def parent_edges(self, term: int) -> list[int]:
        first, edges = self._upward
        found: list[int] = edges[first[term] : first[term + 1]].tolist()
        return found

    def relations_of(self, edge: int) -> list[str]:
        if self.relation[edge] == NO_RELATION:
            return []
        names = self.hierarchy.links.relations
        return [names[i] for i in (self.relation[edge], *self.further_relations.get(edge, ()))]

    def leading_to(self, terms: Ints) -> Flags:
        """These terms and all their ancestors."""
        first, edges = self._upward
        return reachable(first, self.parent[edges], terms)

    @cached_property
    def region_count(self) -> int:
        """The size of the tree that has a copy of a term for each path to it. Exact, however large."""
        first, child = self.first_child.tolist(), self.child.tolist()
        copies = {self.top: 1}
        total = 0
        for term in self.order.tolist():
            count = copies.pop(term)  # the numbers can be huge, so keep few of them
            total += count
            for below in child[first[term] : first[term + 1]]:
                copies[below] = copies.get(below, 0) + count
        return total - (self.top == self.added_root)

    def regions_below(self, start: int, levels: int) -> int:
        """How many regions one copy of a term holds, itself included, down to so many levels."""
        copies = Counter({start: 1})
        total = int(start != self.added_root)
        for _ in range(min(levels, self.depth + 1)):
            progress.checkpoint()
            above, copies = copies, Counter()
            for term, count in above.items():
                for below in self.children(term):
                    copies[below] += count
            total += copies.total()
        return total

    @cached_property
    def _upward(self) -> tuple[Ints, Ints]:
        return group_starts(self.child, self.added_root + 1), np.argsort(self.child, kind="stable")
