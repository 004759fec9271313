"""`Picture`: a map with its legend, at the size that its view names, ready to be saved."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from dagmapview.model import progress
from dagmapview.model.outputs import output_kind, parse_scale
from dagmapview.pipeline.files import write_whole
from dagmapview.pipeline.geometry import geometry_json
from dagmapview.pipeline.maps import Map
from dagmapview.render.startup import start_painting

if TYPE_CHECKING:
    from dagmapview.render.layer import Layer


class Picture:
    """What `dagmapview.draw` returns. It offers `save`, and shows itself in Jupyter."""

    def __init__(self, map_: Map) -> None:
        self._map = map_

    def __repr__(self) -> str:
        return "<Picture of {}, {}x{}>".format(self._map.hierarchy.title, *self._map.view.size)

    def save(self, path: str | os.PathLike[str], *, scale: float = 1.0) -> None:
        """Write a .png, .jpg, .svg, .pdf or .json file, whole or not at all.

        `scale` multiplies the pixels of a PNG or JPEG image, and leaves the picture the same.
        """
        kind, scale = output_kind(path), parse_scale(scale)
        chunks = geometry_json(self._map) if kind == "json" else [encode_picture(self._map, kind, scale)]
        write_whole(Path(os.path.expanduser(path)), chunks)  # noqa: PTH111 (Path's raises on "~x")

    def _repr_png_(self) -> bytes:
        return encode_picture(self._map, "png", 1.0)


def encode_picture(map_: Map, kind: str, scale: float) -> bytes:
    start_painting()  # Qt is imported only from here on: geometry and `info` work without it
    from dagmapview.render.formats import encode

    progress.report("Drawing the picture")
    title = map_.hierarchy.credit or map_.hierarchy.title
    return encode(picture_layers(map_), map_.view.size, kind, scale, title)


def picture_layers(map_: Map) -> "list[Layer]":
    from dagmapview.pipeline.frames import build_frame, camera_of, legend_of
    from dagmapview.render.legend import legend_layer, legend_rows_for

    (width, height), style, legend = map_.view.size, map_.view.style, legend_of(map_)
    rows, strip = legend_rows_for(legend, (width, height), style)
    frame = build_frame(map_, camera_of(map_), (width, height - strip))
    return [frame.base, *frame.overlays, legend_layer(legend, height - strip, width, rows, style)]
