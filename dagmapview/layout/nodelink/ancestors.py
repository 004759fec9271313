"""All paths from the root to one term, as a layered node-link diagram."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dagmapview.layout.nodelink.layered import Edge, assign_layers, layered_layout
from dagmapview.model.arrays import Boxes
from dagmapview.model.dag import Dag

NODE_WIDTH, NODE_HEIGHT = 104.0, 46.0
_LAYER_GAP = 28.0
_MARGIN = 10.0
# Past these, a diagram is neither readable nor quick to paint, and only the nearest ancestors are drawn.
_MOST_TERMS = 400
_MOST_STRETCHES = 3000  # of an edge, from one layer to the next

Point = tuple[float, float]


class Arrow(NamedTuple):
    relation: str
    points: list[Point]  # from the child up to the parent


@dataclass(frozen=True, eq=False)
class Diagram:
    terms: list[int]
    boxes: Boxes
    arrows: list[Arrow]
    size: tuple[float, float]

    def term_at(self, x: float, y: float) -> int | None:
        left, top, right, bottom = self.boxes.T
        hits = np.flatnonzero((left <= x) & (x <= right) & (top <= y) & (y <= bottom))
        return self.terms[hits[0]] if len(hits) else None


def ancestor_diagram(dag: Dag, term: int) -> Diagram:
    nearest = _nearest_ancestors(dag, term)
    while True:
        terms, edges, pairs = _induced(dag, nearest)
        layer = assign_layers(len(terms), pairs)
        if sum(layer[child] - layer[parent] for parent, child in pairs) <= _MOST_STRETCHES:
            break
        nearest = nearest[: len(nearest) * 4 // 5]

    layer, x, routes = layered_layout(len(terms), pairs, NODE_WIDTH + 10, 12.0)
    passing = [position for route in routes for position in route]
    shift = _MARGIN - min(min(x) - NODE_WIDTH / 2, min(passing, default=np.inf))
    width = shift + max(max(x) + NODE_WIDTH / 2, max(passing, default=-np.inf)) + _MARGIN
    corners = np.column_stack([np.add(x, shift - NODE_WIDTH / 2), [_top_of(at) for at in layer]])
    boxes = np.hstack([corners, np.add(corners, (NODE_WIDTH, NODE_HEIGHT))])

    links = [
        (relation, parent, child, [position + shift for position in route])
        for edge, (parent, child), route in zip(edges, pairs, routes, strict=True)
        for relation in dag.relations_of(edge)
    ]
    heads = _ports([(parent, route[0], route[1]) for _, parent, _, route in links])
    tails = _ports([(child, route[-1], route[-2]) for _, _, child, route in links])
    arrows = []
    for (relation, parent, child, route), head, tail in zip(links, heads, tails, strict=True):
        points = [(head, _top_of(layer[parent]) + NODE_HEIGHT)]
        for at, position in enumerate(route[1:-1], layer[parent] + 1):
            points += [(position, _top_of(at)), (position, _top_of(at) + NODE_HEIGHT)]
        arrows.append(Arrow(relation, [*points, (tail, _top_of(layer[child]))][::-1]))
    return Diagram(terms, boxes, arrows, (width, _top_of(max(layer)) + NODE_HEIGHT + _MARGIN))


def _top_of(layer: int) -> float:
    return _MARGIN + layer * (NODE_HEIGHT + _LAYER_GAP)


def _nearest_ancestors(dag: Dag, term: int) -> list[int]:
    found, seen = [term], {term, dag.added_root}
    for below in found:
        for parent in dag.parent[dag.parent_edges(below)].tolist():
            if len(found) == _MOST_TERMS:
                return found
            if parent not in seen:
                seen.add(parent)
                found.append(parent)
    return found


def _induced(dag: Dag, chosen: list[int]) -> tuple[list[int], list[int], list[Edge]]:
    """The terms with parents first, the DAG's edges between them, and those edges as indices."""
    is_chosen = np.zeros_like(dag.in_use)
    is_chosen[chosen] = True
    terms = dag.order[is_chosen[dag.order]].tolist()
    index = {term: i for i, term in enumerate(terms)}
    edges = np.flatnonzero(is_chosen[dag.parent] & is_chosen[dag.child]).tolist()
    return terms, edges, [(index[dag.parent[edge]], index[dag.child[edge]]) for edge in edges]


def _ports(ends: list[tuple[int, float, float]]) -> list[float]:
    """Spread the ends (vertex, its x, the x that the edge heads for) along their vertices, uncrossed."""
    at_vertex = defaultdict(list)
    for i, (vertex, _, toward) in enumerate(ends):
        at_vertex[vertex].append((toward, i))
    ports = [0.0] * len(ends)
    for group in at_vertex.values():
        step = min(16.0, (NODE_WIDTH - 16) / len(group))
        for place, (_, i) in enumerate(sorted(group)):
            ports[i] = ends[i][1] + (place - (len(group) - 1) / 2) * step
    return ports
