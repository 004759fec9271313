"""`Embedder`: gives a category's cells to its genes, whatever the layout. Each gene keeps its area."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dagmapview.analysis.overlays.circuits import Circuit
from dagmapview.analysis.overlays.wiring import Wiring
from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import is_at_hand
from dagmapview.layout.embedding.annealing import can_anneal
from dagmapview.layout.embedding.problem import Problem, problem_for
from dagmapview.layout.embedding.scoring import penalty_of
from dagmapview.layout.embedding.search import Effort, search
from dagmapview.layout.embedding.tangles import shake
from dagmapview.layout.embedding.untangling import MOST_UNTANGLED, Untangled, metabolite_points, untangled
from dagmapview.layout.polygons.shapes import Shapes, measure
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.choices import ALL_ROUNDS
from dagmapview.model.view.penalties import penalty_in

MOST_CELLS = 10_000  # of a category
_MOST_WORK = 2e6  # the squared numbers of links, summed; beyond it all searches get fewer steps
_MOST_UNTANGLING = 25_000  # vertices times lines, summed over the pathways; likewise
_LEAST_UNTANGLING = 1000  # steps for each vertex; fewer do not make up for the search's last round
_ATTEMPTS = 8

Retile = Callable[[Floats, Floats | None, int], Shapes]  # from weights, places, and the number of an attempt


def is_search_at_hand() -> bool:
    """Not on a first start, while it is being compiled. Only an effort of no rounds does without it."""
    return can_anneal() and is_at_hand(shake)


@dataclass(frozen=True, eq=False)
class Embedder:
    dag: Dag
    wiring: Wiring
    penalty: str
    effort: Effort
    seed: int
    is_settled: bool  # the layout has the genes near their places already
    may_untangle: bool
    proven: set[int] = field(default_factory=set)  # categories whose embedding is the best there is
    found: dict[int, list[Untangled]] = field(default_factory=dict)  # for each category's copies

    def cells(
        self, category: int, weights: Floats, plain: Callable[[], Shapes], retile: Retile | None
    ) -> Shapes:
        """For each child. Genes of equal area change cells.

        If areas differ and the layout can `retile`, they first do so on equal cells, and start from there.
        """
        circuit, children = self.wiring.circuits[category], np.array(self.dag.children(category))
        if len(children) > MOST_CELLS:
            return plain()
        genes = np.searchsorted(children, circuit.genes)
        is_leaf = self.dag.is_leaf[children]
        kinds = np.where(is_leaf, np.unique(np.log(weights).round(10), return_inverse=True)[1], -1)
        is_even = len(set(kinds[is_leaf].tolist())) == 1
        if is_even or self.is_settled or retile is None:
            cells = plain()
        else:
            equal = retile(np.where(is_leaf, weights[is_leaf].mean(), weights), None, 0)
            places = measure(*equal)[2][self._chosen(category, equal, genes, is_leaf - 1, None)]
            attempts = range(_ATTEMPTS if self.effort.rounds > 1 and len(circuit.links) > 3 else 1)
            cells, *others = (retile(weights, places, attempt) for attempt in attempts)
            if others:
                cells = min(
                    cells,
                    *others,
                    key=lambda cells: penalty_of(self._problem(circuit, cells, kinds, kinds[genes]), genes),
                )
        return cells.take(
            self._chosen(category, cells, genes, kinds, None if is_even and not self.is_settled else genes)
        )

    def metabolite_points(self, category: int, cells: Shapes, genes: Ints) -> Floats:
        """For a copy of a category whose genes have these cells."""
        circuit, known = self.wiring.circuits[category], self.found.get(category, ())
        return metabolite_points(circuit, cells, genes, known, is_sought=self.effort.rounds > 0)

    def _chosen(self, category: int, cells: Shapes, genes: Ints, kinds: Ints, start: Ints | None) -> Ints:
        """The cell of each child. Those outside the overlay take what is left of their kind, in order."""
        circuit, chosen = self.wiring.circuits[category], np.empty(len(kinds), np.int64)
        problem, seed = self._problem(circuit, cells, kinds, kinds[genes]), self.seed + category
        untangles = self._untangles(circuit, len(kinds))  # which then takes the place of the last round
        effort = self._effort._replace(rounds=self.effort.rounds - untangles)
        chosen[genes], is_best = search(problem, start, effort, seed, self.dag.name(category))
        # Only if every gene could take every cell. A last search on unequal cells takes back an earlier one.
        (self.proven.add if is_best and len(set(kinds.tolist())) == 1 else self.proven.discard)(category)
        if untangles and not is_best:
            found = untangled(circuit, cells, kinds, chosen[genes], self._untangling_steps, seed)
            self.found.setdefault(category, []).append(found)
            chosen[genes] = found.cells
        by_kind = np.argsort(kinds, kind="stable")
        chosen[by_kind[~np.isin(by_kind, genes)]] = by_kind[~np.isin(by_kind, chosen[genes])]
        return chosen

    def _untangles(self, circuit: Circuit, count: int) -> bool:
        """A penalty that the user chose is the only one that counts."""
        is_wanted = self.may_untangle and self.penalty == "auto" and self.effort.rounds == ALL_ROUNDS
        is_possible = count <= MOST_UNTANGLED and self._untangling_steps >= _LEAST_UNTANGLING
        return is_wanted and is_possible and bool(circuit.metabolites)

    @cached_property
    def _untangling_steps(self) -> int:
        """For each vertex."""
        work = 0
        for circuit in self.wiring.circuits.values():
            lines = sum(len(each.genes) for each in circuit.metabolites) + len(circuit.bonds)
            work += (len(circuit.genes) + len(circuit.metabolites)) * lines * bool(circuit.metabolites)
        return int(2 * self.effort.steps * min(_MOST_UNTANGLING / max(work, 1), 1))

    def _problem(self, circuit: Circuit, cells: Shapes, kinds: Ints, needs: Ints) -> Problem:
        suited = "winding-course" if circuit.has_only_operons else "metro-map"
        penalty = penalty_in(suited if self.penalty == "auto" else self.penalty)
        return problem_for(cells, kinds, needs, np.searchsorted(circuit.genes, circuit.links), penalty)

    @cached_property
    def _effort(self) -> Effort:
        work = sum(
            len(circuit.links) * (len(circuit.links) + 50) for circuit in self.wiring.circuits.values()
        )
        return self.effort._replace(steps=int(self.effort.steps * min(_MOST_WORK / max(work, 1), 1)))
