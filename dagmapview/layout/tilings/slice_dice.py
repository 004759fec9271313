"""Slice-and-dice (Shneiderman): keeps the order, at the price of thin regions."""

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.base.kernel import helper
from dagmapview.layout.tilings.cuts import cut_slices


@helper
def slice_dice(weights: Floats, box: Box, level: int, out: Boxes) -> None:
    """Columns on even levels, rows on odd ones."""
    cut_slices(weights, box, level % 2 == 0, out)
