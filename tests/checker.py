"""Checks a geometry file against the rules of a DAGmap. It knows only the file, the graph and shapely."""

from collections import defaultdict

import shapely

TOLERANCE = 1e-9


def check_dagmap(geometry, graph, rule="shared", is_whole=True):
    """Raises AssertionError, starting with the name of the broken rule.

    A file that is not whole was cut by depth or focus: its regions may lack children, and their weights are
    only checked against one another.
    """
    regions, canvas = geometry["regions"], shapely.box(0, 0, geometry["width"], geometry["height"])
    shapes = [shapely.Polygon(region["polygon"]) for region in regions]
    parts_in = defaultdict(list)
    for index, (region, shape) in enumerate(zip(regions, shapes, strict=True)):
        assert _is_rectangle(shape), f"B1: region {index} is no rectangle"
        parts = []
        for parent in region["parents"]:
            assert parent["region"] < index, f"order: region {index} comes before its parent"
            assert len(region["parents"]) == 1 or "polygon" in parent, f"B3: region {index} lacks an edge"
            part = shapely.Polygon(parent.get("polygon", region["polygon"]))
            assert _is_rectangle(part), f"B3: an edge into region {index} is no rectangle with an area"
            parts.append(part)
            parts_in[parent["region"]].append((region["id"], part, index))
        assert index == 0 or _partitions(parts, shape), f"B4: the edges into region {index} do not make it up"
    assert _partitions([shapes[0]], canvas), "B2: the sources do not fill the canvas"

    roots = [node for node in graph if not graph.in_degree(node)]
    for index, region in enumerate(regions):
        inside = parts_in[index]
        if inside:
            rule_name = "B2" if region["id"] is None else "B5"
            assert _partitions([part for _, part, _ in inside], shapes[index]), f"{rule_name}: region {index}"
        if inside or is_whole:
            expected = roots if region["id"] is None else graph.successors(region["id"])
            assert sorted(child for child, *_ in inside) == sorted(expected), f"children: region {index}"
        share = region["weight"] / regions[0]["weight"]
        assert _close(shapes[index].area, share * canvas.area), f"area: region {index} against its weight"
    if rule == "shared":
        _check_shared_areas(regions, shapes, parts_in, graph, canvas.area if is_whole else None)
    elif is_whole:
        leaves = [index for index in range(len(regions)) if not parts_in[index]]
        assert all(_close(regions[index]["weight"], 1) for index in leaves), "area: a leaf does not weigh 1"


def _check_shared_areas(regions, shapes, parts_in, graph, whole_area):
    """A1 and A2: leaves weigh the same, and a term's weight is split equally among its parents."""
    weights = {}

    def weight(node):
        if node not in weights:
            weights[node] = (
                sum(weight(child) / graph.in_degree(child) for child in graph.successors(node)) or 1
            )
        return weights[node]

    for index, inside in parts_in.items():
        given = [weight(child) / max(graph.in_degree(child), 1) for child, *_ in inside]
        for (child, part, _), own in zip(inside, given, strict=True):
            assert _close(part.area, shapes[index].area * own / sum(given)), (
                f"area: {child} in region {index}"
            )
    if whole_area:
        leaves = sum(not graph.out_degree(node) for node in graph)
        for node in graph:
            area = sum(
                shape.area for region, shape in zip(regions, shapes, strict=True) if region["id"] == node
            )
            assert _close(area, whole_area * weight(node) / leaves), f"area: the copies of {node}"


def _is_rectangle(shape):
    return shape.is_valid and shape.area > 0 and _close(shape.area, shape.envelope.area)


def _partitions(parts, whole):
    union = shapely.union_all(parts)
    is_same = union.symmetric_difference(whole).area <= TOLERANCE * whole.area
    return is_same and _close(sum(part.area for part in parts), whole.area)


def _close(first, second):
    return abs(first - second) <= TOLERANCE * max(first, second)
