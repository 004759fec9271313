"""The geometry file: the layout before nesting, as JSON."""

import json
from collections.abc import Iterator
from functools import cache

import numpy as np

from dagmapview.layout.dagmap.unfolding import Regions, unfold
from dagmapview.model import progress
from dagmapview.model.arrays import Floats
from dagmapview.model.errors import InputError
from dagmapview.model.phrases import number
from dagmapview.pipeline.maps import Map

FORMAT_VERSION = 1
MOST_REGIONS = 5_000_000
_BATCH = 2000


def region_total(map_: Map) -> int:
    """How many regions lie in the focus down to the view's depth, an added root not counted."""
    dag, depth = map_.dag, map_.view.depth
    if map_.focus.term == dag.top and not (isinstance(depth, int) and depth <= dag.depth):
        return dag.region_count
    return dag.regions_below(map_.focus.term, _levels(map_))


def unfold_map(map_: Map) -> Regions:
    """Every region of the focus down to the view's depth, filling the canvas."""
    count = region_total(map_)
    if count > MOST_REGIONS:
        raise InputError(
            f"{map_.hierarchy.source}: {number(count)} regions are more than the {MOST_REGIONS:,} that a "
            "geometry file may hold; choose fewer with --depth or --root"
        )
    width, height = map_.view.size
    return unfold(
        map_.tree, map_.focus.copy, (0.0, 0.0, float(width), float(height)), _levels(map_), count + 1
    )


def geometry_json(map_: Map) -> Iterator[bytes]:
    regions = unfold_map(map_)
    weights = _region_weights(map_, regions)
    dag, (width, height) = map_.dag, map_.view.size

    @cache
    def identity(term: int) -> str:
        if term == dag.added_root:
            return '"id": null, "name": ""'
        return _members({"id": dag.hierarchy.ids[term], "name": dag.name(term)})

    @cache
    def relation(edge: int) -> str:
        names = dag.relations_of(edge)
        return _members(
            {"relation": names[0] if names else None} | ({"relations": names} if names[1:] else {})
        )

    head = {"format": "dagmapview-geometry", "version": FORMAT_VERSION, "width": width, "height": height}
    yield f'{{{_members(head)},\n"regions": [\n'.encode()
    for start in range(0, len(weights), _BATCH):
        progress.report("Writing the geometry", start / len(weights))
        columns = regions.term, regions.edge, regions.parent, weights, regions.box
        lines = []
        for term, edge, parent, weight, box in zip(
            *(c[start : start + _BATCH].tolist() for c in columns), strict=True
        ):
            left, top, right, bottom = map(repr, box)
            polygon = f"[[{left},{top}],[{right},{top}],[{right},{bottom}],[{left},{bottom}]]"
            parents = "" if parent < 0 else f'{{"region": {parent}, {relation(edge)}}}'
            lines.append(
                f'{{{identity(term)}, "weight": {weight}, "polygon": {polygon}, "parents": [{parents}]}}'
            )
        yield ((",\n" if start else "") + ",\n".join(lines)).encode()
    yield b'],\n"links": []}\n'


def _members(members: dict[str, object]) -> str:
    return json.dumps(members)[1:-1]


def _levels(map_: Map) -> int:
    depth = map_.view.depth
    return depth if isinstance(depth, int) else map_.dag.depth + 1


def _region_weights(map_: Map, regions: Regions) -> Floats:
    divisor = map_.weights.divisor
    part = 1 / divisor[regions.term]  # of its term's weight
    part[0] = np.prod(1 / divisor[list(map_.focus.path)])
    starts = np.flatnonzero(np.diff(regions.level)) + 1
    for start, end in zip(starts, [*starts[1:], len(part)], strict=False):
        part[start:end] *= part[regions.parent[start:end]]
    weights = part * map_.weights.of_term[regions.term]
    if not np.isfinite(weights).all():
        raise InputError(f"{map_.hierarchy.source}: the weights are too large to write; use --weight shared")
    return weights
