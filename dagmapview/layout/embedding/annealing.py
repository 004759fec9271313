"""A seeded local search: simulated annealing, which swaps two vertices or turns part of a path round."""

import math
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import helper, is_at_hand, kernel
from dagmapview.layout.embedding.problem import NOWHERE, Problem
from dagmapview.layout.embedding.scoring import edge_terms, penalty_of, vertex_terms, whole_terms

_NEAR = 8  # cells
_WORK_A_CALL = 2_000_000  # steps times edges; then it can be cancelled


class Moves(NamedTuple):
    near: Ints  # for each cell, the nearest others
    sequence: Ints  # the vertices, with each path's in a row
    place: Ints  # of each vertex in that
    path: Ints  # of each vertex, a number for its path; or NOWHERE


def moves_for(problem: Problem, components: list[list[int]]) -> Moves:
    """A component that is a path must be listed from one end."""
    from scipy.spatial import cKDTree

    _, near = cKDTree(problem.centres).query(
        problem.centres, range(2, min(_NEAR + 1, len(problem.kinds)) + 1)
    )
    degree, sequence = np.diff(problem.first), np.concatenate(components)
    path = np.full(len(degree), NOWHERE)
    for number, vertices in enumerate(components):
        if degree[vertices].max() <= 2 and degree[vertices[0]] == 1:
            path[vertices] = number
    return Moves(near.astype(np.int64), sequence, np.argsort(sequence), path)


def can_anneal() -> bool:
    return is_at_hand(_walk)


def anneal(
    problem: Problem, moves: Moves, start: Ints, heat: float, steps: int, chance: np.random.Generator
) -> Ints:
    """The best embedding that it met. It cools past the heaviest penalties, and then past the others."""
    heaviest = max(problem.penalty)
    lighter = max((weight for weight in problem.penalty if 0 < weight < heaviest / 20), default=heaviest / 20)
    temperatures = np.append(
        np.geomspace(heat * heaviest, 0.1 * heaviest, steps * 3 // 4),
        np.geomspace(lighter, 0.03 * lighter, steps // 4),
    )
    cells, best = start.copy(), start.copy()
    for some in np.array_split(temperatures, steps * len(problem.ends) // _WORK_A_CALL + 1):
        progress.checkpoint()
        holder = np.full(len(problem.kinds), NOWHERE)
        holder[cells] = np.arange(len(cells))
        lead = penalty_of(problem, cells) - penalty_of(problem, best)
        allowances = some * chance.standard_exponential(len(some))
        _walk(problem, moves, cells, holder, best, lead, allowances, chance.random((len(some), 4)))
    return best


@kernel
def _walk(
    problem: Problem,
    moves: Moves,
    cells: Ints,
    holder: Ints,
    best: Ints,
    lead: float,
    allowances: Floats,
    dice: Floats,
) -> None:
    """A step may raise the penalty by its allowance. `lead` is how far it lies above that of `best`."""
    weights, trial, listed = problem.penalty, cells.copy(), np.empty(len(cells), np.int64)
    most_a_vertex = 4 * math.pi * weights.angular_resolution + problem.diameter * weights.balanced_length
    whole = whole_terms(problem, cells)
    for step in range(len(allowances)):
        moved, touched = listed[: _propose(problem, moves, trial, holder, dice[step], listed)], 0
        if len(moved) == 0:
            continue
        for vertex in moved:
            touched += 1 + problem.first[vertex + 1] - problem.first[vertex]
        # The dearer terms are worked out only if they could still save the step.
        rise, new_whole = edge_terms(problem, trial, moved) - edge_terms(problem, cells, moved) - whole, 0.0
        if rise - touched * most_a_vertex <= allowances[step]:
            rise += vertex_terms(problem, trial, moved) - vertex_terms(problem, cells, moved)
            new_whole = whole_terms(problem, trial) if rise <= allowances[step] else 0.0
        if rise + new_whole > allowances[step]:
            for vertex in moved:
                trial[vertex] = cells[vertex]
            continue
        for vertex in moved:
            holder[cells[vertex]] = NOWHERE
        for vertex in moved:
            cells[vertex], holder[trial[vertex]] = trial[vertex], vertex
        whole, lead = new_whole, lead + rise + new_whole
        if lead < 0:
            lead = 0.0
            for vertex in range(len(cells)):
                best[vertex] = cells[vertex]


@helper
def _propose(problem: Problem, moves: Moves, cells: Ints, holder: Ints, dice: Floats, moved: Ints) -> int:
    """Change `cells`, and list and count the vertices that moved."""
    vertex, kind = int(dice[0] * len(cells)), dice[1]
    degree = problem.first[vertex + 1] - problem.first[vertex]
    anchor = vertex if kind < 0.4 else problem.neighbours[problem.first[vertex] + int(dice[2] * degree)]
    target = (
        int(dice[3] * len(holder))
        if kind > 0.9
        else moves.near[cells[anchor], int(dice[3] * moves.near.shape[1])]
    )
    other = holder[target]
    if kind < 0.3 and other != NOWHERE and moves.path[vertex] == moves.path[other] != NOWHERE:
        # Turn round what lies between, or beyond, so that the two become neighbours on the path.
        low, high = min(moves.place[vertex], moves.place[other]), max(moves.place[vertex], moves.place[other])
        low, high = (low + 1, high) if dice[2] < 0.5 else (low, high - 1)
        for i in range(high - low + 1):
            moved[i] = moves.sequence[low + i]
            if problem.needs[moved[i]] != problem.needs[moves.sequence[high - i]]:
                return 0
        for i in range((high - low + 1) // 2):
            a, b = moved[i], moved[high - low - i]
            cells[a], cells[b] = cells[b], cells[a]
        return int(high - low + 1) if high > low else 0
    if problem.kinds[target] != problem.needs[vertex] or other == vertex:
        return 0
    moved[0] = vertex
    if other != NOWHERE:
        moved[1], cells[other] = other, cells[vertex]
    cells[vertex] = target
    return 1 if other == NOWHERE else 2
