"""Unfolds a plan into rectangles, depth first and only as far as someone looks.

Each copy cuts its rectangle into one part a slot. A part that leads to a member waits as a *link* until
all of the head is done; then the links are gathered into the member's rectangle. With nesting, parts are
cut from what is left inside borders and label bands, so a shared region never hides a parent's label.

Each copy that is reached becomes a row, in one of four states:

| state   | the row is                              | drawn       | its parts become                        |
|---------|-----------------------------------------|-------------|-----------------------------------------|
| SHOWN   | an ordinary copy                        | if in sight | SHOWN if it opens, or else UNSEEN       |
| UNSEEN  | inside a closed region, or too small    | never       | UNSEEN, and only as `_matters_unseen`   |
| STUB    | a piece of a member, apart from it      | if in sight | nothing; those of a hidden box, STUB    |
| WAITING | a member whose links are still to come  | not yet     | `gather` first makes it SHOWN or UNSEEN |

The exact geometry is the same walk with no borders and nothing too small, and a search is the same walk
toward some copies.
"""

from typing import Any

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Box
from dagmapview.base.kernel import helper, is_at_hand, kernel, stand_in
from dagmapview.layout.boxes import box_at, overlaps, placed
from dagmapview.layout.dagmap.joining import add_link, gather, make_room_for_names
from dagmapview.layout.dagmap.plan import BRIDGE, HIDDEN, NONE, SAME, SINK, SPAN, TILED
from dagmapview.layout.dagmap.records import (
    ANY_COPY,
    LINK,
    LINKS,
    ROWS,
    SHOWN,
    SMALLEST_CELL,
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
from dagmapview.layout.dagmap.sinks import EVERYWHERE, NEAREST, inside_margins, keep_in_sight, reach_of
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

_NO_SEARCH = Search(np.zeros(0, np.uint64), 1.0)


_VAST = 160  # times a band's height squared; so large a region opens even if no child can be named
_PADDING = 8.0  # at both ends of a band together
_SMALL = 0.86  # of a name's width, in the small type


class TooManyRows(Exception):
    """A walk needs more than it was allowed."""


def is_walk_at_hand() -> bool:
    """Not on a first start, while it is being compiled."""
    return is_at_hand(_run)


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


@stand_in(lambda walk, *_: len(walk.rows) <= 60_000 or len(walk.search.aim) > 0)
@kernel
def _run(walk: Walk, start: Records, box: Box) -> bool:
    """`start` holds the heads that the focus lies in, then the focus. False if an array is too short."""
    for i in range(len(start)):
        copy = start[i]
        copy.up = copy.parent = NONE
        copy.reach = EVERYWHERE
        if i < len(start) - 1:  # members that the focus leads to are drawn whole, inside it
            _await_members(walk, copy, divide(walk.tree, copy, walk.parts, walk.aspects), EVERYWHERE)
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
def _await_members(walk: Walk, head: Any, sideways: bool, reach: int) -> None:
    node = walk.tree.nodes[head.node]
    for i in range(node.first_member + node.member_count - 1, node.first_member - 1, -1):
        member = walk.stack[claim(walk.used, STACK, walk.stack)]
        derive_member(member, head, walk.tree, walk.tree.members[i], sideways)
        member.state, member.reach = WAITING, reach


@helper
def _expand(walk: Walk, row: int) -> None:
    """Decide whether a row is drawn and open, and hand on its parts."""
    nesting, copy = walk.nesting, walk.rows[row]
    node, box = walk.tree.nodes[copy.node], box_of(copy)
    is_term, is_shown = node.term != HIDDEN, copy.state != UNSEEN
    copy.is_drawn = is_term and is_shown and _can_be_seen(box, overlaps(box, walk.viewport), nesting)
    copy.is_open, copy.is_end, copy.band, copy.band_side = False, False, np.nan, 0
    copy.margin = 0
    if node.count == 0 or (is_term and copy.state == STUB):
        return
    may_open, is_tall = is_shown and copy.level < nesting.levels, box[3] - box[1] >= nesting.band_height
    shows_children = is_shown
    if is_term:
        shows_children = may_open and (row == 0 or _has_room(node, box, is_tall, nesting))
    # Such a node need not be cut to know its part of the sink: that is all inside its margins.
    only_feeds_sink = node.sink != NONE and not node.feeds
    shows_sink = only_feeds_sink and may_open
    copy.is_open = is_term and (shows_children or shows_sink)
    inner = _inside(walk, copy, node, box) if copy.is_open and node.term != nesting.frameless else box
    if only_feeds_sink and not shows_children:
        add_link(walk, row, node.sink, inner, 0.0, SHOWN if copy.is_open else UNSEEN, copy.reach)
    if shows_children or _matters_unseen(walk, row, node, box):
        reach = int(copy.reach) * (shows_children or not only_feeds_sink)
        _cut(walk, row, inner, copy.state if shows_children else UNSEEN, reach)


@helper
def _can_be_seen(box: Box, is_in_sight: bool, nesting: Nesting) -> bool:
    return nesting.is_exact or (is_in_sight and is_visible(box, nesting))


@helper
def _matters_unseen(walk: Walk, row: int, node: Any, box: Box) -> bool:
    """A closed row is still cut if a shared region needs its parts, or if a search leads through it."""
    is_searching = len(walk.search.aim) > 0
    return node.feeds == SPAN or (is_searching and (node.feeds != 0 or _searches_inside(walk, row, box)))


@helper
def _has_room(node: Any, box: Box, is_tall: bool, nesting: Nesting) -> bool:
    width, height = box[2] - box[0], box[3] - box[1]
    if node.feeds == SPAN:
        return is_tall  # however narrow: closing it would cut a shared region in two
    if node.sink != NONE:  # closed, it would seem to be the sink's own parent
        return nesting.is_exact or min(width, height) >= 2 * (nesting.border + SMALLEST_CELL)
    if node.feeds == BRIDGE and width >= nesting.band_width and is_tall:
        return width * height >= nesting.open_area * 0.7  # sooner: closed, it would hide that it shares
    if nesting.is_for_names and width * height < _VAST * nesting.band**2:
        inner = (width - 2 * nesting.border) * (height - nesting.band - nesting.border)
        if inner < node.opens_at * nesting.letter**2 or node.letters * nesting.letter > 2 * (
            width - _PADDING
        ):
            return False
    return (
        width >= nesting.open_width and height >= nesting.open_height and width * height >= nesting.open_area
    )


@helper
def _inside(walk: Walk, copy: Any, node: Any, box: Box) -> Box:
    (left, top, right, bottom), nesting = box, walk.nesting
    border, name = min(nesting.border, (right - left) / 3, (bottom - top) / 3), node.letters * nesting.letter
    copy.margin = border
    if node.sink != NONE and not nesting.has_bars and not nesting.is_exact:
        copy.band_room = 0
        return inside_margins(copy, box, name + _PADDING, nesting)
    if name > 0 and copy.parent != NONE and not node.joint and not node.feeds:
        above = walk.rows[copy.parent]
        is_heir = above.band == above.band and walk.tree.nodes[above.node].heir == node.term
        if is_heir and above.band_room >= name + 3 * nesting.letter:
            copy.band, copy.band_height, copy.band_room = top, 0, above.band_room - name - 3 * nesting.letter
            return left + border, top + border, right - border, bottom - border
    # The parent of a shared region cannot stay closed to show its label, so it gets a band even if narrow.
    least_width = nesting.band if node.feeds == SPAN or node.sink != NONE else nesting.band_width
    if nesting.band > 0 and right - left >= least_width and bottom - top >= nesting.band_height:
        room = min(right - left, walk.viewport[2] - walk.viewport[0]) - _PADDING
        is_double = name * _SMALL > room and bottom - top >= nesting.band_height + nesting.second_line
        height = nesting.band + nesting.second_line * is_double
        copy.band, copy.band_height, copy.band_room = top, height, room - name
        return left + border, top + max(border, height), right - border, bottom - border
    return left + border, top + border, right - border, bottom - border


@helper
def _cut(walk: Walk, row: int, inner: Box, state: int, reach: int) -> None:
    tree, copy, parts = walk.tree, walk.rows[row], walk.parts
    node = tree.nodes[copy.node]
    sideways = divide(tree, copy, parts, walk.aspects)
    is_head = False
    if node.member_count and state != STUB:
        _await_members(walk, copy, sideways, reach)
        if tree.nodes[tree.members[node.first_member]].joint == SINK:
            reach, is_head = reach | (EVERYWHERE if node.sink == NONE else NEAREST), True
    if (is_head or node.sink != NONE) and node.cut == TILED and walk.nesting.band + walk.nesting.border > 0:
        keep_in_sight(parts, tree.share[node.first : node.first + node.count], reach)
    if node.feeds == BRIDGE and node.cut == SAME and copy.is_open:
        make_room_for_names(walk, node, inner, sideways)

    for i in range(node.count - 1, -1, -1):
        target, share = tree.child[node.first + i], tree.share[node.first + i]
        part, its_reach = placed(box_at(parts, i), inner), reach_of(box_at(parts, i), reach)
        is_part_of_member = state != STUB and tree.nodes[target].joint != 0
        if is_part_of_member:
            if not sideways and copy.band == copy.top and _comes_from_above(walk, target, copy.top):
                lift = inner[1] - copy.top  # the band goes below the bridge
                part = part[0], part[1] - lift, part[2], part[3] - lift
                copy.band = part[3]
            add_link(walk, row, target, part, copy.weight * share, state, its_reach)
            continue
        below = _state_below(walk, row, target, part, state, its_reach)
        if below != NONE:
            child = walk.stack[claim(walk.used, STACK, walk.stack)]
            derive(child, copy, target, share, walk.aspects[i], sideways)
            set_origin(child, walk, row, part, below, its_reach)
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
def _state_below(walk: Walk, row: int, target: int, part: Box, state: int, reach: int) -> int:
    """The state of a slot's new copy, or NONE to pass it over. It feeds its sink even then."""
    node, search = walk.tree.nodes[target], walk.search
    if node.feeds and state != STUB:
        return state
    is_searching = len(search.aim) > 0
    is_sought = is_searching and _is_sought(search, target, key_below(walk.rows[row].key, target))
    is_in_sight = overlaps(part, walk.viewport) or (is_sought and search.grain == 0)
    is_shown = state != UNSEEN and _can_be_seen(part, is_in_sight, walk.nesting)
    if is_shown and (is_sought or not is_searching or node.sink != NONE):
        return state
    if node.sink != NONE and state != STUB:
        add_link(walk, row, node.sink, part, 0.0, state, reach)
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
