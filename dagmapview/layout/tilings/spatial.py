"""The spatially ordered squarified tiling (after Wood and Dykes): rows that keep items near given places.

Unlike the other tilings, it is told more than weights, so `unfolding.divide` calls it directly.
"""

import math

from dagmapview.base.arrays import Box, Boxes, Floats, Ints
from dagmapview.base.kernel import helper
from dagmapview.layout.boxes import put_box
from dagmapview.layout.tilings.cuts import cut_off, is_wide

_WAITING, _IN_ROW = -1.0, -2.0  # in `out[i, 0]`, until the box is known


@helper
def spatial(
    weights: Floats, guide: Floats, downwards: Ints, aspect: float, out: Boxes, shapes: Floats
) -> None:
    """The items come from left to right, and `downwards` lists them from the top.

    The rows are chosen for the weights `guide`, so that one guide gives one arrangement whatever the
    weights are. `shapes` receives each box's width / height as the guide has it.
    """
    for i in range(len(weights)):
        out[i, 0] = _WAITING
    box, model, waiting = (0.0, 0.0, aspect, 1.0), (0.0, 0.0, aspect, 1.0), len(weights)
    while waiting:
        at_left = is_wide(model)
        count, fraction = _choose_row(guide, downwards, model, at_left, out)
        waiting -= count
        in_row = rest = guided = 0.0
        for i in range(len(weights)):
            in_row = in_row + weights[i] * (out[i, 0] == _IN_ROW)
            guided = guided + guide[i] * (out[i, 0] == _IN_ROW)
            rest += weights[i] * (out[i, 0] == _WAITING)
        row, box = cut_off(box, in_row / (in_row + rest), at_left)
        model_row, model = cut_off(model, fraction, at_left)
        shape = (model_row[2] - model_row[0]) / (model_row[3] - model_row[1])
        done, last = 0.0, cut_off(row, 0.0, not at_left)[0]
        for at in range(len(weights)):
            i = downwards[at] if at_left else at
            if out[i, 0] == _IN_ROW:
                done, count = done + weights[i], count - 1
                upto = cut_off(row, min(done / in_row, 1.0) if count else 1.0, not at_left)[0]
                put_box(
                    out,
                    i,
                    (row[0], last[3], row[2], upto[3]) if at_left else (last[2], row[1], upto[2], row[3]),
                )
                shapes[i], last = shape * guided / guide[i] if at_left else shape * guide[i] / guided, upto


@helper
def _choose_row(guide: Floats, downwards: Ints, box: Box, at_left: bool, out: Boxes) -> tuple[int, float]:
    """Mark the first items from the left or the top, as many as give the shortest borders for their size."""
    whole = 0.0
    for i in range(len(guide)):
        whole += guide[i] * (out[i, 0] == _WAITING)
    width, height = box[2] - box[0], box[3] - box[1]
    stretch = (width / height if at_left else height / width) / whole
    row = roots = taken = 0.0
    least, count, best, end = math.inf, 0, 0, 0
    for at in range(len(guide)):
        i = at if at_left else downwards[at]
        if out[i, 0] == _WAITING:
            row, roots, count = row + guide[i], roots + math.sqrt(guide[i]), count + 1
            cost = (count * stretch * row + 1) / (roots * math.sqrt(stretch))  # in a row of length 1
            if cost <= least or not best:
                least, best, end, taken = cost, count, at + 1, row
            elif cost > 1.5 * least:
                break
    for at in range(end):
        i = at if at_left else downwards[at]
        if out[i, 0] == _WAITING:
            out[i, 0] = _IN_ROW
    return best, min(taken / whole, 1.0)
