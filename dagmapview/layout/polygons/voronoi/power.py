"""A cell of a power diagram: the boundary, clipped by a straight line for each rival."""

from dagmapview.base.kernel import helper
from dagmapview.layout.polygons.shapes import clip, copy_corners
from dagmapview.layout.polygons.voronoi.sites import Diagram, bucket, push_children, squared_distance


@helper
def power_cell(diagram: Diagram, site: int) -> int:
    """Returns the number of its corners. The site is their origin, where a tiny cell keeps its digits."""
    sites, nodes, stack = diagram.sites, diagram.nodes, diagram.stack
    cell, spare = diagram.scratch[0], diagram.scratch[1]
    x, y, weight, count = sites[site, 0], sites[site, 1], sites[site, 2], len(diagram.boundary)
    copy_corners(diagram.boundary, 0, count, cell, 0, -x, -y)
    for i in range(count):
        cell[i, 2] = -1
    stack[0], waiting = 1, 1
    while waiting and count:
        waiting -= 1
        node, may_cut = stack[waiting], False
        for i in range(count):
            nearest = squared_distance(nodes, node, x + cell[i, 0], y + cell[i, 1]) - nodes[node, 4]
            if nearest <= cell[i, 0] * cell[i, 0] + cell[i, 1] * cell[i, 1] - weight:
                may_cut = True
                break
        if may_cut and 2 * node < len(nodes):
            waiting = push_children(nodes, node, x, y, stack, waiting)
        elif may_cut:
            first, end = bucket(nodes, node, len(sites))
            for at in range(first, end):
                rival = diagram.order[at]
                dx, dy = sites[rival, 0] - x, sites[rival, 1] - y
                limit, cuts = (dx * dx + dy * dy + (weight - sites[rival, 2])) / 2, False
                for i in range(count):
                    cuts |= cell[i, 0] * dx + cell[i, 1] * dy > limit
                if cuts:
                    count = clip(cell, count, dx, dy, limit, float(rival), spare)
                    for i in range(count):
                        cell[i, 0], cell[i, 1], cell[i, 2] = spare[i, 0], spare[i, 1], spare[i, 2]
    return count
