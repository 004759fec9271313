"""The guarantees of the convex, orthoconvex and L-shape layouts, on a square canvas."""

import math
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString

from dagmapview.layout.polygons import orthoconvex
from tests.support import (
    checked_polygons,
    children_in,
    geometry_of,
    region_paths,
    siblings,
    weighted,
    weighted_trees,
)

SQUARE = {"size": "1000x1000"}


def square_ratio(polygon):
    left, top, right, bottom = polygon.bounds
    return max(right - left, bottom - top) ** 2 / polygon.area


def edges_of(polygon):
    edges = np.diff(polygon.exterior.coords, axis=0)
    return edges[np.hypot(*edges.T) > 1e-7 * math.sqrt(polygon.area)]


def is_orthoconvex(polygon):
    left, top, right, bottom = polygon.bounds
    xs, ys = (np.unique(axis) for axis in np.array(polygon.exterior.coords).T)
    lines = [LineString([(x, top), (x, bottom)]) for x in (xs[1:] + xs[:-1])[np.diff(xs) > 1e-9] / 2]
    lines += [LineString([(left, y), (right, y)]) for y in (ys[1:] + ys[:-1])[np.diff(ys) > 1e-9] / 2]
    is_upright = (np.abs(edges_of(polygon)).min(axis=1) == 0).all()
    return is_upright and all(polygon.intersection(line).geom_type == "LineString" for line in lines)


def leaf_corners(hierarchy):
    geometry = geometry_of(hierarchy, layout="orthoconvex", **SQUARE)
    inner, corners = children_in(geometry), Counter()
    for index, polygon in enumerate(checked_polygons(geometry, 1e-8)):
        assert is_orthoconvex(polygon)
        most = 64 if index in inner else {4: 8, 6: 32, 8: 32}[len(edges_of(polygon))]
        assert square_ratio(polygon) <= most * (1 + 1e-9)
        corners[len(edges_of(polygon))] += index not in inner
    return corners


@settings(max_examples=300)
@given(weighted_trees(60))
def test_orthoconvex_leaves_are_rectangles_ls_or_ss_and_all_ratios_are_bounded(tree):
    assert leaf_corners(tree).total() > 0


def test_seeded_trees_meet_l_shapes_and_s_shapes():
    corners = Counter()
    for seed in range(10):
        chance = np.random.default_rng(seed)
        tree = nx.DiGraph((f"n{chance.integers(max(i - 6, 0), i)}", f"n{i}") for i in range(1, 80))
        corners += leaf_corners(weighted(tree, {n: 10 ** chance.uniform(0, 6) for n in tree if not tree[n]}))
    assert corners[6] > 10 and corners[8] > 3


@pytest.mark.parametrize("seed", range(25))
def test_the_fourth_case_a_tiny_mark_and_no_large_leaf(monkeypatch, seed):
    """Once the leaf `heavy` is cut off, its sibling is marked, and is tiny beside the rest."""
    splits, side_by_side, chance = [], orthoconvex._side_by_side, np.random.default_rng(seed)
    monkeypatch.setattr(
        orthoconvex, "_side_by_side", lambda *given: splits.append(given) or side_by_side(*given)
    )
    tree = nx.DiGraph((f"n{chance.integers(i)}", f"n{i}") for i in range(1, 40))
    leaves = {n: chance.uniform(1, 3) for n in tree if not tree[n]}
    weights = {n: 0.12 * weight / sum(leaves.values()) for n, weight in leaves.items()}
    tree.add_edges_from([("top", "n0"), ("top", "most"), ("most", "heavy"), ("most", "mark")])
    leaf_corners(weighted(tree, weights | {"heavy": 0.87, "mark": 0.01}))
    assert any(len(given) == 4 for given in splits)


@settings(max_examples=200)
@given(st.lists(st.floats(0, 9).map(lambda power: 10**power) | st.floats(1, 4), min_size=1, max_size=30))
def test_a_single_level_of_l_shapes_keeps_its_bound(weights):
    for polygon in checked_polygons(geometry_of(siblings(weights), layout="l-shapes", **SQUARE), 1e-8):
        assert is_orthoconvex(polygon) and len(edges_of(polygon)) in (4, 6)
        assert square_ratio(polygon) <= 2 + 2 * math.sqrt(3) / 3 + 1e-9


@given(weighted_trees())
def test_l_shapes_are_only_leaves(tree):
    geometry = geometry_of(tree, layout="l-shapes", **SQUARE)
    polygons = checked_polygons(geometry, 1e-6)
    assert all(len(geometry["regions"][index]["polygon"]) == 4 for index in children_in(geometry))
    assert all(map(is_orthoconvex, polygons))


@settings(max_examples=200)
@given(weighted_trees(60))
def test_convex_cells_keep_both_invariants(tree):
    geometry = geometry_of(tree, layout="convex", **SQUARE)
    paths = region_paths(geometry)
    for path, polygon in zip(paths, checked_polygons(geometry, 1e-8), strict=True):
        depth, edges = len(path) - 1, edges_of(polygon)
        assert polygon.convex_hull.area == pytest.approx(polygon.area, rel=1e-9)
        slanted = [math.atan2(y, x) % math.pi for x, y in edges if x and y]
        assert len(slanted) <= depth + 4
        for a, b in combinations([*slanted, 0, math.pi / 2], 2):
            assert min(abs(a - b), math.pi - abs(a - b)) >= math.pi / (2 * (depth + 6)) - 1e-6
        width, height = np.ptp(polygon.exterior.coords, axis=0)
        assert (edges[:, 1] == 0).sum() < 2 or width / height <= 4 + 1e-9
        assert (edges[:, 0] == 0).sum() < 2 or height / width <= 4 + 1e-9
