"""Compiles every kernel, by drawing a tiny map that needs them all: python -m dagmapview.pipeline.warm"""

import sys
from pathlib import Path

from dagmapview.model.view import View
from dagmapview.pipeline.geometry import unfold_map
from dagmapview.pipeline.maps import build_map
from dagmapview.pipeline.picture import picture_layers
from dagmapview.readers.sif import read_sif
from dagmapview.render.startup import QtUnavailable, start_painting


def warm_kernels() -> None:
    cyclic = read_sif("a has b c\nb has d\nc has d\nd has b\n", Path("warm.sif"))
    map_ = build_map(cyclic, View(size=(200, 200), select="d", depth=1))
    unfold_map(map_)
    start_painting()
    from dagmapview.render.painter import render_image

    render_image(picture_layers(map_), map_.view.size, 1.0, for_screen=True)


if __name__ == "__main__":
    try:
        warm_kernels()
    except QtUnavailable as error:
        sys.exit(f"dagmapview: error: {error}")
