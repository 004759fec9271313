"""The copies of one term: counted, numbered and chosen without listing them."""

import math
from collections.abc import Collection
from itertools import pairwise

import numpy as np

from dagmapview.model.arrays import Floats
from dagmapview.model.dag import Dag, TermPath


class Copies:
    """A copy is a path from the top. They are numbered from 0, in the order of the file's terms."""

    def __init__(self, dag: Dag, term: int) -> None:
        self.dag = dag
        self.term = term
        self.leads_here = dag.leading_to(np.array([term]))
        self._ancestry: list[int] = dag.order[self.leads_here[dag.order]].tolist()
        self._onward: dict[int, list[int]] = {above: [] for above in self._ancestry}
        edges = self.leads_here[dag.child]
        for parent, child in zip(dag.parent[edges].tolist(), dag.child[edges].tolist(), strict=True):
            self._onward[parent].append(child)
        self._paths_from = {term: 1}
        for above in reversed(self._ancestry[:-1]):
            self._paths_from[above] = sum(self._paths_from[below] for below in self._onward[above])

    @property
    def count(self) -> int:
        return self._paths_from[self.dag.top]

    @property
    def ancestor_count(self) -> int:
        return len(self._ancestry) - 1 - (self.dag.top == self.dag.added_root != self.term)

    def path(self, number: int) -> TermPath:
        path = [self.dag.top]
        while path[-1] != self.term:
            for below in self._onward[path[-1]]:
                if number < self._paths_from[below]:
                    break
                number -= self._paths_from[below]
            path.append(below)
        return tuple(path)

    def number(self, path: TermPath) -> int:
        earlier = 0
        for above, below in pairwise(path):
            siblings = self._onward[above]
            earlier += sum(self._paths_from[sibling] for sibling in siblings[: siblings.index(below)])
        return earlier

    def largest(self, divisor: Floats, via: Collection[int] = ()) -> TermPath:
        """The largest copy among those inside most of the terms `via`; of equals, the shallowest."""
        cost = {self.term: (0, 0, 0)}
        step = {}
        for above in reversed(self._ancestry[:-1]):
            step[above] = min(self._onward[above], key=cost.__getitem__)
            missed, shrink, length = cost[step[above]]
            # Whole numbers, so that the same divisors in another order tie exactly.
            shrink += round(math.log(divisor[above]) * 1e12)
            cost[above] = missed - (above in via), shrink, length + 1
        path = [self.dag.top]
        while path[-1] != self.term:
            path.append(step[path[-1]])
        return tuple(path)
