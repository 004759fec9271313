"""`--together`: draws the terms that a user names without copies, and the rest as the mode would.

A term has one copy only if its ancestors have, so they are drawn without copies too. Where they cannot be, a
group is drawn once inside each copy of a parent that its upper terms have in common.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dagmapview.base.arrays import Flags
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import some_of
from dagmapview.layout.dagmap.plan import COLUMNS, HIDDEN, NONE, Draft, Plan, plain_plan
from dagmapview.layout.dagmap.planners.components import plan_components
from dagmapview.model.graph.dag import Dag


@dataclass(frozen=True)
class Graft:
    """A drawing without copies that takes the place of one term's own division."""

    anchor: int
    plan: Plan
    ports: dict[int, list[int]]  # leaves of the plan that stand for children outside the group


def plan_grafts(dag: Dag, groups: Sequence[Sequence[int]], is_flat: bool) -> list[Graft]:
    edges = np.zeros(len(dag.child), np.bool_)
    anchors: set[int] = set()
    grafts: list[Graft] = []
    for group in groups:
        tangle: list[int] = []
        for more_anchors, more_edges in _readings(dag, group):
            tries = [
                _graft(dag, anchor, edges | more_edges, is_flat) for anchor in sorted(anchors | more_anchors)
            ]
            tangle = next((terms for _, terms in tries if terms is not None), [])
            if all(terms is None for _, terms in tries):
                anchors = anchors | more_anchors
                edges = edges | more_edges
                grafts = [graft for graft, _ in tries]
                break
        else:
            raise InputError(_refusal(dag, group, tangle, is_flat, bool(grafts)))
    return grafts


def with_ports(tree: Plan, grafts: Sequence[Graft]) -> Plan:
    """One more hidden vertex for each port, so that the mode's planner plans what lies in it."""
    ports = [children for graft in grafts for children in graft.ports.values()]
    first = np.append(tree.first, tree.first[-1] + np.cumsum([len(port) for port in ports], dtype=np.int64))
    child = np.append(tree.child, np.array([term for port in ports for term in port], np.int64))
    return plain_plan(tree.top, first, child, np.append(tree.term, np.full(len(ports), HIDDEN)))


def grafted(base: Plan, grafts: Sequence[Graft], first_port: int) -> Plan:
    draft, port = Draft.of(base), first_port
    for graft in grafts:
        own, place = Draft.of(graft.plan), {NONE: NONE, graft.plan.top: graft.anchor}
        for node in graft.ports:
            place[node], port = port, port + 1
        new = [node for node in graft.plan.order.tolist() if node not in graft.ports]
        for node in new[1:]:
            place[node] = draft.add([])
        for node in new:
            draft.slots[place[node]] = [place[slot] for slot in own.slots[node]]
            for name in COLUMNS:
                value = getattr(own, name)[node]
                getattr(draft, name)[place[node]] = place[value] if name in ("head", "sink") else value
    return draft.finish()


def _readings(dag: Dag, group: Sequence[int]) -> list[tuple[set[int], Flags]]:
    """The anchors and the edges to draw without copies: with all ancestors, then among the group alone."""
    with_ancestors = dag.leading_to(np.array(sorted(set(group))))
    readings = [({dag.top}, with_ancestors[dag.child])]
    is_named = np.isin(np.arange(len(dag.in_use)), group)
    inside = is_named[dag.parent] & is_named[dag.child]
    upper = sorted(set(group).difference(dag.child[inside].tolist()))
    parents = [set(dag.parent[dag.parent_edges(term)].tolist()) for term in upper]
    anchors = set(upper) if len(upper) == 1 else set.intersection(*parents)
    edges = inside | (np.isin(dag.parent, list(anchors)) & is_named[dag.child])
    # It is no reading of the group if nothing would be shared in it.
    if any(
        np.bincount(dag.child[inside | (edges & (dag.parent == anchor))], minlength=1).max() > 1
        for anchor in anchors
    ):
        readings.append((anchors, edges))
    return readings


def _graft(dag: Dag, anchor: int, edges: Flags, is_flat: bool) -> tuple[Graft, list[int] | None]:
    """The graft, and the terms that keep it from being free of copies, if any do."""
    terms, node_of = [anchor], {anchor: 0}
    draft, ports = Draft(0, []), {}
    inner = []
    for term in terms:
        inner.append([int(dag.child[edge]) for edge in dag.child_edges(term) if edges[edge]])
        for child in inner[-1]:
            if node_of.setdefault(child, len(terms)) == len(terms):
                terms.append(child)
    for term, children in zip(terms, inner, strict=True):
        draft.add([node_of[child] for child in children], term=term)
    for node, term in enumerate(terms):
        if outer := [int(dag.child[edge]) for edge in dag.child_edges(term) if not edges[edge]]:
            ports[port := draft.add([])] = outer
            draft.slots[node].append(port)
    found = plan_components(draft.finish(), is_flat)
    tangle = [terms[node] for node in found.tangle if node < len(terms)]
    return Graft(anchor, found.plan, ports), tangle if found.tangle else None


def _refusal(dag: Dag, group: Sequence[int], tangle: list[int], is_flat: bool, has_others: bool) -> str:
    names, culprits = some_of(dag.captions(group), 3), some_of(dag.captions(tangle), 3) or "some ancestors"
    others = " along with the other groups" if has_others else ""
    way = "side by side" if is_flat else "as rectangles"
    return (
        f"{dag.hierarchy.source}: {names} cannot be drawn without copies{others}: no arrangement is known "
        f"in which the parents of {culprits} all meet {way}. Try two siblings together with a child of both"
    )
