"""Tilings divide one box among positive weights. All have one signature:

    tiling(weights, box, level, out)

`level` is even and odd in turn on the way down, and `out[i]` receives the box of `weights[i]`.
"""

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.base.kernel import helper
from dagmapview.layout.tilings.columns import columns
from dagmapview.layout.tilings.ordered import ordered
from dagmapview.layout.tilings.slice_dice import slice_dice
from dagmapview.layout.tilings.squarified import squarified
from dagmapview.layout.tilings.strip import strip

SQUARIFIED, SLICE_DICE, STRIP, ORDERED, COLUMNS = range(5)
TILINGS = {
    "squarified": SQUARIFIED,
    "slice-dice": SLICE_DICE,
    "strip": STRIP,
    "ordered": ORDERED,
    "one-dimensional": COLUMNS,
}
WANTS_LARGEST_FIRST = {SQUARIFIED}


@helper
def tile(tiling: int, weights: Floats, box: Box, level: int, out: Boxes) -> None:
    """Chosen by number, because numba cannot cache a kernel that is handed a function."""
    if tiling == SQUARIFIED:
        squarified(weights, box, level, out)
    elif tiling == SLICE_DICE:
        slice_dice(weights, box, level, out)
    elif tiling == STRIP:
        strip(weights, box, level, out)
    elif tiling == ORDERED:
        ordered(weights, box, level, out)
    else:
        columns(weights, box, level, out)
