"""Where a network's vertices lie: at given positions, on a head, or by its edges."""

import numpy as np

from dagmapview.analysis.network.centralities import distances, edge_lengths
from dagmapview.base import progress
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.phrases import some_of
from dagmapview.layout.nodelink import head
from dagmapview.layout.nodelink.network import Placed, Strongest, placed_as_given, placed_freely
from dagmapview.model.network import Network
from dagmapview.model.view.network import NetworkSettings
from dagmapview.pipeline.inputs.sources import input_path
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.networks.positions import read_positions

_LONGEST = 3.5  # of an edge in a layout, against the shortest; or one weak edge would take all the room


# Each vertex's width and height. Not an array, which steps could not compare.
Rooms = tuple[tuple[float, ...], ...]


def placed_for(
    network: Network, edges: Strongest, count: int, rooms: Rooms, view: NetworkSettings, steps: Steps
) -> tuple[Placed, tuple[Notice, ...]]:
    """The first `count` of the edges are drawn, and only those pull."""
    method, file = view.place, view.positions
    if method == "head" or (method == "auto" and (file or head.are_electrodes(network.labels))):
        return steps.reading(file, _at_positions, tuple(network.labels), method, file, rooms)
    return steps(_by_edges, edges, count, method, view.length, rooms), ()


def _at_positions(
    labels: tuple[str, ...], method: str, file: str | None, rooms: Rooms
) -> tuple[Placed, tuple[Notice, ...]]:
    if file:
        given = read_positions(input_path(file))
        known = [given.get(label.casefold()) for label in labels]
    else:
        known = [head.electrode(label) for label in labels]
    if not (found := [point for point in known if point is not None]):
        cause = (
            f"{input_path(file)}: it places no vertex"
            if file
            else "no label is an electrode's; add --positions"
        )
        raise InputError(f"{cause}; the labels are {some_of(labels, 4)}")
    points = np.array([np.nan * found[0] if point is None else point for point in known])
    is_on_head = method == "head" or head.are_electrodes(labels) or points.shape[1] == 3
    if points.shape[1] == 3:
        points = head.flattened(points)
    else:
        middle = np.nanmin(points, axis=0) / 2 + np.nanmax(points, axis=0) / 2
        points = (points - middle) * (1, -1) / (np.nanmax(np.hypot(*(points - middle).T)) or 1)
    lost = [label for label, point in zip(labels, known, strict=True) if point is None]
    notices = notice_if_any("Vertices without a position, drawn below", lost)
    return placed_as_given(points, is_on_head, np.array(rooms)), notices


def _by_edges(edges: Strongest, count: int, method: str, length: str, rooms: Rooms) -> Placed:
    progress.report("Placing the vertices")
    drawn = np.zeros((len(rooms), len(rooms)))
    drawn[edges.tails[:count], edges.heads[:count]] = edges.values[:count]
    drawn = np.maximum(drawn, drawn.T)
    lengths = edge_lengths(drawn, length)
    lengths = np.where(drawn > 0, lengths.clip(0, _LONGEST * lengths.min()), np.inf)
    return placed_freely(method, distances(lengths), drawn > 0, np.array(rooms))
