"""The straight cuts that every rectangular tiling is made of."""

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.base.kernel import helper
from dagmapview.layout.boxes import between, put_box


@helper
def total(weights: Floats) -> float:
    result = 0.0
    for weight in weights:
        result += weight
    return result


@helper
def is_wide(box: Box) -> bool:
    return box[2] - box[0] >= box[3] - box[1]


@helper
def elongation(ratio: float) -> float:
    """The aspect ratio, 1 or more, of a rectangle with this ratio of sides."""
    return max(ratio, 1.0 / ratio)


@helper
def cut_off(box: Box, fraction: float, side_by_side: bool) -> tuple[Box, Box]:
    """The left (or top) fraction of a box, and the rest."""
    left, top, right, bottom = box
    if side_by_side:
        x = between(left, right, fraction)
        return (left, top, x, bottom), (x, top, right, bottom)
    y = between(top, bottom, fraction)
    return (left, top, right, y), (left, y, right, bottom)


@helper
def cut_slices(weights: Floats, box: Box, side_by_side: bool, out: Boxes) -> None:
    """Parallel slices, each as thick as its share of the weights."""
    left, top, right, bottom = box
    low, high = (left, right) if side_by_side else (top, bottom)
    whole, done, start = total(weights), 0.0, low
    for i in range(len(weights)):
        done += weights[i]
        end = between(low, high, done / whole)
        put_box(out, i, (start, top, end, bottom) if side_by_side else (left, start, right, end))
        start = end


@helper
def note_remaining(weights: Floats, out: Boxes) -> None:
    """Until its box is known, let `out[i, 0]` hold the sum of `weights[i:]`.

    Subtracting from the total would lose the small weights, and an array a call is slow.
    """
    remaining = 0.0
    for i in range(len(weights) - 1, -1, -1):
        remaining += weights[i]
        out[i, 0] = remaining


@helper
def cut_row(weights: Floats, start: int, end: int, box: Box, at_left: bool, out: Boxes) -> Box:
    """Lay `weights[start:end]` along the left or top of `box`, and return the rest. See `note_remaining`."""
    fraction = 1.0 if end == len(weights) else total(weights[start:end]) / out[start, 0]
    row, rest = cut_off(box, fraction, at_left)
    cut_slices(weights[start:end], row, not at_left, out[start:end])
    return rest
