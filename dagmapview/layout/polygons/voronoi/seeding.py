"""Where a region's sites start: by a pattern, as in a template, and by way of pseudo regions."""

from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.layout.polygons.region import Region
from dagmapview.layout.polygons.shapes import moments
from dagmapview.layout.polygons.voronoi.pseudo import through_pseudo_regions
from dagmapview.layout.polygons.voronoi.starts import STARTS, gauge

_MANY = 1000  # children; so many are round sooner, since few touch the border
_ROUNDS, _ROUNDS_FOR_MANY, _ROUNDS_IF_EVEN = 48, 16, 10  # Lloyd steps; a honeycomb is round already
# Each step carries a cell away from its place in a template, by a part of its own size.
_ROUNDS_IN_PLACE, _ROUNDS_IF_LARGE = 6, 1
_LARGE = 0.005  # a mean cell's area, on a canvas whose longer side is 1


class Seeding(NamedTuple):
    start: str
    has_pseudo_regions: bool

    def __call__(self, region: Region, is_convex: bool) -> tuple[Floats, int]:
        """Distinct positions inside the region, and how many Lloyd steps are to follow."""
        weights, chance = region.weights, np.random.default_rng(region.seed)
        hull = region.polygon if is_convex else _hull(region.polygon)
        is_even = weights.max() < 2 * weights.min()
        start = (
            self.start if self.start != "auto" else "honeycomb" if is_even and len(weights) > 6 else "corner"
        )
        positions = STARTS[start](hull, weights, chance)
        rounds = _ROUNDS if len(weights) < _MANY else _ROUNDS_FOR_MANY
        if start == "honeycomb" and weights.max() < 1.1 * weights.min() and not self.has_pseudo_regions:
            rounds = _ROUNDS_IF_EVEN
        if region.sketch:
            rounds = max(rounds, _ROUNDS_FOR_MANY)
            is_known = ~np.isnan(region.sketch.places[:, 0])
            morphed = _morphed(region.sketch.places[is_known], _hull(region.sketch.polygon), hull)
            # A little of the pattern keeps apart what lies at one point in the template.
            positions[is_known] += 0.999 * (morphed - positions[is_known])
            if weights[is_known].sum() > 0.5:
                is_large = moments(region.sketch.polygon)[0] > _LARGE * len(weights)
                rounds = region.sketch.rounds or (_ROUNDS_IF_LARGE if is_large else _ROUNDS_IN_PLACE)
        if self.has_pseudo_regions:
            positions = through_pseudo_regions(hull, weights, positions, chance)
        return positions if is_convex else _pulled_inside(region.polygon, positions, chance), rounds


def _morphed(points: Floats, source: Floats, target: Floats) -> Floats:
    """Each keeps its direction from the centroid, and its part of the way to the border."""
    (area, *origin), centre = moments(source), np.array(moments(target)[1:])
    if not area > 0:
        return np.tile(centre, (len(points), 1))
    rays = (points - origin) / np.ptp(source, axis=0).max()
    reach = gauge(source, points).clip(0, 0.99) / np.maximum(gauge(target, centre + rays), 1e-300)
    moved: Floats = centre + rays * reach[:, None]
    return moved


def _hull(polygon: Floats) -> Floats:
    import shapely

    corners = shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(polygon)))[:0:-1].copy()
    return corners if len(corners) > 2 else polygon


def _pulled_inside(polygon: Floats, positions: Floats, chance: np.random.Generator) -> Floats:
    """Those outside move to the nearest of many points that are inside, each to another."""
    import shapely

    shape = shapely.Polygon(polygon)
    if len(outside := np.flatnonzero(~shapely.contains_xy(shape, *positions.T))):
        pool = chance.uniform(polygon.min(axis=0), polygon.max(axis=0), (6 * len(positions) + 200, 2))
        pool = pool[shapely.contains_xy(shape, *pool.T)]
        for site in outside[: len(pool)].tolist():
            nearest = ((pool - positions[site]) ** 2).sum(axis=1).argmin()
            positions[site], pool[nearest] = pool[nearest], np.inf
    return positions
