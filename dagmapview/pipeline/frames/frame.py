"""`Frame`: what a map looks like through one viewport."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dagmapview.analysis.overlays.circuits import Metabolite
from dagmapview.base.arrays import Box
from dagmapview.layout.camera import Camera, Size
from dagmapview.layout.dagmap.routes import route_of, terms_of, way_down
from dagmapview.layout.dagmap.unfolding import Records, follow
from dagmapview.layout.marks import locate
from dagmapview.layout.nesting import Cells, Sight, bars_for, nesting_for
from dagmapview.layout.polygons import cells as polygons
from dagmapview.model.graph.dag import TermPath
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.map.overlay_layer import PaintedOverlay
from dagmapview.render.painting.layer import Layer
from dagmapview.render.text.labels import band_height, letter_width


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
        sight, mosaic = sight_of(self.map, camera or self.camera, self.size), self.map.layout.mosaic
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


def camera_of(map_: Map) -> Camera:
    return Camera(map_.view.place.zoom, map_.view.place.center).confined()


def focus_box(map_: Map, camera: Camera, size: Size) -> Box:
    """Bars are magnified across only."""
    left, top, right, bottom = camera.box(size)
    return (left, 0.0, right, float(size[1])) if map_.view.shows_bars else (left, top, right, bottom)


def sight_of(map_: Map, camera: Camera, size: Size) -> Sight:
    view, dag, band = map_.view, map_.dag, band_height(map_.view.style)
    depth = view.canvas.depth
    if view.shows_bars:
        below = min(dag.height_below(map_.focus.term), depth if isinstance(depth, int) else np.inf)
        bars = below + (map_.focus.term != dag.added_root)
        nesting = bars_for(depth, max(size[1] / max(bars, 1), band), dag.added_root)
    else:
        names = letter_width(view.style), not (map_.data.columns or map_.overlay)
        nesting = nesting_for(
            depth, view.canvas.border, band, view.style.labels != "none", dag.added_root, *names
        )
    viewport = 0.0, 0.0, float(size[0]), float(size[1])
    return Sight(map_.layout.tree, map_.focus.along, focus_box(map_, camera, size), viewport, nesting)
