"""`Map`: a view resolved against a hierarchy. It is immutable, so threads can share it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dagmapview.layout.dagmap.modes import plan_for
from dagmapview.layout.dagmap.plan import Plan, tree_plan
from dagmapview.layout.dagmap.unfolding import arrange, weigh_plan
from dagmapview.model import progress
from dagmapview.model.arrays import Flags
from dagmapview.model.choosing import choose_dag
from dagmapview.model.dag import Dag
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.phrases import counted
from dagmapview.model.search import search_index
from dagmapview.model.view import View
from dagmapview.model.weights import weigh
from dagmapview.pipeline.places import Layout, Place

# The settings that each step depends on.
_GRAPH = ("relations", "direction", "root")
_PLAN = (*_GRAPH, "duplication", "together", "is_flat")
_LAYOUT = (*_PLAN, "weight", "layout", "layout_aspect")


@dataclass(frozen=True, eq=False)
class Hits:
    terms: Sequence[int]  # best first, and also those that are not on the map
    on_map: Flags


@dataclass(frozen=True, eq=False)
class Map:
    view: View
    layout: Layout
    focus: Place
    selected: int | None  # this may be a term that is not on the map, such as an obsolete one
    selection: Place | None
    also_selected: tuple[int, ...]
    hits: Hits | None
    remarks: tuple[Notice, ...]  # on the groups that are drawn together

    @property
    def dag(self) -> Dag:
        return self.layout.dag

    @property
    def hierarchy(self) -> Hierarchy:
        return self.dag.hierarchy

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.hierarchy.notices + self.dag.notices + self.remarks

    @property
    def region_count(self) -> int:
        """An added root is not counted."""
        return self.layout.plan.region_count - (self.dag.top == self.dag.added_root)

    @property
    def tree_region_count(self) -> int:
        return tree_plan(self.dag).region_count - (self.dag.top == self.dag.added_root)


def build_map(hierarchy: Hierarchy, view: View, previous: Map | None = None) -> Map:
    """Take from `previous` whatever the view leaves as it was.

    A term of the view that is not on the map is passed over: the window's user may just have switched
    off the relation that led to it. `checked` refuses those.
    """
    old = previous if previous and previous.hierarchy is hierarchy else None

    def keep(*settings: str) -> Map | None:
        return (
            old if old and all(getattr(old.view, name) == getattr(view, name) for name in settings) else None
        )

    def on_map(names: Sequence[str]) -> list[int]:
        return [term for name in names if dag.in_use[term := _term(hierarchy, name)]]

    dag = (
        same.dag
        if (same := keep(*_GRAPH))
        else choose_dag(hierarchy, view.relations, view.direction, view.root)
    )
    if same := keep(*_PLAN):
        plan, remarks = same.layout.plan, same.remarks
    else:
        groups = [terms for group in view.together if (terms := on_map(group))]
        plan = plan_for(dag, view.duplication, groups, view.is_flat)
        remarks = _remaining_copies(dag, plan, groups)
    progress.checkpoint()
    layout = same.layout if (same := keep(*_LAYOUT)) else _lay_out(dag, plan, view)

    if same := keep(*_LAYOUT, "focus", "focus_via"):
        focus = same.focus
    else:
        focused = on_map([] if view.focus is None else [view.focus])
        focus = layout.place(focused[0] if focused else dag.top, set(on_map(view.focus_via)))

    selected, selection = None if view.select is None else _term(hierarchy, view.select), None
    if same := keep(*_LAYOUT, "focus", "focus_via", "select", "select_via"):
        selection = same.selection
    elif selected is not None and dag.in_use[selected]:
        selection = layout.place(selected, set(on_map(view.select_via)), focus)

    hits = same.hits if (same := keep(*_GRAPH, "search")) else _search(dag, view.search)
    return Map(view, layout, focus, selected, selection, tuple(on_map(view.also_select)), hits, remarks)


def checked(map_: Map) -> Map:
    """Refuse a map whose view names a term that is not on it."""
    view, hierarchy = map_.view, map_.hierarchy
    named = [("--focus", view.focus), ("--select", view.select)]
    named += [("--together", name) for group in view.together for name in group]
    for option, name in named + [("--also-select", name) for name in view.also_select]:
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
    return Hits(terms, on_map)


def _lay_out(dag: Dag, plan: Plan, view: View) -> Layout:
    weights = weigh_plan(plan, dag, view.weight)
    tree = arrange(plan, weights, view.layout, view.layout_aspect)
    return Layout(dag, weigh(dag, view.weight), plan, weights.share, tree)


def _remaining_copies(dag: Dag, plan: Plan, groups: list[list[int]]) -> tuple[Notice, ...]:
    if not groups:
        return ()
    cases = [
        f"{dag.hierarchy.ids[term]} has {counted(copies, 'copy', 'copies')}"
        for term, copies in plan.copied_terms(groups).items()
    ]
    summary = (
        f"{dag.hierarchy.source}: a group is drawn together only inside its common parent, "
        "because its ancestors cannot all be drawn without copies"
    )
    return (Notice(summary, cases),) if cases else ()
