from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform

from dagmapview.layout.nodelink import head
from dagmapview.layout.nodelink.algorithms.stress import binary_stress_layout, core_layout, stress_layout
from dagmapview.layout.nodelink.network import placed_freely
from dagmapview.readers.networks.positions import read_positions


def test_stress_recovers_points_from_their_distances():
    apart = pdist(np.random.default_rng(0).random((30, 2)))
    assert pdist(stress_layout(squareform(apart))) == pytest.approx(apart, abs=2e-3)


def test_stress_is_no_higher_than_that_of_networkx():
    graph = nx.karate_club_graph()
    apart = squareform(nx.floyd_warshall_numpy(graph, weight=None))

    def stress(points):
        ratios = pdist(points) / apart
        return ((ratios * ratios.sum() / (ratios @ ratios) - 1) ** 2).sum()

    peer = np.array(list(nx.kamada_kawai_layout(graph, weight=None).values()))
    assert stress(stress_layout(squareform(apart))) < 1.03 * stress(peer)


def test_binary_stress_fills_a_disc_and_keeps_edges_short():
    graph = nx.disjoint_union_all([nx.cycle_graph(10)] * 6)
    is_edge = nx.to_numpy_array(graph) > 0
    points = binary_stress_layout(is_edge, np.random.default_rng(0).random((60, 2)))
    apart, spreads = squareform(pdist(points)), np.linalg.svd(points - points.mean(axis=0))[1]
    assert apart[is_edge].mean() < apart.mean() / 4 and spreads[0] < 1.2 * spreads[1]


def test_deeper_cores_lie_on_smaller_rings():
    graph = nx.karate_club_graph()
    points, rings = core_layout(nx.to_numpy_array(graph) > 0, np.random.default_rng(0).random((34, 2)), 10)
    assert np.hypot(*points.T) == pytest.approx([rings[4 - core] for core in nx.core_number(graph).values()])
    assert pdist(points).min() >= 10 - 1e-9


@pytest.mark.parametrize("method", ["stress", "binary-stress"])
@given(n=st.integers(2, 25), density=st.sampled_from([0, 0.1, 0.5, 1]), seed=st.integers(0, 99))
def test_no_two_vertices_overlap(method, n, density, seed):
    graph, rooms = nx.gnp_random_graph(n, density, seed), np.random.default_rng(seed).uniform(20, 120, (n, 2))
    points = placed_freely(method, nx.floyd_warshall_numpy(graph), nx.to_numpy_array(graph) > 0, rooms).points
    boxes = shapely.box(*(points - rooms / 2).T, *(points + rooms / 2).T)
    assert np.isfinite(points).all() and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_electrodes_lie_where_mne_has_them(data):
    theirs = read_positions(data / "eeg/spherical_1005.tsv")
    gaps = {
        name: np.abs(own - place).max()
        for name, place in theirs.items()
        if (own := head.electrode(name)) is not None
    }
    assert len(gaps) > 330 and {name for name, gap in gaps.items() if gap > 1e-3} == set()


def test_the_nose_is_up_and_odd_numbers_are_left():
    (nose, left, top) = head.flattened(
        np.array([head.electrode(name) for name in ("Fpz", "EEG T3-REF", "CZ")])
    )
    assert np.allclose([nose, left, top], [(0, -1), (-1, 0), (0, 0)])
    assert head.are_electrodes(["Fz", "C3", "O1"]) and not head.are_electrodes(["C1", "C2", "P1"])
