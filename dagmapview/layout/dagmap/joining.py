"""Joins the parts that reach a member of a plan into its one rectangle."""

from typing import Any

from dagmapview.base.arrays import Box
from dagmapview.base.kernel import helper
from dagmapview.layout.dagmap.plan import BRIDGE, HIDDEN, SINK
from dagmapview.layout.dagmap.records import (
    LINKS,
    SHOWN,
    STACK,
    STUB,
    UNSEEN,
    Walk,
    box_of,
    claim,
    is_visible,
    set_origin,
)


@helper
def add_link(
    walk: Walk, row: int, member: int, box: Box, weight: float, state: int, is_grounded: bool
) -> None:
    at = claim(walk.used, LINKS, walk.links)
    link = walk.links[at]
    set_origin(link, walk, row, box, state, is_grounded)
    link.weight, link.link, walk.waiting[member] = weight, walk.waiting[member], at


@helper
def gather(walk: Walk, member: Any) -> bool:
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
def _add_stubs(walk: Walk, member: Any, step: int) -> None:
    at = member.link
    while at:
        link = walk.links[at]
        bottom = min(link.bottom, member.top) if member.state == SHOWN else link.bottom
        box = link.left, link.top, link.right, bottom
        if link.state == SHOWN and (walk.nesting.is_exact or is_visible(box, walk.nesting)):
            free = claim(walk.used, STACK, walk.stack)
            walk.stack[free] = member
            stub = walk.stack[free]
            set_origin(stub, walk, link.up, box, STUB, member.state == SHOWN and bottom == member.top)
            stub.weight, stub.is_shared = link.weight, False
            stub.level = link.level + step
            stub.shade = link.shade + step if member.state != SHOWN else member.shade
        at = link.link
