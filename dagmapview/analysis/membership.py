"""Which terms hold a gene. It counts once in each, however many paths lead there."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Floats, Ints, distinct, group_starts, grouped, members_of
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.relations import ONTOLOGY_DEFAULT
from dagmapview.model.graph.traversal import reachable

_BATCH = 1_000_000  # pairs


class Membership:
    """In an ontology, only is_a and part_of pass a gene upwards. Arrays have an entry for each term."""

    def __init__(self, dag: Dag, edges: Flags | None = None) -> None:
        """`edges` are the only ones that may pass a gene."""
        self.dag, self.size = dag, dag.added_root
        hierarchy = dag.hierarchy
        passes = [not hierarchy.is_ontology or name in ONTOLOGY_DEFAULT for name in hierarchy.links.relations]
        self._counts = np.array([*passes, True])[dag.relation] & (dag.parent < self.size)
        self._counts &= True if edges is None else edges
        self.passing = [name for name in dag.relations if name in ONTOLOGY_DEFAULT]

    @cached_property
    def genes(self) -> Ints:
        return self.dag.hierarchy.genes[self.dag.in_use[self.dag.hierarchy.genes]]

    @cached_property
    def items(self) -> Ints:
        """The genes; or the leaves of a hierarchy that does not say which its genes are."""
        return self.genes if len(self.genes) else np.flatnonzero((self.dag.is_leaf & self.dag.in_use)[:-1])

    @cached_property
    def gene_counts(self) -> Ints:
        return self.count(self.genes)

    def pairs(self, items: Ints) -> Iterator[tuple[Ints, Ints]]:
        """In batches: each term that is an item or holds one, and that item's place in `items`."""
        seen = np.full(self.size, -1)
        terms, places = np.empty((2, self.size + _BATCH), np.int64)
        done = 0
        while done < len(items):
            progress.checkpoint()
            done, count = _climb(*self._upward, np.ascontiguousarray(items), done, seen, terms, places)
            yield terms[:count], places[:count]

    def inside(self, term: int) -> Flags:
        """A term, and all that it holds."""
        dag = self.dag
        return reachable(
            group_starts(dag.parent[self._counts], self.size), dag.child[self._counts], np.array([term])
        )

    def holding(self, items: Ints) -> Flags:
        """These items, and the terms that hold any."""
        return reachable(*self._upward, items)

    def count(self, items: Ints) -> Ints:
        """How many items each term is or holds."""
        counts = np.bincount(items, minlength=self.size)
        for _, terms in self.holders(items):
            counts += np.bincount(terms, minlength=self.size)
        return counts

    def holders(self, items: Ints) -> Iterator[tuple[Ints, Ints]]:
        """In batches: an item and a term above it. Genes outnumber their terms, so it climbs from those."""
        for batch in np.array_split(items, len(items) * self.dag.depth // _BATCH + 1):
            item, parent = members_of(*self._upward, batch)
            starts = distinct(parent)
            found = [np.stack(pair) for pair in self.pairs(starts)]
            terms, start = np.hstack(found) if found else np.zeros((2, 0), np.int64)
            edge, holder = members_of(
                group_starts(start, len(starts)), terms, np.searchsorted(starts, parent)
            )
            place, term = np.divmod(distinct(item[edge] * self.size + holder), self.size)
            yield batch[place], term

    def combine(self, items: Ints, values: Floats, rule: str) -> Floats:
        """The mean or the sum of the items in each term. NaN for none."""
        known = ~np.isnan(values)
        items, values = items[known], values[known]
        counts, sums = np.zeros(self.size), np.zeros(self.size)
        for terms, places in self.pairs(items):
            counts += np.bincount(terms, minlength=self.size)
            sums += np.bincount(terms, values[places], self.size)
        return np.where(counts > 0, sums / counts.clip(1) if rule == "mean" else sums, np.nan)

    def first_of(self, items: Ints) -> Ints:
        """For each term, the first place in `items` of one that it holds; `len(items)` for none."""
        first = np.full(self.size, len(items))
        for terms, places in self.pairs(items):
            np.minimum.at(first, terms, places)
        return first

    @cached_property
    def _upward(self) -> tuple[Ints, Ints]:
        return grouped(self.dag.child[self._counts], self.dag.parent[self._counts], self.size)


def _is_short_climb(first: Ints, parents: Ints, items: Ints, *_: object) -> bool:
    """From all of a species' genes, Python would take longer than the compiler."""
    return len(parents) <= 500_000 and (first[items + 1] - first[items]).sum() <= 100_000


@stand_in(_is_short_climb, only_indexes=True, is_quick=True)
@kernel
def _climb(
    first: Ints, parents: Ints, items: Ints, place: int, seen: Ints, terms: Ints, places: Ints
) -> tuple[int, int]:
    """Go on from `place` while the arrays have room for another item. `terms` is also the queue."""
    count = 0
    while place < len(items) and count + len(seen) <= len(terms):
        head = count
        terms[count] = items[place]
        count += 1
        while head < count:
            term, places[head] = terms[head], place
            head += 1
            for edge in range(first[term], first[term + 1]):
                parent = parents[edge]
                if seen[parent] != place:
                    seen[parent], terms[count] = place, parent
                    count += 1
        place += 1
    return place, count
