"""The figures of the Quality panel and of `info --quality`."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from dagmapview.analysis.overlays.wiring import Wiring
from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Floats
from dagmapview.layout.embedding.embedder import MOST_CELLS
from dagmapview.layout.embedding.problem import problem_for
from dagmapview.layout.embedding.scoring import penalty_of
from dagmapview.layout.polygons.shapes import Shapes, measure
from dagmapview.layout.quality import area_errors, aspect_ratios, displacement
from dagmapview.layout.templates import Spot, Template
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.penalties import Penalty
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.maps.unfolded import Regions, upper_regions

MOST_MEASURED = 100_000  # regions
_LEAST_SHARE = 1e-18  # of the canvas; coordinates cannot hold the shape of a smaller region


def quality_of(map_: Map) -> dict[str, Any]:
    """Of the whole map before nesting, whatever the focus; of a very large one, of its upper levels."""
    canvas, dag = (0.0, 0.0, map_.view.canvas.layout_aspect, 1.0), map_.dag
    regions = upper_regions(map_.layout, canvas, MOST_MEASURED)
    progress.report("Measuring the map")
    with np.errstate(all="ignore"):
        is_measured = (regions.weight / regions.weight[0] > _LEAST_SHARE) & (measure(*regions.shapes)[1] > 0)
        errors, ratios = area_errors(regions.shapes, regions.weight), aspect_ratios(regions.shapes)
    is_measured[0] = len(is_measured) == 1
    facts: dict[str, Any] = {
        "regions": int(is_measured.sum()),
        "is_whole": regions.is_complete,
        "area_error": _spread(errors[is_measured]),
        "aspect_ratio": {
            kind: {name: _spread(values[rows & is_measured]) for name, values in ratios.items()}
            for kind, rows in _kinds(dag, regions).items()
            if (rows & is_measured).any()
        },
    }
    if map_.overlay:
        facts["networks"] = _tangles(dag, map_.overlay.wiring, regions)
    if template := map_.template or map_.layout.template:
        free = map_.with_view(map_.view.changed(template=None, samples=(), multiples=False))
        facts["compared_with"] = map_.view.arrangement.template or "the mean of the samples"
        facts["displacement"] = _displacements(dag, regions, template, canvas[2:])
        facts["displacement_if_free"] = _displacements(
            free.dag, upper_regions(free.layout, canvas, MOST_MEASURED), template, canvas[2:]
        )
    return facts


def _tangles(dag: Dag, wiring: Wiring, regions: Regions) -> dict[str, int]:
    """Over all copies of the categories. A cell is passed if a link touches it without ending there."""
    counts = dict.fromkeys(("links", "crossings", "cells_passed"), 0)
    for region in np.flatnonzero(np.isin(regions.term, list(wiring.circuits))).tolist():
        progress.checkpoint()
        inside = regions.child[slice(*np.searchsorted(regions.parent, (region, region + 1)))]
        if 0 < len(inside) <= MOST_CELLS:
            circuit = wiring.circuits[int(regions.term[region])]
            inside = inside[np.argsort(regions.term[inside])]
            genes = np.searchsorted(regions.term[inside], circuit.genes)
            ends = np.searchsorted(circuit.genes, circuit.links)
            counts["links"] += len(ends)
            for name, penalty in (
                ("crossings", Penalty(crossings=1)),
                ("cells_passed", Penalty(total_cost=1)),
            ):
                problem = problem_for(regions.shapes.take(inside), 0 * inside, 0 * genes, ends, penalty)
                counts[name] += round(penalty_of(problem, genes))
    return counts


def _kinds(dag: Dag, regions: Regions) -> dict[str, Flags]:
    is_leaf = dag.is_leaf[regions.term]
    return {"categories": ~is_leaf, "leaves": is_leaf}


def _spread(values: Floats) -> dict[str, float] | None:
    if not len(values):
        return None
    return {"mean": float(values.mean()), "median": float(np.median(values)), "worst": float(values.max())}


def _displacements(dag: Dag, regions: Regions, template: Template, size: tuple[float, ...]) -> dict[str, Any]:
    """Of the regions that the template has too, by kind."""
    terms, ids = regions.term.tolist(), dag.hierarchy.ids
    spots: dict[int, Spot] = {}
    families = defaultdict(list)
    holders: dict[int, Spot | None] = {0: template.spot_of(dag, dag.top)}
    for parent, child in zip(regions.parent.tolist(), regions.child.tolist(), strict=True):
        above = holders.get(parent)
        if above and (spot := above.children.get(ids[terms[child]])):
            holders[child] = spots.setdefault(child, spot)
            families[parent].append(child)
        elif child not in holders and dag.child_count(terms[child]):
            holders[child] = template.find(ids[terms[child]])
    results = {}
    for kind, is_of_kind in _kinds(dag, regions).items():
        if rows := [row for row in sorted(spots) if is_of_kind[row]]:
            progress.report("Comparing with the template")
            here = measure(*regions.shapes)[2][rows]
            there = measure(*Shapes.of([spots[row].polygon for row in rows]))[2] * size
            siblings = [
                np.searchsorted(rows, [c for c in each if is_of_kind[c]]) for each in families.values()
            ]
            found = displacement(here, there, siblings, math.hypot(*size))
            results[kind] = {"regions": len(rows), **found._asdict()}
    return results
