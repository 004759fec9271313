"""Drives a diagram to the wanted areas, in steps between which the work can be cancelled."""

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats
from dagmapview.layout.polygons.shapes import moments
from dagmapview.layout.polygons.voronoi.sites import Diagram, sort_sites
from dagmapview.layout.polygons.voronoi.transport import relax

ROUGH = 0.15  # errors are those of the worst cell, relative to its own area
_MOST_STEPS = 400
_LEAST_SHARE = 1e-13  # a smaller cell is beyond what floats can place among its siblings
_SITES_A_CALL = 3000  # times the steps


def targets_in(polygon: Floats, weights: Floats) -> Floats:
    shares = np.maximum(weights / weights.sum(), _LEAST_SHARE)
    targets: Floats = shares / shares.sum() * moments(polygon)[0]
    return targets


def solve(diagram: Diagram, targets: Floats, rounds: int, tolerance: float) -> float:
    """Take Lloyd steps for round cells, and then Newton steps for exact ones. Returns the error."""
    at_once, error = min(max(_SITES_A_CALL // len(targets), 1), _MOST_STEPS), np.inf
    for done in range(0, rounds, at_once):
        progress.checkpoint()
        if at_once == 1:
            progress.announce(f"Shaping {len(targets):,} cells", done / rounds)
        relax(diagram, targets, min(at_once, rounds - done), ROUGH, 3)
        sort_sites(diagram)
    for _ in range(_MOST_STEPS // at_once):
        progress.checkpoint()
        error, before = relax(diagram, targets, 0, tolerance, at_once), error
        if error <= tolerance or error == before:
            break
    return error
