"""Series-parallel nesting: a sink is the largest rectangle that its parents' margins leave of their head.

The sink lies over all else in its head, so only margins along the head's own sides stay in sight. A row's
*reach* tells the sides that it touches: in its low four bits those of the nearest such head, and in its high
four those of the outermost, where its name can be seen.
"""

from typing import Any

from dagmapview.base.arrays import Box, Boxes
from dagmapview.base.kernel import helper
from dagmapview.layout.boxes import box_at, put_box
from dagmapview.layout.dagmap.records import SHOWN, Nesting, Walk, box_of

LEFT, TOP, RIGHT, BOTTOM = 1, 2, 4, 8
NEAREST, EVERYWHERE = 0x0F, 0xFF

_MOST_BESIDE = 0.25  # of a region's width, for a name at its side
_FRAME, _WIDEST_FRAME = 0.07, 5.0  # a margin, as a part of the shorter side; and at most, in borders


@helper
def reach_of(part: Box, reach: int) -> int:
    """Of a part of the unit square, in a row with this reach."""
    sides = LEFT * (part[0] <= 0) + TOP * (part[1] <= 0) + RIGHT * (part[2] >= 1) + BOTTOM * (part[3] >= 1)
    return int(reach & (sides + (sides << 4)))


@helper
def inside_margins(copy: Any, box: Box, name: float, nesting: Nesting) -> Box:
    """Of a row that ends in a sink. Its band goes to a side that stays in sight, the top if it can."""
    (left, top, right, bottom), seen = box, copy.reach >> 4
    shorter = min(right - left, bottom - top)
    border = min(
        max(nesting.border, min(_FRAME * shorter, _WIDEST_FRAME * nesting.border, nesting.band)), shorter / 3
    )
    copy.margin = border
    margins = left + border, top + border, right - border, bottom - border
    if nesting.band == 0 or right - left < nesting.band or bottom - top < nesting.band:
        return margins
    if seen & (TOP + BOTTOM) and bottom - top >= nesting.band_height:
        is_double = name > right - left and bottom - top >= nesting.band_height + nesting.second_line
        height = max(nesting.band + nesting.second_line * is_double, border)
        copy.band, copy.band_height = top if seen & TOP else bottom - height, height
        if seen & TOP:
            return margins[0], top + height, margins[2], margins[3]
        return margins[0], margins[1], margins[2], bottom - height
    if not seen & (LEFT + RIGHT):
        return margins
    width = max(min(max(name, nesting.band) + nesting.band / 2, _MOST_BESIDE * (right - left)), border)
    height = min(nesting.band + nesting.second_line, bottom - top)
    copy.band, copy.band_height = (top + bottom - height) / 2, height
    copy.band_side = width if seen & LEFT else -width
    if seen & LEFT:
        return left + width, margins[1], margins[2], margins[3]
    return margins[0], margins[1], right - width, margins[3]


@helper
def keep_in_sight(parts: Boxes, shares: Any, reach: int) -> None:
    """If the sink would hide one of these parts wholly, they line up along a side that is in sight."""
    is_hidden = False
    for at in range(len(shares)):
        is_hidden |= reach_of(box_at(parts, at), reach) >> 4 == 0
    start = 0.0
    for at in range(len(shares) * is_hidden * (reach >> 4 != 0)):
        stop = 1.0 if at == len(shares) - 1 else start + shares[at]
        put_box(
            parts, at, (start, 0.0, stop, 1.0) if reach >> 4 & (TOP + BOTTOM) else (0.0, start, 1.0, stop)
        )
        start = stop


@helper
def fit_sink(walk: Walk, sink: Any) -> None:
    """Draws each side in to the innermost of the links that touch it."""
    (left, top, right, bottom), at = box_of(sink), sink.link
    while at:
        link = walk.links[at]
        if (
            link.state == SHOWN and link.reach & LEFT and link.reach & TOP
        ):  # for the hue, as its name is there
            sink.up, sink.parent = link.up, link.parent
        left = max(left, link.left) if link.reach & LEFT else left
        top = max(top, link.top) if link.reach & TOP else top
        right = min(right, link.right) if link.reach & RIGHT else right
        bottom = min(bottom, link.bottom) if link.reach & BOTTOM else bottom
        at = link.link
    sink.left, sink.top, sink.right, sink.bottom = left, top, max(right, left), max(bottom, top)
