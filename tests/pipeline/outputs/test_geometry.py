import json
from collections import defaultdict
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from dagmapview import InputError
from dagmapview.layout.dagmap.records import boxes_of
from dagmapview.layout.tilings import TILINGS
from dagmapview.pipeline.outputs.geometry import unfold_map
from tests.support import (
    CELL,
    FILES,
    chain,
    complete_dag,
    dags,
    diamonds,
    geometry_of,
    map_of,
    path_weights,
    region_paths,
)

RULES = ["shared", "copies"]


@given(dags(), st.sampled_from(list(TILINGS)), st.sampled_from(RULES))
def test_each_path_has_one_region_of_its_exact_area_and_children_fill_their_parent(graph, layout, rule):
    geometry = geometry_of(graph, layout=layout, weight=rule, size="300x200", duplication="tree")
    weights, paths = path_weights(graph, rule), region_paths(geometry)
    assert sorted(filter(None, paths)) == sorted(weights)
    total = weights[()] = sum(weight for path, weight in weights.items() if len(path) == 1)
    shapes, inside = [shapely.Polygon(region["polygon"]) for region in geometry["regions"]], defaultdict(list)
    for region, shape, path in zip(geometry["regions"], shapes, paths, strict=True):
        assert region["weight"] == pytest.approx(float(weights[path]), rel=1e-12)
        assert shape.area == pytest.approx(float(weights[path] / total * 60_000), rel=1e-9)
        for parent in region["parents"]:
            inside[parent["region"]].append(shape)
    for parent, children in inside.items():
        assert shapely.union_all(children).equals(shapes[parent])


def test_format_version_1_is_written_as_it_was_released():
    text = "a is_a top\nb is_a top\nb part_of top\nalone\n"
    assert geometry_of(text, size="300x100") == json.loads((FILES / "geometry-1.json").read_text())


def test_a_shared_region_gives_its_part_in_each_parent():
    shared = geometry_of("s is_a a\ns part_of b", size="200x100")["regions"][-1]
    assert shared["parents"] == [
        {"region": 1, "relation": "is_a", "polygon": [[0, 0], [100, 0], [100, 100], [0, 100]]},
        {"region": 2, "relation": "part_of", "polygon": [[100, 0], [200, 0], [200, 100], [100, 100]]},
    ]


def test_depth_and_focus_choose_the_regions():
    geometry = geometry_of(CELL, focus="T:5", depth=1, duplication="tree")
    assert [(region["id"], region["weight"]) for region in geometry["regions"]] == [("T:5", 1), ("T:6", 1)]
    assert geometry["regions"][0]["polygon"] == [[0, 0], [1600, 0], [1600, 1000], [0, 1000]]


def test_too_many_regions_are_refused_with_a_hint_that_works():
    with pytest.raises(InputError, match=r"576,460,752,303,423,488 regions.*--depth or --root"):
        geometry_of(complete_dag(60), duplication="tree")
    assert len(geometry_of(complete_dag(60), depth=2, duplication="tree")["regions"]) == 1 + 59 + 59 * 58 // 2


def test_weights_that_json_cannot_hold_are_refused():
    with pytest.raises(InputError, match="use --weight shared"):
        geometry_of(diamonds(1100), weight="copies", depth=2, duplication="tree")


def test_a_chain_20000_deep_is_written():
    assert geometry_of(chain(20_000))["regions"][-1]["parents"] == [{"region": 19_999, "relation": "has"}]


@pytest.mark.parametrize("layout", ["squarified", "slice-dice", "strip", "ordered"])
@pytest.mark.parametrize("rule", RULES)
def test_all_areas_of_the_gene_ontology_are_exact(go, layout, rule):
    map_ = map_of(go, layout=layout, weight=rule, duplication="tree")
    rows = unfold_map(map_).walked.rows
    regions = SimpleNamespace(
        term=rows["node"], level=rows["level"], parent=rows["parent"], box=boxes_of(rows)
    )
    assert len(rows) == 551_799 + 1
    # Weights afresh from the regions: hand each leaf down its path, then sum upwards.
    parents = np.bincount(map_.dag.child, minlength=len(go) + 1) if rule == "shared" else np.ones(len(go) + 1)
    levels = [np.flatnonzero(regions.level == level) for level in range(1, regions.level.max() + 1)]
    weight = np.ones(len(regions.term))
    for rows in levels:
        weight[rows] = weight[regions.parent[rows]] / parents[regions.term[rows]]
    weight[regions.parent[1:]] = 0
    for rows in reversed(levels):
        np.add.at(weight, regions.parent[rows], weight[rows])
    sides = regions.box[:, 2:] - regions.box[:, :2]
    error = np.abs(sides.prod(axis=1) - weight / weight[0] * 1_600_000)
    assert error.max() < 1e-9 * 1_600_000
    # A few slices are so thin that one step of a coordinate is more than 1e-9 of them.
    beyond = error / sides.prod(axis=1) > 1e-9
    assert beyond.sum() <= (20 if layout == "slice-dice" else 0)
    assert (error[beyond] / sides[beyond].max(axis=1) <= 2 * np.spacing(1600.0)).all()
