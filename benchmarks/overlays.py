"""Crossings of embedded networks against genes that are dealt out at random, and the time that it takes."""

import json
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
from measure import Result, data_file, median_seconds

from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.camera import Camera
from dagmapview.layout.embedding.curves import points_along
from dagmapview.layout.embedding.skeleton import BEND, BOND, TAPER
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view import View
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.maps.map import build_map
from dagmapview.pipeline.outputs.geometry import geometry_json, unfold_map
from dagmapview.readers import read_hierarchy
from dagmapview.render.startup import start_painting

_DEALS, _SEEDS = 100, 4
_AT_NODE = 12  # pixels, within which lines meet rather than cross


def run(obo: Path, scratch: Path) -> Iterator[Result]:
    for count in (20, 100):
        (scratch / "cells.sif").write_text("".join(f"top has c{i}\n" for i in range(count)))
        steps = pairwise(np.random.default_rng(0).permutation(count))
        (path := scratch / "path.sif").write_text("".join(f"c{a} next c{b}\n" for a, b in steps))
        cells, view = (
            read_hierarchy(scratch / "cells.sif"),
            View().changed(layout="voronoi", overlay=(str(path),)),
        )
        time, (crossings, _, neighbours) = _seconds(cells, view), _measured(cells, view)
        figure = f"{time:.2f} s, {crossings} crossings, {neighbours:.0%} of links between neighbours"
        yield Result(f"A path through {count} Voronoi cells", figure)

    eco = read_hierarchy(data_file("kegg_brite/eco00001.keg"))
    pathways = View().changed(
        weight="copies",  # as in a geometry file, whose links are measured
        overlay=tuple(str(data_file(f"kgml/eco000{number}.xml")) for number in (10, 20, 30)),
    )
    abundance = pathways.changed(
        weight="shared", data=str(data_file("expression/eco_abundance.tsv")), area="glucose"
    )
    operons = View().changed(overlay=(str(data_file("operons/biocyc_operon_annotations.txt")),))
    for name, base in (
        ("Three pathways", pathways),
        ("The same with abundances", abundance),
        ("Operons", operons),
    ):
        for layout in ("voronoi", "squarified"):
            view = base.changed(layout=layout)
            time, (crossings, by_chance, _) = _seconds(eco, view), _measured(eco, view)
            saved = 1 - crossings / by_chance
            figure = f"crossings {crossings} for {by_chance:,.0f}, {saved:.1%} fewer, in {time:.1f} s"
            yield Result(f"{name}, `{layout}`", figure)
    for number in ("00010", "00020", "00030"):
        view = View().changed(
            overlay=(str(data_file(f"kgml/eco{number}.xml")),), root=number, layout="voronoi"
        )
        (reactions, bonds), (plain_reactions, plain_bonds) = (
            np.sum(
                [_drawn_crossings(eco, view.changed(penalty=penalty, seed=seed)) for seed in range(_SEEDS)],
                axis=0,
            )
            for penalty in ("auto", "metro-map")
        )
        figure = (
            f"{reactions} between reactions for {plain_reactions}; {bonds} of thin lines for {plain_bonds}"
        )
        yield Result(f"Crossings in {_SEEDS} pictures of eco{number}, against none untangled", figure)


def _drawn_crossings(hierarchy: Hierarchy, view: View) -> tuple[int, int]:
    """Of reactions with each other, and with the lines between isoenzymes."""
    start_painting()
    overlay = build_frame(build_map(hierarchy, view), Camera(), view.canvas.size).overlay
    assert overlay
    kinds, curves = overlay.strands.pieces["kind"], overlay.strands.pieces["curve"]
    lines = shapely.linestrings(points_along(curves, 17).swapaxes(0, 1))
    reactions, nodes = lines[np.isin(kinds, (BEND, TAPER))], shapely.multipoints(curves[kinds != BOND, 0])

    def count(others: np.ndarray) -> int:
        meetings = shapely.difference(
            shapely.intersection(reactions[:, None], others), nodes.buffer(_AT_NODE)
        )
        return int((~shapely.is_empty(meetings) & (reactions[:, None] != others)).sum())

    return count(reactions) // 2, count(lines[kinds == BOND])


def _seconds(hierarchy: Hierarchy, view: View) -> float:
    return median_seconds(lambda: unfold_map(build_map(hierarchy, view)), 3)


def _measured(hierarchy: Hierarchy, view: View) -> tuple[int, float, float]:
    """The crossings, their mean by chance, and the part of the links whose cells touch."""
    geometry = json.loads(b"".join(geometry_json(build_map(hierarchy, view))))
    polygons = np.array([shapely.Polygon(region["polygon"]) for region in geometry["regions"]])
    points = shapely.get_coordinates(shapely.centroid(polygons))
    links = np.array([(link["from"], link["to"]) for link in geometry["links"]])
    families = defaultdict(list)
    for index, region in enumerate(geometry["regions"][1:], 1):
        families[region["parents"][0]["region"]].append(index)
    chance, crossings, by_chance = np.random.default_rng(0), 0, 0.0
    for family in families.values():
        if len(own := np.searchsorted(family, links[np.isin(links[:, 0], family)])):
            crossings += _crossings(points[family], own)
            by_chance += (
                sum(_crossings(chance.permutation(points[family]), own) for _ in range(_DEALS)) / _DEALS
            )
    return crossings, by_chance, float((shapely.distance(*polygons[links.T]) < 1e-6).mean())


def _crossings(points: Floats, links: Ints) -> int:
    lines = shapely.linestrings(points[links])
    return int(shapely.STRtree(lines).query(lines, "crosses").shape[1] // 2)
