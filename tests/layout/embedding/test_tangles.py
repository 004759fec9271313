"""The annealing of straight drawings, against a score of the whole that shapely works out."""

from itertools import combinations

import numpy as np
import pytest
from shapely import LineString, Point

from dagmapview.base.arrays import grouped
from dagmapview.layout.embedding.tangles import Tangle, shake


def score(points, ends, weights):
    lines = [LineString(points[pair]) for pair in ends]
    total = sum(14 * max(1 - np.hypot(*a - b) / 0.68, 0) for a, b in combinations(points, 2))
    for line, weight in zip(lines, weights, strict=True):
        total += 2 * line.length**2 * (1 + line.length**2 / 4)
        beside = [point for point in map(Point, points) if 1e-9 < line.project(point) < line.length - 1e-9]
        nearness = np.array([max(1 - line.distance(point) / 0.36, 0) for point in beside])
        total += weight * (25 * nearness + 150 * nearness**6).sum()
    for a, b in combinations(range(len(ends)), 2):
        for corner in (shared := {*ends[a]} & {*ends[b]}):
            one, other = ((points[sum(ends[each]) - corner] - points[corner]) @ (1, 1j) for each in (a, b))
            nearness = np.cos(np.angle(one / other) / 2) ** 2
            total += 1.2 * weights[a] * weights[b] * (nearness + 4 * nearness**8)
        total += 50 * weights[a] * weights[b] * (not shared and lines[a].crosses(lines[b]))
    return total


@pytest.mark.parametrize("seed", range(12))
def test_the_steps_add_up_to_the_change_of_the_whole_and_vertices_keep_their_kind(seed):
    rng = np.random.default_rng(seed)
    places, kinds, at = rng.random((16, 2)) * 4, np.arange(16) % 2, np.arange(9)
    ends, weights = rng.permutation(list(combinations(range(9), 2)))[:13], rng.choice([1, 2.5], 13)
    lines = grouped(ends.ravel(), np.arange(13).repeat(2), 9)
    tangle = Tangle(
        places, kinds, np.tile(np.arange(16), (16, 1)), ends, weights, *lines, np.full(9, 0.34), np.arange(9)
    )
    before, holder = score(places[at], ends, weights), np.append(at, np.full(7, -1))
    rise = shake(tangle, at, holder, np.linspace(200, 0, 400), rng.random((400, 4)))
    assert rise == pytest.approx(score(places[at], ends, weights) - before) and rise < 0
    assert (kinds[at] == kinds[:9]).all() and holder[at].tolist() == list(range(9))
