"""The squarified tiling (Bruls, Huizing and van Wijk): nearly square regions, largest first."""

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.base.kernel import helper
from dagmapview.layout.tilings.cuts import cut_row, elongation, is_wide, note_remaining


@helper
def squarified(weights: Floats, box: Box, level: int, out: Boxes) -> None:
    """Fill a row along the shorter side while its worst aspect ratio improves. Weights must descend."""
    note_remaining(weights, out)
    start = 0
    while start < len(weights):
        # In a row of weight r, an item of weight w has the ratio of sides stretch * r² / w.
        stretch = elongation((box[2] - box[0]) / (box[3] - box[1])) / out[start, 0]
        row, end = weights[start], start + 1
        worst = elongation(stretch * row)
        while end < len(weights):
            row += weights[end]
            scale = stretch * row * row
            longer = max(scale / weights[end], weights[start] / scale)
            if longer > worst:
                break
            worst, end = longer, end + 1
        box = cut_row(weights, start, end, box, is_wide(box), out)
        start = end
