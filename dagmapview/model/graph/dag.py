"""The acyclic graph that is drawn, as arrays."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints, group_starts, grouped
from dagmapview.base.errors import Notice
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.graph.paths import Paths
from dagmapview.model.graph.traversal import distances, inner_levels, reachable, topological_order

TermPath = tuple[int, ...]  # the terms from the top down to one copy of the last
NO_RELATION = -1


@dataclass(frozen=True, eq=False)
class Dag:
    """Terms keep their index in the hierarchy. One more index is kept for a root that may be added.

    The indices just before that may be *own leaves*, which stand for an inner term's own weight.
    An edge joins a parent and a child, however many relations do. Edges are sorted by parent.
    """

    hierarchy: Hierarchy
    relations: tuple[str, ...]
    top: int
    in_use: Flags
    first_child: Ints  # a term's edges lie from first_child[term] to first_child[term + 1]
    parent: Ints
    child: Ints
    relation: Ints  # the edge's foremost relation, or NO_RELATION if the hierarchy has no link for it
    further_relations: Mapping[int, list[int]]
    set_aside: tuple[tuple[str, str, str], ...]  # source, relation, target, as the file has them
    notices: tuple[Notice, ...]
    leaf_weights: Floats | None = None  # of each vertex; None if all weigh 1
    owners: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # the term of each own leaf

    @classmethod
    def assemble(
        cls, hierarchy: Hierarchy, in_use: Flags, parent: Ints, child: Ints, relation: Ints, **more: Any
    ) -> "Dag":
        """From acyclic edges, sorted by parent and child. A root is added above several."""
        size = len(in_use)
        roots = np.flatnonzero(in_use & (np.bincount(child, minlength=size) == 0))
        top = int(roots[0]) if len(roots) == 1 else size - 1
        if len(roots) > 1:
            parent = np.append(parent, np.full(len(roots), top))
            child = np.append(child, roots)
            relation = np.append(relation, np.full(len(roots), NO_RELATION))
        return cls(
            hierarchy=hierarchy,
            top=top,
            in_use=in_use,
            first_child=group_starts(parent, size),
            parent=parent,
            child=child,
            relation=relation,
            **more,
        )

    @cached_property
    def order(self) -> Ints:
        """The top and all terms in use, parents first."""
        order = topological_order(self.first_child, self.child)[0]
        return order.compress(self.in_use[order] | (order == self.top))

    @cached_property
    def depth(self) -> int:
        """Edges on the longest path between two terms."""
        level = inner_levels(self.parent, self.child, len(self.in_use))
        return int(level[self.parent].max(initial=-1)) + (self.top != self.added_root)

    @property
    def term_stop(self) -> int:
        """The indices from here on are no terms."""
        return self.added_root - len(self.owners)

    @cached_property
    def stands_for(self) -> Ints:
        """The term of each vertex. An added root has the index after the last term."""
        return np.concatenate([np.arange(self.term_stop), self.owners, [self.term_stop]])

    @property
    def added_root(self) -> int:
        return len(self.hierarchy)

    @property
    def roots(self) -> list[int]:
        return self.children(self.top) if self.top == self.added_root else [self.top]

    @property
    def term_count(self) -> int:
        return int(self.in_use[: self.term_stop].sum())

    @property
    def edge_count(self) -> int:
        return int(self.first_child[self.added_root]) - len(self.owners)

    def name(self, term: int) -> str:
        return self.hierarchy.title if term == self.added_root else self.hierarchy.names[term]

    def ids(self, path: TermPath) -> tuple[str, ...]:
        return tuple(self.hierarchy.ids[term] for term in path if term < self.term_stop)

    def captions(self, terms: Iterable[int]) -> list[str]:
        """For messages: the name, and the id if that is another."""
        named = ((self.name(term), self.hierarchy.ids[term]) for term in terms)
        return [name if name == identifier else f"{name} ({identifier})" for name, identifier in named]

    def child_edges(self, term: int) -> range:
        return range(self.first_child[term], self.first_child[term + 1])

    def child_slice(self, term: int) -> slice:
        """Its edges, in an array that has an entry for each edge."""
        return slice(self.first_child[term], self.first_child[term + 1])

    @cached_property
    def child_counts(self) -> Ints:
        return np.diff(self.first_child)

    @cached_property
    def is_leaf(self) -> Flags:
        return np.equal(self.child_counts, 0)

    def child_count(self, term: int) -> int:
        return len(self.child_edges(term))

    def edges_to_terms(self, term: int) -> range:
        """Without the edge to its own leaf."""
        edges = self.child_edges(term)
        return edges[:-1] if edges and self.child[edges[-1]] >= self.term_stop else edges

    def children(self, term: int) -> list[int]:
        children: list[int] = self.child[self.child_slice(term)].tolist()
        return children

    def child_terms(self, term: int) -> list[int]:
        """Without its own leaf."""
        return [child for child in self.children(term) if child < self.term_stop]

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

    def levels_below(self, term: int) -> Ints:
        """Edges on the shortest path from a term to each vertex, or -1."""
        return distances(self.first_child, self.child, np.array([term]))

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
    def edge_parts(self) -> Floats | None:
        """The part of its child's weight that each edge carries, where the file says so."""
        links, given = self.hierarchy.links, self.hierarchy.link_parts
        if given is None:
            return None
        edges, parts = self.edges_between(links.source, links.target), 1 / self.parent_counts[self.child]
        parts[edges[edges >= 0]] = given[edges >= 0].clip(1e-30)
        return parts

    @cached_property
    def _pairs(self) -> Ints:
        return np.append(self.parent * len(self.in_use) + self.child, np.iinfo(np.int64).min)

    @cached_property
    def _upward(self) -> tuple[Ints, Ints]:
        return grouped(self.child, np.arange(len(self.child)), self.added_root + 1)
