"""Branch and bound: places one vertex after another, the most promising cell first."""

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.kernel import kernel
from dagmapview.layout.embedding.problem import NOWHERE, Problem
from dagmapview.layout.embedding.scoring import edge_terms, penalty_of, vertex_terms, whole_terms


def branch_and_bound(problem: Problem, known: Ints | None, pick: str, most: int) -> tuple[Ints | None, bool]:
    """The best embedding, and whether it finished within `most` placements. `known` is one to beat."""
    count = len(problem.needs)
    cells = np.full(count, NOWHERE)
    best, least = (cells.copy(), np.inf) if known is None else (known.copy(), penalty_of(problem, known))
    bounds, sums = np.empty((2, count, len(problem.kinds)))
    order, is_free = vertex_order(problem, pick), np.ones(len(problem.kinds), np.bool_)
    has_finished = _search(
        problem, order, cells, penalty_of(problem, cells), best, least, bounds, sums, is_free, most
    )
    return best if best[0] != NOWHERE else None, has_finished


def vertex_order(problem: Problem, pick: str) -> Ints:
    """Next is the one with most neighbours placed (inward), fewest (outward), or the highest degree."""
    degree = np.diff(problem.first)
    placed, order = np.zeros(len(degree)), list[int]()
    for _ in degree:
        merit = degree + {"inward": 1, "outward": -1, "degree": 0}[pick] * len(degree) * placed
        merit[order] = -np.inf
        order.append(vertex := int(merit.argmax()))
        placed[problem.neighbours[problem.first[vertex] : problem.first[vertex + 1]]] += 1
    return np.array(order)


@kernel
def _search(
    problem: Problem,
    order: Ints,
    cells: Ints,
    start: float,
    best: Ints,
    least: float,
    bounds: Floats,
    sums: Floats,
    is_free: Flags,
    most: int,
) -> bool:
    """For each depth and cell, `sums` has the local terms, and `bounds` all; or infinity once it is tried."""
    depth, is_new = 0, True
    while depth >= 0:
        vertex, moved = order[depth], order[depth : depth + 1]
        if is_new:
            base = sums[depth - 1, cells[order[depth - 1]]] if depth else start
            base -= edge_terms(problem, cells, moved) + vertex_terms(problem, cells, moved)
            for cell in range(len(is_free)):
                bounds[depth, cell] = np.inf
                if is_free[cell] and problem.kinds[cell] == problem.needs[vertex]:
                    cells[vertex], most = cell, most - 1
                    total = base + edge_terms(problem, cells, moved)
                    if total < least:
                        sums[depth, cell] = total = total + vertex_terms(problem, cells, moved)
                        bounds[depth, cell] = total + whole_terms(problem, cells) if total < least else np.inf
            if most < 0:
                return False
        else:
            is_free[cells[vertex]] = True
        chosen = 0
        for cell in range(len(is_free)):
            chosen = cell if bounds[depth, cell] < bounds[depth, chosen] else chosen
        bound, bounds[depth, chosen] = bounds[depth, chosen], np.inf
        if not bound + 1e-13 * abs(bound) < least:
            cells[vertex], depth, is_new = NOWHERE, depth - 1, False
            continue
        cells[vertex], is_free[chosen], is_new = chosen, False, depth + 1 < len(order)
        if is_new:
            depth += 1
        else:
            least = bound
            for each in range(len(cells)):
                best[each] = cells[each]
    return True
