"""`Place`: one region of a map, and how to find it from what a user names."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dagmapview.layout.dagmap.plan import Plan
from dagmapview.layout.dagmap.routes import largest_route, path_of, route_of, routes_to
from dagmapview.layout.dagmap.unfolding import Records, Route, Tree, follow
from dagmapview.layout.polygons.mosaic import Mosaic
from dagmapview.layout.templates import Template
from dagmapview.model.arrays import Floats, Ints
from dagmapview.model.dag import Dag, TermPath
from dagmapview.model.paths import Paths
from dagmapview.model.weights import Weights


@dataclass(frozen=True, eq=False)
class Place:
    path: TermPath  # one of those that lead to it
    route: Route
    along: Records  # the copies on the route
    copies: Paths  # the routes of all copies of the term
    ancestor_count: int

    @property
    def term(self) -> int:
        return self.path[-1]

    @property
    def key(self) -> np.uint64:
        return np.uint64(self.along["key"][-1])

    @cached_property
    def number(self) -> int:
        return self.copies.number(self.route)

    def contains(self, path: TermPath) -> bool:
        return path[: len(self.path)] == self.path


@dataclass(frozen=True, eq=False)
class Layout:
    """The steps from a DAG to its layout."""

    dag: Dag
    weights: Weights  # of the DAG's own terms and edges
    plan: Plan
    share: Floats  # of the plan's slots
    tree: Tree  # with polygons, it only gives the copies their keys and weights
    mosaic: Mosaic | None = None
    template: Template | None = None  # that it is arranged like

    def ranks(self, term: int) -> Ints:
        """Of its children by size. A template's ranks come first, so that colours stay with their terms."""
        share = self.weights.share[self.dag.child_slice(term)]
        own = np.argsort(np.argsort(-share, kind="stable"))
        return self.template.ranks(self.dag, term, own) if self.template else own

    def place(self, term: int, via: Collection[int], focus: Place | None = None) -> Place:
        """The copy inside most of `via`; without any, the largest, inside the focus if there is one there.

        A region that the focus leads to is given a path through the focus.
        """
        paths, copies = self.dag.paths_to(term), routes_to(self.plan, term)
        inside = None
        if focus and len(focus.path) > 1 and paths.leads_there[focus.term]:
            inside = focus.path[:-1] + paths.widest(focus.term, self.weights.share, via)
        if via:
            path = paths.widest(self.dag.top, self.weights.share, via)
        else:
            path = inside or path_of(self.plan, largest_route(copies, self.plan, self.tree, self.share))
        route = route_of(self.plan, path)
        if inside and inside != path and route_of(self.plan, inside) == route:
            path = inside
        ancestors = int((paths.leads_there & self.dag.in_use).sum()) - 1
        return Place(path, route, follow(self.tree, route), copies, ancestors)

    def path_to_copy(self, place: Place, number: int) -> TermPath:
        return path_of(self.plan, place.copies.path(number))
