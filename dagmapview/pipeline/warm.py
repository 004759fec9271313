"""Compiles every kernel, by drawing a tiny map that needs them all: python -m dagmapview.pipeline.warm"""

import multiprocessing
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.view import POLYGONS, View
from dagmapview.pipeline.geometry import geometry_json, unfold_map
from dagmapview.pipeline.maps import build_map
from dagmapview.pipeline.picture import picture_layers
from dagmapview.pipeline.quality import quality_of
from dagmapview.readers.sif import read_sif
from dagmapview.render.startup import QtUnavailable, start_painting


def warm_kernels() -> None:
    # A cycle, and more shared children than can be drawn without copies.
    pairs = "".join(f"{a} has {a}{b}\n{b} has {a}{b}\n" for a, b in combinations("abcd", 2))
    tangle = read_sif(pairs + "ab has a", Path("warm.sif"))
    view = View(duplication="merge", size=(900, 600), select="cd")
    # The planner and the walk take longest, and numba compiles one thing at a time, so use two processes.
    tree = build_map(tangle, replace(view, duplication="tree"))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        planned = pool.submit(_plan, tangle)
        unfold_map(tree)
        planned.result()
    map_ = build_map(tangle, view)
    map_.membership.count(map_.dag.order[-1:])
    for _ in geometry_json(map_):
        pass
    start_painting()
    from dagmapview.render.painter import render_image

    render_image(picture_layers(map_), map_.view.size, 1.0, for_screen=True)
    for layout in POLYGONS:
        shaped = map_.with_view(replace(view, duplication="auto", layout=layout))
        render_image(picture_layers(shaped), shaped.view.size, 1.0, for_screen=True)
    quality_of(map_)
    for panel in ("ancestors", "branches"):
        picture_layers(map_.with_view(replace(view, panel=panel, select="a", also_select=("b", "c"))))
    with tempfile.TemporaryDirectory() as folder:
        (network := Path(folder, "network.sif")).write_text("ac pp ad")
        wired = map_.with_view(replace(view, duplication="auto", overlay=(str(network),), depth="all"))
    render_image(picture_layers(wired), wired.view.size, 1.0, for_screen=True)


def _plan(tangle: Hierarchy) -> None:
    build_map(tangle, View(duplication="merge"))


if __name__ == "__main__":
    try:
        warm_kernels()
    except QtUnavailable as error:
        sys.exit(f"dagmapview: error: {error}")
