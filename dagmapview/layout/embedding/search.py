"""Finds a good embedding: the best, where branch and bound finishes, and else the best of a local search."""

import math
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.layout.embedding.annealing import anneal, moves_for
from dagmapview.layout.embedding.exact import branch_and_bound
from dagmapview.layout.embedding.problem import NOWHERE, Problem

_SHARES = (1 / 16, 3 / 16, 3 / 4)  # of the steps, in each round
_MOST_EXACT = 20  # vertices
_MOST_PLACEMENTS = 1_000_000  # all of nine genes in nine cells, four in thirty, or three in a hundred
_WORTH_TELLING = 20_000  # steps


class Effort(NamedTuple):
    steps: int  # for each vertex
    rounds: int  # fewer give the best so far of the same search
    pick: str


def search(
    problem: Problem, start: Ints | None, effort: Effort, seed: int, name: str = ""
) -> tuple[Ints, bool]:
    """The cell of each vertex, and whether it is the best. Without a start, all need one kind of cell."""
    components = _components(problem)
    moves, chance = moves_for(problem, components), np.random.default_rng(seed)
    best = _along_rows(problem, components) if start is None else start
    is_warm = start is not None or (moves.path != NOWHERE).all()  # rows suit paths well already
    steps = effort.steps * len(best) // (3 if is_warm else 1)
    for done, share in enumerate(_SHARES[: effort.rounds]):
        if steps > _WORTH_TELLING:
            progress.report(f"Embedding the network of {name}", sum(_SHARES[:done]))
        best = anneal(problem, moves, best, 0.3 if is_warm else 1.5, int(steps * share), chance)
        if done == 0 and len(best) <= _MOST_EXACT:
            found, is_best = branch_and_bound(problem, best, effort.pick, _placements(problem, effort))
            best = best if found is None else found
            if is_best:
                return best, True
    return best, False


def _placements(problem: Problem, effort: Effort) -> int:
    """For the exact search: enough for every way, if the category is small."""
    cells, count = len(problem.kinds), len(problem.needs)
    every = sum(math.perm(cells, placed + 1) for placed in range(count))
    return every if every <= _MOST_PLACEMENTS and effort.steps else effort.steps * count


def _components(problem: Problem) -> list[list[int]]:
    """Each in depth-first order, from a vertex of the least degree."""
    first, neighbours = problem.first.tolist(), problem.neighbours.tolist()
    components, seen = [], set()
    for root in np.argsort(np.diff(first), kind="stable").tolist():
        component, waiting = [], [root]
        while waiting:
            if (vertex := waiting.pop()) not in seen:
                seen.add(vertex)
                component.append(vertex)
                waiting += neighbours[first[vertex] : first[vertex + 1]]
        components += [component] * bool(component)
    return components


def _along_rows(problem: Problem, components: list[list[int]]) -> Ints:
    """Back and forth from the top, with the spare cells spread between the components."""
    usable = np.flatnonzero(problem.kinds == problem.needs[0])
    x, y = problem.centres[usable].T
    row = np.rint(y - y.min())
    course = usable[np.lexsort((np.where(row % 2, -x, x), row))]
    sequence, sizes = np.concatenate(components), list(map(len, components))
    gaps = (np.arange(len(sizes)) + 0.5) * (len(course) - len(sequence)) // len(sizes)
    cells = np.empty_like(sequence)
    cells[sequence] = course[np.arange(len(sequence)) + np.repeat(gaps.astype(np.int64), sizes)]
    return cells
