"""A term in the middle, its relatives on rings, and the morph from one such drawing to the next."""

import cmath
import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.layout.nodelink.algorithms.radial import concentric, fisheye, route
from dagmapview.layout.nodelink.choosing import Chooser
from dagmapview.layout.nodelink.diagram import DOT, FOLD, Diagram, Edge, Node, circle, fold, trimmed

_WIDTH, _HEIGHT, _REACH = 92.0, 38.0, 190.0
_MOST_BOXES, _MOST_DOTS = 9, 44  # on the first ring, and on the last
_LEAST_GAP = 30.0  # between two rings' nodes


class Link(NamedTuple):
    child: Hashable  # the key of a node
    parent: Hashable
    relation: str | None
    is_direct: bool  # on a shortest way from the middle


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    nodes: dict[Hashable, Node]
    links: list[Link]
    radii: list[float]
    style: str
    inner_circle: float | None  # within which edges are straight

    def diagram(
        self, steps: dict[Link, str | None] | None = None, opacity: dict[Link, float] | None = None
    ) -> Diagram:
        """`steps` tells and takes the step of each link, from one picture of a morph to the next."""
        index = {key: at for at, key in enumerate(self.nodes)}
        steps = {} if steps is None else steps
        edges = []
        for link in sorted(self.links, key=lambda link: link.is_direct):
            progress.checkpoint()
            child, parent = self.nodes[link.child], self.nodes[link.parent]
            start, end = complex(child.x, child.y), complex(parent.x, parent.y)
            if self.inner_circle:
                steps[link], points = concentric(self.style, start, end, self.inner_circle, steps.get(link))
            else:
                found = route(self.style, start, end, steps.get(link))
                steps[link], points = found.step, found.points()
            faint = (opacity or {}).get(link, 1.0) * (1.0 if link.is_direct else 0.45)
            line = trimmed(points, child, parent)
            ends, has_arrow = (index[link.child], index[link.parent]), link.relation is not None
            edges.append(Edge(*ends, line, link.relation, has_arrow, faint, 1.3))
        radii = [self.inner_circle] if self.inner_circle else self.radii
        rings = [circle(radius) for radius in radii]
        return Diagram(list(self.nodes.values()), edges, middle=(0.0, 0.0), guides=rings)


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
    nodes = {middle.key: middle}
    for level, (width, height), radius in zip(levels[1:], shapes[1:], radii[1:].tolist(), strict=True):
        for node in level:
            point, is_dot = cmath.rect(radius, angles[node.key]), width == DOT
            label = {"angle": math.degrees(angles[node.key]), "reach": _REACH} if is_dot else {}
            nodes[node.key] = node._replace(x=point.real, y=point.imag, width=width, height=height, **label)  # type: ignore[arg-type]
    inner = (radii[1] + radii[2]) / 2 if len(radii) > 2 else radii[-1] + _WIDTH / 2
    return Neighbourhood(
        nodes, _links(chooser, nodes, below), radii[1:].tolist(), style, inner if is_concentric else None
    )


def morph(before: Neighbourhood, after: Neighbourhood, fractions: Sequence[float]) -> Iterator[Diagram]:
    """Shared nodes move in straight lines. The others fade where they are."""
    steps: dict[Link, str | None] = {}
    before.diagram(steps)
    old, new = ({link[:3]: link for link in each.links} for each in (before, after))
    steps |= {new[key]: steps[old[key]] for key in old.keys() & new.keys()}
    links = list((old | new).values())
    for done in fractions:
        nodes = {key: node._replace(opacity=max(1 - 2 * done, 0)) for key, node in before.nodes.items()}
        for key, node in after.nodes.items():
            if was := before.nodes.get(key):
                x, y, width, height = (a + (b - a) * done for a, b in zip(was[1:5], node[1:5], strict=True))
                nodes[key] = (was if done < 0.5 else node)._replace(x=x, y=y, width=width, height=height)
            else:
                nodes[key] = node._replace(opacity=max(2 * done - 1, 0))
        opacity = {link: min(nodes[link.child].opacity, nodes[link.parent].opacity) for link in links}
        seen = [link for link in links if opacity[link] > 0]
        radii = [a + (b - a) * done for a, b in zip(before.radii, after.radii, strict=False)]
        inner = (
            before.inner_circle
            and after.inner_circle
            and before.inner_circle + (after.inner_circle - before.inner_circle) * done
        )
        yield Neighbourhood(nodes, seen, radii, after.style, inner).diagram(steps, opacity)


def _relatives(
    chooser: Chooser, middle: Node, rings: int
) -> tuple[list[list[Node]], dict[Hashable, list[Node]]]:
    """Ring by ring, and for each node those that were reached from it."""
    levels, below, seen = [[middle]], defaultdict[Hashable, list[Node]](list), {middle.term}
    for ring in range(1, rings + 1):
        sources = [node for node in levels[-1] if node.term != FOLD]
        most = max(
            (_MOST_DOTS if 1 < ring == rings else _MOST_BOXES * ring) // max(len(sources), 1) - (ring > 1), 1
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
