"""`Ledger`: the nodes and lines of a drawing about the origin, and whether a new line clashes with them."""

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.base.kernel import helper, kernel, stand_in

_BESIDE = 3.5  # lines that run nearer to each other look like one
_END_TO_END = 4.0
_PARALLEL = 0.2  # a sine
_AROUND_BOX, _AROUND_DOT = 3.0, 1.5


class Ledger:
    """`nodes` has rows of x, y, width, height, and 1 for a dot."""

    def __init__(self, nodes: Floats) -> None:
        self._nodes, self._count = nodes, 0
        self._segments = np.empty((256, 6))  # two points, and the two nodes of their edge

    def is_clear(self, line: Floats, ends: tuple[int, int]) -> bool:
        """It passes no other node, and runs along no other line, unless both are spokes of one node."""
        return _is_clear(np.ascontiguousarray(line), *ends, self._nodes, self._segments[: self._count])

    def add(self, line: Floats, ends: tuple[int, int]) -> None:
        stop = self._count + len(line) - 1
        if stop > len(self._segments):
            self._segments = np.resize(self._segments, (2 * stop, 6))
        self._segments[self._count : stop] = np.hstack(
            [line[:-1], line[1:], np.tile(ends, (len(line) - 1, 1))]
        )
        self._count = stop


@stand_in(is_slow=True)
@kernel
def _is_clear(line: Floats, first: int, second: int, nodes: Floats, taken: Floats) -> bool:
    for at in range(len(line) - 1):
        x, y = line[at, 0], line[at, 1]
        length = np.hypot(line[at + 1, 0] - x, line[at + 1, 1] - y)
        if length < 1e-6:
            continue
        dx, dy = (line[at + 1, 0] - x) / length, (line[at + 1, 1] - y) / length
        for node in range(len(nodes)):
            if node != first and node != second and _meets(nodes, node, x, y, dx, dy, length):
                return False
        is_spoke = abs(x * dy - y * dx) < _PARALLEL * np.hypot(x, y)
        for other in range(len(taken)):
            if _runs_along(taken, other, x, y, dx, dy, length):
                a, b = taken[other, 4], taken[other, 5]
                if not (is_spoke and (a - first) * (a - second) * (b - first) * (b - second) == 0):
                    return False
    return True


@helper
def _meets(nodes: Floats, node: int, x: float, y: float, dx: float, dy: float, length: float) -> bool:
    across, down = nodes[node, 0] - x, nodes[node, 1] - y
    if nodes[node, 4]:
        along = min(max(across * dx + down * dy, 0.0), length)
        return bool(
            (across - along * dx) ** 2 + (down - along * dy) ** 2 < (nodes[node, 2] / 2 + _AROUND_DOT) ** 2
        )
    width, height = nodes[node, 2] / 2 + _AROUND_BOX, nodes[node, 3] / 2 + _AROUND_BOX
    return bool(
        abs(across - dx * length / 2) < width + abs(dx) * length / 2
        and abs(down - dy * length / 2) < height + abs(dy) * length / 2
        and abs(across * dy - down * dx) < width * abs(dy) + height * abs(dx)
    )


@helper
def _runs_along(taken: Floats, other: int, x: float, y: float, dx: float, dy: float, length: float) -> bool:
    x0, y0, x1, y1 = taken[other, 0] - x, taken[other, 1] - y, taken[other, 2] - x, taken[other, 3] - y
    start, stop = x0 * dx + y0 * dy, x1 * dx + y1 * dy
    low, high = max(min(start, stop), -_END_TO_END), min(max(start, stop), length + _END_TO_END)
    if low >= high:
        return False
    aside = x0 * dy - y0 * dx
    slope = (x1 * dy - y1 * dx - aside) / (stop - start)
    near, far = aside + slope * (low - start), aside + slope * (high - start)
    return bool(abs(slope) < _PARALLEL and (near * far < 0 or min(abs(near), abs(far)) < _BESIDE))
