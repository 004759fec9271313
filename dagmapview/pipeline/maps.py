"""`Map`: a view resolved against a hierarchy. It is immutable, so threads can share it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dagmapview.layout.dagmap.unfolding import Copy, Tree, follow, plan_tree
from dagmapview.model import progress
from dagmapview.model.arrays import Boxes, Flags
from dagmapview.model.choosing import choose_dag
from dagmapview.model.copies import Copies
from dagmapview.model.dag import Dag, TermPath
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.search import search_index
from dagmapview.model.view import View
from dagmapview.model.weights import Weights, weigh


@dataclass(frozen=True, eq=False)
class Place:
    """One copy of a term."""

    path: TermPath
    copy: Copy
    steps: Boxes  # the part of its parent that each term after the first takes
    copies: Copies

    @property
    def term(self) -> int:
        return self.path[-1]

    @cached_property
    def number(self) -> int:
        return self.copies.number(self.path)

    def contains(self, path: TermPath) -> bool:
        return path[: len(self.path)] == self.path


@dataclass(frozen=True, eq=False)
class Hits:
    terms: Sequence[int]  # best first, and also those that are not on the map
    on_map: Flags
    leads_there: Flags


@dataclass(frozen=True, eq=False)
class Map:
    view: View
    dag: Dag
    weights: Weights
    tree: Tree
    focus: Place
    selected: int | None  # this may be a term that is not on the map, such as an obsolete one
    selection: Place | None
    hits: Hits | None

    @property
    def hierarchy(self) -> Hierarchy:
        return self.dag.hierarchy

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.hierarchy.notices + self.dag.notices


def build_map(hierarchy: Hierarchy, view: View, previous: Map | None = None) -> Map:
    """Take from `previous` whatever the view leaves as it was.

    A focus or selection that names a term which is not on the map is passed over: the window's
    user may just have switched off the relation that led to it. `checked` refuses those.
    """
    old = previous if previous and previous.hierarchy is hierarchy else None

    def keep(*settings: str) -> Map | None:
        return (
            old if old and all(getattr(old.view, name) == getattr(view, name) for name in settings) else None
        )

    graph = ("relations", "direction", "root")
    layout = (*graph, "weight", "layout", "layout_aspect")
    dag = (
        same.dag
        if (same := keep(*graph))
        else choose_dag(hierarchy, view.relations, view.direction, view.root)
    )
    weights = same.weights if (same := keep(*graph, "weight")) else weigh(dag, view.weight)
    progress.checkpoint()
    tree = same.tree if (same := keep(*layout)) else plan_tree(dag, weights, view.layout, view.layout_aspect)

    def place(term: int, via: tuple[str, ...], inside: TermPath = ()) -> Place:
        known = [p.copies for p in (old.focus, old.selection) if p] if old and old.dag is dag else []
        copies = next((each for each in known if each.term == term), None) or Copies(dag, term)
        path = copies.largest(weights.divisor, {_term(hierarchy, name) for name in via} or set(inside))
        return Place(path, *follow(tree, path), copies)

    if same := keep(*layout, "focus", "focus_via"):
        focus = same.focus
    else:
        term = dag.top if view.focus is None else _term(hierarchy, view.focus)
        focus = place(term if dag.in_use[term] else dag.top, view.focus_via)

    if (same := keep(*layout, "select", "select_via")) and (view.select_via or same.focus is focus):
        selected, selection = same.selected, same.selection
    else:
        selected = None if view.select is None else _term(hierarchy, view.select)
        is_drawn = selected is not None and dag.in_use[selected]
        selection = (
            place(selected, view.select_via, focus.path) if selected is not None and is_drawn else None
        )

    hits = same.hits if (same := keep(*graph, "search")) else _search(dag, view.search)
    return Map(view, dag, weights, tree, focus, selected, selection, hits)


def checked(map_: Map) -> Map:
    """Refuse a map whose focus or selection is not on it."""
    view, hierarchy = map_.view, map_.hierarchy
    for option, name in (("--focus", view.focus), ("--select", view.select)):
        if name is not None and not map_.dag.in_use[hierarchy.live_term(name)]:
            raise InputError(
                f"{hierarchy.source}: {option} {name} is not on the map with this --root and --relations"
            )
    return map_


def _term(hierarchy: Hierarchy, name: str) -> int:
    term = hierarchy.find(name)
    return hierarchy.live_term(name) if term is None else term


def _search(dag: Dag, query: str) -> Hits | None:
    if not query.strip():
        return None
    terms = search_index(dag.hierarchy).find(query)
    on_map = np.zeros_like(dag.in_use)
    on_map[terms] = True
    on_map &= dag.in_use
    return Hits(terms, on_map, dag.leading_to(np.flatnonzero(on_map)))
