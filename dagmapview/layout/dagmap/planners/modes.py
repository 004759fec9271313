"""Chooses the plan for a `--duplication` mode."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from dagmapview.base.arrays import Flags
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import some_of
from dagmapview.layout.dagmap.plan import NONE, SIDEWAYS, SINK, TILED, Plan, tree_plan
from dagmapview.layout.dagmap.planners.classes import sampled_tangle
from dagmapview.layout.dagmap.planners.components import plan_components
from dagmapview.layout.dagmap.planners.merging import merged_plan
from dagmapview.layout.dagmap.planners.together import Graft, grafted, plan_grafts, with_ports
from dagmapview.layout.dagmap.records import Nesting, boxes_of
from dagmapview.layout.dagmap.unfolding import arrange, follow, weigh_plan
from dagmapview.layout.dagmap.walk import walk
from dagmapview.model.graph.dag import Dag

MOST_EDGES_UNDRAFTED = 100_000  # Python merges so many in about two seconds, and GO has fewer
_MOST_TRIED = 5000  # terms; a larger DAG is all but never free of copies, and finding out takes seconds
_MOST_MEAN_ELONGATION = 4.0


def plan_for(dag: Dag, mode: str, groups: Sequence[Sequence[int]] = (), is_flat: bool = False) -> Plan:
    """`is_flat` is for the one-dimensional layout, in which nothing may be cut across."""
    tree = tree_plan(dag)
    if dag.parent_counts.max() < 2:
        return tree
    if mode == "none":
        return _without_copies(dag, tree, is_flat)
    if mode == "auto" and (is_flat or dag.term_count <= _MOST_TRIED) and not sampled_tangle(dag, is_flat):
        found = plan_components(tree, is_flat)
        if not found.tangle:
            plan = _in_single_rows(found.plan)
            if is_flat or groups or _reads_well(plan, dag):
                return plan
    if mode == "dominators":
        plan = plan_components(tree, is_flat).plan
        if not groups or not plan.copied_terms(groups):
            return plan
    try:
        grafts = plan_grafts(dag, groups, is_flat)
    except InputError as refusal:  # the whole DAG may have a drawing that a group's ancestors alone lack
        with suppress(InputError):
            return _without_copies(dag, tree, is_flat)
        raise refusal from None
    base = _base_plan(with_ports(tree, grafts) if grafts else tree, dag, mode, grafts, is_flat)
    return grafted(base, grafts, len(tree)) if grafts else base


def needs_compiled_merging(dag: Dag, mode: str) -> bool:
    is_large = len(dag.child) > MOST_EDGES_UNDRAFTED
    return is_large and mode in ("auto", "merge") and bool(dag.parent_counts.max() > 1)


def _base_plan(graph: Plan, dag: Dag, mode: str, grafts: Sequence[Graft], is_flat: bool) -> Plan:
    """The anchors, and what the ports lead to, must each be usable on their own."""
    anchors = [graft.anchor for graft in grafts]
    if mode == "tree":
        return graph
    if mode == "dominators":
        outside = {term for graft in grafts for children in graft.ports.values() for term in children}
        return plan_components(graph, is_flat, outside.union(anchors)).plan
    starts = np.append(dag.top, np.arange(dag.added_root + 1, len(graph)))
    is_locked = np.isin(np.arange(len(graph)), anchors)
    return merged_plan(graph, weigh_plan(graph, dag, "shared"), starts, is_locked, mode == "auto", is_flat)


def _without_copies(dag: Dag, tree: Plan, is_flat: bool) -> Plan:
    tangle = sampled_tangle(dag, is_flat)
    if not tangle:
        found = plan_components(tree, is_flat)
        if not found.tangle:
            return found.plan
        tangle = [node for node in found.tangle if node < dag.added_root]
    where = f" (the parents of {some_of(dag.captions(tangle), 3)} cannot all meet)" if tangle else ""
    kind = "has no one-dimensional DAGmap" if is_flat else "is not a tree, series-parallel or one-dimensional"
    raise InputError(
        f"{dag.hierarchy.source}: it cannot be drawn without copies, because it {kind}{where}; "
        "choose --duplication merge, auto, dominators or tree (Copies, in the window)"
        f"{', or another --layout' * is_flat}"
    )


def _in_single_rows(plan: Plan) -> Plan:
    """With all parents of a sink side by side, it is in one piece on screen too."""
    return replace(plan, cut=np.where(_ends_in_sink(plan) & (plan.cut == TILED), SIDEWAYS, plan.cut))


def _ends_in_sink(plan: Plan) -> Flags:
    ends: Flags = plan.sink != NONE
    ends[plan.head[plan.joint == SINK]] = True
    return ends


def _reads_well(plan: Plan, dag: Dag) -> bool:
    """Judged on one canvas and tiling, so that neither changes which copies there are."""
    tree, canvas = arrange(plan, weigh_plan(plan, dag, "shared"), "squarified", 1.6), (0.0, 0.0, 1.6, 1.0)
    walked = walk(
        tree, follow(tree, (plan.top,)), canvas, canvas, Nesting(len(plan), is_exact=True), len(plan)
    )
    boxes = boxes_of(walked.rows[walked.rows["is_drawn"]])
    sides = boxes[:, 2:] - boxes[:, :2]
    return bool((sides.max(axis=1) ** 2).sum() <= _MOST_MEAN_ELONGATION * sides.prod(axis=1).sum())
