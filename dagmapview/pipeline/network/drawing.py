"""The picture of a similarity network: places, colours, sizes and the key to them."""

import warnings
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from dagmapview.analysis.network.adjacency import adjacent
from dagmapview.base.errors import InputWarning, Notice
from dagmapview.base.phrases import counted
from dagmapview.layout.nodelink.diagram import MARGIN, Diagram
from dagmapview.layout.nodelink.network import MOST_EDGES, Strongest, network_diagram, strongest_edges
from dagmapview.model.view.network import NetworkSettings
from dagmapview.model.view.parts import Style
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.network.analysis import Analysis
from dagmapview.pipeline.network.placing import placed_for
from dagmapview.pipeline.network.vertices import rooms_for, vertex_shapes, vertex_sizes, vertex_tint
from dagmapview.pipeline.steps import Steps
from dagmapview.render.color import colors
from dagmapview.render.diagrams.diagram import Look
from dagmapview.render.diagrams.network import NetworkPainter, Shades, shades_of, topography
from dagmapview.render.diagrams.page import Page
from dagmapview.render.diagrams.vertex_names import Naming, caption_sizes
from dagmapview.render.painting.layer import Layer
from dagmapview.render.text.key import Key

_EDGES_EACH, _LEAST_EDGES = 3, 45  # that are drawn without a threshold


class Drawing(NamedTuple):
    analysis: Analysis
    painter: NetworkPainter
    naming: Naming
    vertex_key: Key
    notices: tuple[Notice, ...]

    def at_threshold(self, threshold: float) -> "Drawing":
        """Only the edges follow, which takes no time."""
        painter = self.painter
        shades = _shades(
            painter.edges, len(self.analysis.given), self.analysis.view, threshold, painter.look.paper
        )
        return self._replace(painter=painter.with_shades(shades))

    def key(self, threshold: float | None) -> Key:
        edges, shades, view = self.painter.edges, self.painter.shades, self.analysis.view
        count, drawn = edges.count_from(_least(view, threshold)), len(shades.strengths)
        note = counted(count, "edge") if drawn == count else f"The strongest {drawn:,} of {count:,} edges"
        note += f" from {_least(view, threshold):g} up" * bool(_least(view, threshold))
        title = self.analysis.given.subject + f" ({view.adjacency})" * (view.adjacency != "cut-off")
        bars = (shades.bar(title),) * (drawn > 0 and view.adjacency != "threshold")
        total, unnamed = len(self.analysis.given), self.painter.names.unnamed
        notes = [note, *[f"{total - unnamed:,} of {total:,} names have room"] * bool(unnamed)]
        legend = (*self.vertex_key.legend, *((colors.CLEAR, each) for each in notes))
        return Key(legend, bars + self.vertex_key.bars)

    def on_paper(self, page: Page) -> "Drawing":
        """Its vertices shrink to fit the page, but its names do not."""
        # The key may have to count the names, and keeps the room for that.
        counting = self.painter.with_names(self.painter.names._replace(unnamed=1))
        key, bounds = self._replace(painter=counting).page_key(page), self.painter.diagram.bounds
        middle, reach = (
            np.add(bounds[:2], bounds[2:]) / 2,
            np.divide(page.room(key), 2 * page.scale(bounds, key)),
        )
        (left, top), (right, bottom) = middle - reach + MARGIN, middle + reach - MARGIN
        names = self.naming.names(page.least_type(bounds, key), (left, top, right, bottom))
        return self._replace(painter=self.painter.with_names(names))

    def page_key(self, page: Page) -> Key:
        return self.key(self.analysis.view.threshold) if page.style.legend else Key()


def drawing_of(
    analysis: Analysis, style: Style, map_: Map | None, paper: int, chosen: Collection[str], steps: Steps
) -> Drawing:
    """`chosen` are the labels to ring."""
    own, given = analysis.view, analysis.given
    texts = list(given.labels if style.labels == "id" else given.names or given.labels)
    captions = caption_sizes(texts, style.font)
    diameters, size_legend = vertex_sizes(analysis, captions is not None)
    tint = vertex_tint(analysis, map_)
    edges = steps(strongest_edges, given.matrix, given.is_directed)
    shades = _shades(edges, len(given), own, own.threshold, paper)
    rooms = rooms_for(captions, len(given))
    placed, notices = placed_for(given, edges, len(shades.strengths), rooms, own, steps)
    diagram = network_diagram(placed, diameters, captions)

    rings = np.array(
        [colors.parse(style.select_color) * (label in chosen) for label in given.labels], np.uint32
    )
    look = Look(texts, tint.fills, rings, np.zeros(0, np.uint32), paper, style.font)
    naming = _naming(
        diagram, look, edges, shades, captions is not None, own.source == "enriched" and own.is_of_map
    )
    painter = NetworkPainter(diagram, look, edges, given.is_directed, shades).with_names(naming.names())
    painter.shapes, shape_legend = vertex_shapes(analysis)
    known = tint.on_head(placed) if own.topography else None
    if placed.head:
        image = topography(*known, placed.head, tint.scale, tint.palette, paper) if known else None
        painter.head = placed.head, image
    if own.topography and known is None:
        notices += (
            Notice("--topography needs a head with three or more coloured electrodes, and is ignored"),
        )
    return Drawing(
        analysis, painter, naming, Key(tint.key.legend + shape_legend + size_legend, tint.key.bars), notices
    )


def exported(analysis: Analysis, page: Page, map_: Map | None) -> list[Layer]:
    paper = colors.parse(page.style.background)
    drawing = drawing_of(analysis, page.style, map_, paper, selected_labels(analysis, map_), Steps())
    if page.is_paper:
        drawing = drawing.on_paper(page)
    for notice in drawing.notices:
        warnings.warn(str(notice), InputWarning, 2)
    if unnamed := drawing.painter.names.unnamed:
        warnings.warn(f"there is no room for {counted(unnamed, 'name')} of the network", InputWarning, 2)
    return page.layers(drawing.painter, drawing.page_key(page))


def selected_labels(analysis: Analysis, map_: Map | None) -> frozenset[str]:
    """A network that is made of the selection would be all rings."""
    if (
        map_ is None
        or not analysis.view.is_of_map
        or not (analysis.view.vertices or analysis.view.source == "enriched")
    ):
        return frozenset()
    return frozenset(map_.dag.ids(map_.places.terms))


def _least(view: NetworkSettings, threshold: float | None) -> float:
    return 0.0 if view.adjacency == "sigmoid" else threshold or 0.0


def _shades(
    edges: Strongest, vertices: int, view: NetworkSettings, threshold: float | None, paper: int
) -> Shades:
    """Without a threshold, and under a sigmoid, only so many are drawn as can be told apart."""
    most = (
        MOST_EDGES
        if threshold is not None and view.adjacency != "sigmoid"
        else max(_EDGES_EACH * vertices, _LEAST_EDGES)
    )
    values = edges.values[: min(edges.count_from(_least(view, threshold)), most)]
    return shades_of(adjacent(values, view.adjacency, threshold, view.sharpness), view.edge_palette, paper)


def _naming(
    diagram: Diagram, look: Look, edges: Strongest, shades: Shades, has_captions: bool, is_ranked: bool
) -> Naming:
    """The ringed are named first. Then come the strongest findings, or the vertices with the most edges."""
    count, points = len(shades.strengths), np.array([(node.x, node.y) for node in diagram.nodes])
    tails, heads = edges.tails[:count], edges.heads[:count]
    weights = 0.3 + shades.scale.position(shades.strengths)
    pull = np.bincount(np.append(tails, heads), np.tile(weights, 2), len(points)) * (not is_ranked)
    drawn = np.column_stack([points[tails], points[heads], weights])
    return Naming(look, diagram.boxes, drawn, np.lexsort((-pull, look.rings == 0)), has_captions)
