"""`Picture`: a map with its legend, at the size that its view names, ready to be saved."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from dagmapview.base import VERSION, progress
from dagmapview.base.errors import InputError
from dagmapview.base.files import refuse_to_replace, write_whole
from dagmapview.pipeline.inputs.saved_views import view_json
from dagmapview.pipeline.inputs.sources import input_files
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.outputs.geometry import geometry_json
from dagmapview.pipeline.outputs.kinds import output_kind, parse_scale
from dagmapview.pipeline.outputs.report import report
from dagmapview.pipeline.outputs.term_table import term_table
from dagmapview.pipeline.steps import Steps
from dagmapview.render.startup import start_painting

if TYPE_CHECKING:
    from dagmapview.render.painting.layer import Layer

MAP_PART = 2 / 3  # of the width, with a panel beside it
_MAP_PART_OF_PAPER = 0.5  # where the panel's type may not shrink


class Picture:
    """What `dagmapview.draw` returns. It offers `save`, and shows itself in Jupyter."""

    def __init__(self, map_: Map) -> None:
        self._map = map_

    def __repr__(self) -> str:
        return "<Picture of {}, {}x{}>".format(self._map.hierarchy.title, *self._map.view.canvas.size)

    def save(self, path: str | os.PathLike[str], *, scale: float = 1.0) -> None:
        """Write a file of the kind that its ending names, whole or not at all.

        A picture is .png, .jpg, .tif, .svg, .pdf or .eps; .gif plays the samples; .html is a report,
        .json the geometry, .tsv the table of what is shown, and .dagmap the view.
        `scale` multiplies the pixels of an image.
        """
        kind, scale, map_ = output_kind(path), parse_scale(scale), self._map
        target = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's raises on "~x")
        refuse_to_replace(target, input_files(map_.subject.file, map_.view))
        map_ = (map_.for_numbers() if kind in ("json", "tsv") else map_).finished()
        if map_.view.panels.panel and kind in ("json", "tsv", "gif"):
            raise InputError(f"{target}: --panel gives a picture, so choose .pdf, .svg, .png or .jpg")
        chunks: Iterable[bytes]
        if map_.study and map_.view.shows_findings and kind in ("json", "tsv", "gif", "html"):
            from dagmapview.pipeline.outputs.findings_files import study_file

            chunks = study_file(map_.study, map_.view, kind, scale)
        elif kind == "json":
            size = map_.view.canvas.size
            chunks = geometry_json(replace(map_, view=map_.view.changed(size=getattr(size, "sides", size))))
        elif kind == "tsv":
            chunks = term_table(map_).tsv()
        elif kind == "view":
            chunks = [view_json(map_.subject.file, map_.view, target)]
        else:
            chunks = [encode_picture(map_, kind, scale)]
        write_whole(target, chunks)

    def _repr_png_(self) -> bytes:
        return encode_picture(self._map, "png", 1.0)


def encode_picture(map_: Map, kind: str, scale: float) -> bytes:
    start_painting()  # Qt is imported only from here on: geometry and `info` work without it
    from dagmapview.pipeline.frames.film import film_of
    from dagmapview.render.formats import encode, encode_film

    canvas = map_.view.canvas
    scale *= canvas.image_scale
    if kind == "gif":
        return encode_film(film_of(replace(map_, view=map_.view.in_pixels())), canvas.size, scale)
    progress.report("Drawing the picture")
    title = map_.hierarchy.credit or map_.hierarchy.title
    if kind != "html":
        return encode(picture_layers(map_), canvas.size, kind, scale, canvas.title or title)
    from dagmapview.render.svg import svg_of

    svg, source = (
        svg_of(picture_layers(replace(map_, view=map_.view.changed(title=""))), canvas.size, ""),
        map_.data.table.table.source if map_.data.table else ".",
    )
    methods = map_.study.methods if map_.study else f"{title}. Drawn with DAGmap View {VERSION}."
    return report(
        svg, canvas.title or map_.hierarchy.title, term_table(map_), "Terms", methods, map_.notices, source
    )


def picture_layers(map_: Map) -> "list[Layer]":
    from dagmapview.pipeline.frames.titles import titled

    view = map_.view.in_pixels()
    is_paper = map_.view.canvas.is_paper
    if map_.study and view.shows_only_findings:
        return _layers(replace(map_, view=view), is_paper)  # findings set their own title
    return titled(
        view.canvas, view.style, lambda size: _layers(replace(map_, view=view.changed(size=size)), is_paper)
    )


def _layers(map_: Map, is_paper: bool) -> "list[Layer]":
    from dagmapview.pipeline.frames.building import build_frame
    from dagmapview.pipeline.frames.frame import camera_of
    from dagmapview.pipeline.frames.map_key import key_strip
    from dagmapview.pipeline.frames.multiples import multiples_layers
    from dagmapview.pipeline.frames.panel_pictures import panel_layers
    from dagmapview.render.diagrams.page import Page

    view = map_.view
    page = Page(view.canvas.size, view.style, is_paper)
    if view.panels.panel == "network":
        from dagmapview.pipeline.network.analysis import analysis_of
        from dagmapview.pipeline.network.drawing import exported

        analysis = analysis_of(view.network, view.arrangement.seed, map_, Steps())
        return exported(analysis, page, map_)
    if view.panels.panel:
        return panel_layers(map_, view.panels.panel, page)
    if view.panels.beside != "none":
        (whole, height), part = page.size, _MAP_PART_OF_PAPER if is_paper else MAP_PART
        width = round(whole * part)
        narrow = map_.with_view(view.changed(size=(width, height), beside="none"))
        beside = page._replace(size=(whole - width, height), start=width)
        return [*_layers(narrow, is_paper), *panel_layers(map_, view.panels.beside, beside)]
    if map_.study and view.shows_findings:
        from dagmapview.pipeline.figures.building import study_layers  # a plain map need not wait for it

        return study_layers(map_.study, view)
    size, key = key_strip(map_)
    if map_.view.data.multiples:
        return [*multiples_layers(map_, size), *key]
    frame = build_frame(map_, camera_of(map_), size)
    return [frame.base, *frame.highlights, *key]
