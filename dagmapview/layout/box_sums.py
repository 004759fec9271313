"""How much of something that is spread over the plane lies inside boxes."""

import numpy as np

from dagmapview.base.arrays import Boxes, Floats


class BoxSums:
    """A table of running sums, of a grid whose squares have this side and whose corner is at the origin."""

    def __init__(self, grid: np.ndarray, side: float | Floats) -> None:
        self._side, kind = np.resize(side, 4), np.int32 if grid.dtype == np.bool_ else np.float64
        self._sums = np.pad(grid.cumsum(axis=1, dtype=kind).cumsum(axis=0, dtype=kind), ((1, 0), (1, 0)))

    def inside(self, boxes: Boxes) -> Floats:
        """A square that a box touches counts in whole."""
        rows, columns = self._sums.shape
        corners = np.hstack([np.floor(boxes / self._side)[:, :2], np.ceil(boxes / self._side)[:, 2:]])
        left, top, right, bottom = corners.clip(0, (columns - 1, rows - 1) * 2).astype(np.int64).T
        sums = self._sums
        found: Floats = sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
        return found


def spread_over(boxes: Boxes, amounts: Floats, size: tuple[float, float], side: float) -> BoxSums:
    """Each amount lies evenly on its box."""
    columns, rows = (int(each / side) + 1 for each in size)
    left, top = (boxes[:, :2] / side).clip(0, (columns - 1, rows - 1)).astype(np.int64).T
    right, bottom = (boxes[:, 2:] / side).clip(0, (columns - 1, rows - 1)).astype(np.int64).T + 1
    density, steps = amounts / ((right - left) * (bottom - top)), np.zeros((rows + 1, columns + 1))
    for y, x, sign in ((top, left, 1), (top, right, -1), (bottom, left, -1), (bottom, right, 1)):
        np.add.at(steps, (y, x), sign * density)
    return BoxSums(steps.cumsum(axis=0).cumsum(axis=1), side)
