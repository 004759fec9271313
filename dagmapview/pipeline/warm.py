"""Compiles every kernel, by drawing tiny maps that need them all: python -m dagmapview.pipeline.warm

numba compiles one thing at a time, so the work is dealt out to processes. What users need first comes first.
"""

import gc
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from dagmapview.base import kernel_store
from dagmapview.layout.links.sight import of_boxes
from dagmapview.layout.links.tree import crossing_free_tree
from dagmapview.model.view import View
from dagmapview.model.view.choices import POLYGONS
from dagmapview.pipeline.maps.map import Map, build_map
from dagmapview.pipeline.outputs.geometry import geometry_json, unfold_map
from dagmapview.pipeline.outputs.picture import picture_layers
from dagmapview.pipeline.outputs.quality import quality_of
from dagmapview.readers.hierarchies.sif import read_sif
from dagmapview.render.startup import QtUnavailable, start_painting

_PATHWAY = """<pathway title="warm">
<entry id="1" name="ac" type="gene" reaction="r"/><entry id="2" name="ad" type="gene" reaction="s"/>
<reaction id="1" name="r"><substrate name="x"/><product name="y"/></reaction>
<reaction id="2" name="s"><substrate name="y"/><product name="z"/></reaction>
</pathway>"""


def warm_kernels() -> int:
    """With plain processes, since multiprocessing needs shared memory, which some containers lack."""

    def start(part: Callable[[], None]) -> int:
        return subprocess.call([sys.executable, "-m", kernel_store.COMPILER, part.__name__])

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        statuses = [status for stage in _STAGES for status in pool.map(start, stage)]
    kernel_store.finish()
    return int(any(statuses))


def _tangle(**settings: Any) -> Map:
    """It has a cycle, and more shared children than can be drawn without copies."""
    pairs = "".join(f"{a} has {a}{b}\n{b} has {a}{b}\n" for a, b in combinations("abcd", 2))
    view = View().changed(size=(900, 600), select="cd", link_copies=True).changed(**settings)
    return build_map(read_sif(pairs + "ab has a", Path("warm.sif")), view)


def _paint(map_: Map) -> None:
    start_painting()
    from dagmapview.render.painting.painter import render_image

    render_image(picture_layers(map_), map_.view.canvas.size, 1.0, for_screen=True)


def _walk() -> None:
    unfold_map(_tangle(duplication="tree"))


def _plan_and_paint() -> None:
    map_ = _tangle(duplication="merge")
    map_.subject.membership.count(map_.dag.order[-1:])
    start_painting()
    from dagmapview.render.painting.layer import Dots, Layer, plain_rectangles
    from dagmapview.render.painting.painter import render_image
    from dagmapview.render.text.labels import faces_of, set_labels

    box, ink = np.array([[0, 0, 50, 20.0]]), np.ones(1, np.uint32)
    texts = set_labels(["name"], box, ink, faces_of(map_.view.style))
    render_image(
        [Layer(0, [plain_rectangles(box, 1)], texts, [Dots(box[:, :2].copy(), 3.0, 1, 1)])],
        (50, 20),
        1.0,
        True,
    )


def _divide_polygons() -> None:
    for layout, sides in (*((layout, "straight") for layout in POLYGONS), ("voronoi", "curved")):
        unfold_map(_tangle(layout=layout, sides=sides))


def _test_and_link() -> None:
    from dagmapview.analysis.statistics.gsea import gsea

    gsea(np.arange(9.0)[::-1].copy(), np.array([0, 2]), np.array([0, 3]), 0)
    # Only the diagonals of a square and one side are free, so the search has to branch, and then to bend.
    corners, walls = (
        np.array([(1, 1), (9, 1), (9, 9), (1, 9.0)]),
        [(4, 0.5, 6, 2), (0.5, 4, 2, 6), (8, 4, 9.5, 6)],
    )
    crossing_free_tree(corners, of_boxes(np.array(walls, float)), (0, 0, 10, 10))


def _draw_maps() -> None:
    _paint(map_ := _tangle(duplication="merge"))
    list(geometry_json(map_))
    quality_of(map_)
    for layout in POLYGONS:
        _paint(_tangle(layout=layout))
    for panel in ("ancestors", "branches", "neighbourhood"):
        _paint(_tangle(panel=panel, select="a", also_select=("b", "c"), order="name"))


def _draw_overlays() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (network := Path(folder, "network.sif")).write_text("ac pp ad")
        (pathway := Path(folder, "pathway.xml")).write_text(_PATHWAY)
        for layout, file in (("squarified", network), ("voronoi", pathway)):
            _paint(_tangle(overlay=(str(file),), depth="all", layout=layout))


_STAGES = (
    (_walk, _plan_and_paint, _test_and_link, _divide_polygons),
    (_draw_maps, _draw_overlays),  # these also need all of the above
)


def main() -> None:
    os.environ[kernel_store.POLICY] = "now"
    gc.set_threshold(400_000)  # the compiler makes millions of objects
    if "--background" in sys.argv and hasattr(os, "nice"):
        os.nice(19)
    if "--hurry" in sys.argv:
        kernel_store.compile_hurried(sys.argv[-1])
    elif parts := [part for stage in _STAGES for part in stage if part.__name__ in sys.argv]:
        try:
            parts[0]()
        except QtUnavailable as error:
            sys.exit(f"dagmapview: error: {error}")
    else:
        sys.exit(warm_kernels())


if __name__ == "__main__":
    main()
