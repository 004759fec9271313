"""Small operations on rectangles."""

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Flags
from dagmapview.base.kernel import helper


@helper
def box_at(boxes: Boxes, row: int) -> Box:
    return boxes[row, 0], boxes[row, 1], boxes[row, 2], boxes[row, 3]


@helper
def put_box(boxes: Boxes, row: int, box: Box) -> None:
    boxes[row, 0], boxes[row, 1], boxes[row, 2], boxes[row, 3] = box


@helper
def between(low: float, high: float, fraction: float) -> float:
    """Exactly `high` at 1, because rounding must not leave a gap at the edge."""
    return high if fraction >= 1.0 else min(low + (high - low) * fraction, high)


@helper
def placed(part: Box, box: Box) -> Box:
    """Where a part of the unit square lies when the square is stretched over `box`."""
    left, top, right, bottom = box
    return (
        between(left, right, part[0]),
        between(top, bottom, part[1]),
        between(left, right, part[2]),
        between(top, bottom, part[3]),
    )


@helper
def overlaps(box: Box, other: Box) -> bool:
    return box[0] <= other[2] and other[0] <= box[2] and box[1] <= other[3] and other[1] <= box[3]


def touching(these: Boxes, those: Boxes) -> Flags:
    (left, top, right, bottom), others = these.T[:, :, None], np.ascontiguousarray(those.T)
    return np.asarray((left < others[2]) & (top < others[3]) & (right > others[0]) & (bottom > others[1]))
