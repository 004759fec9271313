"""How tangled a drawing of straight lines is, and an annealing that makes it less so.

Lengths are in widths of a cell. Moving one vertex changes only its own terms, and a swap is two such moves.
"""

import math
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import helper, kernel
from dagmapview.layout.embedding.problem import NOWHERE

CROSSING = 50.0
_LENGTH, _LONG = 2.0, 2.0  # beyond the second, a line's term grows with the fourth power
_GRAZING, _GRAZE = 25.0, 0.36  # a line that passes a vertex within this distance
_CROWDING = 14.0  # two vertices whose radii overlap
_SHARPNESS = 1.2  # two lines of a vertex, the more the narrower their angle


class Tangle(NamedTuple):
    places: Floats
    kinds: Ints  # of the places; a vertex keeps to its kind
    near: Ints  # for each place, the nearest ones
    ends: Ints  # a row a line
    weights: Floats  # of the lines, where they cross or come near
    first: Ints  # a vertex's lines lie from first[vertex] to first[vertex + 1]
    lines: Ints
    radii: Floats  # of the vertices
    movable: Ints  # vertices


@kernel
def shake(tangle: Tangle, at: Ints, holder: Ints, allowances: Floats, dice: Floats) -> float:
    """`at` is each vertex's place. A step may raise the tangle by its allowance. Returns the whole rise."""
    total, points = 0.0, np.empty((len(at), 2))
    for vertex in range(len(at)):
        points[vertex, 0], points[vertex, 1] = tangle.places[at[vertex], 0], tangle.places[at[vertex], 1]
    for step in range(len(allowances)):
        vertex = anchor = tangle.movable[int(dice[step, 0] * len(tangle.movable))]
        degree = tangle.first[vertex + 1] - tangle.first[vertex]
        if dice[step, 1] < 0.6 and degree:
            line = tangle.lines[tangle.first[vertex] + int(dice[step, 2] * degree)]
            anchor = tangle.ends[line, 0] + tangle.ends[line, 1] - vertex
        home, target = at[vertex], tangle.near[at[anchor], int(dice[step, 3] * tangle.near.shape[1])]
        if target == home or tangle.kinds[target] != tangle.kinds[home]:
            continue
        other, rise = holder[target], _moved(tangle, points, vertex, target)
        if other != NOWHERE:
            rise += _moved(tangle, points, other, home)
        if rise <= allowances[step]:
            total += rise
            at[vertex], holder[target], holder[home] = target, vertex, other
            if other != NOWHERE:
                at[other] = home
            continue
        points[vertex, 0], points[vertex, 1] = tangle.places[home, 0], tangle.places[home, 1]
        if other != NOWHERE:
            points[other, 0], points[other, 1] = tangle.places[target, 0], tangle.places[target, 1]
    return total


@helper
def _moved(tangle: Tangle, points: Floats, vertex: int, place: int) -> float:
    before = _terms_of(tangle, points, vertex)
    points[vertex, 0], points[vertex, 1] = tangle.places[place, 0], tangle.places[place, 1]
    return _terms_of(tangle, points, vertex) - before


@helper
def _terms_of(tangle: Tangle, points: Floats, vertex: int) -> float:
    ends, total, x, y = tangle.ends, 0.0, points[vertex, 0], points[vertex, 1]
    for other in range(len(points)):
        squared = (points[other, 0] - x) ** 2 + (points[other, 1] - y) ** 2
        room = tangle.radii[vertex] + tangle.radii[other]
        if other != vertex and squared < room * room:
            total += _CROWDING * (1 - math.sqrt(squared) / room)
    for line in range(len(ends)):
        total += tangle.weights[line] * _grazing(points, vertex, ends[line, 0], ends[line, 1])
    for own in tangle.lines[tangle.first[vertex] : tangle.first[vertex + 1]]:
        end = ends[own, 0] + ends[own, 1] - vertex
        dx, dy = points[end, 0] - x, points[end, 1] - y
        total += _LENGTH * (dx * dx + dy * dy) * (1 + (dx * dx + dy * dy) / _LONG**2)
        for other in range(len(points)):
            total += tangle.weights[own] * _grazing(points, other, vertex, end)
        for line in range(len(ends)):
            a, b, weight = ends[line, 0], ends[line, 1], tangle.weights[own] * tangle.weights[line]
            if a == vertex or b == vertex:  # the pair is met from both of its lines
                total += 0.5 * weight * _sharpness(points, vertex, end, a + b - vertex) * (line != own)
            elif a == end or b == end:
                total += weight * _sharpness(points, end, vertex, a + b - end)
            else:
                px, py, qx, qy = points[a, 0] - x, points[a, 1] - y, points[b, 0] - x, points[b, 1] - y
                start = (qy - py) * px - (qx - px) * py
                is_between = (dx * py - dy * px) * (dx * qy - dy * qx) < 0
                if is_between and start * (start + (qx - px) * dy - (qy - py) * dx) < 0:
                    total += CROSSING * weight
    return total


@helper
def _grazing(points: Floats, vertex: int, a: int, b: int) -> float:
    dx, dy = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
    x, y = points[vertex, 0] - points[a, 0], points[vertex, 1] - points[a, 1]
    along, across, squared = x * dx + y * dy, x * dy - y * dx, dx * dx + dy * dy
    if across * across >= _GRAZE**2 * squared or not 0 < along < squared:
        return 0.0
    nearness = 1 - abs(across) / math.sqrt(squared) / _GRAZE
    # Running right through a vertex must cost more than the crossings that it saves.
    return float(_GRAZING * nearness + 3 * CROSSING * nearness**6)


@helper
def _sharpness(points: Floats, corner: int, a: int, b: int) -> float:
    px, py = points[a, 0] - points[corner, 0], points[a, 1] - points[corner, 1]
    qx, qy = points[b, 0] - points[corner, 0], points[b, 1] - points[corner, 1]
    nearness = 0.5 + 0.5 * (px * qx + py * qy) / math.sqrt((px * px + py * py) * (qx * qx + qy * qy) + 1e-30)
    return float(_SHARPNESS * (nearness + 4 * nearness**8))
