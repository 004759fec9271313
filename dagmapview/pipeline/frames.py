"""`Frame`: what a map looks like through one viewport."""

import time
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from dagmapview.analysis.circuits import Metabolite
from dagmapview.layout.camera import Camera, Size
from dagmapview.layout.dagmap.routes import route_of, terms_of, way_down
from dagmapview.layout.dagmap.unfolding import Records, follow
from dagmapview.layout.marks import locate
from dagmapview.layout.nesting import Cells, Sight, bars_for, nesting_for
from dagmapview.layout.polygons import cells as polygons
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.model.arrays import Box
from dagmapview.model.dag import TermPath
from dagmapview.pipeline.highlighting import highlights_of
from dagmapview.pipeline.maps import Map
from dagmapview.pipeline.overlay_frames import overlay_in
from dagmapview.render.clearance import Clearance
from dagmapview.render.coloring import color_cells
from dagmapview.render.labels import band_height
from dagmapview.render.layer import Layer
from dagmapview.render.map_layer import map_layer
from dagmapview.render.overlay_layer import PaintedOverlay
from dagmapview.render.polygon_layers import polygon_layer
from dagmapview.render.value_colors import shade_cells


@dataclass(frozen=True, eq=False)
class Frame:
    map: Map
    camera: Camera
    size: Size
    cells: Cells
    base: Layer
    overlay: PaintedOverlay | None = None  # it is part of the base
    highlights: tuple[Layer, ...] = ()
    is_complete: bool = True  # or else more polygons, or better places for marks, are to come

    def path_to(self, cell: int, x: float = np.nan, y: float = np.nan) -> TermPath:
        """Of several paths to a cell, that through the parents at a point."""
        plan = self.map.layout.plan
        ends = pairwise(self.cells.nodes_down_to(cell, x, y))
        return self.map.focus.path + terms_of(plan, [node for step in ends for node in way_down(plan, *step)])

    def parents_of(self, cell: int) -> list[int]:
        """The terms that a cell lies across."""
        parts = self.cells.parts
        return list(dict.fromkeys(self.cells.row_terms[parts.row[parts.cell == cell]].tolist()))

    def copies_along(self, path: TermPath) -> Records:
        return follow(self.map.layout.tree, route_of(self.map.layout.plan, path))

    def box_of(self, along: Records, camera: Camera | None = None) -> Box | None:
        """Where a copy inside the focus lies, drawn or not; or would lie for another camera."""
        sight, mosaic = _sight(self.map, camera or self.camera, self.size), self.map.layout.mosaic
        box = polygons.locate(mosaic, sight, along) if mosaic else locate(sight, along)
        if box and self.cells.as_bars:
            return *box[:3], min(box[3], box[1] + self.cells.sight.nesting.band)
        return box

    def metabolite_at(self, x: float, y: float) -> Metabolite | None:
        if (
            not (self.overlay and self.map.overlay)
            or (at := self.overlay.strands.metabolite_at(x, y)) is None
        ):
            return None
        return self.overlay.strands.metabolite(at, self.cells, self.map.overlay.wiring)

    def selection_box(self) -> Box | None:
        return self.box_of(place.along) if (place := self.map.selection) else None

    def selected_cell(self) -> int | None:
        if self.map.selection is None:
            return None
        found = np.flatnonzero(self.cells.column("key") == self.map.selection.key)
        return int(found[0]) if len(found) else None

    def neighbour_of_selection(self, dx: int, dy: int) -> int | None:
        """The cell to select next in a direction; the first, if the selection is not among the cells."""
        cell = self.selected_cell()
        return self.cells.beside(cell, dx, dy) if cell else min(1, len(self.cells) - 1)


def build_frame(
    map_: Map, camera: Camera, size: Size, previous: Frame | None = None, patience: float = np.inf
) -> Frame:
    """If only the selection or the search has changed, the frame shares the base of `previous`.

    If only the colours have, it shares its cells. Polygons that take longer than `patience` seconds
    are left to a later frame; with -inf, no more are made.
    """
    sight, deadline = _sight(map_, camera, size), time.monotonic() + patience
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
    highlights, are_complete = highlights_of(frame, deadline)
    return replace(frame, highlights=highlights, is_complete=frame.cells.is_complete and are_complete)


def base_layer(map_: Map, cells: Cells, camera: Camera, overlay: PaintedOverlay | None = None) -> Layer:
    dag, style = map_.dag, map_.view.style
    if map_.shading:
        coloring = shade_cells(cells, dag, map_.shading, map_.view.palette)
    else:
        coloring = color_cells(cells, dag, map_.layout.ranks, style, camera.zoom)
    clearance = Clearance(cells, overlay.strands) if overlay and style.labels != "none" else None
    if isinstance(cells, PolygonCells):
        layer = polygon_layer(cells, coloring, dag, style, clearance)
    else:
        layer = map_layer(cells, coloring, dag, style, clearance)
    return replace(layer, polygons=[*layer.polygons, *overlay.figures()]) if overlay else layer


def camera_of(map_: Map) -> Camera:
    return Camera(map_.view.zoom, map_.view.center).confined()


def focus_box(map_: Map, camera: Camera, size: Size) -> Box:
    """Bars are magnified across only."""
    left, top, right, bottom = camera.box(size)
    return (left, 0.0, right, float(size[1])) if map_.view.shows_bars else (left, top, right, bottom)


def _sight(map_: Map, camera: Camera, size: Size) -> Sight:
    view, dag, band = map_.view, map_.dag, band_height(map_.view.style)
    if view.shows_bars:
        below = min(dag.height_below(map_.focus.term), view.depth if isinstance(view.depth, int) else np.inf)
        bars = below + (map_.focus.term != dag.added_root)
        nesting = bars_for(view.depth, max(size[1] / max(bars, 1), band), dag.added_root)
    else:
        nesting = nesting_for(view.depth, view.border, band, view.style.labels != "none", dag.added_root)
    viewport = 0.0, 0.0, float(size[0]), float(size[1])
    return Sight(map_.layout.tree, map_.focus.along, focus_box(map_, camera, size), viewport, nesting)


def _same_cells(frame: Frame, map_: Map, sight: Sight) -> bool:
    old = frame.map
    return (
        frame.cells.is_complete
        and old.layout is map_.layout
        and old.focus.route == map_.focus.route
        and frame.cells.sight[2:] == sight[2:]
    )


def _colors_of(map_: Map) -> tuple[object, ...]:
    view = map_.view
    return view.style, view.palette, map_.shading, map_.overlay and map_.overlay.tint, view.overlay_palette
