"""A similarity network as a diagram: its strongest edges, and its vertices with room for their names."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.nodelink import head
from dagmapview.layout.nodelink.algorithms.stress import (
    binary_stress_layout,
    core_layout,
    stress_layout,
    without_overlap,
)
from dagmapview.layout.nodelink.diagram import Diagram, Node, circle

MOST_EDGES = 2500
_ASPECT = 1.7
_AIR = 2.3  # the drawing's area, over that of its vertices with their names
_HEAD = 270.0  # the least radius of the ring through Fpz and Oz


@dataclass(frozen=True, eq=False)
class Strongest:
    """The edges that can be drawn, the strongest first."""

    tails: Ints
    heads: Ints
    values: Floats
    every_value: Floats  # also of the others, rising

    def count_from(self, threshold: float) -> int:
        return len(self.every_value) - int(np.searchsorted(self.every_value, threshold))


class Placed(NamedTuple):
    points: Floats
    rings: Sequence[float] = ()
    head: float | None = None  # its radius


def strongest_edges(w: Floats, is_directed: bool) -> Strongest:
    tails, heads = np.nonzero(w if is_directed else np.triu(w))
    order = np.argsort(-w[tails, heads], kind="stable")
    tails, heads = tails[order], heads[order]
    return Strongest(
        tails[:MOST_EDGES], heads[:MOST_EDGES], w[tails, heads][:MOST_EDGES], w[tails, heads][::-1]
    )


def placed_freely(method: str, apart: Floats, is_edge: np.ndarray, rooms: Floats) -> Placed:
    """`rooms` has each vertex's width and height."""
    points = stress_layout(apart)
    if method == "k-core":
        return Placed(*core_layout(is_edge, points, float(np.hypot(*rooms.max(axis=0))) * 0.9))
    if method == "binary-stress":
        points = binary_stress_layout(is_edge, points)
    points -= points.mean(axis=0)
    axes = np.linalg.svd(points, full_matrices=False)[2]
    points = points @ (axes * np.sign(np.diag(axes) + 1e-12)[:, None]).T  # lengthwise across
    if (wide := np.divide(*rooms.mean(axis=0))) > 1:  # names need room across, which windows and pages have
        across, down = points.std(axis=0)
        points[:, 0] *= np.clip(_ASPECT * down / (across or 1), 1, wide)
    area = max(_AIR * rooms.prod(axis=1).sum(), 300.0**2)
    return Placed(
        without_overlap(points * np.sqrt(area / (2 * np.pi * (points**2).sum(axis=1).mean())), rooms)
    )


def placed_as_given(points: Floats, is_on_head: bool, rooms: Floats) -> Placed:
    """Enlarged until most vertices are clear of each other. Those with no place stand in rows below."""
    from scipy.spatial import cKDTree

    is_known, room = np.isfinite(points).all(axis=1), rooms.max(axis=0)
    known = points[is_known] - (0 if is_on_head else points[is_known].mean(axis=0))
    reach = float(np.hypot(*known.T).max())
    known /= 1 if is_on_head else reach or 1
    gaps = cKDTree(known).query(known, [2])[0]
    scale = float(
        np.clip(
            1.35 * room.max() / max(np.quantile(np.nan_to_num(gaps, posinf=1), 0.1), 1e-9), _HEAD, 6 * _HEAD
        )
    )
    radius = scale * max(reach, 1) + room.max() * 0.7 if is_on_head else None
    placed, columns = np.empty_like(points), int(2 * scale / room[0]) + 1
    row, column = np.divmod(np.arange((~is_known).sum()), columns)
    placed[is_known] = known * scale
    below = radius or placed[is_known, 1].max() + room[1]
    placed[~is_known] = np.column_stack([column * room[0] - scale, below + (row + 0.7) * room[1]])
    return Placed(placed, head=radius)


def network_diagram(placed: Placed, diameters: Floats, captions: Floats | None) -> Diagram:
    """Where the layout left room for a caption of this width and height, it is below the vertex."""
    points = placed.points
    if captions is not None and placed.head is None and not placed.rings:
        points = points - np.outer(captions[:, 1] / 2, (0, 1))
    rows = enumerate(zip(points.tolist(), diameters.tolist(), strict=True))
    nodes = [Node(at, x, y, across, across, angle=0.0) for at, ((x, y), across) in rows]
    guides = [circle(radius) for radius in placed.rings]
    return Diagram(nodes, [], guides=guides, extras=head.outline(placed.head) if placed.head else ())
