"""The tiling of one-dimensional maps: every region is as high as the canvas."""

from dagmapview.layout.tilings.cuts import cut_slices
from dagmapview.model.arrays import Box, Boxes, Floats
from dagmapview.model.kernel import helper


@helper
def columns(weights: Floats, box: Box, level: int, out: Boxes) -> None:
    cut_slices(weights, box, True, out)
