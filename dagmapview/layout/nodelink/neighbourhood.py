"""A term in the middle, and its relatives on rings."""

import cmath
import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats
from dagmapview.layout.nodelink.algorithms.radial import concentric, fisheye, route
from dagmapview.layout.nodelink.choosing import Chooser
from dagmapview.layout.nodelink.diagram import DOT, FOLD, Diagram, Edge, Node, circle, fold, trimmed
from dagmapview.layout.nodelink.tracks import PITCH, Crowded, on_tracks, turn_between

_WIDTH, _HEIGHT, _REACH = 92.0, 38.0, 190.0
_MOST_BOXES, _MOST_DOTS = 9, 44  # on the first ring, and on the last
_LEAST_GAP = 30.0  # between two rings' nodes
_MOST_WIDENINGS = 14
_MOST_TRACED = 700  # edges
_TANGLED = "The edges are too many to keep apart, so some pass other terms."


class Link(NamedTuple):
    child: Hashable  # the key of a node
    parent: Hashable
    relation: str | None
    is_direct: bool  # on a shortest way from the middle


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    nodes: dict[Hashable, Node]
    lines: dict[Link, Floats]
    radii: list[float]
    style: str
    inner_circle: float | None  # within which edges are straight
    caveat: str = ""

    def diagram(self) -> Diagram:
        index, edges = {key: at for at, key in enumerate(self.nodes)}, []
        for link in sorted(self.lines, key=lambda link: link.is_direct):
            opacity = min(self.nodes[key].opacity for key in link[:2]) * (1.0 if link.is_direct else 0.6)
            ends, has_arrow = (index[link.child], index[link.parent]), link.relation is not None
            edges.append(Edge(*ends, self.lines[link], link.relation, has_arrow, opacity, 1.3))
        rings = [circle(radius) for radius in ([self.inner_circle] if self.inner_circle else self.radii)]
        return Diagram(list(self.nodes.values()), edges, middle=(0.0, 0.0), guides=rings, caveat=self.caveat)

    def plain_line(self, link: Link, step: str | None = None) -> tuple[str | None, Floats]:
        """The style's own, whatever lies in its way. It keeps the `step` of a moment ago if it can."""
        progress.checkpoint()
        child, parent = self.nodes[link.child], self.nodes[link.parent]
        start, end = complex(child.x, child.y), complex(parent.x, parent.y)
        if self.inner_circle:
            step, points = concentric(self.style, start, end, self.inner_circle, step)
        else:
            step, points = (found := route(self.style, start, end, step)).step, found.points()
        return step, trimmed(points, child, parent)


def neighbourhood_of(
    chooser: Chooser, rings: int, style: str, is_concentric: bool, has_fisheye: bool
) -> Neighbourhood:
    """Parents lie upwards and children downwards. The last of several rings has dots for boxes."""
    middle = Node(chooser.selected[0], 0.0, 0.0, _WIDTH + 10, _HEIGHT + 8)
    levels, below = _relatives(chooser, middle, rings)
    last = len(levels) - 1
    dotted = last if 1 < last == rings or _is_crowded(levels) else -1
    angles = _angles(chooser, levels, below, dotted)
    shapes = [(DOT, DOT) if ring == dotted else (_WIDTH, _HEIGHT) for ring in range(len(levels))]
    radii = np.array([fisheye(ring, 1.5) if has_fisheye else ring for ring in range(len(levels))], float)
    radii *= max([1.0, *(_least_unit(levels, angles, shapes, radii, ring) for ring in range(1, len(levels)))])
    links = _links(chooser, {node.key: node for level in levels for node in level}, below)
    links.sort(key=lambda link: (not link.is_direct, _turn(link, angles)))
    for _ in range(_MOST_WIDENINGS):
        nodes = _placed(levels, angles, shapes, radii.tolist())
        inner = (radii[1] + radii[2]) / 2 if len(radii) > 2 else radii[-1] + _WIDTH / 2
        found = Neighbourhood(nodes, {}, radii[1:].tolist(), style, inner if is_concentric else None)
        if len(links) > _MOST_TRACED:
            break
        index = {key: at for at, key in enumerate(nodes)}
        ring_of = [ring for ring, level in enumerate(levels) for _ in level]
        edges = [(index[link.child], index[link.parent]) for link in links]
        try:
            lines = on_tracks(list(nodes.values()), ring_of, edges, style, found.inner_circle)
            return replace(found, lines=dict(zip(links, lines, strict=True)))
        except Crowded as crowded:
            radii[crowded.channel + 1 :] += max(0.3 * np.diff(radii)[crowded.channel], 3 * PITCH)
    return replace(found, lines={link: found.plain_line(link)[1] for link in links}, caveat=_TANGLED)


def _turn(link: Link, angles: dict[Hashable, float]) -> float:
    is_spoke = link.child not in angles or link.parent not in angles
    return 0.0 if is_spoke else abs(turn_between(angles[link.child], angles[link.parent]))


def _placed(
    levels: list[list[Node]],
    angles: dict[Hashable, float],
    shapes: list[tuple[float, float]],
    radii: list[float],
) -> dict[Hashable, Node]:
    nodes = {levels[0][0].key: levels[0][0]}
    for level, (width, height), radius in zip(levels[1:], shapes[1:], radii[1:], strict=True):
        for node in level:
            point, is_dot = cmath.rect(radius, angles[node.key]), width == DOT
            label = {"angle": math.degrees(angles[node.key]), "reach": _REACH} if is_dot else {}
            nodes[node.key] = node._replace(x=point.real, y=point.imag, width=width, height=height, **label)  # type: ignore[arg-type]
    return nodes


def _relatives(
    chooser: Chooser, middle: Node, rings: int
) -> tuple[list[list[Node]], dict[Hashable, list[Node]]]:
    """Ring by ring, and for each node those that were reached from it."""
    levels, below, seen = [[middle]], defaultdict[Hashable, list[Node]](list), {middle.term}
    for ring in range(1, rings + 1):
        sources = [node for node in levels[-1] if node.term != FOLD]
        most = max(
            chooser.fewer(_MOST_DOTS if 1 < ring == rings else _MOST_BOXES * ring) // max(len(sources), 1)
            - (ring > 1),
            1,
        )
        for node in sources:
            progress.checkpoint()
            parents, children = (
                [t for t in terms if t not in seen]
                for terms in (chooser.parents(node.term), chooser.children(node.term))
            )
            up, more_up = chooser.some(parents, node.term, max(most - min(len(children), most // 2), 1))
            down, more_down = chooser.some(children, node.term, max(most - len(up), 1))
            seen.update(up, down)
            below[node.key] = [Node(term, 0, 0) for term in (*up, *down)]
            below[node.key] += [fold(more_up + more_down, node.term)] * bool(more_up + more_down)
        if not (level := [each for node in sources for each in below[node.key]]):
            break
        levels.append(level)
        if _is_crowded(levels):
            break
    return levels, below


def _is_crowded(levels: list[list[Node]]) -> bool:
    """Once a fold is opened, its ring is the last, and has dots."""
    return len(levels) > 1 and len(levels[-1]) > 16 * (len(levels) - 1)


def _angles(
    chooser: Chooser, levels: list[list[Node]], below: dict[Hashable, list[Node]], dotted: int
) -> dict[Hashable, float]:
    """Each node has a wedge that is wide enough for it and for all that lie beyond it."""
    need: dict[Hashable, float] = {}
    for ring, level in reversed(list(enumerate(levels))):
        own = (15.0 if ring == dotted else _WIDTH) / max(ring, 1)
        need |= {node.key: max(own, sum(need[each.key] for each in below[node.key])) for node in level}
    middle, angles = levels[0][0], dict[Hashable, float]()

    def fan(nodes: list[Node], around: float, step: float) -> None:
        start = around - sum(need[node.key] for node in nodes) * step / 2
        for node in nodes:
            angles[node.key], start = start + need[node.key] * step / 2, start + need[node.key] * step

    parents = set(chooser.parents(middle.term))
    unit = 2 * math.pi / max(sum(need[node.key] for node in below[middle.key]), 1e-9)
    up, down = ([n for n in below[middle.key] if (n.term in parents) == side] for side in (True, False))
    if not chooser.children(middle.term):  # then a fold is of parents too
        up, down, unit = up + down, [], unit * 0.55
    fan(up, -math.pi / 2, unit)
    fan(down, math.pi / 2, unit)
    for node in (node for level in levels[1:] for node in level):
        fan(below[node.key], angles[node.key], min(unit, 1 / 150))  # a few relatives stay together
    return angles


def _least_unit(
    levels: list[list[Node]],
    angles: dict[Hashable, float],
    shapes: list[tuple[float, float]],
    radii: np.ndarray,
    ring: int,
) -> float:
    """The factor on the radii at which a ring's nodes are clear of each other, and of the ring before."""
    own = radii[ring] * np.exp(1j * np.array([angles[node.key] for node in levels[ring]]))
    width, height = shapes[ring]
    least = (_LEAST_GAP + (width + shapes[ring - 1][0]) / 2) / (radii[ring] - radii[ring - 1])
    if len(own) > 1:
        gaps = np.concatenate([own - np.roll(own, step) for step in range(1, min(len(own), 4))])
        apart = (
            np.abs(gaps) / (DOT + 3)
            if width == DOT
            else np.maximum(np.abs(gaps.real) / (width + 6), np.abs(gaps.imag) / (height + 6))
        )
        least = max(least, 1 / apart.min())
    return float(least)


def _links(chooser: Chooser, nodes: dict[Hashable, Node], below: dict[Hashable, list[Node]]) -> list[Link]:
    dag, direct = chooser.dag, {frozenset((key, node.key)) for key, own in below.items() for node in own}
    links = []
    for key, node in nodes.items():
        if node.opens is not None:
            links.append(Link(key, (node.opens, None), None, True))
        for edge in dag.parent_edges(node.term) if node.opens is None else ():
            if (parent := (int(dag.parent[edge]), None)) in nodes:
                links.append(
                    Link(key, parent, (dag.relations_of(edge) or [""])[0], frozenset((key, parent)) in direct)
                )
    return links
