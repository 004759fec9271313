"""Places one layer of a bipartite graph on whole numbers, against another that is fixed.

Each function takes, for every free vertex, the positions of its neighbours. A vertex's *window* spans
itself and them. An edge's *x-distance* is how far it goes sideways.
"""

import heapq
from bisect import bisect_left
from collections.abc import Callable, Sequence

import numpy as np

from dagmapview.base.arrays import Floats, Ints

Neighbours = Sequence[Sequence[int]]


def least_window_width(neighbours: Neighbours) -> Ints:
    return _within_least_reach(neighbours, max(max(each) - min(each) for each in neighbours))


def least_x_distance(neighbours: Neighbours) -> Ints:
    """If the fixed layer has the windows, this makes the widest at most twice the least possible."""
    return _within_least_reach(neighbours, 0)


def least_window_sum(neighbours: Neighbours) -> Ints:
    places, distances = _distances(neighbours)
    low, high = _ends(neighbours)
    windows = np.maximum(high[:, None], places) - np.minimum(low[:, None], places)
    ties = distances / (distances.max(axis=1).sum() + 1)  # they go to short edges
    return places[_assigned(windows + ties)]


def least_x_distance_sum(neighbours: Neighbours) -> Ints:
    places, distances = _distances(neighbours)
    return places[_assigned(distances)]


PLACINGS: dict[str, Callable[[Neighbours], Ints]] = {
    "window-width": least_window_width,
    "window-sum": least_window_sum,
    "x-distance": least_x_distance,
    "x-distance-sum": least_x_distance_sum,
}


def _within_least_reach(neighbours: Neighbours, at_least: int) -> Ints:
    """No vertex is farther than a reach from any neighbour. Of the ways to do that, one with short edges."""
    low, high = _ends(neighbours)
    reaches = range(at_least, int((high - low).max()) + len(low) + 1)
    reach = reaches[bisect_left(reaches, True, key=lambda reach: _fit(high - reach, low + reach))]
    places, distances = _distances(neighbours)
    is_allowed = (places >= high[:, None] - reach) & (places <= low[:, None] + reach)
    return places[_assigned(np.where(is_allowed, distances, np.inf))]


def _fit(starts: Ints, ends: Ints) -> bool:
    """Whether each interval can have a number of its own: a sweep that serves the earliest end first."""
    intervals = sorted(zip(starts.tolist(), ends.tolist(), strict=True), reverse=True)
    waiting = list[int]()
    x = 0
    while intervals or waiting:
        x = x + 1 if waiting else intervals[-1][0]
        while intervals and intervals[-1][0] <= x:
            heapq.heappush(waiting, intervals.pop()[1])
        if heapq.heappop(waiting) < x:
            return False
    return True


def _ends(neighbours: Neighbours) -> tuple[Ints, Ints]:
    return np.array([min(each) for each in neighbours]), np.array([max(each) for each in neighbours])


def _distances(neighbours: Neighbours) -> tuple[Ints, Floats]:
    """The places worth trying, and each vertex's sum of x-distances there.

    A little of their squares settles ties: edges then do not cross, and a vertex lies amid its neighbours.
    """
    low, high = _ends(neighbours)
    places = np.arange(low.min() - len(low), high.max() + len(low) + 1)
    gaps = [np.abs(places - np.array(each)[:, None]).astype(float) for each in neighbours]
    slight = 0.5 / sum(len(each) for each in neighbours) / len(places) ** 2
    return places, np.array([(each + slight * each**2).sum(axis=0) for each in gaps])


def _assigned(costs: Floats) -> Ints:
    from scipy.optimize import linear_sum_assignment

    columns: Ints = linear_sum_assignment(costs)[1]
    return columns
