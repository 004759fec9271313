"""`Frame`: what a map looks like through one viewport."""

import time
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from dagmapview.analysis.wiring import Metabolite
from dagmapview.layout.camera import Camera, Size
from dagmapview.layout.dagmap.routes import route_of, terms_of, way_down
from dagmapview.layout.dagmap.unfolding import Records, follow
from dagmapview.layout.marks import hidden_copies, locate
from dagmapview.layout.nesting import Cells, Sight, bars_for, nesting_for
from dagmapview.layout.polygons import cells as polygons
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.model.arrays import Box, Flags, Floats, Ints
from dagmapview.model.dag import TermPath
from dagmapview.pipeline.maps import Map
from dagmapview.pipeline.networks import network_in, network_key
from dagmapview.render import colors, highlights
from dagmapview.render.clearance import Clearance
from dagmapview.render.coloring import color_cells, legend_for
from dagmapview.render.colors import CLEAR
from dagmapview.render.key import Key, key_height, key_layers
from dagmapview.render.labels import band_height
from dagmapview.render.layer import Layer
from dagmapview.render.map_layer import map_layer
from dagmapview.render.network_layer import PaintedNetwork, curves_layer
from dagmapview.render.polygon_layers import polygon_layer
from dagmapview.render.value_colors import color_bars, shade_cells, shading_legend

_MOST_CURVES = 60


@dataclass(frozen=True, eq=False)
class Frame:
    map: Map
    camera: Camera
    size: Size
    cells: Cells
    base: Layer
    network: PaintedNetwork | None = None  # it is part of the base
    overlays: tuple[Layer, ...] = ()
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
            not (self.network and self.map.overlay)
            or (at := self.network.strands.metabolite_at(x, y)) is None
        ):
            return None
        pieces, category = self.network.strands[:2]
        circuit = self.map.overlay.wiring.circuits[int(self.cells.term[category[at]])]
        return circuit.metabolites[int(pieces["metabolite"][at])]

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
        network = network_in(map_, cells)
        frame = Frame(map_, camera, size, cells, base_layer(map_, cells, camera, network), network)
    marks = _Marks(frame, deadline)
    overlays = tuple(
        filter(None, (_search_layer(frame, marks), _selection_layer(frame, marks), _partners_layer(frame)))
    )
    return replace(frame, overlays=overlays, is_complete=frame.cells.is_complete and marks.are_complete)


def base_layer(map_: Map, cells: Cells, camera: Camera, network: PaintedNetwork | None = None) -> Layer:
    dag, style = map_.dag, map_.view.style
    if map_.shading:
        coloring = shade_cells(cells, dag, map_.shading, map_.view.palette)
    else:
        coloring = color_cells(cells, dag, map_.layout.ranks, style, camera.zoom)
    clearance = Clearance(cells, network.strands) if network and style.labels != "none" else None
    if isinstance(cells, PolygonCells):
        layer = polygon_layer(cells, coloring, dag, style, clearance)
    else:
        layer = map_layer(cells, coloring, dag, style, clearance)
    return replace(layer, polygons=[*layer.polygons, *network.figures()]) if network else layer


def camera_of(map_: Map) -> Camera:
    return Camera(map_.view.zoom, map_.view.center).confined()


def key_of(map_: Map) -> Key:
    if not map_.view.style.legend:
        return Key()
    own, more = _key_of_cells(map_), network_key(map_)
    return Key(
        own.legend + tuple(entry for entry in more.legend if entry not in own.legend), own.bars + more.bars
    )


def _key_of_cells(map_: Map) -> Key:
    view, shading = map_.view, map_.shading
    is_one_area = map_.data.area and not (view.multiples and map_.data.areas_vary)
    area = ((CLEAR, f"Area: {map_.data.area.name}"),) if map_.data.area and is_one_area else ()
    if shading is None:
        return Key(legend_for(map_.dag, map_.layout.ranks, map_.focus.term, view.style) + area)
    series = shading.summary.series
    title = series.caption(series.subject) if view.multiples else shading.title
    return Key(shading_legend(shading, map_.dag) + area, color_bars(shading, view.palette, title))


def key_strip(map_: Map) -> tuple[Size, list[Layer]]:
    """What the legend leaves of the picture for the map, and the legend below that."""
    (width, height), style, key = map_.view.size, map_.view.style, key_of(map_)
    strip = key_height(key, (width, height), style)
    return (width, height - strip), [*key_layers(key, height - strip, (width, strip), style)]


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


class _Marks:
    """Finds points for the undrawn copies of some terms."""

    def __init__(self, frame: Frame, deadline: float) -> None:
        self._frame, self._deadline, self.are_complete = frame, deadline, True

    def __call__(self, is_wanted: Flags, spacing: float) -> Floats:
        plan, cells = self._frame.map.layout.plan, self._frame.cells
        nodes = np.append(is_wanted, False)[plan.term] & plan.is_used
        holders = plan.holding(np.flatnonzero(nodes))
        if not isinstance(cells, PolygonCells):
            return hidden_copies(cells.sight, nodes, holders, spacing)
        points, is_complete = polygons.hidden_copies(cells, nodes, holders, spacing, self._deadline)
        self.are_complete &= is_complete
        return points


def _search_layer(frame: Frame, marks: _Marks) -> Layer | None:
    map_, cells, hits = frame.map, frame.cells, frame.map.hits
    if hits is None or not hits.on_map.any():
        return None
    hidden, drawn = (
        marks(hits.on_map, highlights.HIT_SPACING),
        np.flatnonzero(hits.on_map[cells.term]),
    )
    return _with_network(
        highlights.search_layer(cells, drawn, hidden, map_.dag, map_.view.style), frame, drawn
    )


def _selection_layer(frame: Frame, marks: _Marks) -> Layer | None:
    map_, cells, selection = frame.map, frame.cells, frame.map.selection
    if selection is None and not map_.also_selected:
        return None
    is_wanted = np.zeros_like(map_.dag.in_use)
    is_wanted[list(map_.also_selected)] = True
    is_chosen, point = is_wanted[cells.term], np.empty((0, 2))
    if selection:
        is_wanted[selection.term] = True
        is_chosen |= cells.column("key") == selection.key
        if frame.selected_cell() is None and (box := frame.selection_box()):
            point = np.reshape(box, (2, 2)).mean(axis=0, keepdims=True)
            point = point[((point >= 0) & (point <= frame.size)).all(axis=1)]
    chosen, others = np.flatnonzero(is_chosen), np.flatnonzero(is_wanted[cells.term] & ~is_chosen)
    hidden = marks(is_wanted, highlights.COPY_SPACING)
    layer = highlights.selection_layer(cells, chosen, point, others, hidden, map_.dag, map_.view.style)
    return _with_network(layer, frame, np.append(chosen, others))


def _with_network(layer: Layer, frame: Frame, lit: Ints) -> Layer:
    """The network stays on top of lit cells. Over a veil, only their own part of it does."""
    if not (frame.network and frame.map.overlay):
        return layer
    is_wanted = frame.network.of_cells(frame.cells, lit, frame.map.overlay.wiring)
    if not layer.wash:
        plates = np.concatenate([np.empty((0, 4)), *(each.boxes for each in frame.base.plates)])
        is_wanted |= frame.network.around_cells(frame.cells, lit, plates)
    return replace(layer, polygons=[*layer.polygons, *frame.network.figures(is_wanted)])


def _partners_layer(frame: Frame) -> Layer | None:
    """Curves from the selected gene to the nearest copy of each partner that its category lacks."""
    map_, place = frame.map, frame.map.selection
    if map_.overlay is None or place is None or len(place.path) < 2 or not (box := frame.selection_box()):
        return None
    start, ends, siblings = np.reshape(box, (2, 2)).mean(axis=0), [], set(map_.dag.children(place.path[-2]))
    for unit in [each for each in map_.overlay.wiring.partners(place.term) if siblings.isdisjoint(each)][
        :_MOST_CURVES
    ]:
        boxes = frame.cells.box[np.isin(frame.cells.term, unit)]
        if not len(boxes) and (hidden := frame.box_of(map_.layout.place(unit[0], (), map_.focus).along)):
            boxes = np.array([hidden])
        centres = (boxes[:, :2] + boxes[:, 2:]) / 2
        ends += centres[np.argsort(np.hypot(*(centres - start).T))[:1]].tolist()
    color = colors.parse(map_.view.style.copy_color)
    return curves_layer(start, np.array(ends), color, frame.cells.sight.viewport) if ends else None
