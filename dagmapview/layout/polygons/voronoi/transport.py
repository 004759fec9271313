"""Moves a diagram towards given areas (damped Newton steps) and round cells (Lloyd steps)."""

import math

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.base.kernel import helper, kernel, stand_in
from dagmapview.layout.polygons.voronoi.cells import compute
from dagmapview.layout.polygons.voronoi.sites import Diagram

_MOST_HALVINGS = 40
_OVERSHOOT = 1.6  # of a Lloyd step, which alone creeps


@stand_in(is_slow=True)
@kernel
def relax(diagram: Diagram, targets: Floats, rounds: int, tolerance: float, steps: int) -> float:
    """Take some Lloyd steps, with up to `steps` Newton steps around each. Returns the worst error."""
    work = np.empty((8, len(targets)))
    compute(diagram)
    for done in range(rounds + 1):
        for _ in range(steps):
            if _errors(diagram, targets)[0] <= tolerance or not _newton_step(diagram, targets, work):
                break
        if done < rounds:
            _lloyd_step(diagram, targets, work)
    return _errors(diagram, targets)[0]


@helper
def _errors(diagram: Diagram, targets: Floats) -> tuple[float, float, float]:
    """The worst relative error of an area, a norm of them all, and the least ratio of area to target."""
    worst, norm, least = 0.0, 0.0, np.inf
    for site in range(len(targets)):
        ratio = diagram.cells[site, 0] / targets[site]
        worst, least = max(worst, abs(ratio - 1)), min(least, ratio)
        norm += (ratio - 1) * (ratio - 1) * targets[site]
    return worst, math.sqrt(norm), least


@stand_in()
@kernel
def _newton_step(diagram: Diagram, targets: Floats, work: Floats) -> bool:
    """Halved until no cell nearly vanishes and the error falls (Kitagawa, Mérigot and Thibert)."""
    _, norm, least = _errors(diagram, targets)
    sites, change, before = diagram.sites, work[0], work[5]
    _solve(diagram, targets, work)
    for site in range(len(sites)):
        before[site] = sites[site, 2]
    step = 1.0
    for halvings in range(_MOST_HALVINGS + 1):
        for site in range(len(sites)):
            sites[site, 2] = before[site] + step * change[site] * (halvings < _MOST_HALVINGS)
        compute(diagram)
        _, new_norm, new_least = _errors(diagram, targets)
        if new_least > 0.2 * min(least, 1.0) and new_norm < (1 - step / 8) * norm:
            return True
        step /= 2
    return False


@helper
def _solve(diagram: Diagram, targets: Floats, work: Floats) -> None:
    """The weights' change, into `work[0]`: conjugate gradients on the Laplacian of the cells' adjacency."""
    change, residual, direction, image, diagonal = work[0], work[1], work[2], work[3], work[4]
    corners, starts, count, surplus, whole = diagram.corners, diagram.starts, len(targets), 0.0, 0.0
    for site in range(count):
        surplus, whole = surplus + (targets[site] - diagram.cells[site, 0]), whole + targets[site]
    fit = first_norm = 0.0
    for site in range(count):
        diagonal[site] = 1e-300
        for corner in range(starts[site], starts[site + 1]):
            diagonal[site] += corners[corner, 3]
        change[site], residual[site] = 0.0, targets[site] * (1 - surplus / whole) - diagram.cells[site, 0]
        direction[site] = residual[site] / diagonal[site]
        fit += residual[site] * direction[site]
        first_norm += residual[site] * residual[site] / targets[site]
    for _ in range(20 + 2 * count):
        curvature = 0.0
        for site in range(count):
            flow = 0.0
            for corner in range(starts[site], starts[site + 1]):
                flow += corners[corner, 3] * (direction[site] - direction[max(int(corners[corner, 2]), 0)])
            image[site], curvature = flow, curvature + flow * direction[site]
        if not curvature > 0:
            return
        length, new_fit, norm, is_near = fit / curvature, 0.0, 0.0, True
        for site in range(count):
            change[site] += length * direction[site]
            residual[site] -= length * image[site]
            new_fit += residual[site] * residual[site] / diagonal[site]
            norm += residual[site] * residual[site] / targets[site]
            is_near &= abs(residual[site]) < 0.02 * diagram.cells[site, 0]  # or a tiny cell may be crushed
        if is_near and norm < 1e-4 * first_norm:
            return
        for site in range(count):
            direction[site] = residual[site] / diagonal[site] + new_fit / fit * direction[site]
        fit = new_fit


@stand_in()
@kernel
def _lloyd_step(diagram: Diagram, targets: Floats, work: Floats) -> None:
    """Move the sites towards their centroids, as far as leaves every cell some room."""
    sites, cells, least = diagram.sites, diagram.cells, _errors(diagram, targets)[2]
    for site in range(len(sites)):
        work[0, site], work[1, site], work[2, site] = sites[site, 0], sites[site, 1], sites[site, 2]
        work[3, site], work[4, site] = cells[site, 1] - sites[site, 0], cells[site, 2] - sites[site, 1]
    for step in (1.0 if diagram.is_curved else _OVERSHOOT, 1.0, 0.5, 0.2, 0.05, 0.0):
        for site in range(len(sites)):
            dx, dy = work[3, site], work[4, site]
            sites[site, 0], sites[site, 1] = work[0, site] + step * dx, work[1, site] + step * dy
            if not diagram.is_curved:  # the centroid keeps its distance, so the cell stays about where it is
                sites[site, 2] = work[2, site] + (dx * dx + dy * dy) * step * (step - 2)
        compute(diagram)
        for _ in range(4 * (step > 0)):
            if not _revive(diagram, targets, 0.05 * min(least, 1.0)):
                return
            compute(diagram)
        if _errors(diagram, targets)[2] > 0.05 * min(least, 1.0):
            return


@helper
def _revive(diagram: Diagram, targets: Floats, least: float) -> bool:
    """Give each crushed cell the weight to hold a little around its site. False if there is none."""
    sites, has_crushed = diagram.sites, False
    for site in range(len(sites)):
        if diagram.cells[site, 0] > least * targets[site]:
            continue
        has_crushed, weight, reach = True, -np.inf, 0.0
        for rival in range(len(sites)):
            dx, dy = sites[rival, 0] - sites[site, 0], sites[rival, 1] - sites[site, 1]
            distance = math.sqrt(dx * dx + dy * dy) if diagram.is_curved else dx * dx + dy * dy
            if rival != site and sites[rival, 2] - distance > weight:
                weight, reach = sites[rival, 2] - distance, math.sqrt(dx * dx + dy * dy)
        room = min(math.sqrt(targets[site]), reach / 2)
        sites[site, 2] = max(weight, sites[site, 2]) + room * (0.2 if diagram.is_curved else reach)
    return has_crushed
