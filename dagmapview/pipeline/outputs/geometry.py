"""The geometry file: the layout before nesting, as JSON."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Box, Ints
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import number
from dagmapview.layout.dagmap.parts import shared_parts
from dagmapview.layout.dagmap.records import boxes_of
from dagmapview.layout.dagmap.unfolding import Records
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.maps.templates import GEOMETRY_FORMAT, GEOMETRY_VERSION
from dagmapview.pipeline.maps.unfolded import Unfolded, unfold

MOST_REGIONS = 5_000_000
_BATCH = 2000


def unfold_map(map_: Map) -> Unfolded:
    """Every region of the focus down to the view's depth, filling the canvas."""
    depth, (width, height) = map_.view.canvas.depth, map_.view.canvas.size
    levels = min(depth, map_.dag.depth + 1) if isinstance(depth, int) else map_.dag.depth + 1
    is_whole = map_.focus.term == map_.dag.top and levels >= map_.dag.height_below(map_.dag.top)
    found, canvas = None, (0.0, 0.0, float(width), float(height))
    if not is_whole or map_.region_count <= MOST_REGIONS:
        expected = map_.region_count * 5 // 4 if is_whole else 0
        found = unfold(map_.layout, map_.focus.along, canvas, levels, MOST_REGIONS + 1, expected)
    if found is None or not found.is_complete:
        count = number(map_.region_count) if is_whole else "these"
        raise InputError(
            f"{map_.hierarchy.source}: {count} regions are more than the {MOST_REGIONS:,} that a "
            "geometry file may hold; choose fewer with --depth or --root"
        )
    return found


def geometry_json(map_: Map) -> Iterator[bytes]:
    dag, tree, (width, height) = map_.dag, map_.layout.tree, map_.view.canvas.size
    walked, shapes, _ = unfold_map(map_)
    rows = walked.rows
    term = tree.nodes["term"][rows["node"]].astype(np.int64)
    is_region = rows["is_drawn"] & ((term < dag.term_stop) | (term == dag.added_root))  # own leaves stay bare
    drawn, region = np.flatnonzero(is_region), np.cumsum(is_region) - 1
    values = map_.shading.values if map_.shading else np.full(dag.term_stop, np.nan)
    if not np.isfinite(rows["weight"][drawn]).all():
        raise InputError(f"{map_.hierarchy.source}: the weights are too large to write; use --weight shared")

    @cache
    def identity(term: int) -> str:
        if term == dag.added_root:
            return '"id": null, "name": ""'
        value = {"value": float(values[term])} if np.isfinite(values[term]) else {}
        return _members({"id": dag.hierarchy.ids[term], "name": dag.name(term), **value})

    @cache
    def relation(edge: int) -> str:
        names = dag.relations_of(edge)
        return _members(
            {"relation": names[0] if names else None} | ({"relations": names} if names[1:] else {})
        )

    parts = shared_parts(tree, walked)
    part_edges = dag.edges_between(term[parts.parent], term[parts.row])
    head = {"format": GEOMETRY_FORMAT, "version": GEOMETRY_VERSION, "width": width, "height": height}
    yield f'{{{_members(head)},\n"regions": [\n'.encode()
    for start in range(0, len(drawn), _BATCH):
        progress.report("Writing the geometry", start / len(drawn))
        batch = drawn[start : start + _BATCH]
        own, shared = slice(*np.searchsorted(parts.row, (batch[0], batch[-1] + 1))), defaultdict(list)
        of_parts = parts.row[own], region[parts.parent[own]], part_edges[own], parts.box[own]
        for row, parent, edge, box in sorted(_as_rows(*of_parts)):
            shared[row].append(f'{{"region": {parent}, {relation(edge)}, "polygon": {_polygon(box)}}}')
        above = rows["parent"][batch]
        edges = dag.edges_between(term[above], term[batch])
        columns = batch, term[batch], edges, region[above], rows["weight"][batch], boxes_of(rows[batch])
        lines = []
        for row, own_term, edge, parent, weight, box in _as_rows(*columns):
            parents = (
                ", ".join(shared.get(row) or [f'{{"region": {parent}, {relation(edge)}}}']) if row else ""
            )
            weight = float(f"{weight:.14g}")  # the last digits are rounding, from the shares on the way down
            polygon = (
                json.dumps(shapes.polygon(row).tolist(), separators=(",", ":")) if shapes else _polygon(box)
            )
            lines.append(
                f'{{{identity(own_term)}, "weight": {weight}, "polygon": {polygon}, "parents": [{parents}]}}'
            )
        yield ((",\n" if start else "") + ",\n".join(lines)).encode()
    links = (f'{{"from": {region[a]}, "to": {region[b]}}}' for a, b in _links(map_, rows, term))
    yield ('],\n"links": [' + ",\n".join(links) + "]}\n").encode()


def _links(map_: Map, rows: Records, term: Ints) -> Iterator[tuple[int, int]]:
    """The rows at the ends of each embedded link."""
    circuits = map_.overlay.wiring.circuits if map_.overlay else {}
    inside = np.flatnonzero(
        np.isin(term[rows["parent"]], list(circuits)) & (rows["parent"] >= 0) if circuits else []
    )
    genes: dict[int, dict[int, int]] = defaultdict(dict)
    for row, parent in zip(inside.tolist(), rows["parent"][inside].tolist(), strict=True):
        genes[parent][int(term[row])] = row
    for parent, row_of in genes.items():
        yield from ((row_of[a], row_of[b]) for a, b in circuits[int(term[parent])].links)


def _as_rows(*columns: np.ndarray) -> Iterator[tuple[Any, ...]]:
    return zip(*(column.tolist() for column in columns), strict=True)


def _polygon(box: Box) -> str:
    left, top, right, bottom = map(repr, box)
    return f"[[{left},{top}],[{right},{top}],[{right},{bottom}],[{left},{bottom}]]"


def _members(members: Mapping[str, object]) -> str:
    return json.dumps(members)[1:-1]
