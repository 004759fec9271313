"""All paths from the root to some terms, as a layered node-link diagram."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from dagmapview.layout.nodelink.algorithms.layered import Pair, assign_layers, layered_layout
from dagmapview.layout.nodelink.choosing import Chooser
from dagmapview.layout.nodelink.diagram import FOLD, Diagram, Edge, Node, fold, smooth
from dagmapview.model.graph.dag import Dag


class _Sizes(NamedTuple):
    width: float
    height: float
    apart: float  # within a layer
    least_gap: float  # between layers


_USUAL, _TIGHT = _Sizes(104, 46, 12, 30), _Sizes(94, 38, 7, 20)
_MOST_GAP = 110.0
_ARROW = 7.0  # upright, below a parent
_MOST_CHILDREN = 6
# Past these, a diagram is neither readable nor quick, and only the nearest ancestors are drawn.
_MOST_TERMS = 400
_MOST_STRETCHES = 3000  # of an edge, from one layer to the next


def ancestor_diagram(chooser: Chooser, with_children: bool = False) -> Diagram:
    dag, nearest = chooser.dag, _nearest_ancestors(chooser)
    shown = {
        term: chooser.some(chooser.children(term), term, min(_MOST_CHILDREN, chooser.fewer(_MOST_TERMS // 4)))
        for term in chooser.selected
        if with_children
    }
    children = [child for some, _ in shown.values() for child in some]
    while True:
        terms, pairs, relations = _induced(dag, nearest + children)
        nodes = [Node(term, 0, 0) for term in terms]
        for term, (_, left) in shown.items():
            if left and term in terms:
                pairs.append((terms.index(term), len(nodes)))
                relations.append([None])
                nodes.append(fold(left, term))
        layer = assign_layers(len(nodes), pairs)
        if sum(layer[b] - layer[a] - 1 for a, b in pairs) <= _MOST_STRETCHES or len(nearest) == 1:
            break
        nearest = nearest[: len(nearest) * 4 // 5]

    width, height, apart, least_gap = _TIGHT if chooser.is_tight else _USUAL
    x, routes = layered_layout(layer, pairs, width + apart, apart)
    _sort_leaves(chooser, nodes, pairs, x, routes)
    tops = _tops(layer, pairs, routes, height, least_gap)
    nodes = [
        node._replace(x=own, y=tops[at] + height / 2, width=width, height=height)
        for node, own, at in zip(nodes, x, layer, strict=True)
    ]
    links = [
        (name, *pair, route)
        for names, pair, route in zip(relations, pairs, routes, strict=True)
        for name in names
    ]
    heads = _ports([(parent, route[0], route[1]) for _, parent, _, route in links], width)
    tails = _ports([(child, route[-1], route[-2]) for _, _, child, route in links], width)
    edges = []
    for (relation, parent, child, route), head, tail in zip(links, heads, tails, strict=True):
        points = [(head, tops[layer[parent]] + height)]
        for at, (above, position) in enumerate(
            zip([head, *route[1:-1]], [*route[1:-1], tail], strict=True), layer[parent]
        ):
            points += [(above, tops[at] + height + _ARROW), (position, tops[at + 1])]
        edges.append(Edge(child, parent, smooth(points)[::-1], relation, has_arrow=relation is not None))
    total = int((dag.leading_to(np.array(chooser.selected)) & dag.in_use).sum())
    note = f"The nearest {len(nearest) - 1:,} of {total - 1:,} ancestors are drawn."
    own = nodes[terms.index(chooser.selected[0])]
    return Diagram(nodes, edges, middle=(own.x, own.y), caveat=note * (len(nearest) < total))


def _sort_leaves(
    chooser: Chooser, nodes: list[Node], pairs: list[Pair], x: list[float], routes: list[list[float]]
) -> None:
    """Siblings with no other edge can change places at no cost, so they go in order, and a fold last."""
    degrees, alike = Counter(vertex for pair in pairs for vertex in pair), defaultdict(list)
    for edge, (parent, child) in enumerate(pairs):
        if degrees[child] == 1:
            alike[parent].append(
                (nodes[child].term == FOLD, chooser.key(max(nodes[child].term, 0)), child, edge)
            )
    for group in alike.values():
        places = sorted((x[child], routes[edge]) for *_, child, edge in group)
        for (*_, child, edge), place in zip(sorted(group), places, strict=True):
            x[child], routes[edge] = place


def _tops(
    layer: list[int], pairs: list[Pair], routes: list[list[float]], height: float, least_gap: float
) -> list[float]:
    """Layers lie farther apart where edges must go far sideways, or those would run together."""
    sideways = np.zeros(max(layer) + 1)
    for (parent, _), route in zip(pairs, routes, strict=True):
        rows = slice(layer[parent], layer[parent] + len(route) - 1)
        sideways[rows] = np.maximum(sideways[rows], np.abs(np.diff(route)))
    tops: list[float] = np.append(
        0, np.cumsum(height + np.clip(12 + sideways / 9, least_gap, _MOST_GAP))
    ).tolist()
    return tops


def _nearest_ancestors(chooser: Chooser) -> list[int]:
    most = chooser.fewer(_MOST_TERMS)
    found = dict.fromkeys(chooser.selected[:most])
    waiting = list(found)
    for below in waiting:
        for parent in chooser.parents(below):
            if parent not in found and len(found) < most:
                found[parent] = None
                waiting.append(parent)
    return waiting


def _induced(dag: Dag, chosen: list[int]) -> tuple[list[int], list[Pair], list[list[str | None]]]:
    """The terms with parents first, the edges between them as indices, and each one's relations."""
    is_chosen = np.zeros_like(dag.in_use)
    is_chosen[chosen] = True
    terms = dag.order[is_chosen[dag.order]].tolist()
    index = {term: i for i, term in enumerate(terms)}
    edges = np.flatnonzero(is_chosen[dag.parent] & is_chosen[dag.child]).tolist()
    pairs = [(index[dag.parent[edge]], index[dag.child[edge]]) for edge in edges]
    return terms, pairs, [[*dag.relations_of(edge)] or [""] for edge in edges]


def _ports(ends: list[tuple[int, float, float]], width: float) -> list[float]:
    """Spread the ends (vertex, its x, the x that the edge heads for) along their vertices, uncrossed."""
    at_vertex = defaultdict(list)
    for i, (vertex, _, toward) in enumerate(ends):
        at_vertex[vertex].append((toward, i))
    ports = [0.0] * len(ends)
    for group in at_vertex.values():
        step = min(16.0, (width - 16) / len(group))
        for place, (_, i) in enumerate(sorted(group)):
            ports[i] = ends[i][1] + (place - (len(group) - 1) / 2) * step
    return ports
