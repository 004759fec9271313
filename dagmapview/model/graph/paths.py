"""The paths from the top of a DAG to some of its vertices: counted, numbered and chosen, but never listed."""

from collections.abc import Collection
from functools import cached_property
from itertools import pairwise

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints

Path = tuple[int, ...]


class Paths:
    """`order` has parents first, from the top; `leads_there` holds the ends and their ancestors."""

    def __init__(
        self, order: Ints, parent: Ints, child: Ints, leads_there: Flags, ends: Collection[int]
    ) -> None:
        self.leads_there = leads_there
        self.ends = set(ends)
        self._ancestry: list[int] = order[leads_there[order]].tolist()
        self._edges = np.flatnonzero(leads_there[child])
        self._onward: dict[int, dict[int, int]] = {above: {} for above in self._ancestry}
        for i, (above, below) in enumerate(
            zip(parent[self._edges].tolist(), child[self._edges].tolist(), strict=True)
        ):
            self._onward[above][below] = i

    @property
    def count(self) -> int:
        return self._paths_from[self._ancestry[0]]

    def path(self, number: int) -> Path:
        """They are numbered from 0, in the order of the edges."""
        path = [self._ancestry[0]]
        while number or path[-1] not in self.ends:
            number -= path[-1] in self.ends
            for below in self._onward[path[-1]]:
                if number < self._paths_from[below]:
                    break
                number -= self._paths_from[below]
            path.append(below)
        return tuple(path)

    def number(self, path: Path) -> int:
        earlier = 0
        for above, below in pairwise(path):
            earlier += above in self.ends
            for sibling in self._onward[above]:
                if sibling == below:
                    break
                earlier += self._paths_from[sibling]
        return earlier

    def widest(self, start: int, fraction: Floats, via: Collection[int] = ()) -> Path:
        """Of the paths through most of `via`, that with the largest product of its edges' fractions.

        Of equals, the shortest.
        """
        shrink = (-np.log(fraction[self._edges].clip(1e-300))).tolist()
        cost: dict[int, tuple[int, float, int]] = {}
        step: dict[int, int] = {}
        wanted = set(via)
        for above in reversed(self._ancestry):
            best = (0, 0.0, 0) if above in self.ends else (1, 0.0, 0)
            for below, edge in self._onward[above].items():
                missed, total, length = cost[below]
                total += shrink[edge]
                is_equal = abs(total - best[1]) < 1e-9
                if (missed, best[1] if is_equal else total, length + 1) < best:
                    best, step[above] = (missed, total, length + 1), below
            cost[above] = best[0] - (above in wanted), *best[1:]
        path = [start]
        while path[-1] in step:
            path.append(step[path[-1]])
        return tuple(path)

    @cached_property
    def _paths_from(self) -> dict[int, int]:
        counts: dict[int, int] = {}
        for above in reversed(self._ancestry):
            counts[above] = (above in self.ends) + sum(counts[below] for below in self._onward[above])
        return counts
