"""Unfolds a plan into rectangles, depth first and only as far as someone looks.

Each copy cuts its rectangle into one part a slot. A part that leads to a member waits as a *link* until
all of the head is done; then the links are gathered into the member's rectangle. With nesting, parts are
cut from what is left inside borders and label bands, so a shared region never hides a parent's label.
"""

from typing import Any

import numpy as np

from dagmapview.layout.boxes import box_at, overlaps, placed
from dagmapview.layout.dagmap.joining import add_link, gather
from dagmapview.layout.dagmap.plan import BRIDGE, HIDDEN, NONE, SINK, SPAN
from dagmapview.layout.dagmap.records import (
    ANY_COPY,
    LINK,
    LINKS,
    ROWS,
    SHOWN,
    STACK,
    STUB,
    UNSEEN,
    WAITING,
    Nesting,
    Search,
    Walk,
    Walked,
    box_of,
    claim,
    is_visible,
    set_origin,
)
from dagmapview.layout.dagmap.unfolding import (
    COPY,
    Records,
    Tree,
    derive,
    derive_member,
    divide,
    key_below,
    scratch_for,
)
from dagmapview.model import progress
from dagmapview.model.arrays import Box
from dagmapview.model.kernel import helper, kernel

_NO_SEARCH = Search(np.zeros(0, np.uint64), 1.0)


class TooManyRows(Exception):
    """A walk needs more than it was allowed."""


def walk(
    tree: Tree,
    route: Records,
    box: Box,
    viewport: Box,
    nesting: Nesting,
    expected: int,
    search: Search = _NO_SEARCH,
    most: float = np.inf,
) -> Walked:
    """Unfold the last copy of a route, which lies at `box`."""
    is_head = tree.nodes["member_count"][route["node"]] > 0
    start = route[np.append(is_head[:-1], True)]
    capacity = expected + 1
    while True:
        progress.checkpoint()
        stack = np.empty(capacity + tree.most_slots + 2, COPY)
        rows, links, used = np.empty(capacity, COPY), np.empty(capacity + 2, LINK), np.array([0, 0, 1])
        waiting = np.zeros(len(tree.nodes), np.int32)
        state = Walk(tree, nesting, viewport, search, rows, stack, links, waiting, used, *scratch_for(tree))
        if _run(state, start, box):
            return Walked(rows[: used[ROWS]], links[: used[LINKS]])
        if capacity > most:
            raise TooManyRows
        capacity = int(min(capacity * 4, most + 1))


@kernel
def _run(walk: Walk, start: Records, box: Box) -> bool:
    """`start` holds the heads that the focus lies in, then the focus. False if an array is too short."""
    for i in range(len(start)):
        copy = start[i]
        copy.up = copy.parent = NONE
        copy.is_grounded = True
        if i < len(start) - 1:  # members that the focus leads to are drawn whole, inside it
            _await_members(walk, copy, divide(walk.tree, copy, walk.parts, walk.aspects))
    copy = start[-1]
    copy.left, copy.top, copy.right, copy.bottom = box
    walk.stack[claim(walk.used, STACK, walk.stack)] = copy

    used = walk.used
    while used[STACK]:
        if used[ROWS] == len(walk.rows) or used[STACK] == len(walk.stack) or used[LINKS] == len(walk.links):
            return False
        row = used[ROWS]
        used[STACK] -= 1
        walk.rows[row] = walk.stack[used[STACK]]
        if walk.rows[row].state != WAITING or gather(walk, walk.rows[row]):
            used[ROWS] += 1
            _expand(walk, row)
    return True


@helper
def _await_members(walk: Walk, head: Any, sideways: bool) -> None:
    node = walk.tree.nodes[head.node]
    for i in range(node.first_member + node.member_count - 1, node.first_member - 1, -1):
        member = walk.stack[claim(walk.used, STACK, walk.stack)]
        derive_member(member, head, walk.tree, walk.tree.members[i], sideways)
        member.state, member.is_grounded = WAITING, head.is_grounded


@helper
def _expand(walk: Walk, row: int) -> None:
    """Decide whether a row is drawn and open, and hand on its parts."""
    tree, nesting, copy = walk.tree, walk.nesting, walk.rows[row]
    node, box = tree.nodes[copy.node], box_of(copy)
    is_term, is_shown = node.term != HIDDEN, copy.state != UNSEEN
    copy.is_drawn = (
        is_term
        and is_shown
        and (nesting.is_exact or (is_visible(box, walk.nesting) and overlaps(box, walk.viewport)))
    )
    copy.is_open, copy.is_end, copy.band = False, False, np.nan
    if node.count == 0 or (is_term and copy.state == STUB):
        return
    may_open = is_shown and copy.level < nesting.levels
    is_tall = box[3] - box[1] >= nesting.band_height
    opens = (
        is_shown if not is_term else may_open and (row == 0 or _has_room(tree, node, box, is_tall, nesting))
    )
    is_lazy = node.sink != NONE and not node.feeds
    # A closed parent of a SINK still keeps a band, and lets the sink lie in the rest of it.
    copy.is_open = is_term and (opens or (is_lazy and may_open and is_tall and copy.is_grounded))
    inner = _inside(copy, node, box, nesting) if copy.is_open and node.term != nesting.frameless else box
    is_grounded = copy.is_grounded
    if not opens:
        if is_lazy:
            add_link(walk, row, node.sink, inner, 0.0, SHOWN if copy.is_open else UNSEEN, is_grounded)
            is_grounded = False
        is_searching = len(walk.search.aim) > 0
        if not (node.feeds == SPAN or (is_searching and (node.feeds or _searches_inside(walk, row, box)))):
            return
    _cut(walk, row, inner, copy.state if opens else UNSEEN, is_grounded)


@helper
def _has_room(tree: Tree, node: Any, box: Box, is_tall: bool, nesting: Nesting) -> bool:
    width, height = box[2] - box[0], box[3] - box[1]
    if node.feeds == SPAN or (node.sink != NONE and tree.child[node.first] == node.sink and node.count == 1):
        return is_tall  # however narrow: closing it would cut a shared region in two
    if (
        node.feeds == BRIDGE and width >= nesting.band_width and is_tall
    ):  # closed, it would hide that it shares
        return width * height >= nesting.open_area * 0.7
    return (
        width >= nesting.open_width and height >= nesting.open_height and width * height >= nesting.open_area
    )


@helper
def _inside(copy: Any, node: Any, box: Box, nesting: Nesting) -> Box:
    left, top, right, bottom = box
    border = min(nesting.border, (right - left) / 3, (bottom - top) / 3)
    # The parent of a shared region cannot stay closed to show its label, so it gets a band even if narrow.
    least_width = nesting.band if node.feeds == SPAN or node.sink != NONE else nesting.band_width
    if nesting.band > 0 and right - left >= least_width and bottom - top >= nesting.band_height:
        copy.band = top
        return left + border, top + max(border, nesting.band), right - border, bottom - border
    return left + border, top + border, right - border, bottom - border


@helper
def _cut(walk: Walk, row: int, inner: Box, state: int, is_grounded: bool) -> None:
    tree, copy, parts = walk.tree, walk.rows[row], walk.parts
    node = tree.nodes[copy.node]
    sideways = divide(tree, copy, parts, walk.aspects)
    sink = np.int64(node.sink)
    if node.member_count and state != STUB:
        _await_members(walk, copy, sideways)
        if tree.nodes[tree.members[node.first_member]].joint == SINK:
            sink, is_grounded = tree.members[node.first_member], True
    # Parents are pushed up, so that their sink has room across the bottom row of them.
    squeeze = 1.0
    if sink != NONE and is_grounded and state == SHOWN and walk.nesting.band > 0:
        squeeze = 0.45 if tree.nodes[sink].count else 0.85

    for i in range(node.count - 1, -1, -1):
        target, share = tree.child[node.first + i], tree.share[node.first + i]
        left, top, right, bottom = box_at(parts, i)
        part = placed((left, top * squeeze, right, bottom * squeeze if bottom < 1 else 1.0), inner)
        reaches_bottom = is_grounded and bottom >= 1
        if state != STUB and tree.nodes[target].joint:
            if not sideways and copy.band == copy.top and _comes_from_above(walk, target, copy.top):
                lift = inner[1] - copy.top  # the band goes below the bridge
                part = part[0], part[1] - lift, part[2], part[3] - lift
                copy.band = part[3]
            add_link(walk, row, target, part, copy.weight * share, state, reaches_bottom)
            continue
        below = _state_below(walk, row, target, part, state, reaches_bottom)
        if below != NONE:
            child = walk.stack[claim(walk.used, STACK, walk.stack)]
            derive(child, copy, target, share, walk.aspects[i], sideways)
            set_origin(child, walk, row, part, below, reaches_bottom and below == state)
            step = tree.nodes[target].term != HIDDEN
            child.level, child.shade = copy.level + step, copy.shade + step
            child.is_shared = copy.is_shared and node.term == HIDDEN


@helper
def _comes_from_above(walk: Walk, member: int, top: float) -> bool:
    if walk.tree.nodes[member].joint != BRIDGE or walk.waiting[member] == 0:
        return False
    other = walk.links[walk.waiting[member]]
    return bool(other.state == SHOWN and other.top < top)


@helper
def _state_below(walk: Walk, row: int, target: int, part: Box, state: int, is_grounded: bool) -> int:
    """The state of a slot's new copy, or NONE to pass it over. It feeds its sink even then."""
    node, search = walk.tree.nodes[target], walk.search
    if node.feeds and state != STUB:
        return state
    is_searching = len(search.aim) > 0
    is_sought = is_searching and _is_sought(search, target, key_below(walk.rows[row].key, target))
    is_in_sight = overlaps(part, walk.viewport) or (is_sought and search.grain == 0)
    is_shown = state != UNSEEN and (walk.nesting.is_exact or (is_visible(part, walk.nesting) and is_in_sight))
    if is_shown and (is_sought or not is_searching or node.sink != NONE):
        return state
    if node.sink != NONE and state != STUB:
        add_link(walk, row, node.sink, part, 0.0, state, is_grounded)
    return UNSEEN if is_sought and is_in_sight else NONE


@helper
def _is_sought(search: Search, node: int, key: Any) -> bool:
    return bool(search.aim[node] == ANY_COPY or search.aim[node] == key)


@helper
def _searches_inside(walk: Walk, row: int, box: Box) -> bool:
    """As the rows run out, one mark must stand for all the copies in ever larger regions."""
    copy, grain, filled = walk.rows[row], walk.search.grain, row / len(walk.rows)
    if not _is_sought(walk.search, copy.node, copy.key):
        return False
    width, height = box[2] - box[0], box[3] - box[1]
    is_small = max(width, height) < grain or (filled > 0.1 and width * height < (grain * 8 * filled) ** 2)
    copy.is_end = grain > 0 and (is_small or filled > 0.8)
    return not copy.is_end
