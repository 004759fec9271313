"""The checker is worth something only if it fails on broken drawings."""

import copy

import pytest

from tests.checker import check_dagmap
from tests.support import graph_of

GRAPH = graph_of("a>xs b>sy")


def box(left, right, top=0, bottom=1):
    return [[left, top], [right, top], [right, bottom], [left, bottom]]


def region(name, weight, polygon, *parents):
    entries = [{"region": parent} if isinstance(parent, int) else parent for parent in parents]
    return {"id": name, "weight": weight, "polygon": polygon, "parents": entries}


DRAWING = {
    "width": 6,
    "height": 1,
    "regions": [
        region(None, 3, box(0, 6)),
        region("a", 1.5, box(0, 3), 0),
        region("b", 1.5, box(3, 6), 0),
        region("x", 1, box(0, 2), 1),
        region("s", 1, box(2, 4), {"region": 1, "polygon": box(2, 3)}, {"region": 2, "polygon": box(3, 4)}),
        region("y", 1, box(4, 6), 2),
    ],
}


def test_a_drawing_worked_out_on_paper_passes():
    check_dagmap(DRAWING, GRAPH)


def shift_border(regions):
    regions[3].update(polygon=box(0, 1.8), weight=0.9)
    regions[4].update(polygon=box(1.8, 4), weight=1.1)
    regions[4]["parents"][0]["polygon"] = box(1.8, 3)


@pytest.mark.parametrize(
    ("rule", "damage"),
    [
        ("B1", lambda regions: regions[3].update(polygon=[[0, 0], [2, 0], [1, 1], [0, 1]])),
        ("B2", lambda regions: regions[0].update(polygon=box(0, 5))),
        ("B2", lambda regions: regions[2].update(polygon=box(2.5, 6))),
        ("B3", lambda regions: regions[4]["parents"][1].update(polygon=box(3, 3))),
        ("B3", lambda regions: regions[4]["parents"][1].pop("polygon")),
        ("B4", lambda regions: regions[4].update(polygon=box(2, 4.5))),
        ("B5", lambda regions: regions[5].update(polygon=box(4, 6, 0, 0.5))),
        ("B5", lambda regions: regions[3].update(polygon=box(0, 2.5))),
        ("children", lambda regions: regions[5].update(id="x")),
        ("order", lambda regions: regions[1]["parents"][0].update(region=3)),
        ("area", lambda regions: regions[5].update(weight=1.000001)),
        ("area", shift_border),
    ],
)
def test_a_broken_drawing_fails_on_the_rule_that_it_breaks(rule, damage):
    broken = copy.deepcopy(DRAWING)
    damage(broken["regions"])
    with pytest.raises(AssertionError, match=f"^{rule}"):
        check_dagmap(broken, GRAPH)
