"""The penalty of an embedding, which gives each vertex a cell.

A vertex may be NOWHERE yet. The result is then a true lower bound for every way to go on: the energies
count their least possible terms in advance, and the optimal edge length only what no mean can take away.
Most terms are local, so a search compares only those of the vertices that it moves.
"""

import math

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import helper, kernel
from dagmapview.layout.embedding.problem import Problem

_TOUCH = 1e-9


def penalty_of(problem: Problem, cells: Ints) -> float:
    everyone = np.arange(len(cells))
    return (
        edge_terms(problem, cells, everyone)
        + vertex_terms(problem, cells, everyone)
        + whole_terms(problem, cells)
    )


@kernel
def edge_terms(problem: Problem, cells: Ints, moved: Ints) -> float:
    """Of the edges and the pairs of vertices that have one of `moved`."""
    weights, is_moved, total = problem.penalty, problem.is_moved, 0.0
    for vertex in moved:
        is_moved[vertex] = True
    for vertex in moved:
        for at in range(problem.first[vertex], problem.first[vertex + 1]):
            other = problem.neighbours[at]
            if min(cells[vertex], cells[other]) >= 0 and not (is_moved[other] and other < vertex):
                total += _edge_term(problem, cells[vertex], cells[other])
                if weights.crossings:
                    total += weights.crossings * _crossings(problem, cells, vertex, other)
        if weights.fruchterman_reingold + weights.davidson_harel + weights.linlog:
            for other in range(len(cells)):
                if other != vertex and not (is_moved[other] and other < vertex):
                    is_placed = min(cells[vertex], cells[other]) >= 0
                    length = (
                        _length(problem.centres, cells[vertex], cells[other])
                        if is_placed
                        else problem.diameter
                    )
                    total += weights.davidson_harel / (2 * length * length)
                    total -= (weights.fruchterman_reingold + weights.linlog) * math.log(length)
    for vertex in moved:
        is_moved[vertex] = False
    return total


@kernel
def vertex_terms(problem: Problem, cells: Ints, moved: Ints) -> float:
    """Of the angles and the balance of lengths, at `moved` and at their neighbours."""
    weights, is_counted, total = problem.penalty, problem.is_moved, 0.0
    if weights.angular_resolution + weights.balanced_length == 0:
        return 0.0
    for is_counting in (True, False):
        for vertex in moved:
            for at in range(problem.first[vertex] - 1, problem.first[vertex + 1]):
                near = problem.neighbours[at] if at >= problem.first[vertex] else vertex
                if is_counting and not is_counted[near]:
                    total += _vertex_term(problem, cells, near)
                is_counted[near] = is_counting
    return total


@kernel
def whole_terms(problem: Problem, cells: Ints) -> float:
    """The smallest angle and the optimal edge length, which are no sums."""
    weights, sharpest = problem.penalty, math.pi
    for vertex in range(len(cells) if weights.smallest_angle else 0):
        for i in range(_angles(problem, cells, vertex)):
            sharpest = min(sharpest, problem.angles[i])
    total = weights.smallest_angle * (math.pi - sharpest)
    if not weights.optimal_length:
        return total
    placed = direct = 0
    lengths, shortest, longest, spread = 0.0, math.inf, 0.0, 0.0
    for edge in range(len(problem.ends)):
        a, b = cells[problem.ends[edge, 0]], cells[problem.ends[edge, 1]]
        if min(a, b) >= 0:
            length = _length(problem.centres, a, b)
            placed, shortest, longest = placed + 1, min(shortest, length), max(longest, length)
            if _cost(problem, a, b) == 2:
                direct, lengths = direct + 1, lengths + length
    if placed < len(problem.ends):
        return total + weights.optimal_length * max(longest - shortest, 0.0) / len(problem.ends)
    for edge in range(placed):
        length = _length(problem.centres, cells[problem.ends[edge, 0]], cells[problem.ends[edge, 1]])
        spread += abs((lengths / direct if direct else 1.0) - length)
    return total + weights.optimal_length * spread / max(direct, 1)


@helper
def _length(centres: Floats, a: int, b: int) -> float:
    dx, dy = centres[a, 0] - centres[b, 0], centres[a, 1] - centres[b, 1]
    return math.sqrt(dx * dx + dy * dy) + 1e-100


@helper
def _edge_term(problem: Problem, a: int, b: int) -> float:
    weights, length, cost = problem.penalty, _length(problem.centres, a, b), _cost(problem, a, b)
    cos = abs(problem.centres[a, 0] - problem.centres[b, 0]) / length
    sin = abs(problem.centres[a, 1] - problem.centres[b, 1]) / length
    slope = weights.linearity_1 * sin + weights.linearity_2 * 2 * sin * cos
    slope += weights.linearity_4 * 4 * sin * cos * abs(cos * cos - sin * sin)
    pull = length * (
        weights.linlog + length * (weights.davidson_harel / 2 + length * weights.fruchterman_reingold / 3)
    )
    return float(weights.total_cost * (cost - 2) + slope + cost * pull)


@helper
def _cost(problem: Problem, a: int, b: int) -> int:
    """The cells that the line between two centres touches."""
    if problem.costs[a, b] == 0:
        problem.costs[a, b] = problem.costs[b, a] = _touched(
            problem.centres, problem.points, problem.starts, problem.boxes, min(a, b), max(a, b)
        )
    return int(problem.costs[a, b])


@kernel
def _touched(centres: Floats, points: Floats, starts: Ints, boxes: Floats, a: int, b: int) -> int:
    x, y, count = centres[a, 0], centres[a, 1], 2
    dx, dy = centres[b, 0] - x, centres[b, 1] - y
    left, top, right, bottom = x + min(dx, 0.0), y + min(dy, 0.0), x + max(dx, 0.0), y + max(dy, 0.0)
    for cell in range(len(boxes)):
        if boxes[cell, 0] > right or boxes[cell, 1] > bottom or boxes[cell, 2] < left or boxes[cell, 3] < top:
            continue
        j = starts[cell + 1] - 1
        for i in range(starts[cell], starts[cell + 1] if cell != a and cell != b else 0):
            px, py, qx, qy, j = points[j, 0] - x, points[j, 1] - y, points[i, 0] - x, points[i, 1] - y, i
            p, q = dx * py - dy * px, dx * qy - dy * qx
            if min(p, q) <= _TOUCH and max(p, q) >= -_TOUCH:
                part = min(max(p / (p - q), 0.0), 1.0) if p != q else 0.5
                if 0 <= (px + part * (qx - px)) * dx + (py + part * (qy - py)) * dy <= dx * dx + dy * dy:
                    count += 1
                    break
    return count


@helper
def _crossings(problem: Problem, cells: Ints, vertex: int, other: int) -> float:
    """One with another edge that has moved is met from both, and counts half."""
    centres, ends, count = problem.centres, problem.ends, 0.0
    x, y = centres[cells[vertex], 0], centres[cells[vertex], 1]
    dx, dy = centres[cells[other], 0] - x, centres[cells[other], 1] - y
    for edge in range(len(ends)):
        a, b = cells[np.uint64(ends[edge, 0])], cells[np.uint64(ends[edge, 1])]
        if a < 0 or b < 0:
            continue
        px, py = centres[np.uint64(a), 0] - x, centres[np.uint64(a), 1] - y
        qx, qy = centres[np.uint64(b), 0] - x, centres[np.uint64(b), 1] - y
        start = (qy - py) * px - (qx - px) * py
        is_between = (dx * py - dy * px) * (dx * qy - dy * qx) < -_TOUCH * _TOUCH
        if is_between & (start * (start + (qx - px) * dy - (qy - py) * dx) < -_TOUCH * _TOUCH):
            is_joined = a == cells[other] or b == cells[other] or a == cells[vertex] or b == cells[vertex]
            if not is_joined:
                count += 0.5 if problem.is_moved[ends[edge, 0]] or problem.is_moved[ends[edge, 1]] else 1.0
    return count


@helper
def _vertex_term(problem: Problem, cells: Ints, vertex: int) -> float:
    """The angles add up to a full turn, so those that are too wide are off by as much as those too narrow."""
    weights, at, count, total = problem.penalty, problem.first[vertex], _angles(problem, cells, vertex), 0.0
    degree = problem.first[vertex + 1] - at
    for i in range(count):
        total += 2 * weights.angular_resolution * max(2 * math.pi / degree - problem.angles[i], 0.0)
    if count == degree == 2:
        one = _length(problem.centres, cells[vertex], cells[problem.neighbours[at]])
        total += weights.balanced_length * abs(
            one - _length(problem.centres, cells[vertex], cells[problem.neighbours[at + 1]])
        )
    return total


@helper
def _angles(problem: Problem, cells: Ints, vertex: int) -> int:
    """Write the angles between a vertex's edges, in turn, and count them."""
    angles, centres, own, count = problem.angles, problem.centres, cells[vertex], 0
    if own < 0 or problem.first[vertex + 1] - problem.first[vertex] < 2:
        return 0
    for at in range(problem.first[vertex], problem.first[vertex + 1]):
        cell = cells[problem.neighbours[at]]
        if cell >= 0:
            angle = math.atan2(centres[cell, 1] - centres[own, 1], centres[cell, 0] - centres[own, 0])
            i = count
            while i and angles[i - 1] > angle:
                angles[i], i = angles[i - 1], i - 1
            angles[i], count = angle, count + 1
    angles[count] = angles[0] + 2 * math.pi
    for i in range(count):
        angles[i] = angles[i + 1] - angles[i]
    return count
