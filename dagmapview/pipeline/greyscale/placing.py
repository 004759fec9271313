"""Where a network's vertices lie: at given positions, on a head, or by its edges."""

import numpy as np

from dagmapview.analysis.greyscale.centralities import distances, edge_lengths
from dagmapview.layout.nodelink import head
from dagmapview.layout.nodelink.network import (
    Placed,
    placed_as_given,
    placed_freely,
    strongest_edges,
)
from dagmapview.model import progress
from dagmapview.model.arrays import Floats
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.phrases import some_of
from dagmapview.pipeline.sources import input_path
from dagmapview.readers.positions import read_positions

_LONGEST = 3.5  # of an edge in a layout, against the shortest; or one weak edge would take all the room


def placed_for(
    labels: tuple[str, ...],
    w: Floats,
    count: int,
    method: str,
    file: str | None,
    length: str,
    room_bytes: bytes,
    _reading: int,
) -> tuple[Placed, tuple[Notice, ...]]:
    """By the strongest edges, which are those that are drawn. Rooms are bytes, which steps can compare."""
    progress.report("Placing the vertices")
    rooms, standard = np.frombuffer(room_bytes).reshape(-1, 2), [head.electrode(label) for label in labels]
    are_electrodes = head.are_electrodes(labels)
    if method == "head" or (method == "auto" and (file or are_electrodes)):
        given = read_positions(input_path(file)) if file else {}
        known = [given.get(label.casefold()) for label in labels] if file else standard
        if not (found := [point for point in known if point is not None]):
            cause = (
                f"{input_path(file)}: it places no vertex"
                if file
                else "no label is an electrode's; add --positions"
            )
            raise InputError(f"{cause}; the labels are {some_of(labels, 4)}")
        points = np.array([np.nan * found[0] if point is None else point for point in known])
        is_on_head = method == "head" or are_electrodes or points.shape[1] == 3
        if points.shape[1] == 3:
            points = head.flattened(points)
        else:
            middle = np.nanmin(points, axis=0) / 2 + np.nanmax(points, axis=0) / 2
            points = (points - middle) * (1, -1) / (np.nanmax(np.hypot(*(points - middle).T)) or 1)
        lost = [label for label, point in zip(labels, known, strict=True) if point is None]
        return placed_as_given(points, is_on_head, rooms), (
            Notice("Vertices without a position, drawn below", lost),
        ) * bool(lost)
    edges, drawn = strongest_edges(w, not np.array_equal(w, w.T)), np.zeros_like(w)
    drawn[edges.tails[:count], edges.heads[:count]] = edges.values[:count]
    drawn = np.maximum(drawn, drawn.T)
    lengths = np.where(
        drawn > 0,
        edge_lengths(drawn, length).clip(0, _LONGEST * edge_lengths(w.max(keepdims=True), length)),
        np.inf,
    )
    return placed_freely(method, distances(lengths), drawn > 0, rooms), ()
