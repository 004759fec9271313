"""What all panels share in choosing their terms: an order, and how many are shown before an "N more"."""

import heapq
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from dagmapview.base.arrays import Flags, Floats
from dagmapview.model.graph.dag import Dag

_GROWTH = 4  # each time that a fold is opened


@dataclass(frozen=True, eq=False)
class Chooser:
    dag: Dag
    sizes: Floats  # of each term
    values: Floats | None  # to sort by, in place of names
    selected: Sequence[int]
    opened: Counter[int]
    is_own: Flags | None = None  # the user's genes, and the terms that hold one
    share: float = 1.0  # of the terms that a panel usually shows; less where its room is short

    @property
    def is_tight(self) -> bool:
        return self.share < 1

    def fewer(self, usual: int) -> int:
        return max(round(usual * self.share), 1)

    def children(self, term: int) -> list[int]:
        return self.dag.child_terms(term)

    def parents(self, term: int) -> list[int]:
        parents: list[int] = self.dag.parent[self.dag.parent_edges(term)].tolist()
        return [parent for parent in parents if parent != self.dag.added_root]

    def key(self, term: int) -> tuple[float, str]:
        """Terms without a value come last, unless they are the user's own genes."""
        value = 0.0 if self.values is None else float(self.values[term])
        if value != value:
            value = -np.inf if self.own([term]) and self.dag.is_leaf[term] else np.inf
        return value, self.dag.name(term).casefold()

    def own(self, terms: Iterable[int]) -> list[int]:
        return [] if self.is_own is None else [term for term in terms if self.is_own[term]]

    def some(self, terms: Iterable[int], owner: int, most: int) -> tuple[list[int], int]:
        """Those to show, in order, and how many are left.

        First come the selected, then the own, then the strongest or largest.
        """
        terms, most = np.fromiter(terms, np.int64), most * self.fewer(_GROWTH ** min(self.opened[owner], 12))
        if len(terms) > most + 1:  # a fold would take the room of one
            merit = (
                self.sizes[terms]
                if self.values is None
                else np.nan_to_num(np.abs(self.values[terms]), nan=-1)
            )
            if self.is_own is not None:
                merit = np.where(self.is_own[terms], merit + np.ptp(np.nan_to_num(merit)) + 1, merit)
            is_gene = np.isin(terms, self.dag.hierarchy.genes)
            merit = merit - is_gene * (merit.max() + 2) * (not is_gene.all())  # terms come before genes
            merit = np.where(np.isin(terms, self.selected), np.inf, merit)
            bar = np.partition(merit, -most)[-most]
            above = terms[merit > bar].tolist()
            tied = heapq.nsmallest(most - len(above), terms[merit == bar].tolist(), key=self.key)
            return sorted(above + tied, key=self.key), len(terms) - most
        return sorted(terms.tolist(), key=self.key), 0
