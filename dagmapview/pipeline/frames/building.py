"""Builds a `Frame`, taking from the one before whatever has not changed."""

import time
from dataclasses import replace

import numpy as np

from dagmapview.layout.camera import Camera, Size
from dagmapview.layout.nesting import Cells, Sight
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.pipeline.frames.frame import Frame, sight_of
from dagmapview.pipeline.frames.highlighting import highlights_of
from dagmapview.pipeline.frames.overlay_frames import overlay_in
from dagmapview.pipeline.frames.strongest import with_strongest_named
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.maps.term_numbers import numbers_of
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import color_cells
from dagmapview.render.color.value_colors import shade_cells
from dagmapview.render.map.map_layer import map_layer
from dagmapview.render.map.overlay_layer import PaintedOverlay
from dagmapview.render.map.polygon_layers import polygon_layer
from dagmapview.render.painting.layer import Layer, Region


def build_frame(
    map_: Map, camera: Camera, size: Size, previous: Frame | None = None, patience: float = np.inf
) -> Frame:
    """If only the selection or the search has changed, the frame shares the base of `previous`.

    If only the colours have, it shares its cells. Polygons that take longer than `patience` seconds
    are left to a later frame; with -inf, no more are made.
    """
    sight, deadline = sight_of(map_, camera, size), time.monotonic() + patience
    if previous and not (_same_cells(previous, map_, sight) and previous.camera == camera):
        previous = None
    if previous and _colors_of(previous.map) == _colors_of(map_):
        frame = replace(previous, map=map_)
    else:
        mosaic = map_.layout.mosaic
        cells = (
            previous.cells if previous else PolygonCells(sight, mosaic, deadline) if mosaic else Cells(sight)
        )
        overlay = overlay_in(map_, cells)
        frame = Frame(map_, camera, size, cells, base_layer(map_, cells, camera, overlay), overlay)
        frame = replace(frame, base=with_strongest_named(frame))
    highlights, are_complete = highlights_of(frame, deadline)
    return replace(frame, highlights=highlights, is_complete=frame.cells.is_complete and are_complete)


def base_layer(map_: Map, cells: Cells, camera: Camera, overlay: PaintedOverlay | None = None) -> Layer:
    dag, style = map_.dag, map_.view.style
    if map_.shading:
        coloring = shade_cells(
            cells, dag, map_.layout.weights.share, map_.shading, map_.view.coloring.palette
        )
    else:
        coloring = color_cells(cells, dag, map_.layout.ranks, style, camera.zoom)
        if overlay:
            is_below = np.isin(cells.column("parent"), cells.row[overlay.strands.category])
            coloring = coloring.paled(is_below, colors.parse(style.background))
    clearance = overlay.clearance if overlay else None

    def describe(cell: int) -> Region | None:
        if (term := int(dag.stands_for[cells.term[cell]])) == dag.term_stop:
            return None
        identifier, name = dag.hierarchy.ids[term], dag.name(term)
        numbers = (f"{caption}: {value}" for caption, value in numbers_of(map_, term))
        return Region(identifier, name, [*dict.fromkeys((name, identifier)), *numbers])

    if isinstance(cells, PolygonCells):
        has_title = bool(map_.view.canvas.title) and not map_.view.data.multiples
        layer = polygon_layer(cells, coloring, dag, style, clearance, describe, has_title)
    else:
        layer = map_layer(cells, coloring, dag, style, clearance, describe)
    return overlay.over(layer) if overlay else layer


def _same_cells(frame: Frame, map_: Map, sight: Sight) -> bool:
    old = frame.map
    return (
        frame.cells.is_complete
        and old.layout is map_.layout
        and old.focus.route == map_.focus.route
        and frame.cells.sight[2:] == sight[2:]
    )


def _colors_of(map_: Map) -> tuple[object, ...]:
    view, tint = map_.view, map_.overlay and map_.overlay.tint
    names = map_.overlay and map_.overlay.names
    return (
        view.style,
        view.canvas.title,
        view.coloring.palette,
        map_.shading,
        tint,
        view.overlay.palette,
        names,
    )
