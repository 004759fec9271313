"""A layered drawing of a small DAG, after Sugiyama: layers, then their order, then positions."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagmapview.model import progress

_SWEEPS = 8

Edge = tuple[int, int]  # parent, child
Neighbours = list[list[int]]


class Layered(NamedTuple):
    layer: list[int]
    x: list[float]  # of each vertex's middle
    routes: list[list[float]]  # for each edge, its x in every layer from the parent's to the child's


def assign_layers(size: int, edges: Sequence[Edge]) -> list[int]:
    """Vertices are numbered parents first. One with more children than parents sinks toward them."""
    parents, children = _neighbours(size, edges)
    layer = [0] * size
    for vertex in range(size):
        layer[vertex] = max((layer[parent] + 1 for parent in parents[vertex]), default=0)
    for vertex in reversed(range(size)):
        if len(children[vertex]) > len(parents[vertex]):
            layer[vertex] = min(layer[child] for child in children[vertex]) - 1
    return layer


def layered_layout(size: int, edges: Sequence[Edge], vertex_room: float, edge_room: float) -> Layered:
    """A vertex, and an edge where it passes a layer, each get so much room across."""
    layer = assign_layers(size, edges)
    chains = []
    for parent, child in edges:
        passed = range(layer[parent] + 1, layer[child])
        chains.append([parent, *range(len(layer), len(layer) + len(passed)), child])
        layer.extend(passed)
    above, below = _neighbours(len(layer), [step for chain in chains for step in pairwise(chain)])
    rows: Neighbours = [[] for _ in range(max(layer) + 1)]
    for vertex, at in enumerate(layer):
        rows[at].append(vertex)
    room = [vertex_room] * size + [edge_room] * (len(layer) - size)
    x = _positions(_ordered(rows, above, below), above, below, room, size)
    return Layered(layer[:size], x[:size], [[x[vertex] for vertex in chain] for chain in chains])


def _neighbours(size: int, edges: Sequence[Edge]) -> tuple[Neighbours, Neighbours]:
    parents: Neighbours = [[] for _ in range(size)]
    children: Neighbours = [[] for _ in range(size)]
    for parent, child in edges:
        parents[child].append(parent)
        children[parent].append(child)
    return parents, children


def _ordered(rows: Neighbours, above: Neighbours, below: Neighbours) -> Neighbours:
    """Sort each row by the barycentre of its neighbours, down and up, and keep the best sweep."""
    place = {vertex: i / len(row) for row in rows for i, vertex in enumerate(row)}
    candidates = []
    for sweep in range(_SWEEPS):
        progress.checkpoint()
        for row in rows[:: -1 if sweep % 2 else 1]:
            near = below if sweep % 2 else above
            center = {v: sum(place[u] for u in near[v]) / len(near[v]) if near[v] else place[v] for v in row}
            row.sort(key=center.__getitem__)
            place.update((vertex, i / len(row)) for i, vertex in enumerate(row))
        candidates.append((_crossings(rows, below, place), [list(row) for row in rows]))
    return min(candidates)[1]


def _crossings(rows: Neighbours, below: Neighbours, place: dict[int, float]) -> int:
    count = 0
    for row in rows:
        ends = np.array([end for vertex in row for end in sorted(place[child] for child in below[vertex])])
        count += int(np.triu(ends[:, None] > ends).sum())
    return count


def _positions(
    rows: Neighbours, above: Neighbours, below: Neighbours, room: list[float], size: int
) -> list[float]:
    """Move each row as near to its neighbours as its order and spacing allow: an isotonic regression."""
    from scipy.optimize import isotonic_regression

    x = [0.0] * len(room)
    packed = [np.cumsum(widths) - widths / 2 for widths in (np.array([room[v] for v in row]) for row in rows)]
    for row, offsets in zip(rows, packed, strict=True):
        for vertex, offset in zip(row, offsets - offsets.mean(), strict=True):
            x[vertex] = offset
    for sweep in range(2 * _SWEEPS):
        progress.checkpoint()
        for row, offsets in list(zip(rows, packed, strict=True))[:: -1 if sweep % 2 else 1]:
            near = [above[vertex] + below[vertex] or [vertex] for vertex in row]
            wanted = np.array([sum(x[other] for other in others) / len(others) for others in near])
            pull = [len(others) if vertex < size else 4 for vertex, others in zip(row, near, strict=True)]
            placed = isotonic_regression(wanted - offsets, weights=pull).x + offsets
            for vertex, position in zip(row, placed.tolist(), strict=True):
                x[vertex] = position
    return x
