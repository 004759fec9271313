"""Slice-and-dice (Shneiderman): keeps the order, at the price of thin regions."""

from dagmapview.layout.tilings.cuts import cut_slices
from dagmapview.model.arrays import Box, Boxes, Floats
from dagmapview.model.kernel import helper


@helper
def slice_dice(weights: Floats, box: Box, level: int, out: Boxes) -> None:
    """Columns on even levels, rows on odd ones."""
    cut_slices(weights, box, level % 2 == 0, out)
