"""Voronoi treemaps: centroidal diagrams whose cells have exactly the wanted areas.

Should a solver give up, the next simpler kind of cell still has the right area: curved, straight, or cut.
"""

import numpy as np

from dagmapview.base.arrays import Flags, Floats
from dagmapview.layout.polygons.convex import convex
from dagmapview.layout.polygons.region import Region
from dagmapview.layout.polygons.shapes import Shapes, moments
from dagmapview.layout.polygons.voronoi.seeding import Seeding
from dagmapview.layout.polygons.voronoi.sites import Diagram, diagram_for
from dagmapview.layout.polygons.voronoi.solver import solve, targets_in

LEAST_AREA = 1e-9  # of a region whose longer side is 1; a thinner one is only cut
_EXACT, _ACCEPTED = 1e-7, 1e-5
_CROWD, _LARGER, _GIANT = 600, 8, 100  # children, and times their median weight
_NEAR = 1e-3  # `partition` does the rest


def voronoi(region: Region, seeding: Seeding) -> Shapes:
    if moments(region.polygon)[0] < LEAST_AREA:
        return convex(region)
    if (is_large := _far_larger(region, seeding)) is not None:
        return _in_two_steps(region, seeding, is_large)
    positions, rounds = seeding(region, is_convex=True)
    diagram = diagram_for(region.polygon, positions, is_convex=True)
    if not solve(diagram, targets_in(region.polygon, region.weights), rounds, _EXACT) <= _ACCEPTED:
        return convex(region)
    return Shapes(diagram.corners[: diagram.starts[-1], :2].copy(), diagram.starts)


def _far_larger(region: Region, seeding: Seeding) -> Flags | None:
    """Giants among a crowd, for which Newton's method takes minutes of tiny steps."""
    if len(region.weights) < _CROWD or region.sketch or seeding != ("auto", False):
        return None
    usual = np.median(region.weights)
    return region.weights > _LARGER * usual if region.weights.max() > _GIANT * usual else None


def _in_two_steps(region: Region, seeding: Seeding, is_large: Flags) -> Shapes:
    """The crowd gets one cell among the large ones, which is then divided."""
    small, large = region.weights[~is_large], region.weights[is_large]
    outer = voronoi(region._replace(weights=np.append(large, small.sum())), seeding)
    cut = outer.starts[-2]
    inner = voronoi(region._replace(polygon=outer.points[cut:].copy(), weights=small / small.sum()), seeding)
    both = Shapes(outer.points[:cut], outer.starts[:-1]).followed_by(inner)
    return both.take(np.argsort(np.argsort(~is_large, kind="stable")))


def curved_voronoi(region: Region, seeding: Seeding) -> Shapes:
    """Straight cells come first: they are quicker to make round."""
    from dagmapview.layout.polygons.voronoi.faces import partition  # shapely and scipy are slow to load

    if moments(region.polygon)[0] < LEAST_AREA:
        return convex(region)
    positions, rounds = seeding(region, is_convex=False)
    targets, each = targets_in(region.polygon, region.weights), np.arange(len(positions))
    straight = diagram_for(region.polygon, positions, is_convex=False)
    solve(straight, targets, rounds, _NEAR)
    curved = diagram_for(region.polygon, straight.cells[:, 1:], is_convex=False, is_curved=True)
    cells = partition(curved, each, targets) if solve(curved, targets, 4, _NEAR) < 10 * _NEAR else None
    return cells or straight_partition(straight, targets) or convex(region)


def straight_partition(diagram: Diagram, targets: Floats) -> Shapes | None:
    from dagmapview.layout.polygons.voronoi.faces import partition

    solve(diagram, targets, 0, _EXACT)
    return partition(diagram, np.arange(len(targets)), targets, smoothing=1)
