"""Computes a diagram's cells: their corners, areas and centroids, and how the areas follow the weights."""

import math

from dagmapview.base.arrays import Floats
from dagmapview.base.kernel import helper, kernel, stand_in
from dagmapview.layout.polygons.shapes import clip, copy_corners, moments_of
from dagmapview.layout.polygons.voronoi.additive import additive_cell
from dagmapview.layout.polygons.voronoi.power import power_cell
from dagmapview.layout.polygons.voronoi.sites import Diagram, fit_nodes

_OUTLINE, _CUT, _SIDE = 0.0, 1.0, 2.0  # labels of edges


@stand_in()
@kernel
def compute(diagram: Diagram) -> None:
    sites, corners, starts, cell = diagram.sites, diagram.corners, diagram.starts, diagram.scratch[0]
    fit_nodes(diagram.nodes, sites, diagram.order)
    for site in range(len(sites)):
        at, x, y = starts[site], sites[site, 0], sites[site, 1]
        count = additive_cell(diagram, site) if diagram.is_curved else power_cell(diagram, site)
        count = min(count, len(corners) - at)
        copy_corners(cell, 0, count, corners, at, x, y)
        for i in range(count):
            j, rival = i + 1 if i + 1 < count else 0, int(cell[i, 2])
            corners[at + i, 2], corners[at + i, 3] = rival, 0.0
            if rival >= 0:
                dx, dy = sites[rival, 0] - x, sites[rival, 1] - y
                corners[at + i, 3] = _rate(cell, i, j, dx, dy, diagram.is_curved)
        area, centre_x, centre_y = moments_of(cell, count)
        sides = _near_outline(diagram, site, count) if len(diagram.outline) and count else -1
        if sides >= 0:
            area, centre_x, centre_y = _inside_outline(diagram, count, sides, at)
        starts[site + 1], diagram.cells[site, 0] = at + count, area
        diagram.cells[site, 1], diagram.cells[site, 2] = (x + centre_x, y + centre_y) if area > 0 else (x, y)


@helper
def _rate(cell: Floats, i: int, j: int, dx: float, dy: float, is_curved: bool) -> float:
    """An edge's length, over how fast the two sites' distances part across it."""
    gap_x, gap_y = 2 * dx, 2 * dy
    if is_curved:
        x, y = (cell[i, 0] + cell[j, 0]) / 2, (cell[i, 1] + cell[j, 1]) / 2
        own, other = math.sqrt(x * x + y * y), math.sqrt((x - dx) * (x - dx) + (y - dy) * (y - dy))
        gap_x, gap_y = x / own - (x - dx) / other, y / own - (y - dy) / other
    along_x, along_y = cell[j, 0] - cell[i, 0], cell[j, 1] - cell[i, 1]
    return math.sqrt((along_x * along_x + along_y * along_y) / (gap_x * gap_x + gap_y * gap_y))


@stand_in()
@kernel
def _near_outline(diagram: Diagram, site: int, count: int) -> int:
    """Clip the outline to the cell's box, into `scratch[1]`. Counts its corners; -1 if it holds the box."""
    cell, near, spare = diagram.scratch[0], diagram.scratch[1], diagram.scratch[2]
    sides = len(diagram.outline)
    copy_corners(diagram.outline, 0, sides, near, 0, -diagram.sites[site, 0], -diagram.sites[site, 1])
    for i in range(sides):
        near[i, 2] = _OUTLINE
    for nx, ny in ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)):
        low, high = math.inf, -math.inf
        for i in range(count):
            low = min(low, cell[i, 0] * nx + cell[i, 1] * ny)
            high = max(high, cell[i, 0] * nx + cell[i, 1] * ny)
        sides = clip(near, sides, nx, ny, high + (high - low) / 100, _CUT, spare)
        near, spare = spare, near
    for i in range(sides):
        if near[i, 2] == _OUTLINE:
            return sides
    return -1 if sides == 4 and moments_of(near, sides)[0] > 0 else sides


@stand_in()
@kernel
def _inside_outline(diagram: Diagram, count: int, sides: int, at: int) -> tuple[float, float, float]:
    """The moments of the part of a cell that lies in the outline, whose edges' rates it also cuts down.

    The cell is a fan of triangles. Clipping may leave bridges between pieces, which signed sums ignore.
    """
    cell, near, one, other = diagram.scratch[0], diagram.scratch[1], diagram.scratch[2], diagram.scratch[3]
    x = y = area = sum_x = sum_y = 0.0
    for i in range(0 if diagram.is_curved else count):  # a power cell need not hold its site
        x, y = x + cell[i, 0] / count, y + cell[i, 1] / count
    for i in range(count):
        j = i + 1 if i + 1 < count else 0
        ax, ay, bx, by = cell[i, 0], cell[i, 1], cell[j, 0], cell[j, 1]
        if (ax - x) * (by - y) - (ay - y) * (bx - x) <= 0:
            diagram.corners[at + i, 3] = 0.0
            continue
        kept = clip(near, sides, ay - y, x - ax, (ay - y) * x + (x - ax) * y, _CUT, one)
        kept = clip(one, kept, y - by, bx - x, (y - by) * x + (bx - x) * y, _CUT, other)
        kept = clip(other, kept, by - ay, ax - bx, (by - ay) * ax + (ax - bx) * ay, _SIDE, one)
        part, centre_x, centre_y = moments_of(one, kept)
        area, sum_x, sum_y, inside = area + part, sum_x + part * centre_x, sum_y + part * centre_y, 0.0
        for k in range(kept):
            if one[k, 2] == _SIDE:
                end = k + 1 if k + 1 < kept else 0
                inside += (one[end, 0] - one[k, 0]) * (bx - ax) + (one[end, 1] - one[k, 1]) * (by - ay)
        diagram.corners[at + i, 3] *= max(inside, 0.0) / ((bx - ax) * (bx - ax) + (by - ay) * (by - ay))
    return area, sum_x / area, sum_y / area
