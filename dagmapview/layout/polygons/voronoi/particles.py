"""Swarms of growing discs, which keep apart, keep to their own swarm, and stay inside an outline."""

import math

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import helper, kernel

X, Y, RADIUS, CLEARANCE = range(4)  # of a particle; it is at least `CLEARANCE` away from the outline
_COHESION = 0.04  # of the way to the swarm's centre, in a step
_STRANGERS = 1.15  # keep so much farther apart
_PLASTIC = 1.324717957244746  # its powers spread points evenly over a square


@kernel
def scatter(
    particles: Floats,
    first: Ints,
    cells: Floats,
    corners: Floats,
    starts: Ints,
    outline: Floats,
    phase: float,
) -> bool:
    """Spread each swarm over its cell of a diagram. False if a cell has too little room."""
    for swarm in range(len(cells)):
        at, side, tries = first[swarm], math.sqrt(cells[swarm, 0]), 0
        side *= 2.5 if first[swarm + 1] - at > 1 else 0.01
        while at < first[swarm + 1]:
            phase, tries = phase + 1, tries + 1
            x = cells[swarm, 1] + side * (phase / _PLASTIC % 1 - 0.5)
            y = cells[swarm, 2] + side * (phase / (_PLASTIC * _PLASTIC) % 1 - 0.5)
            if _holds(corners, starts[swarm], starts[swarm + 1], x, y) and _holds(
                outline, 0, len(outline), x, y
            ):
                particles[at, X], particles[at, Y], at, tries = x, y, at + 1, 0
            elif tries > 5000:
                return False
            elif tries % 200 == 0:
                side *= 1.5
    return True


@helper
def _holds(points: Floats, start: int, end: int, x: float, y: float) -> bool:
    is_inside, j = False, end - 1
    for i in range(start, end):
        if (points[i, 1] <= y) != (points[j, 1] <= y):
            along = (y - points[i, 1]) / (points[j, 1] - points[i, 1])
            is_inside ^= points[i, 0] + along * (points[j, 0] - points[i, 0]) > x
        j = i
    return is_inside


@kernel
def fly(particles: Floats, swarm: Ints, first: Ints, order: Ints, outline: Floats, growths: Floats) -> None:
    """A step for each growth, a factor on the radii. `order` has the particles from left to right."""
    moves = np.empty((len(particles), 2))
    for growth in growths:
        for each in range(len(first) - 1):
            for axis in range(2):
                centre = 0.0
                for i in range(first[each], first[each + 1]):
                    centre += particles[i, axis] / (first[each + 1] - first[each])
                for i in range(first[each], first[each + 1]):
                    moves[i, axis] = (
                        (centre - particles[i, axis]) * _COHESION / math.sqrt(first[each + 1] - first[each])
                    )
        _separate(particles, swarm, order, growth, moves)
        for i in range(len(particles)):
            _move(particles, i, moves[i, 0], moves[i, 1], outline, growth)
        for at in range(1, len(order)):
            while at and particles[order[at - 1], X] > particles[order[at], X]:
                order[at - 1], order[at], at = order[at], order[at - 1], at - 1


@helper
def _separate(particles: Floats, swarm: Ints, order: Ints, growth: float, moves: Floats) -> None:
    """The larger of two finds the smaller, and gives way less."""
    for at in range(len(order)):
        i = order[at]
        own = particles[i, RADIUS]
        for step in range(-1, 2, 2):
            for other in range(at + step, len(order) if step > 0 else -1, step):
                j = order[other]
                dx = particles[j, X] - particles[i, X]
                dy = particles[j, Y] - particles[i, Y]
                radius = particles[j, RADIUS]
                if abs(dx) > 2 * own * growth * _STRANGERS:
                    break
                wanted = (own + radius) * growth * (1.0 if swarm[i] == swarm[j] else _STRANGERS)
                squared = dx * dx + dy * dy
                if 0 < squared < wanted * wanted and (radius < own or (radius == own and step > 0)):
                    push = (wanted / math.sqrt(squared) - 1) / (own * own + radius * radius) / 2
                    moves[i, 0] -= dx * push * radius * radius
                    moves[i, 1] -= dy * push * radius * radius
                    moves[j, 0] += dx * push * own * own
                    moves[j, 1] += dy * push * own * own


@helper
def _move(particles: Floats, i: int, dx: float, dy: float, outline: Floats, growth: float) -> None:
    """Never as far as the outline is away, so that it is never crossed."""
    x, y, radius = particles[i, X], particles[i, Y], particles[i, RADIUS] * growth
    if particles[i, CLEARANCE] < radius:
        least, away_x, away_y, j = math.inf, 0.0, 0.0, len(outline) - 1
        for k in range(len(outline)):
            ex, ey = outline[k, 0] - outline[j, 0], outline[k, 1] - outline[j, 1]
            px, py = x - outline[j, 0], y - outline[j, 1]
            along = min(max((px * ex + py * ey) / (ex * ex + ey * ey + 1e-300), 0.0), 1.0)
            px, py, j = px - along * ex, py - along * ey, k
            if px * px + py * py < least:
                least, away_x, away_y = px * px + py * py, px, py
        particles[i, CLEARANCE] = clearance = math.sqrt(least) + 1e-300
        push = max(radius - clearance, 0.0) / clearance * 0.7
        dx, dy = dx + away_x * push, dy + away_y * push
    length = math.sqrt(dx * dx + dy * dy) + 1e-300
    taken = min(length, particles[i, CLEARANCE] / 2, radius / 2)
    particles[i, X], particles[i, Y] = x + dx * taken / length, y + dy * taken / length
    particles[i, CLEARANCE] -= taken
