"""A layered drawing of a small DAG, after Sugiyama: layers, then their order, then positions."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.nodelink.algorithms.ordering import ordered_rows

Pair = tuple[int, int]  # parent, child

_STRAIGHTNESS = np.array([1.0, 2.0, 8.0])  # of a stretch, by how many of its ends are no vertices


class Layered(NamedTuple):
    x: list[float]  # of each vertex's middle
    routes: list[list[float]]  # for each edge, its x in every layer from the parent's to the child's


def assign_layers(size: int, edges: Sequence[Pair]) -> list[int]:
    """With the least total length of the edges. The linear programme's corners are whole numbers."""
    if not edges:
        return [0] * size
    ends = np.array(edges)
    costs = np.bincount(ends[:, 1], minlength=size) - np.bincount(ends[:, 0], minlength=size) + 0.1 / size**2
    layers: list[int] = np.rint(_least(costs, ends, np.ones(len(ends)))).astype(int).tolist()
    return layers


def layered_layout(
    layers: Sequence[int], edges: Sequence[Pair], vertex_room: float, edge_room: float
) -> Layered:
    """A vertex, and an edge where it passes a layer, each get so much room across."""
    size, layer, chains = len(layers), list(layers), []
    for parent, child in edges:
        passed = range(layer[parent] + 1, layer[child])
        chains.append([parent, *range(len(layer), len(layer) + len(passed)), child])
        layer.extend(passed)
    stretches = np.array([step for chain in chains for step in pairwise(chain)], np.int64).reshape(-1, 2)
    room = np.where(np.arange(len(layer)) < size, vertex_room, edge_room)
    x = _positions(ordered_rows(np.array(layer), stretches), stretches, room, size).tolist()
    return Layered(x[:size], [[x[vertex] for vertex in chain] for chain in chains])


def spread(wanted: Floats, room: Floats, pull: Floats | None = None) -> Floats:
    """Positions as near to the wanted ones as a row's order and spacing allow: an isotonic regression."""
    from scipy.optimize import isotonic_regression

    packed = np.cumsum(room) - room / 2
    placed: Floats = isotonic_regression(wanted - packed, weights=pull).x + packed
    return placed


def _positions(rows: list[Ints], stretches: Ints, room: Floats, size: int) -> Floats:
    """Edges as upright as can be, long ones above all. Then each vertex moves amid its neighbours."""
    count, (upper, lower) = len(room), stretches.T
    beside = np.concatenate([np.column_stack([row[:-1], row[1:]]) for row in rows])
    # A further variable lies left of both ends of each stretch, as far right as it can.
    extra, pull = count + np.arange(len(stretches)), _STRAIGHTNESS[(stretches >= size).sum(axis=1)]
    costs = np.append(np.bincount(stretches.ravel(), pull.repeat(2), count), -2 * pull)
    pairs = np.vstack([beside, np.column_stack([extra, upper]), np.column_stack([extra, lower])])
    x = _least(costs, pairs, np.append(room[beside].mean(axis=1), np.zeros(2 * len(stretches))))[:count]
    is_fixed = np.arange(count) >= size
    for row in [*rows, *rows[::-1]] * 2:
        progress.checkpoint()
        ends = np.append(upper, lower), np.append(lower, upper)
        wanted = (np.bincount(ends[0], x[ends[1]], count) + 0.01 * x) / (
            np.bincount(ends[0], minlength=count) + 0.01
        )
        x[row] = spread(np.where(is_fixed, x, wanted)[row], room[row], np.where(is_fixed, 1e9, 1.0)[row])
    return x.round(3)


def _least(costs: Floats, pairs: Ints, gaps: Floats) -> Floats:
    """The cheapest values from 0 up, where the second of each pair exceeds the first by its gap."""
    from scipy import optimize, sparse

    if not len(pairs):
        return np.zeros(len(costs))
    rows = np.arange(len(pairs)).repeat(2)
    matrix = sparse.csr_array(
        (np.tile([1.0, -1.0], len(pairs)), (rows, pairs.ravel())), (len(pairs), len(costs))
    )
    values: Floats = optimize.linprog(costs, matrix, -gaps, method="highs-ds").x
    return values
