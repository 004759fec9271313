"""`Frame`: what a map looks like through one viewport."""

from dataclasses import dataclass, replace

import numpy as np

from dagmapview.layout.camera import Camera, Size
from dagmapview.layout.dagmap.unfolding import follow
from dagmapview.layout.marks import hidden_copies
from dagmapview.layout.nesting import Cells, Nesting, locate, nest, nesting_for
from dagmapview.model.arrays import Box
from dagmapview.model.dag import TermPath
from dagmapview.pipeline.maps import Map
from dagmapview.render import highlights
from dagmapview.render.coloring import Legend, color_cells, legend_for
from dagmapview.render.labels import band_height
from dagmapview.render.layer import Layer
from dagmapview.render.map_layer import map_layer


@dataclass(frozen=True, eq=False)
class Frame:
    map: Map
    camera: Camera
    size: Size
    cells: Cells
    base: Layer
    overlays: tuple[Layer, ...] = ()

    def path_to(self, cell: int) -> TermPath:
        return self.map.focus.path + self.cells.terms_down_to(cell)

    def box_of(self, path: TermPath, camera: Camera | None = None) -> Box:
        """Where a copy inside the focus lies, drawn or not; or would lie for another camera."""
        start = len(self.map.focus.path) - 1
        steps = follow(self.map.tree, path)[1][start:]
        box = (camera or self.camera).box(self.size)
        return locate(np.array(path[start:], np.int64), steps, box, self.cells.nesting)

    def selection_box(self) -> Box | None:
        """Where the selected copy lies, if that is inside the focus."""
        place = self.map.selection
        return self.box_of(place.path) if place and self.map.focus.contains(place.path) else None

    def selected_cell(self) -> int | None:
        place, focus = self.map.selection, self.map.focus
        return (
            self.cells.find(place.path[len(focus.path) :]) if place and focus.contains(place.path) else None
        )

    def neighbour_of_selection(self, dx: int, dy: int) -> int | None:
        """The cell to select next in a direction; the first, if the selection is not among the cells."""
        cell = self.selected_cell()
        return self.cells.beside(cell, dx, dy) if cell else min(1, len(self.cells) - 1)


def build_frame(map_: Map, camera: Camera, size: Size, previous: Frame | None = None) -> Frame:
    """If only the selection or the search has changed, the frame shares the base of `previous`."""
    if previous and _same_base(previous, map_, camera, size):
        frame = replace(previous, map=map_)
    else:
        style = map_.view.style
        viewport = 0.0, 0.0, float(size[0]), float(size[1])
        cells = nest(map_.tree, map_.focus.copy, camera.box(size), viewport, _nesting(map_))
        coloring = color_cells(cells, map_.dag, map_.weights, style, camera.zoom)
        frame = Frame(map_, camera, size, cells, map_layer(cells, coloring, map_.dag, style))
    overlays = _search_layer(frame), _selection_layer(frame)
    return replace(frame, overlays=tuple(layer for layer in overlays if layer))


def camera_of(map_: Map) -> Camera:
    return Camera(map_.view.zoom, map_.view.center).confined()


def legend_of(map_: Map) -> Legend:
    style = map_.view.style
    return legend_for(map_.dag, map_.weights, map_.focus.term, style) if style.legend else ()


def _nesting(map_: Map) -> Nesting:
    view = map_.view
    has_labels = view.style.labels != "none"
    return nesting_for(view.depth, view.border, band_height(view.style), has_labels, map_.dag.added_root)


def _same_base(frame: Frame, map_: Map, camera: Camera, size: Size) -> bool:
    old = frame.map
    return (
        old.tree is map_.tree
        and (old.focus.path, old.view.style) == (map_.focus.path, map_.view.style)
        and (frame.camera, frame.size, frame.cells.nesting) == (camera, size, _nesting(map_))
    )


def _search_layer(frame: Frame) -> Layer | None:
    map_, cells, hits = frame.map, frame.cells, frame.map.hits
    if hits is None or not hits.on_map.any():
        return None
    hidden = hidden_copies(map_.tree, cells, hits.on_map, hits.leads_there, highlights.HIT_SPACING)
    drawn = np.flatnonzero(hits.on_map[cells.regions.term])
    return highlights.search_layer(cells, drawn, hidden, map_.dag, map_.view.style)


def _selection_layer(frame: Frame) -> Layer | None:
    map_, cells, selection = frame.map, frame.cells, frame.map.selection
    if selection is None:
        return None
    wanted = np.zeros_like(map_.dag.in_use)
    wanted[selection.term] = True
    hidden = hidden_copies(map_.tree, cells, wanted, selection.copies.leads_here, highlights.COPY_SPACING)
    drawn = np.flatnonzero(cells.regions.term == selection.term)
    cell, point = frame.selected_cell(), np.empty((0, 2))
    if cell is None and (box := frame.selection_box()):
        point = np.reshape(box, (2, 2)).mean(axis=0, keepdims=True)
        point = point[((point >= 0) & (point <= frame.size)).all(axis=1)]
    chosen, others = drawn[drawn == cell], drawn[drawn != cell]
    return highlights.selection_layer(cells, chosen, point, others, hidden, map_.dag, map_.view.style)
