"""Between the two names of a region: a path of terms, of which it may have several, and its one route."""

from itertools import pairwise

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.layout.dagmap.plan import HIDDEN, NONE, Plan
from dagmapview.layout.dagmap.unfolding import Route, Tree
from dagmapview.model.graph.dag import TermPath
from dagmapview.model.graph.paths import Paths


def routes_to(plan: Plan, term: int) -> Paths:
    """The copies of a term."""
    nodes = plan.order[plan.term[plan.order] == term]
    return Paths(plan.order, *plan.spawns, plan.holding(nodes), nodes.tolist())


def largest_route(routes: Paths, plan: Plan, tree: Tree, share: Floats) -> Route:
    fractions = np.append(share[plan.spawning_slots], tree.nodes["extent"][tree.members])
    return routes.widest(plan.top, fractions)


def route_of(plan: Plan, path: TermPath) -> Route:
    route = [plan.top]
    for term in path[1:]:
        for node in _way_to_child(plan, route[-1], term):
            if plan.head[node] != NONE:
                while route[-1] != plan.head[node]:
                    route.pop()
            route.append(node)
    return tuple(route)


def path_of(plan: Plan, route: Route) -> TermPath:
    nodes = [route[0]]
    for above, node in pairwise(route):
        way = [node]
        while plan.head[node] != NONE and (parent := int(plan.first_parent[way[-1]])) != above:
            way.append(parent)
        nodes += reversed(way)
    return terms_of(plan, nodes)


def terms_of(plan: Plan, nodes: list[int]) -> TermPath:
    terms = plan.term[nodes]
    return tuple(terms[terms != HIDDEN].tolist())


def way_down(plan: Plan, above: int, node: int) -> list[int]:
    """The nodes after `above`, down to its slot or its sink `node`."""
    way = [above]
    while node not in (slots := plan.slots_of(way[-1])):
        way.append(int(slots[0]))
    return [*way[1:], node]


def _way_to_child(plan: Plan, node: int, term: int) -> list[int]:
    """The hidden nodes between a term's node and its child, and the child's node."""
    ways: list[list[int]] = [[]]
    while True:
        way = ways.pop()
        slots = plan.slots_of(way[-1] if way else node)
        terms = plan.term[slots]
        if len(found := slots[terms == term]):
            return [*way, int(found[0])]
        ways += ([*way, hidden] for hidden in slots[terms == HIDDEN].tolist())
