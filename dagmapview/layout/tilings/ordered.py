"""The ordered tiling (Shneiderman and Wattenberg), with the middle item as the pivot."""

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.base.kernel import helper
from dagmapview.layout.boxes import box_at, put_box
from dagmapview.layout.tilings.cuts import cut_off, cut_slices, elongation, is_wide, total


@helper
def ordered(weights: Floats, box: Box, level: int, out: Boxes) -> None:
    """Neighbours in the order stay close: earlier items, then the pivot with some later ones, then the rest.

    A run of items that is still to be divided is noted in its first two rows of `out`.
    """
    _note_run(out, 0, len(weights), box)
    start = 0
    while start < len(weights):
        if not np.isnan(out[start, 0]):
            start += 1
            continue
        end, box = int(out[start, 1]), box_at(out, start + 1)
        wide = is_wide(box)
        if end - start <= 2:
            cut_slices(weights[start:end], box, wide, out[start:end])
            start = end
            continue
        pivot = (start + end) // 2
        earlier, later = total(weights[start:pivot]), total(weights[pivot:end])
        stretch = elongation((box[2] - box[0]) / (box[3] - box[1])) / (earlier + later)
        rest = pivot + _column_length(weights[pivot:end], stretch)
        column = total(weights[pivot:rest])
        earlier_box, later_box = cut_off(box, earlier / (earlier + later), wide)
        column_box, rest_box = cut_off(later_box, column / later, wide)
        pivot_box, below_box = cut_off(column_box, weights[pivot] / column, not wide)
        _note_run(out, start, pivot, earlier_box)
        put_box(out, pivot, pivot_box)
        _note_run(out, pivot + 1, rest, below_box)
        _note_run(out, rest, end, rest_box)


@helper
def _note_run(out: Boxes, start: int, end: int, box: Box) -> None:
    if end - start == 1:
        put_box(out, start, box)
    elif end - start > 1:
        out[start, 0], out[start, 1] = np.nan, end
        put_box(out, start + 1, box)


@helper
def _column_length(weights: Floats, stretch: float) -> int:
    """How many items share the column of the pivot, `weights[0]`, to make the pivot most square."""
    column, best, length = 0.0, np.inf, 1
    for i in range(len(weights)):
        column += weights[i]
        ratio = elongation(stretch * column * column / weights[0])
        if i == len(weights) - 2:  # a last item left alone can be a sliver
            ratio = max(ratio, elongation(stretch * weights[-1]))
        if ratio < best:
            best, length = ratio, i + 1
    return length
