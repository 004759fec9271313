"""`Place`: one region of a map, and how to find it from what a user names."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.errors import InputError
from dagmapview.layout.dagmap.plan import Plan
from dagmapview.layout.dagmap.routes import largest_route, path_of, route_of, routes_to
from dagmapview.layout.dagmap.unfolding import Records, Route, Tree, follow
from dagmapview.layout.embedding.embedder import Embedder
from dagmapview.layout.polygons.mosaic import Mosaic
from dagmapview.layout.templates import Template
from dagmapview.model.genes.columns import Rows
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.graph.dag import Dag, TermPath
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.graph.paths import Paths
from dagmapview.model.graph.search import search_index
from dagmapview.model.graph.weights import Weights, weigh
from dagmapview.model.view.parts import PlaceSettings
from dagmapview.pipeline.steps import Steps

_HUES = 8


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
    embedder: Embedder | None = None
    template: Template | None = None  # that it is arranged like
    bare: tuple[Dag, Floats] | None = None  # the hierarchy before it got genes, and its edges' shares
    is_draft: bool = False  # a tree, in place of a plan that is yet to be merged

    def with_hues_of(self, bare: tuple[Dag, Floats]) -> "Layout":
        return replace(self, bare=bare)

    def ranks(self, term: int) -> Ints:
        """Of its children by size. Ranks in a template, or from before the genes, come first,
        so that hues stay with their terms.
        """
        share = self.weights.share[self.dag.child_slice(term)]
        own = np.argsort(np.argsort(-share, kind="stable"))
        if self.template:
            return self.template.ranks(self.dag, term, own)
        if self.bare is None or self.bare[0].term_stop <= term != self.dag.added_root:
            return own
        bare, term_there = self.bare[0], min(term, self.bare[0].added_root)
        edges = bare.child_slice(term_there)
        first = bare.child[edges][np.argsort(-self.bare[1][edges], kind="stable")[:_HUES]].tolist()
        ranks = np.array(
            [first.index(child) if child in first else -1 for child in self.dag.children(term)], np.int64
        )
        ranks[np.array(self.dag.children(term)) >= self.dag.term_stop] = -1
        others = np.flatnonzero(ranks < 0)
        ranks[others[np.argsort(own[others])]] = np.setdiff1d(np.arange(len(ranks) + _HUES), ranks)[
            : len(others)
        ]
        return ranks

    def largest_inside(self, term: int, holder: Place) -> Records:
        """The way to a term's largest copy in there. It is kept, since each frame asks again."""
        if (key := (term, holder.route)) not in self._largest:
            self._largest[key] = self.place(term, (), holder).along
        return self._largest[key]

    @cached_property
    def _largest(self) -> dict[tuple[int, Route], Records]:
        return {}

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


@dataclass(frozen=True, eq=False)
class Hits:
    terms: Sequence[int]  # best first, and also those that are not on the map
    on_map: Flags
    mended: str = ""  # what was searched for, if the query has a slip


@dataclass(frozen=True, eq=False)
class Places:
    """The regions and terms that a view singles out."""

    focus: Place
    selected: int | None  # this may be a term that is not on the map, such as an obsolete one
    selection: Place | None
    also_selected: tuple[int, ...]
    hits: Hits | None

    @property
    def terms(self) -> tuple[int, ...]:
        """All selected terms that are on the map, the latest last."""
        return tuple(dict.fromkeys(self.also_selected + (self.selection.path[-1:] if self.selection else ())))


def bare_shares(
    file: Hierarchy, relations: tuple[str, ...] | None, direction: str, root: str | None, rule: str
) -> tuple[Dag, Floats]:
    dag = choose_dag(file, relations, direction, root)
    return dag, weigh(dag, rule).share


def places_of(
    layout: Layout, hierarchy: Hierarchy, wanted: PlaceSettings, query: str, rows: Rows | None, steps: Steps
) -> Places:
    on_map, dag = partial(terms_on_map, hierarchy, layout.dag, steps), layout.dag
    focus = steps(Layout.place, layout, (*on_map(wanted.focus), dag.top)[0], on_map(*wanted.focus_via), None)
    selected, selection = None if wanted.select is None else _term(hierarchy, wanted.select, steps), None
    if selected is not None and dag.in_use[selected]:
        selection = steps(Layout.place, layout, selected, on_map(*wanted.select_via), focus)
    hits = steps(_search, hierarchy, dag, query, rows)
    return Places(focus, selected, selection, on_map(*wanted.also_select), hits)


def terms_on_map(hierarchy: Hierarchy, dag: Dag, steps: Steps, *names: str | None) -> tuple[int, ...]:
    """Others are passed over: the window's user may just have switched off the relation that led to one."""
    terms = (_term(hierarchy, name, steps) for name in names if name is not None)
    return tuple(term for term in terms if term is not None and dag.in_use[term])


def _term(hierarchy: Hierarchy, name: str, steps: Steps) -> int | None:
    return steps(_by_name, hierarchy, name) if (term := hierarchy.find(name)) is None else term


def _by_name(hierarchy: Hierarchy, name: str) -> int | None:
    try:
        return hierarchy.live_term(name)
    except InputError:
        return None


def _search(hierarchy: Hierarchy, dag: Dag, query: str, rows: Rows | None) -> Hits | None:
    """A gene is also found by what the user's table calls it."""
    if not query.strip():
        return None
    index, wanted, mended = search_index(hierarchy), query.strip().casefold(), ""
    cells = zip(rows.ids, rows.term.tolist(), strict=True) if rows else ()
    own = [term for cell, term in cells if term >= 0 and cell.casefold() == wanted]
    if not (terms := list(dict.fromkeys(own + index.find(query)))):
        terms = index.find(mended := index.mended(query))
    on_map = np.zeros_like(dag.in_use)
    on_map[terms] = True
    on_map &= dag.in_use
    return Hits(terms, on_map, mended if terms else "")
