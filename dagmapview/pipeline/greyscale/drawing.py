"""The picture of a similarity network: places, colours, sizes and the key to them."""

import warnings
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from dagmapview.analysis.greyscale.adjacency import adjacent
from dagmapview.analysis.scales import Scale, rounded, suitable_scale
from dagmapview.layout.nodelink.network import (
    MOST_EDGES,
    Strongest,
    network_diagram,
    strongest_edges,
)
from dagmapview.model.arrays import Floats
from dagmapview.model.errors import InputError, InputWarning, Notice
from dagmapview.model.network_view import NetworkView
from dagmapview.model.phrases import counted, some_of
from dagmapview.model.view import View
from dagmapview.pipeline.greyscale.analysis import Analysis, selected_terms
from dagmapview.pipeline.greyscale.placing import placed_for
from dagmapview.pipeline.maps import Map
from dagmapview.pipeline.steps import Steps
from dagmapview.render import colors
from dagmapview.render.diagram import Look, diagram_layers
from dagmapview.render.key import Key
from dagmapview.render.layer import Layer
from dagmapview.render.network import NetworkPainter, Shades, caption_sizes, shades_of, topography
from dagmapview.render.value_colors import MISSING, color_bars, colors_on_scale, plain_bar, term_colors

_EDGES_EACH, _LEAST_EDGES = 3, 45  # that are drawn without a threshold
_PLAIN = 0xFF9CC3E0
_CAPTIONS = {"significance": "\u2212log10 FDR"}


class Drawing(NamedTuple):
    analysis: Analysis
    painter: NetworkPainter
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
        return Key((*self.vertex_key.legend, (colors.CLEAR, note)), bars + self.vertex_key.bars)


def drawing_of(
    analysis: Analysis, view: View, map_: Map | None, paper: int, chosen: Collection[str], steps: Steps
) -> Drawing:
    """`chosen` are the labels to ring."""
    own, given, style = analysis.view, analysis.given, view.style
    texts = list(given.labels if style.labels == "id" else given.names or given.labels)
    captions = caption_sizes(texts, style.font)
    least, most = (30.0, 44.0) if captions is None else (10.0, 30.0)
    size_name, sizes = _measure(analysis, "--vertex-size", own.vertex_size, ("genes", "leaves"))
    diameters, legend = np.full(len(given), (least + most) / 2 - 3), []
    if sizes is not None and np.isfinite(sizes).any():
        low, high = sizes[np.isfinite(sizes)].min(), sizes[np.isfinite(sizes)].max()
        if high - low > 1e-9 * abs(high):
            diameters = np.sqrt(
                least**2 + (most**2 - least**2) * np.nan_to_num((sizes - low) / (high - low)).clip(0, 1)
            )
            legend.append((colors.CLEAR, f"Size: {_caption(size_name)}, {rounded(low)} to {rounded(high)}"))

    edges = steps(strongest_edges, given.matrix, given.is_directed)
    shades = _shades(edges, len(given), own, own.threshold, paper)
    rooms = (
        np.full((len(given), 2), most + 6)
        if captions is None
        else np.column_stack([captions[:, 0].clip(most) + 6, captions[:, 1] + most + 4])
    )
    placed, notices = steps(
        placed_for,
        tuple(given.labels),
        given.matrix,
        len(shades.strengths),
        own.place,
        own.positions,
        own.length,
        rooms.tobytes(),
        view.readings.count(own.positions or ""),
    )
    diagram, name_rooms = network_diagram(placed, diameters, captions)

    color_name, values = _measure(analysis, "--vertex-color", own.vertex_color, ("value", "significance"))
    fills, bars = np.full(len(given), _PLAIN, np.uint32), Key().bars
    scale, palette = _scale(values, own.vertex_palette)
    if (
        color_name == "value"
        and map_
        and map_.shading
        and given.terms is not None
        and own.vertex_palette == "auto"
    ):
        fills = term_colors(map_.shading, view.palette)[given.terms]
        bars = color_bars(map_.shading, view.palette, map_.shading.title)[:1]
    elif values is not None:
        fills = colors_on_scale(values, scale, palette)
        bars = (plain_bar(_caption(color_name), scale, palette),)
    legend += [(MISSING, "no value")] * bool((fills == MISSING).any())
    rings = np.array(
        [colors.parse(style.select_color) * (label in chosen) for label in given.labels], np.uint32
    )
    look = Look(texts, fills, rings, np.zeros(0, np.uint32), paper, style.font)
    painter = NetworkPainter(
        diagram, look, name_rooms, captions is not None, edges, given.is_directed, shades
    )
    if placed.head:
        is_known = (
            np.isfinite(values) & (np.hypot(*placed.points.T) < placed.head) if values is not None else None
        )
        image = None
        if (
            own.topography
            and values is not None
            and is_known is not None
            and np.linalg.matrix_rank(placed.points[is_known] - placed.points[is_known][:1]) == 2
        ):
            image = topography(placed.points[is_known], values[is_known], placed.head, scale, palette, paper)
        painter.head = placed.head, image
    if own.topography and not (painter.head and painter.head[1]):
        notices += (
            Notice("--topography needs a head with three or more coloured electrodes, and is ignored"),
        )
    return Drawing(
        analysis, painter, Key(tuple(legend), tuple(bar._replace(length=0.7) for bar in bars)), notices
    )


def exported(analysis: Analysis, view: View, map_: Map | None) -> list[Layer]:
    drawing = drawing_of(
        analysis, view, map_, colors.parse(view.style.background), selected_labels(analysis, map_), Steps()
    )
    key = drawing.key(view.network.threshold) if view.style.legend else Key()
    for notice in drawing.notices:
        warnings.warn(str(notice), InputWarning, 2)
    return diagram_layers(drawing.painter, key, view.size, view.style)


def selected_labels(analysis: Analysis, map_: Map | None) -> frozenset[str]:
    """A network that is made of the selection would be all rings."""
    if (
        map_ is None
        or not analysis.view.is_of_map
        or not (analysis.view.vertices or analysis.view.source == "enriched")
    ):
        return frozenset()
    return frozenset(map_.dag.ids(selected_terms(map_)))


def _least(view: NetworkView, threshold: float | None) -> float:
    return 0.0 if view.adjacency == "sigmoid" else threshold or 0.0


def _shades(
    edges: Strongest, vertices: int, view: NetworkView, threshold: float | None, paper: int
) -> Shades:
    """Without a threshold, and under a sigmoid, only so many are drawn as can be told apart."""
    most = (
        MOST_EDGES
        if threshold is not None and view.adjacency != "sigmoid"
        else max(_EDGES_EACH * vertices, _LEAST_EDGES)
    )
    values = edges.values[: min(edges.count_from(_least(view, threshold)), most)]
    return shades_of(adjacent(values, view.adjacency, threshold, view.sharpness), view.edge_palette, paper)


def _measure(
    analysis: Analysis, option: str, wanted: str, preferred: tuple[str, ...]
) -> tuple[str, Floats | None]:
    names = analysis.measures.vertex_names
    name = next((name for name in preferred if name in names), "strength") if wanted == "auto" else wanted
    name = name if name in names else name.replace("-", "_")
    if name != "none" and name not in names:
        raise InputError(f"this network has no measure {wanted!r}; choose {option} from {some_of(names, 30)}")
    return name, None if name == "none" else analysis.measures.of_vertices(name)


def _caption(measure: str) -> str:
    return _CAPTIONS.get(measure, measure.replace("_", " "))


def _scale(values: Floats | None, palette: str) -> tuple[Scale, str]:
    scale = suitable_scale(np.zeros(1) if values is None else values)
    return scale, palette if palette != "auto" else "red-blue" if scale.is_diverging else "reds"
