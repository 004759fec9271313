"""A plan with its weights and a tiling: all that is needed to lay out any one copy, however deep.

A copy is divided from its node, its shape and the way it was cut alone, into parts of the unit square.
Every walk goes through `divide`, so all agree to the last bit on what lies where.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dagmapview.base.arrays import Boxes, Floats, Ints
from dagmapview.base.kernel import helper, kernel, stand_in
from dagmapview.layout.boxes import box_at, put_box
from dagmapview.layout.dagmap import plan as plans
from dagmapview.layout.dagmap.plan import (
    CROSSWISE,
    HIDDEN,
    LENGTHWISE,
    NONE,
    SAME,
    SIDEWAYS,
    TILED,
    Plan,
)
from dagmapview.layout.tilings import COLUMNS, SLICE_DICE, TILINGS, WANTS_LARGEST_FIRST, tile
from dagmapview.layout.tilings.spatial import spatial
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.weights import Weights, sum_upwards, weigh

Route = tuple[int, ...]  # see Plan.spawns
Records = NDArray[Any]


NODE = np.dtype(
    [(name, np.int32) for name in ("first", "count", "first_member", "member_count", "term", "sink")]
    + [(name, np.int8) for name in ("cut", "joint", "feeds")]
    + [("extent", np.float64)]
    # See layout/naming.py: its name's length, the area that names a child, and a near-only child.
    + [("letters", np.int16), ("opens_at", np.float32), ("heir", np.int32)],
    align=True,
)
SIDES = [(side, np.float64) for side in ("left", "top", "right", "bottom")]
ORIGIN = [
    ("up", np.int32),  # the row that it was cut from
    ("parent", np.int32),  # the nearest row above that is a term
    ("level", np.int32),  # terms on the shortest way from the focus
    ("shade", np.int32),  # and on the longest
    ("link", np.int32),  # the first of a member's links, or the next; 0 for none
    ("state", np.int8),
    ("reach", np.uint8),  # see layout/dagmap/sinks.py; for a stub, whether it touches its region
]
COPY = np.dtype(
    [
        ("key", np.uint64),  # a hash of the route, which tells this copy from all others
        ("aspect", np.float64),  # width / height in the layout
        ("weight", np.float64),
        ("node", np.int32),
        ("sideways", np.bool_),  # how the cut that made it ran
        # A walk fills in the rest.
        ("is_drawn", np.bool_),
        ("is_open", np.bool_),
        ("is_shared", np.bool_),
        *SIDES,
        ("band", np.float64),  # the top of its label band, or NaN
        ("band_height", np.float32),  # 0 if its name is in its parent's band
        ("band_side", np.float32),  # the width of a band at the left, or minus that of one at the right; or 0
        ("band_room", np.float32),  # the width that is left there for its own heir
        ("margin", np.float32),  # between an open row's sides and its children
        *ORIGIN,
        ("is_end", np.bool_),  # a search stopped here
    ],
    align=True,
)


class Tree(NamedTuple):
    """The plan as the kernels read it, with each node's slots in the order that the tiling wants."""

    nodes: Records
    child: Ints
    share: Floats
    members: Ints
    tiling: int
    aspect: float  # of the canvas
    weight: float
    most_slots: int
    guide: Floats  # empty, or for `spatial` the shares that choose the rows
    downwards: Ints  # and each node's slots from the top, counted from its first
    pinned: Boxes  # empty, or for each slot NaN or a part that takes the place of the tiling's


def weigh_plan(plan: Plan, dag: Dag, rule: str) -> Weights:
    """`shared` gives each edge its part of the child; `copies` gives each region of a leaf all of it."""
    if rule == "shared" and dag.edge_parts is not None:  # then the plan is a tree, with a slot for each edge
        return weigh(dag, rule)
    divisor = np.ones(len(plan))
    if rule == "shared":
        is_term = plan.term != HIDDEN
        divisor[is_term] = dag.parent_counts[plan.term[is_term]].clip(1)
    elif len(members := plan.members[1]):
        joining = np.flatnonzero(plan.head[plan.child] != NONE)
        is_counted = np.isin(np.arange(len(plan)), [*plan.owner[joining], *members])
        copies, parts = plan.copy_counts(is_counted), dict.fromkeys(members.tolist(), 0)
        for owner, member in zip(plan.owner[joining].tolist(), plan.child[joining].tolist(), strict=True):
            if owner in copies:
                parts[member] += copies[owner]
        divisor[members] = [float(min(count // copies[member], 10**300)) for member, count in parts.items()]
    leaves = None if dag.leaf_weights is None else dag.leaf_weights[plan.term]
    return sum_upwards(plan.order, plan.first, plan.child, divisor, leaves)


def arrange(plan: Plan, weights: Weights, layout: str, aspect: float) -> Tree:
    tiling, slot = TILINGS[layout], np.arange(len(plan.child))
    if tiling in WANTS_LARGEST_FIRST:
        slot = _slots_by(plan, -weights.share)
    return _tree(plan, weights, slot, tiling, aspect)


def arrange_spatially(
    plan: Plan, weights: Weights, guide: Floats, places: Floats | None, aspect: float
) -> Tree:
    """A slot without a place in its box lies on the diagonal, the largest in `guide` first."""
    by_size = _slots_by(plan, -guide)
    ends = np.append(0, np.cumsum(guide[by_size]))
    diagonal = ((ends[1:] + ends[:-1]) / 2 - ends[plan.first[plan.owner]])[np.argsort(by_size)]
    x, y = (diagonal, diagonal) if places is None else np.where(np.isnan(places.T), diagonal, places.T)
    slot = _slots_by(plan, x)
    downwards = np.argsort(slot)[_slots_by(plan, y)] - plan.first[plan.owner]
    return _tree(plan, weights, slot, TILINGS["squarified"], aspect)._replace(
        guide=guide[slot], downwards=downwards
    )


def _slots_by(plan: Plan, key: Floats) -> Ints:
    """Only a tiling may change their order."""
    return np.lexsort((key * (plan.cut[plan.owner] == TILED), plan.owner))


def _tree(plan: Plan, weights: Weights, slot: Ints, tiling: int, aspect: float) -> Tree:
    nodes = np.zeros(len(plan), NODE)
    for name in plans.COLUMNS.keys() - {"head"}:
        nodes[name] = getattr(plan, name)
    first_member, members = plan.members
    nodes["first"], nodes["count"] = plan.first[:-1], np.diff(plan.first)
    nodes["first_member"], nodes["member_count"] = first_member[:-1], np.diff(first_member)
    nodes["extent"] = plan.extents(weights.share)
    total, most_slots, share = float(weights.total[plan.top]), int(nodes["count"].max()), weights.share[slot]
    return Tree(
        nodes,
        plan.child[slot],
        share,
        members,
        tiling,
        aspect,
        total,
        most_slots,
        share[:0],
        slot[:0],
        np.zeros((0, 4)),
    )


def scratch_for(tree: Tree) -> tuple[Boxes, Floats]:
    """Room for what `divide` writes."""
    return np.empty((tree.most_slots, 4)), np.empty(tree.most_slots)


def follow(tree: Tree, route: Route) -> Records:
    """Each copy along a route."""
    copies = np.zeros(len(route), COPY)
    copies["node"] = route
    copies["key"][0], copies["aspect"][0], copies["weight"][0] = 2, tree.aspect, tree.weight
    if len(route) > 1:
        _follow(tree, copies, *scratch_for(tree))
    return copies


@helper
def divide(tree: Tree, copy: Any, parts: Boxes, aspects: Floats) -> bool:
    """Write each slot's part of the unit square and its shape. Returns whether the cut ran sideways."""
    node, aspect = tree.nodes[copy.node], copy.aspect
    if node.cut == TILED or node.cut == CROSSWISE:
        sideways = not copy.sideways
    elif node.cut == LENGTHWISE:
        sideways = aspect >= 1
    else:
        sideways = copy.sideways if node.cut == SAME else node.cut == SIDEWAYS
    if len(tree.pinned) and node.count and tree.pinned[node.first, 0] >= 0:
        for i in range(node.count):
            put_box(parts, i, box_at(tree.pinned, node.first + i))
            aspects[i] = _bounded(aspect * (parts[i, 2] - parts[i, 0]) / (parts[i, 3] - parts[i, 1]))
        return bool(sideways)
    tiling = tree.tiling if node.cut == TILED else COLUMNS if sideways else SLICE_DICE
    slots, is_guided = slice(node.first, node.first + node.count), node.cut == TILED and len(tree.guide) > 0
    if is_guided:
        spatial(tree.share[slots], tree.guide[slots], tree.downwards[slots], aspect, parts, aspects)
    else:
        tile(tiling, tree.share[slots], (0.0, 0.0, aspect, 1.0), 0 if sideways else 1, parts[: node.count])
    for i in range(node.count):
        aspects[i] = _bounded(
            aspects[i] if is_guided else (parts[i, 2] - parts[i, 0]) / (parts[i, 3] - parts[i, 1])
        )
        parts[i, 0] /= aspect
        parts[i, 2] /= aspect
    return bool(sideways)


@helper
def derive(copy: Any, above: Any, node: int, share: float, aspect: float, sideways: bool) -> None:
    """Fill in a copy of `node` that the copy `above` spawns."""
    copy.key = key_below(above.key, node)
    copy.aspect, copy.weight, copy.node, copy.sideways = aspect, above.weight * share, node, sideways


@helper
def derive_member(copy: Any, head: Any, tree: Tree, member: int, sideways: bool) -> None:
    extent = tree.nodes[member].extent
    derive(copy, head, member, extent, _bounded(head.aspect * (extent if sideways else 1 / extent)), sideways)


@helper
def key_below(key: Any, node: Any) -> Any:
    """A step of SplitMix64. Never 0 or 1, which `walk` gives other meanings."""
    mixed = key + np.uint64(node + 1) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ mixed >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ mixed >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return mixed ^ mixed >> np.uint64(31) | np.uint64(2)


@helper
def _bounded(aspect: float) -> float:
    return min(max(aspect, 1e-15), 1e15) if aspect > 0 else 1.0


@stand_in(lambda _, copies, *more: len(copies) <= 1000)
@kernel
def _follow(tree: Tree, copies: Records, parts: Boxes, aspects: Floats) -> None:
    for step in range(1, len(copies)):
        above, copy = copies[step - 1], copies[step]
        sideways, node = divide(tree, above, parts, aspects), tree.nodes[above.node]
        if tree.nodes[copy.node].joint:
            derive_member(copy, above, tree, copy.node, sideways)
            continue
        for i in range(node.count):
            if tree.child[node.first + i] == copy.node:
                derive(
                    copy, above, tree.child[node.first + i], tree.share[node.first + i], aspects[i], sideways
                )
