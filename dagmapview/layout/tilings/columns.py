"""The tiling of one-dimensional maps: every region is as high as the canvas."""

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.base.kernel import helper
from dagmapview.layout.tilings.cuts import cut_slices


@helper
def columns(weights: Floats, box: Box, level: int, out: Boxes) -> None:
    cut_slices(weights, box, True, out)
