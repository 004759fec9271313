"""`dominators` and `none`: cut a DAG into components, and draw each without copies where that is known.

A component that cannot be is unfolded to a tree, down to its sink.
"""

from collections.abc import Collection
from typing import NamedTuple

from dagmapview.base import progress
from dagmapview.layout.dagmap.plan import Draft, Plan
from dagmapview.layout.dagmap.planners.folding import Folded
from dagmapview.layout.dagmap.planners.hubs import Parents, add_hubs, direct_cuts
from dagmapview.layout.dagmap.planners.one_dimensional import draw_blocks

_MOST_TRIES = 4


class Components(NamedTuple):
    plan: Plan
    has_blocks: bool  # one-dimensional ones
    tangle: list[int]  # the vertices of several parents in the smallest block that needs copies


def plan_components(tree: Plan, is_flat: bool, locked: Collection[int] = ()) -> Components:
    """`is_flat` allows only what is one-dimensional. Nothing is shared with or across a `locked` vertex."""
    progress.report("Finding what can be shared")
    if is_flat:  # unfolded blocks nest more plainly, and suit the bars
        whole = without_hubs(tree, locked, folds=False)
        return without_hubs(tree, locked) if whole.tangle else whole
    plain = without_hubs(tree, locked)
    crossed = with_hubs(tree, locked) if plain.tangle else None
    return crossed if crossed and crossed.plan.region_count < plain.plan.region_count else plain


def without_hubs(tree: Plan, locked: Collection[int] = (), folds: bool = True) -> Components:
    folded = Folded(Draft.of(tree), tree.order.tolist())
    if folds:
        folded.fold(locked)
    return _result(folded, *draw_blocks(folded, locked))


def with_hubs(tree: Plan, locked: Collection[int] = ()) -> Components | None:
    banned: set[Parents] = set()
    for _ in range(_MOST_TRIES):
        folded = Folded(Draft.of(tree), tree.order.tolist())
        hubs = add_hubs(folded, banned, locked)
        if not hubs:
            break
        folded.fold(locked)
        drawn, tangled = draw_blocks(folded, locked)
        failed = direct_cuts(folded, hubs)
        if not failed:
            return _result(folded, drawn, tangled)
        banned.update(hubs[hub] for hub in failed)
    return None


def _result(folded: Folded, drawn: list[list[int]], tangled: list[list[int]]) -> Components:
    tangle = [node for node in min(tangled, key=len, default=[])[1:] if len(folded.up[node]) > 1]
    return Components(folded.finish().finish(), bool(drawn), tangle)
