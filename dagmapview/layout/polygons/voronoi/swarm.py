"""Particle-swarm treemaps: each child is a swarm of discs, and its region is the land of its particles."""

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.polygons.convex import convex
from dagmapview.layout.polygons.region import Region
from dagmapview.layout.polygons.shapes import Shapes, moments
from dagmapview.layout.polygons.voronoi.particles import RADIUS, X, fly, scatter
from dagmapview.layout.polygons.voronoi.seeding import Seeding
from dagmapview.layout.polygons.voronoi.sites import Diagram, diagram_for
from dagmapview.layout.polygons.voronoi.solver import ROUGH, solve, targets_in
from dagmapview.layout.polygons.voronoi.tiler import LEAST_AREA, straight_partition

_PARTICLES = 6  # for a child of the mean size
_LEAST_PARTICLES = 60  # for a region
_GROWTHS = np.minimum(np.linspace(0.7, 1.15, 32), 1.0)
_NEAR = 0.005  # `partition` does the rest


def swarm(region: Region, seeding: Seeding) -> Shapes:
    """A swarm may close round a tiny one. Then all stay where they started, which rules that out."""
    from dagmapview.layout.polygons.voronoi.faces import partition  # shapely and scipy are slow to load

    if moments(region.polygon)[0] < LEAST_AREA:
        return convex(region)
    positions, rounds = seeding(region, is_convex=False)
    targets = targets_in(region.polygon, region.weights)
    homes = diagram_for(region.polygon, positions, is_convex=False)
    solve(homes, targets, min(rounds, 16), ROUGH)
    fair = region.weights * max(_PARTICLES * len(targets), _LEAST_PARTICLES)
    counts = np.maximum(fair.round(), np.where(fair > 0.3, 3, 1)).astype(np.int64)
    owner, areas = np.repeat(np.arange(len(targets)), counts), np.repeat(targets / counts, counts)
    for growths in (_GROWTHS, _GROWTHS[:0]):
        if (places := _flown(homes, counts, areas, growths, region.seed)) is not None:
            land = diagram_for(region.polygon, places, is_convex=False)
            solve(land, areas, 0, _NEAR)
            if cells := partition(land, owner, targets, smoothing=2):
                return cells
    return straight_partition(homes, targets) or convex(region)


def _flown(homes: Diagram, counts: Ints, areas: Floats, growths: Floats, seed: int) -> Floats | None:
    first, particles = np.append(0, np.cumsum(counts)), np.zeros((len(areas), 4))
    particles[:, RADIUS] = np.sqrt(areas / np.pi)
    if not scatter(particles, first, homes.cells, homes.corners, homes.starts, homes.outline, seed % 1000.0):
        return None
    owner, order = np.repeat(np.arange(len(counts)), counts), np.argsort(particles[:, X])
    for some in np.array_split(growths, len(areas) // 2000 + 1):
        progress.checkpoint()
        fly(particles, owner, first, order, homes.outline, some)
    return particles[:, :2]
