"""Unfolds a plan into rectangles, depth first and only as far as someone looks.

Each copy cuts its rectangle into one part a slot. A part that leads to a member waits as a *link* until
all of the head is done; then the links are gathered into the member's rectangle. With nesting, parts are
cut from what is left inside borders and label bands, so a shared region never hides a parent's label.
"""

from typing import Any, NamedTuple

import numpy as np

from dagmapview.layout.boxes import box_at, overlaps, placed
from dagmapview.layout.dagmap.plan import BRIDGE, HIDDEN, NONE, SINK, SPAN
from dagmapview.layout.dagmap.unfolding import (
    COPY,
    ORIGIN,
    SIDES,
    Records,
    Tree,
    derive,
    derive_member,
    divide,
    key_below,
    scratch_for,
)
from dagmapview.model import progress
from dagmapview.model.arrays import Box, Boxes, Floats, Ints
from dagmapview.model.kernel import helper, kernel

SMALLEST_CELL = 2.0  # pixels

SHOWN = 0
STUB = 1  # a part of a shared region that the region's own rectangle cannot reach; it shows no children
UNSEEN = 2  # inside a closed region, or too small; walked only for what it leads to
_WAITING = 3  # a member, for its links

ANY_COPY = 1  # in `Search.aim`

LINK = np.dtype([*SIDES, ("weight", np.float64), *ORIGIN], align=True)
_ROWS, _STACK, _LINKS = range(3)


class Nesting(NamedTuple):
    levels: int
    is_exact: bool = False  # the layout itself: nothing is taken out, and nothing is too small
    border: float = 0.0
    band: float = 0.0  # the height of a label band; 0 for none
    band_width: float = 0.0  # a narrower or lower region gets no band
    band_height: float = 0.0
    open_width: float = 0.0  # a narrower, lower or smaller region does not show its children
    open_height: float = 0.0
    open_area: float = 0.0
    frameless: int = HIDDEN  # the term that gets neither border nor band: an added root
    has_bars: bool = False  # a parent ends with its band, so every part that starts higher needs a stub


class Search(NamedTuple):
    """Walk only toward some copies, and go on below what is drawn."""

    aim: Records  # for each node: 0, ANY_COPY, or the key of the one copy to follow. Empty for no search
    grain: float  # stop in a region smaller than this. With 0, go on even outside the viewport


class Walked(NamedTuple):
    rows: Records  # parents come before their children
    links: Records


class _Walk(NamedTuple):
    tree: Tree
    nesting: Nesting
    viewport: Box
    search: Search
    rows: Records
    stack: Records
    links: Records
    waiting: Records  # each member's latest link
    used: Ints  # of rows, stack and links
    parts: Boxes
    aspects: Floats


_NO_SEARCH = Search(np.zeros(0, np.uint64), 1.0)


def walk(
    tree: Tree,
    route: Records,
    box: Box,
    viewport: Box,
    nesting: Nesting,
    expected: int,
    search: Search = _NO_SEARCH,
    most: float = np.inf,
) -> Walked | None:
    """Unfold the last copy of a route, which lies at `box`. None, if that takes over `most` rows."""
    is_head = tree.nodes["member_count"][route["node"]] > 0
    start = route[np.append(is_head[:-1], True)]
    capacity = expected + 1
    while True:
        progress.checkpoint()
        stack = np.empty(capacity + tree.most_slots + 2, COPY)
        rows, links, used = np.empty(capacity, COPY), np.empty(capacity + 2, LINK), np.array([0, 0, 1])
        waiting = np.zeros(len(tree.nodes), np.int32)
        state = _Walk(tree, nesting, viewport, search, rows, stack, links, waiting, used, *scratch_for(tree))
        if _run(state, start, box):
            return Walked(rows[: used[_ROWS]], links[: used[_LINKS]])
        if capacity > most:
            return None
        capacity = int(min(capacity * 4, most + 1))


def boxes_of(records: Records) -> Boxes:
    return np.column_stack([records[side] for side, _ in SIDES])


@helper
def box_of(record: Any) -> Box:
    return record.left, record.top, record.right, record.bottom


@kernel
def _run(walk: _Walk, start: Records, box: Box) -> bool:
    """`start` holds the heads that the focus lies in, then the focus. False if an array is too short."""
    for i in range(len(start)):
        copy = start[i]
        copy.up = copy.parent = NONE
        copy.is_grounded = True
        if i < len(start) - 1:  # members that the focus leads to are drawn whole, inside it
            _await_members(walk, copy, divide(walk.tree, copy, walk.parts, walk.aspects))
    copy = start[-1]
    copy.left, copy.top, copy.right, copy.bottom = box
    walk.stack[_claim(walk.used, _STACK, walk.stack)] = copy

    used = walk.used
    while used[_STACK]:
        if (
            used[_ROWS] == len(walk.rows)
            or used[_STACK] == len(walk.stack)
            or used[_LINKS] == len(walk.links)
        ):
            return False
        row = used[_ROWS]
        used[_STACK] -= 1
        walk.rows[row] = walk.stack[used[_STACK]]
        if walk.rows[row].state != _WAITING or _gather(walk, walk.rows[row]):
            used[_ROWS] += 1
            _expand(walk, row)
    return True


@helper
def _claim(used: Ints, which: int, records: Records) -> int:
    """The next free record. A full array gives its last again, and `_run` then gives up."""
    used[which] = min(used[which] + 1, len(records))
    return int(used[which] - 1)


@helper
def _await_members(walk: _Walk, head: Any, sideways: bool) -> None:
    node = walk.tree.nodes[head.node]
    for i in range(node.first_member + node.member_count - 1, node.first_member - 1, -1):
        member = walk.stack[_claim(walk.used, _STACK, walk.stack)]
        derive_member(member, head, walk.tree, walk.tree.members[i], sideways)
        member.state, member.is_grounded = _WAITING, head.is_grounded


@helper
def _expand(walk: _Walk, row: int) -> None:
    """Decide whether a row is drawn and open, and hand on its parts."""
    tree, nesting, copy = walk.tree, walk.nesting, walk.rows[row]
    node, box = tree.nodes[copy.node], box_of(copy)
    is_term, is_shown = node.term != HIDDEN, copy.state != UNSEEN
    copy.is_drawn = (
        is_term and is_shown and (nesting.is_exact or (_is_visible(box) and overlaps(box, walk.viewport)))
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
    inner = _inside(copy, box, nesting) if copy.is_open and node.term != nesting.frameless else box
    is_grounded = copy.is_grounded
    if not opens:
        if is_lazy:
            _link(walk, row, node.sink, inner, 0.0, SHOWN if copy.is_open else UNSEEN, is_grounded)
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
def _inside(copy: Any, box: Box, nesting: Nesting) -> Box:
    left, top, right, bottom = box
    border = min(nesting.border, (right - left) / 3, (bottom - top) / 3)
    if nesting.band > 0 and right - left >= nesting.band_width and bottom - top >= nesting.band_height:
        copy.band = top
        return left + border, top + max(border, nesting.band), right - border, bottom - border
    return left + border, top + border, right - border, bottom - border


@helper
def _cut(walk: _Walk, row: int, inner: Box, state: int, is_grounded: bool) -> None:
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
    if sink != NONE and is_grounded and state == SHOWN and not walk.nesting.is_exact:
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
            _link(walk, row, target, part, copy.weight * share, state, reaches_bottom)
            continue
        below = _state_below(walk, row, target, part, state, reaches_bottom)
        if below != NONE:
            child = walk.stack[_claim(walk.used, _STACK, walk.stack)]
            derive(child, copy, target, share, walk.aspects[i], sideways)
            _set_origin(child, walk, row, part, below, reaches_bottom and below == state)
            step = tree.nodes[target].term != HIDDEN
            child.level, child.shade = copy.level + step, copy.shade + step
            child.is_shared = copy.is_shared and node.term == HIDDEN


@helper
def _comes_from_above(walk: _Walk, member: int, top: float) -> bool:
    if walk.tree.nodes[member].joint != BRIDGE or walk.waiting[member] == 0:
        return False
    other = walk.links[walk.waiting[member]]
    return bool(other.state == SHOWN and other.top < top)


@helper
def _state_below(walk: _Walk, row: int, target: int, part: Box, state: int, is_grounded: bool) -> int:
    """The state of a slot's new copy, or NONE to pass it over. It feeds its sink even then."""
    node, search = walk.tree.nodes[target], walk.search
    if node.feeds and state != STUB:
        return state
    is_searching = len(search.aim) > 0
    is_sought = is_searching and _is_sought(search, target, key_below(walk.rows[row].key, target))
    is_in_sight = overlaps(part, walk.viewport) or (is_sought and search.grain == 0)
    is_shown = state != UNSEEN and (walk.nesting.is_exact or (_is_visible(part) and is_in_sight))
    if is_shown and (is_sought or not is_searching or node.sink != NONE):
        return state
    if node.sink != NONE and state != STUB:
        _link(walk, row, node.sink, part, 0.0, state, is_grounded)
    return UNSEEN if is_sought and is_in_sight else NONE


@helper
def _is_visible(box: Box) -> bool:
    return min(box[2] - box[0], box[3] - box[1]) >= SMALLEST_CELL


@helper
def _is_sought(search: Search, node: int, key: Any) -> bool:
    return bool(search.aim[node] == ANY_COPY or search.aim[node] == key)


@helper
def _searches_inside(walk: _Walk, row: int, box: Box) -> bool:
    """As the rows run out, one mark must stand for all the copies in ever larger regions."""
    copy, grain, filled = walk.rows[row], walk.search.grain, row / len(walk.rows)
    if not _is_sought(walk.search, copy.node, copy.key):
        return False
    width, height = box[2] - box[0], box[3] - box[1]
    is_small = max(width, height) < grain or (filled > 0.1 and width * height < (grain * 8 * filled) ** 2)
    copy.is_end = grain > 0 and (is_small or filled > 0.8)
    return not copy.is_end


@helper
def _set_origin(record: Any, walk: _Walk, row: int, box: Box, state: int, is_grounded: bool) -> None:
    above = walk.rows[row]
    record.left, record.top, record.right, record.bottom = box
    record.up, record.parent = row, row if walk.tree.nodes[above.node].term != HIDDEN else above.parent
    record.level, record.shade, record.link = above.level, above.shade, 0
    record.state, record.is_grounded = state, is_grounded


@helper
def _link(walk: _Walk, row: int, member: int, box: Box, weight: float, state: int, is_grounded: bool) -> None:
    at = _claim(walk.used, _LINKS, walk.links)
    link = walk.links[at]
    _set_origin(link, walk, row, box, state, is_grounded)
    link.weight, link.link, walk.waiting[member] = weight, walk.waiting[member], at


@helper
def _gather(walk: _Walk, member: Any) -> bool:
    """Make a member's rectangle from its links. False if nothing has led to it."""
    node, links, is_exact = walk.tree.nodes[member.node], walk.links, walk.nesting.is_exact
    first, walk.waiting[member.node] = walk.waiting[member.node], 0
    takes_all = is_exact or node.joint != SINK  # on screen, a sink lies in the bottom row of its parents
    shown = unseen = 0
    at = first
    while at:
        if takes_all or links[at].is_grounded:
            shown, unseen = shown + (links[at].state == SHOWN), unseen + (links[at].state != SHOWN)
        at = links[at].link
    is_whole = shown > 0 and (unseen == 0 or node.joint == BRIDGE)
    # Along the row of parents it spans their parts; across it, it keeps inside them all.
    is_stacked = node.joint == BRIDGE and not member.sideways
    spans_x, spans_y = is_exact or not is_whole or not is_stacked, is_exact or not is_whole or is_stacked
    count, at = 0, first
    while at:
        link = links[at]
        if not is_whole or (link.state == SHOWN and (takes_all or link.is_grounded)):
            if count == 0:
                member.left, member.top, member.right, member.bottom = box_of(link)
                member.weight, member.shade = 0.0, link.shade
            member.left, member.right = _joined(member.left, member.right, link.left, link.right, spans_x)
            member.top, member.bottom = _joined(member.top, member.bottom, link.top, link.bottom, spans_y)
            if count == 0 or link.level <= member.level:
                member.up, member.parent, member.level = link.up, link.parent, link.level
            member.weight, member.shade = member.weight + link.weight, max(member.shade, link.shade)
            count += 1
        at = link.link
    step = node.term != HIDDEN
    member.level, member.shade = member.level + step, member.shade + step
    member.state, member.link = SHOWN if is_whole else UNSEEN, first
    member.is_shared = count > 1 or (
        count == 1 and member.up != member.parent and walk.rows[member.up].is_shared
    )
    if (node.joint != BRIDGE or walk.nesting.has_bars) and not (is_whole and is_exact):
        _add_stubs(walk, member, step)
    return count > 0


@helper
def _joined(low: float, high: float, other_low: float, other_high: float, spans: bool) -> tuple[float, float]:
    return (
        (min(low, other_low), max(high, other_high))
        if spans
        else (max(low, other_low), min(high, other_high))
    )


@helper
def _add_stubs(walk: _Walk, member: Any, step: int) -> None:
    at = member.link
    while at:
        link = walk.links[at]
        bottom = min(link.bottom, member.top) if member.state == SHOWN else link.bottom
        box = link.left, link.top, link.right, bottom
        if link.state == SHOWN and (walk.nesting.is_exact or _is_visible(box)):
            free = _claim(walk.used, _STACK, walk.stack)
            walk.stack[free] = member
            stub = walk.stack[free]
            _set_origin(stub, walk, link.up, box, STUB, False)
            stub.weight, stub.is_shared = link.weight, False
            stub.level, stub.shade = (
                link.level + step,
                link.shade + step if member.state != SHOWN else member.shade,
            )
        at = link.link
