from collections import defaultdict

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.layout.dagmap.routes import route_of
from tests.support import MODES, all_paths, complete_dag, diamonds, geometry_of, map_of, mixed_dags


def paths_by_region(geometry):
    """All the paths that lead to each region."""
    paths = []
    for region in geometry["regions"]:
        above = [path for parent in region["parents"] for path in paths[parent["region"]]] or [()]
        paths.append([(*path, region["id"]) if region["id"] else path for path in above])
    return paths


@given(mixed_dags(), st.sampled_from(MODES), st.sampled_from(["shared", "copies"]))
def test_copies_are_the_regions_of_the_geometry(graph, mode, rule):
    geometry = geometry_of(graph, duplication=mode, weight=rule)
    map_ = map_of(graph, duplication=mode, weight=rule)
    layout, dag, paths = map_.layout, map_.dag, paths_by_region(geometry)
    assert sorted(path for own in paths for path in own if path) == sorted(all_paths(graph))
    region_of = {path: index for index, own in enumerate(paths) for path in own}
    weights = [region["weight"] for region in geometry["regions"]]
    for node in graph:
        regions = [index for index, region in enumerate(geometry["regions"]) if region["id"] == node]
        largest = layout.place(dag.hierarchy.find(node), ())
        assert weights[region_of[dag.ids(largest.path)]] == pytest.approx(max(weights[i] for i in regions))
        assert largest.ancestor_count == len(nx.ancestors(graph, node))
        stepped = [layout.path_to_copy(largest, number) for number in range(largest.copies.count)]
        assert sorted(region_of[dag.ids(path)] for path in stepped) == regions
        for number, path in enumerate(stepped):
            named = layout.place(path[-1], set(path))
            assert (named.path, named.number) == (path, number)
            assert named.along["weight"][-1] == pytest.approx(weights[region_of[dag.ids(path)]])

    routes = defaultdict(set)
    for path, region in region_of.items():
        terms = (dag.top,) * (dag.top == dag.added_root) + tuple(map(dag.hierarchy.find, path))
        routes[route_of(layout.plan, terms)].add(region)
    assert sorted(map(list, routes.values())) == [[region] for region in range(len(weights))]


def test_the_last_of_2_to_the_58_copies_is_reached_at_once():
    map_ = map_of(complete_dag(60), duplication="tree", select="n59")
    ends = [map_.layout.path_to_copy(map_.selection, number) for number in (0, 2**58 - 1)]
    assert (map_.selection.copies.count, ends) == (2**58, [tuple(range(60)), (0, 59)])


def test_shares_survive_weights_that_overflow_a_float():
    assert map_of(diamonds(1500), weight="copies", duplication="tree").layout.share[:2] == pytest.approx(
        [0.5, 0.5]
    )
