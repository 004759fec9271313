"""What lies over a frame: the search's hits, the selection, and its links to other categories."""

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.layout.marks import hidden_copies
from dagmapview.layout.polygons import cells as polygons
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.pipeline.frames.frame import Frame
from dagmapview.pipeline.frames.linking import linked_copies, linked_genes
from dagmapview.render.color import colors
from dagmapview.render.map import highlights
from dagmapview.render.map.overlay_layer import curves_layer
from dagmapview.render.painting.layer import Layer

_MOST_CURVES = 60


def highlights_of(frame: Frame, deadline: float) -> tuple[tuple[Layer, ...], bool]:
    """With whether all marks have found their places by the deadline."""
    marks = _Marks(frame, deadline)
    search, (lit, rows) = _search_layer(frame, marks), _selection_layer(frame, marks)
    selection = [lit] if lit else []
    if frame.map.linked_genes:
        selection = linked_genes(frame, selection)
    elif lit and frame.map.view.canvas.link_copies:
        selection = linked_copies(frame, lit, rows)
    return tuple(filter(None, (search, *selection, _partners_layer(frame)))), marks.are_complete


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
    map_, cells, hits = frame.map, frame.cells, frame.map.places.hits
    if hits is None or not hits.on_map.any():
        return None
    hidden = marks(hits.on_map, highlights.HIT_SPACING)
    drawn = np.flatnonzero(hits.on_map[cells.term])
    return _with_overlay(
        highlights.search_layer(cells, drawn, hidden, map_.dag, map_.view.style), frame, drawn
    )


def _selection_layer(frame: Frame, marks: _Marks) -> tuple[Layer | None, Ints]:
    """With the cells that it lights."""
    map_, cells, selection = frame.map, frame.cells, frame.map.selection
    if selection is None and not map_.places.also_selected:
        return None, cells.row[:0]
    is_wanted = np.zeros_like(map_.dag.in_use)
    is_wanted[list(map_.places.also_selected)] = True
    is_chosen, point = is_wanted[cells.term], np.empty((0, 2))
    if selection:
        is_wanted[selection.term] = True
        is_chosen |= cells.column("key") == selection.key
        if frame.selected_cell() is None and (box := frame.selection_box()):
            point = np.reshape(box, (2, 2)).mean(axis=0, keepdims=True)
            point = point[((point >= 0) & (point <= frame.size)).all(axis=1)]
    chosen, others = np.flatnonzero(is_chosen), np.flatnonzero(is_wanted[cells.term] & ~is_chosen)
    hidden = marks(is_wanted, highlights.COPY_SPACING)
    style, as_rings = map_.view.style, map_.shading is not None
    layer = highlights.selection_layer(cells, chosen, point, others, hidden, map_.dag, style, as_rings)
    rows = np.append(chosen, others)
    return _with_overlay(layer, frame, rows), rows


def _with_overlay(layer: Layer, frame: Frame, lit: Ints) -> Layer:
    """The overlay stays on top of lit cells. Over a veil, only their own part of it does."""
    if not (frame.overlay and frame.map.overlay):
        return layer
    is_wanted = frame.overlay.of_cells(frame.cells, lit, frame.map.overlay.wiring)
    if not layer.wash:
        plates = np.concatenate([np.empty((0, 4)), *(each.boxes for each in frame.base.plates)])
        is_wanted |= frame.overlay.around_cells(frame.cells, lit, plates)
    return frame.overlay.over(layer, is_wanted)


def _partners_layer(frame: Frame) -> Layer | None:
    """Curves from the selected gene to the nearest copy of each partner that its category lacks."""
    map_, place = frame.map, frame.map.selection
    if map_.overlay is None or place is None or len(place.path) < 2 or not (box := frame.selection_box()):
        return None
    start, ends, siblings = np.reshape(box, (2, 2)).mean(axis=0), [], set(map_.dag.children(place.path[-2]))
    strangers = [unit for unit in map_.overlay.wiring.partners(place.term) if siblings.isdisjoint(unit)]
    for unit in strangers[:_MOST_CURVES]:
        boxes = frame.cells.box[np.isin(frame.cells.term, unit)]
        if not len(boxes) and (hidden := frame.box_of(map_.layout.place(unit[0], (), map_.focus).along)):
            boxes = np.array([hidden])
        centres = (boxes[:, :2] + boxes[:, 2:]) / 2
        ends += centres[np.argsort(np.hypot(*(centres - start).T))[:1]].tolist()
    color = colors.parse(map_.view.style.copy_color)
    return curves_layer(start, np.array(ends), color, frame.cells.sight.viewport) if ends else None
