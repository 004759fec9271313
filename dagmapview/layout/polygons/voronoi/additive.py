"""A cell of an additively weighted diagram, whose sides are hyperbolas.

Seen from the site, a side in the direction u is 1 / (a·u + b) away, and so is a straight one, with b = 0.
The cell is the upper envelope of these sinusoids. An arc of it is a row: first angle, a, b and the rival.
"""

import math

from dagmapview.base.arrays import Floats
from dagmapview.base.kernel import helper, kernel, stand_in
from dagmapview.layout.polygons.voronoi.sites import CHORDS, Diagram, bucket, push_children, squared_distance


@stand_in()
@kernel
def additive_cell(diagram: Diagram, site: int) -> int:
    """As `power_cell`."""
    sites, nodes, stack, box = diagram.sites, diagram.nodes, diagram.stack, diagram.boundary
    arcs, spare = diagram.scratch[1], diagram.scratch[2]
    x, y, weight = sites[site, 0], sites[site, 1], sites[site, 2]
    # A box, whose sides come in the order left, top, right, bottom, left.
    for i in range(5):
        start, end = (i + 2) % 4, (i + 3) % 4
        arcs[i, 0] = math.atan2(box[end, 1] - y, box[end, 0] - x) if i else -math.pi
        arcs[i, 1] = 1 / (box[end, 0] - x) if start % 2 == 0 else 0.0
        arcs[i, 2] = 1 / (box[end, 1] - y) if start % 2 else 0.0
        arcs[i, 3], arcs[i, 4] = 0.0, -1 - end
    count, reach, waiting, stack[0] = 5, math.inf, 1, 1
    while waiting:
        waiting -= 1
        node = stack[waiting]
        if math.sqrt(squared_distance(nodes, node, x, y)) - nodes[node, 4] + weight > 2 * reach:
            continue
        if 2 * node < len(nodes):
            waiting = push_children(nodes, node, x, y, stack, waiting)
            continue
        first, end = bucket(nodes, node, len(sites))
        for at in range(first, end):
            rival = diagram.order[at]
            dx, dy, lead = sites[rival, 0] - x, sites[rival, 1] - y, sites[rival, 2] - weight
            distance = math.sqrt(dx * dx + dy * dy)
            if rival == site or lead <= -distance or distance - lead > 2 * reach:
                continue
            if lead >= distance:
                return 0
            scale = 2 / ((distance - lead) * (distance + lead))
            count = _overlay(arcs, count, dx * scale, dy * scale, lead * scale, rival, spare)
            arcs, spare, reach = spare, arcs, 0.0
            for i in range(count):  # no arc is farther away than its ends
                reach = max(reach, _radius(arcs, i, arcs[i, 0]))
    return _chords(sites, site, arcs, count, diagram.scratch[0])


@helper
def _radius(arcs: Floats, arc: int, angle: float) -> float:
    return float(1 / (arcs[arc, 1] * math.cos(angle) + arcs[arc, 2] * math.sin(angle) + arcs[arc, 3]))


@helper
def _overlay(arcs: Floats, count: int, ax: float, ay: float, b: float, rival: int, out: Floats) -> int:
    kept = 0
    for i in range(count):
        at, end = arcs[i, 0], arcs[i + 1, 0] if i + 1 < count else math.pi
        ex, ey = ax - arcs[i, 1], ay - arcs[i, 2]
        middle = math.atan2(ey, ex)  # the rival is nearer within `half` of this
        half = math.acos(min(max((arcs[i, 3] - b) / math.sqrt(ex * ex + ey * ey + 1e-300), -1.0), 1.0))
        one, other = _wrapped(middle - half), _wrapped(middle + half)
        for part in range(3):
            stop = min(end, min(one, other) if part == 0 else max(one, other) if part == 1 else end)
            if stop <= at:
                continue
            wins = abs(_wrapped((at + stop) / 2 - middle)) < half
            label = float(rival) if wins else arcs[i, 4]
            if (kept == 0 or out[kept - 1, 4] != label) and kept * CHORDS < len(out) - CHORDS:
                out[kept, 0], out[kept, 3], out[kept, 4] = at, b if wins else arcs[i, 3], label
                out[kept, 1], out[kept, 2] = (ax, ay) if wins else (arcs[i, 1], arcs[i, 2])
                kept += 1
            at = stop
    return kept


@helper
def _wrapped(angle: float) -> float:
    return angle - 2 * math.pi * (int(angle > math.pi) - int(angle < -math.pi))


@helper
def _chords(sites: Floats, site: int, arcs: Floats, count: int, cell: Floats) -> int:
    """A side is divided as its lighter site sees it, so that both of its cells get the same points."""
    first, corners = int(arcs[0, 4] == arcs[count - 1, 4]), 0
    for i in range(first, count):
        following, rival = i + 1 if i + 1 < count else first, int(arcs[i, 4])
        start, end = arcs[i, 0], arcs[following, 0]
        near, far = _radius(arcs, i, start), _radius(arcs, following, end)
        x0, y0 = near * math.cos(start), near * math.sin(start)
        cell[corners, 0], cell[corners, 1], cell[corners, 2] = x0, y0, rival
        corners += 1
        if rival < 0:
            continue
        dx, dy = sites[rival, 0] - sites[site, 0], sites[rival, 1] - sites[site, 1]
        lead, distance = sites[rival, 2] - sites[site, 2], math.sqrt(dx * dx + dy * dy)
        x, y, axis = (0.0, 0.0, math.atan2(dy, dx)) if lead >= 0 else (dx, dy, math.atan2(-dy, -dx))
        start = _wrapped(math.atan2(y0 - y, x0 - x) - axis)
        end = _wrapped(math.atan2(far * math.sin(end) - y, far * math.cos(end) - x) - axis)
        for step in range(1, CHORDS):
            angle = start + (end - start) * step / CHORDS
            radius = (distance - lead) * (distance + lead) / 2 / (distance * math.cos(angle) + abs(lead))
            cell[corners, 0] = x + radius * math.cos(axis + angle)
            cell[corners, 1], cell[corners, 2] = y + radius * math.sin(axis + angle), rival
            corners += 1
    return corners
