"""Edges along rings and spokes about the origin, or also along spirals. A point is a complex number."""

import cmath
import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats

CIRCULAR, SPOKE, ONE_BEND = "circular step", "spoke step", "one bend"
_LEAST_RADIUS = 12.0  # of the arc between two inward ports
_TRIED = 17

Polar = tuple[float, float]  # radius and angle


class Route(NamedTuple):
    """A circular step has two arcs with a spoke between; a spoke step has two spokes with an arc between."""

    step: str
    corners: list[Polar]

    def points(self) -> Floats:
        """Between two corners, the logarithm of the radius follows the angle evenly: an arc or a spiral."""
        line = [cmath.rect(*self.corners[0])]
        for (r0, a0), (r1, a1) in pairwise(self.corners):
            t = np.linspace(0, 1, int(abs(a1 - a0) * 24) + 2)[1:]
            radii = r0 * (r1 / r0) ** t if r0 else r1 * t
            line += (radii * np.exp(1j * (a0 + (a1 - a0) * t))).tolist() * ((r0, a0) != (r1, a1))
        return np.array(line)[:, None].view(float)


def route(style: str, start: complex, end: complex, before: str | None = None) -> Route:
    """`before` is the edge's step a moment ago, which it keeps where the other is no better."""
    if abs(start) > abs(end):
        found = route(style, end, start, before)
        return Route(found.step, found.corners[::-1])
    angle = cmath.phase(start or end)
    inner, outer = (abs(start), angle), (abs(end), angle + cmath.phase(end / start) if start else angle)
    if style == "one-bend":  # the arc is at the inner end, which keeps it nearest to the straight line
        return Route(ONE_BEND, [inner, (inner[0], outer[1]), outer])
    if style == "octo-radial":
        return _with_spiral(inner, outer)
    if style == "port-by-angle":
        return _by_ports(inner, outer)
    rule, _, only = style.partition("-")
    if rule == "uniform":
        middle = (inner[0] + outer[0]) / 2
        is_circular = only == "circular" if only else middle * abs(outer[1] - inner[1]) > outer[0] - inner[0]
        return (
            _circular(inner, outer, (inner[1] + outer[1]) / 2)
            if is_circular
            else _spoke(inner, outer, middle)
        )
    steps = {"circular": [CIRCULAR], "spoke": [SPOKE]}.get(only, [SPOKE, CIRCULAR])
    tie = 2e-3 * abs(end - start)
    return min(
        (_nearest(step, inner, outer) for step in steps),
        key=lambda found: found[0] - tie * (found[1].step == (before or SPOKE)),
    )[1]


def concentric(
    style: str, start: complex, end: complex, radius: float, before: str | None = None
) -> tuple[str | None, Floats]:
    """Straight inside a circle, and routed outside it. Returns the first routed step, and the line."""
    way = end - start
    middle = -(start * way.conjugate()).real / max(abs(way) ** 2, 1e-18)
    squared = (radius**2 - abs(start + way * middle) ** 2) / max(abs(way) ** 2, 1e-18)
    low, high = (middle - math.sqrt(squared), middle + math.sqrt(squared)) if squared > 0 else (1.0, 1.0)
    enters, leaves = (start + way * min(max(t, 0.0), 1.0) for t in (low, high))
    routes = [
        route(style, a, b, before) if abs(a - b) > 1e-9 else None for a, b in ((start, enters), (leaves, end))
    ]
    ends = (
        each.points() if each else np.array([[point.real, point.imag]])
        for each, point in zip(routes, (enters, leaves), strict=True)
    )
    return next((each.step for each in routes if each), None), np.vstack(list(ends))


def fisheye(radius: float, unit: float) -> float:
    """It keeps what is near the middle, and draws the rest in."""
    return unit * math.log1p(radius / unit)


def _circular(inner: Polar, outer: Polar, angle: float) -> Route:
    return Route(CIRCULAR, [inner, (inner[0], angle), (outer[0], angle), outer])


def _spoke(inner: Polar, outer: Polar, radius: float) -> Route:
    return Route(SPOKE, [inner, (radius, inner[1]), (radius, outer[1]), outer])


def _nearest(step: str, inner: Polar, outer: Polar) -> tuple[float, Route]:
    """The least Fréchet distance from the straight line that a step of one kind has, and that step."""
    a, b, t = cmath.rect(*inner), cmath.rect(*outer), np.linspace(0, 1, 17)

    def spokes(radii: Floats) -> np.ndarray:
        return np.outer(radii, np.exp(1j * (inner[1] + (outer[1] - inner[1]) * t)))

    def circulars(angles: Floats) -> np.ndarray:
        return np.hstack([r * np.exp(1j * (own + (angles[:, None] - own) * t)) for r, own in (inner, outer)])

    arcs: Callable[[Floats], np.ndarray] = spokes if step == SPOKE else circulars
    low, high = (0.0, outer[0]) if step == SPOKE else (inner[1], outer[1])
    if inner[1] == outer[1]:
        low = high = inner[0] if step == SPOKE else inner[1]
    for _ in range(3):  # a spoke is farthest from the line at an end, so the arcs tell all
        points = arcs(tried := np.linspace(low, high, _TRIED)) - a
        along = ((points * (b - a).conjugate()).real / max(abs(b - a) ** 2, 1e-18)).clip(0, 1)
        distances = np.abs(points - along * (b - a)).max(axis=1)
        best = int(distances.argmin())
        low, high = tried[max(best - 1, 0)], tried[min(best + 1, _TRIED - 1)]
    return float(distances[best]), (_spoke if step == SPOKE else _circular)(inner, outer, float(tried[best]))


def _by_ports(inner: Polar, outer: Polar) -> Route:
    """Each end leaves outwards, inwards or along its ring, whichever is nearest to the straight line."""
    way = cmath.rect(*outer) - cmath.rect(*inner)
    at_inner, at_outer = (abs(cmath.phase(way * cmath.rect(1, -angle))) for _, angle in (inner, outer))
    if at_inner > 3 * math.pi / 4:
        return _spoke(inner, outer, min(_LEAST_RADIUS, inner[0] / 2))
    if at_inner < math.pi / 4:
        return _nearest(SPOKE, inner, outer)[1]
    if at_outer < math.pi / 4:
        return Route(ONE_BEND, [inner, (inner[0], outer[1]), outer])
    return _nearest(CIRCULAR, inner, outer)[1]


def _with_spiral(inner: Polar, outer: Polar) -> Route:
    """The spiral cuts rings and spokes at 45°, so it turns by the logarithm of its growth."""
    turn = outer[1] - inner[1]
    growth = math.log(outer[0] / inner[0]) if inner[0] else math.inf
    if growth < abs(turn):
        arc = (turn - math.copysign(growth, turn)) / 2
        return Route(CIRCULAR, [inner, (inner[0], inner[1] + arc), (outer[0], outer[1] - arc), outer])
    spoke = (outer[0] - inner[0] * math.exp(abs(turn))) / (1 + math.exp(abs(turn)))
    return Route(SPOKE, [inner, (inner[0] + spoke, inner[1]), (outer[0] - spoke, outer[1]), outer])
