"""Orders the rows of a layered graph for few crossings: by sweeps, and then by moving single vertices."""

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints, grouped
from dagmapview.base.kernel import helper, kernel, stand_in

_SWEEPS = 6
_MOST_STARTS = 48
_WORK = 4e6  # the rows' squared lengths, summed over all starts


def ordered_rows(layer: Ints, stretches: Ints) -> list[Ints]:
    """The best of several seeded starts. A stretch joins a vertex to one in the next row."""
    first_in_row, order = grouped(layer, np.arange(len(layer)), layer.max() + 1)
    upper, lower = stretches.T
    # A vertex's neighbours above are in group 2 * vertex, and those below in the next.
    first, near = grouped(np.append(2 * lower, 2 * upper + 1), np.append(upper, lower), 2 * len(layer))
    chance, best, least = np.random.default_rng(0), order, np.inf
    for _ in range(int(np.clip(_WORK // (np.diff(first_in_row) ** 2).sum(), 1, _MOST_STARTS))):
        progress.checkpoint()
        order = order.copy()
        crossings = _improve(order, first_in_row, first, near, chance.random(len(layer)))
        if crossings < least:
            best, least = order, crossings
        if least == 0:
            break
    return np.split(best, first_in_row[1:-1])


@stand_in(lambda order, *_: len(order) <= 1000, is_slow=True)
@kernel
def _improve(order: Ints, first_in_row: Ints, first: Ints, near: Ints, keys: Floats) -> int:
    """Start from the order of the keys. Returns the crossings."""
    rows, place = len(first_in_row) - 1, np.empty(len(order), np.int64)
    for row in range(rows):
        _sort(order[first_in_row[row] : first_in_row[row + 1]], keys, place)
    for sweep in range(_SWEEPS):
        for step in range(1, rows):
            row = rows - 1 - step if sweep % 2 else step
            members = order[first_in_row[row] : first_in_row[row + 1]]
            for i, vertex in enumerate(members):
                start, end = first[2 * vertex + sweep % 2], first[2 * vertex + sweep % 2 + 1]
                keys[vertex] = keys[members[i - 1]] if i and start == end else 0.0
                for at in range(start, end):
                    keys[vertex] += place[near[at]] / (end - start)
            _sort(members, keys, place)
    idle = 0
    for sweep in range(40):  # a vertex also crosses level ground, to one side and then to the other
        gain = 0
        for step in range(rows):
            row = rows - 1 - step if sweep // 2 % 2 else step
            members = order[first_in_row[row] : first_in_row[row + 1]]
            for vertex in members.copy():
                gain += _sift(members, vertex, place, first, near, sweep % 2 == 1)
        idle = 0 if gain else idle + 1
        if idle == 4:
            break
    crossings = 0
    for row in range(rows):
        for i in range(first_in_row[row], first_in_row[row + 1]):
            for j in range(i + 1, first_in_row[row + 1]):
                for a in near[first[2 * order[i]] : first[2 * order[i] + 1]]:
                    for b in near[first[2 * order[j]] : first[2 * order[j] + 1]]:
                        crossings += place[a] > place[b]
    return crossings


@helper
def _sort(members: Ints, keys: Floats, place: Ints) -> None:
    for i in range(len(members)):
        while i and keys[members[i - 1]] > keys[members[i]]:
            members[i - 1], members[i], i = members[i], members[i - 1], i - 1
    for i, vertex in enumerate(members):
        place[vertex] = i


@helper
def _sift(members: Ints, vertex: int, place: Ints, first: Ints, near: Ints, goes_right: bool) -> int:
    """Move a vertex to its best place in its row. Returns the crossings that this saves."""
    own, best, least, rise, at_own, passed = place[vertex], 0, 0, 0, 0, 0
    for other in members:
        if other == vertex:
            continue
        for side in range(2):
            for a in range(first[2 * vertex + side], first[2 * vertex + side + 1]):
                for b in range(first[2 * other + side], first[2 * other + side + 1]):
                    rise += int(place[near[a]] < place[near[b]]) - int(place[near[a]] > place[near[b]])
        passed += 1
        at_own = rise if passed == own else at_own
        if rise < least or (rise == least and goes_right):
            best, least = passed, rise
    step = 1 if best > own else -1
    for i in range(own, best, step):
        members[i] = members[i + step]
        place[members[i]] = i
    members[best], place[vertex] = vertex, best
    return at_own - least
