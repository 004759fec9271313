"""The overlay in a frame: their shapes and colours, the key to them, and where their links lead."""

import numpy as np

from dagmapview.base.phrases import some_of
from dagmapview.layout.embedding.skeleton import METABOLITE
from dagmapview.layout.embedding.strands import Strands, strands_of
from dagmapview.layout.nesting import Cells
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.maps.overlays import Tint
from dagmapview.render.color.coloring import Legend
from dagmapview.render.color.colors import CLEAR
from dagmapview.render.color.value_colors import MISSING_MARK, colors_on_scale, plain_bar
from dagmapview.render.map.overlay_layer import (
    PLAIN,
    PLAIN_METABOLITE,
    OverlayColors,
    PaintedOverlay,
    painted,
)
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.enzyme_tags import enzyme_tags
from dagmapview.render.text.key import Key
from dagmapview.render.text.metabolite_labels import metabolite_labels


def overlay_in(map_: Map, cells: Cells) -> PaintedOverlay | None:
    if map_.overlay is None or map_.layout.embedder is None or cells.as_bars:
        return None
    wiring, tint = map_.overlay.wiring, map_.overlay.tint
    strands = strands_of(cells, map_.dag, map_.layout.embedder, map_.layout, 0.8 * map_.view.style.font_size)
    overlay = painted(
        strands, cells, wiring, _colors(tint, _palette(map_, tint)) if tint else OverlayColors()
    )
    return overlay if map_.view.style.labels == "none" else _named(overlay, map_, cells)


def _named(overlay: PaintedOverlay, map_: Map, cells: Cells) -> PaintedOverlay:
    strands, style = overlay.strands, map_.view.style
    tags = enzyme_tags(strands, overlay.fills, cells, map_.dag, style)
    clearance = Clearance(cells, strands, [tag.cell for tag in tags])
    clearance.take(boxes := np.reshape([tag.box for tag in tags], (-1, 4)))
    names = metabolite_labels(
        _metabolite_names(map_, cells, strands), strands, boxes, cells, clearance, style
    )
    return overlay._replace(tags=tags, names=names, clearance=clearance)


def overlay_key(map_: Map) -> Key:
    if map_.overlay is None or map_.view.shows_bars:
        return Key()
    circuits, tint = map_.overlay.wiring.circuits.values(), map_.overlay.tint
    has_metabolites, are_tinted = any(each.metabolites for each in circuits), bool(tint and tint.compounds)
    remarks = {
        "Operons run from ● to ○": bool(map_.overlay.wiring.firsts),
        "Discs on the links are metabolites": has_metabolites and are_tinted,
        "Arrows mark one-way reactions": any(circuit.arrows for circuit in circuits),
        "A gene's lines pool all its reactions": any(circuit.has_hubs for circuit in circuits),
        "Thin lines join the genes of one step": any(circuit.bonds for circuit in circuits),
        "No arrangement has a lower penalty": _is_best(map_),
    }
    titles = some_of([tally.title for tally in map_.overlay.wiring.tallies], 3)
    legend: Legend = ((PLAIN, f"links of {titles}"),) * bool(
        circuits and not (tint and tint.genes is not None)
    )
    legend += ((PLAIN_METABOLITE, "metabolite"),) * (has_metabolites and not are_tinted)
    legend += tuple((CLEAR, remark) for remark, applies in remarks.items() if applies)
    if tint is None:
        return Key(legend)
    bar = plain_bar(f"Network: {tint.name}", tint.scale, _palette(map_, tint))
    return Key(((MISSING_MARK, "link without a value"),) * tint.has_gaps + legend, (bar,))


def _metabolite_names(map_: Map, cells: Cells, strands: Strands) -> dict[int, str]:
    """By piece."""
    if not (map_.overlay and map_.overlay.names):
        return {}
    names, pieces = map_.overlay.names, np.flatnonzero(strands.pieces["kind"] == METABOLITE).tolist()
    compounds = {at: strands.metabolite(at, cells, map_.overlay.wiring).compound for at in pieces}
    return {at: names[compound] for at, compound in compounds.items() if compound in names}


def _is_best(map_: Map) -> bool:
    """Whether the exact search has finished on the focus."""
    layout = map_.layout
    if layout.embedder is None or map_.focus.term not in layout.embedder.wiring.circuits:
        return False
    if layout.mosaic:  # it embeds a category only when that is divided
        layout.mosaic.divide(np.array(layout.mosaic.region_at(map_.focus.route)[-1:]))
    return map_.focus.term in layout.embedder.proven


def _palette(map_: Map, tint: Tint) -> str:
    """By default not the map's, so that the two can be told apart."""
    chosen = map_.view.overlay.palette
    return chosen if chosen != "auto" else "orange-purple" if tint.scale.is_diverging else "viridis"


def _colors(tint: Tint, palette: str) -> OverlayColors:
    genes = None if tint.genes is None else colors_on_scale(tint.genes, tint.scale, palette)
    if tint.compounds is None:
        return OverlayColors(genes)
    found = colors_on_scale(np.array(list(tint.compounds.values())), tint.scale, palette)
    return OverlayColors(genes, dict(zip(tint.compounds, found.tolist(), strict=True)))
