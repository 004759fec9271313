from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.layout.nodelink.algorithms.two_layers import PLACINGS, least_x_distance

bipartite = st.lists(st.lists(st.integers(0, 5), min_size=1, max_size=3, unique=True), min_size=1, max_size=4)


def all_placings(neighbours):
    return np.array(list(permutations(range(-len(neighbours), 6 + len(neighbours)), len(neighbours))))


def scores(objective, neighbours, placings):
    """For each placing."""
    if objective.startswith("window"):
        parts = [
            np.maximum(x, max(own)) - np.minimum(x, min(own))
            for x, own in zip(placings.T, neighbours, strict=True)
        ]
    else:
        parts = [abs(x - other) for x, own in zip(placings.T, neighbours, strict=True) for other in own]
    return np.sum(parts, axis=0) if objective.endswith("sum") else np.max(parts, axis=0)


@pytest.mark.parametrize("objective", PLACINGS)
@given(neighbours=bipartite)
def test_each_placing_equals_brute_force(objective, neighbours):
    placed = PLACINGS[objective](neighbours)
    assert len(set(placed)) == len(neighbours)
    assert (
        scores(objective, neighbours, placed[None])[0]
        == scores(objective, neighbours, all_placings(neighbours)).min()
    )


@given(bipartite)
def test_with_the_windows_on_the_fixed_layer_it_stays_within_twice_the_least(neighbours):
    def widest(placings):
        members = {
            top: [at for at, own in enumerate(neighbours) if top in own] for top in set().union(*neighbours)
        }
        spans = [
            np.column_stack([placings[:, own], np.full(len(placings), top)]) for top, own in members.items()
        ]
        return np.max([np.ptp(span, axis=1) for span in spans], axis=0)

    assert widest(least_x_distance(neighbours)[None])[0] <= 2 * widest(all_placings(neighbours)).min()


def test_the_widest_window_is_narrowed_at_the_price_of_longer_edges():
    neighbours = [[1, 3], [0], [1, 3], [1, 2], [1, 3]]
    placed = {name: PLACINGS[name](neighbours)[None] for name in ("window-width", "x-distance-sum")}
    assert [scores("window-width", neighbours, each)[0] for each in placed.values()] == [2, 3]
