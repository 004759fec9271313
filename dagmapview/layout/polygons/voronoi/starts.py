"""Patterns of start positions. Each takes a convex polygon, weights that add up to 1, and chance."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.polygons.shapes import moments

_GOLDEN = (math.sqrt(5) - 1) / 2

Start = Callable[[Floats, Floats, np.random.Generator], Floats]


def spiral(polygon: Floats, weights: Floats, chance: np.random.Generator) -> Floats:
    """The largest in the middle, and the others around it by the golden angle."""
    rank, before = _by_size(weights)
    return _in_fan(polygon, (rank * _GOLDEN + chance.random()) % 1, np.sqrt(before))


def corner(polygon: Floats, weights: Floats, chance: np.random.Generator) -> Floats:
    """The smallest in the farthest corner, and ever larger ones around: like sizes make round cells."""
    rank, before = _by_size(weights)
    spokes = polygon - moments(polygon)[1:]
    farthest = (spokes**2).sum(axis=1).argmax()
    hub = polygon[farthest] - 1e-9 * spokes[farthest]
    return _in_fan(
        polygon,
        (rank * _GOLDEN + chance.uniform(0.25, 0.75)) % 1,
        np.sqrt(1 - before + 1e-15 * (len(rank) - rank)),
        hub,
    )


def honeycomb(polygon: Floats, weights: Floats, chance: np.random.Generator) -> Floats:
    """The points of a hexagonal grid, the largest weights nearest to the middle."""
    area, *centre = moments(polygon)
    spacing, reach = math.sqrt(area / len(weights) / math.sin(math.pi / 3)), np.ptp(polygon, axis=0)
    shift = chance.uniform(-0.5, 0.5, 2)
    for _ in range(12):
        columns, rows = (reach / spacing / (1, math.sin(math.pi / 3))).astype(int) + 1
        if columns * rows > 100 * len(weights) + 100:  # a sliver
            break
        u, v = np.meshgrid(np.arange(-columns, columns + 1), np.arange(-rows, rows + 1))
        offsets = np.column_stack([(u + v % 2 / 2).ravel(), v.ravel() * math.sin(math.pi / 3)]) + shift
        depth = gauge(polygon, points := centre + offsets * spacing)
        if (depth < 0.99).sum() >= len(weights):
            chosen: Floats = points[np.argsort(depth, kind="stable")][_by_size(weights)[0]]
            return chosen
        spacing *= 0.96
    return spiral(polygon, weights, chance)


def along(direction: tuple[float, float], polygon: Floats, weights: Floats, _: np.random.Generator) -> Floats:
    """The largest first, from one end of the polygon to the other."""
    rank, before = _by_size(weights)
    count = max(8 * len(weights), 64)
    steps = np.arange(count, dtype=np.float64)
    spread = _in_fan(polygon, steps * _GOLDEN % 1, np.sqrt((steps + 0.5) / count))
    spread = spread[np.argsort(spread @ direction, kind="stable")]
    picks: Ints = rank + (before * (count - len(weights))).astype(int)
    return spread[picks]


def at_random(polygon: Floats, weights: Floats, chance: np.random.Generator) -> Floats:
    return _in_fan(polygon, chance.random(len(weights)), np.sqrt(chance.random(len(weights))))


STARTS: dict[str, Start] = {
    "corner": corner,
    "spiral": spiral,
    "honeycomb": honeycomb,
    "vertical": partial(along, (0.0, 1.0)),
    "diagonal": partial(along, (1.0, 1.0)),
    "random": at_random,
}


def gauge(polygon: Floats, points: Floats) -> Floats:
    """How far each point lies on the way from the centroid (0) to the border (1)."""
    centre = np.array(moments(polygon)[1:])
    normals = (np.roll(polygon, -1, axis=0) - polygon)[:, ::-1] * (1, -1)
    heights = ((polygon - centre) * normals).sum(axis=1)
    is_edge = heights > 0
    depth: Floats = ((points - centre) @ (normals[is_edge] / heights[is_edge, None]).T).max(axis=1)
    return depth


def _by_size(weights: Floats) -> tuple[Ints, Floats]:
    """Each weight's rank, and the part of the whole that lies before its middle."""
    order = np.argsort(-weights, kind="stable")
    rank = np.argsort(order)
    return rank, (np.cumsum(weights[order]) - weights[order] / 2)[rank]


def _in_fan(polygon: Floats, turn: Floats, radius: Floats, hub: Floats | None = None) -> Floats:
    """Maps the unit disc onto the polygon, keeping areas. Its middle goes to the hub, or the centroid."""
    centre = np.array(moments(polygon)[1:]) if hub is None else hub
    spokes = np.concatenate([polygon, polygon[:1]]) - centre
    swept = np.append(0, np.cumsum(spokes[:-1, 0] * spokes[1:, 1] - spokes[:-1, 1] * spokes[1:, 0]))
    rim = np.column_stack([np.interp(turn * swept[-1], swept, spokes[:, axis]) for axis in (0, 1)])
    points: Floats = centre + rim * (0.97 * radius)[:, None]
    return points
