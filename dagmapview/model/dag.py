"""The acyclic graph that is drawn, as arrays."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dagmapview.model.arrays import Flags, Ints, grouped
from dagmapview.model.errors import Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.paths import Paths
from dagmapview.model.traversal import reachable, topological_order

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

    def captions(self, terms: Iterable[int]) -> list[str]:
        """For messages: the name, and the id if that is another."""
        named = ((self.name(term), self.hierarchy.ids[term]) for term in terms)
        return [name if name == identifier else f"{name} ({identifier})" for name, identifier in named]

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

    def height_below(self, term: int) -> int:
        """Edges on the longest path down from a term."""
        return int(self._heights[term])

    @cached_property
    def _heights(self) -> Ints:
        first, edges = self._upward
        return topological_order(first, self.parent[edges])[1]

    def paths_to(self, term: int) -> Paths:
        return Paths(self.order, self.parent, self.child, self.leading_to(np.array([term])), [term])

    def edges_between(self, parents: Ints, children: Ints) -> Ints:
        """The edge for each pair of terms, or -1."""
        wanted = parents * len(self.in_use) + children
        at = np.searchsorted(self._pairs[:-1], wanted)
        return np.where(self._pairs[at] == wanted, at, -1)

    @cached_property
    def parent_counts(self) -> Ints:
        return np.bincount(self.child, minlength=len(self.in_use))

    @cached_property
    def _pairs(self) -> Ints:
        return np.append(self.parent * len(self.in_use) + self.child, np.iinfo(np.int64).min)

    @cached_property
    def _upward(self) -> tuple[Ints, Ints]:
        return grouped(self.child, np.arange(len(self.child)), self.added_root + 1)
