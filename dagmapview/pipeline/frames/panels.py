"""The side panels of a map: their diagrams, in the map's colours."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Colors, Flags, Ints
from dagmapview.layout.morph import eased
from dagmapview.layout.nodelink.ancestors import ancestor_diagram
from dagmapview.layout.nodelink.branches import branches_diagram
from dagmapview.layout.nodelink.choosing import Chooser
from dagmapview.layout.nodelink.diagram import FOLD, Diagram
from dagmapview.layout.nodelink.members import members_diagram
from dagmapview.layout.nodelink.neighbourhood import Neighbourhood, neighbourhood_of
from dagmapview.layout.nodelink.ring_morph import morph
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import BRANCH_HUES, Legend, branch_tints, line_colors
from dagmapview.render.color.value_colors import color_bars, term_colors
from dagmapview.render.diagrams.diagram import DiagramPainter, Look, snug
from dagmapview.render.map.highlights import HIT_COLOR
from dagmapview.render.text.key import Key
from dagmapview.render.text.labels import label_texts

_MORPH = eased(14)


class Panel(NamedTuple):
    painter: DiagramPainter
    legend: Legend  # of its edges
    neighbourhood: Neighbourhood | None = None
    steps: Sequence[DiagramPainter] = ()  # on the way from the one before


def panel_of(
    map_: Map, name: str, paper: int, before: Neighbourhood | None = None, share: float = 1.0
) -> Panel:
    """The map must have a selection. `share` is as in `Chooser`."""
    view, chooser = map_.view.panels, replace(chooser_of(map_), share=share)
    if name == "neighbourhood":
        around = neighbourhood_of(chooser, view.rings, view.edge_style, view.concentric, view.fisheye)
        steps = [_painted(map_, step, paper)[0] for step in morph(before, around, _MORPH)] if before else []
        return Panel(*_painted(map_, around.diagram(), paper), around, steps)
    if name == "ancestors":
        diagram = ancestor_diagram(chooser, view.children)
    elif name == "branches":
        diagram = branches_diagram(chooser, view.layers, chooser.values is None and view.order == "auto")
    else:
        diagram = members_diagram(
            chooser, lambda term: _members(map_, chooser, term), view.fixed, view.objective
        )
    return Panel(*_painted(map_, diagram, paper))


def chooser_of(map_: Map) -> Chooser:
    assert map_.selection is not None
    view, dag = map_.view, map_.dag
    terms = dict.fromkeys((map_.selection.term, *map_.places.also_selected))
    selected = [term for term in terms if term < dag.term_stop]
    values = map_.shading.values if map_.shading and view.panels.order != "name" else None
    opened = Counter(term for term in map(map_.hierarchy.find, view.panels.unfold) if term is not None)
    sizes = map_.layout.weights.total
    if map_.data.area is None and map_.hierarchy.weights is None:  # or the most shared genes would come first
        sizes = sizes * ~dag.is_leaf
    return Chooser(dag, sizes, values, selected, opened, _own(map_))


def _own(map_: Map) -> Flags | None:
    """The genes that were tested, or else those of the table; and the terms that hold any."""
    result, table, membership = map_.data.enrichment, map_.data.table, map_.subject.membership
    is_listed = result.is_in_study if result else table.rows.has_row if table else None
    if is_listed is None:
        return None
    holds = membership.holding(membership.items[is_listed[membership.items]])
    return np.pad(holds, (0, max(len(map_.dag.in_use) - len(holds), 0)))


def panel_key(map_: Map, panel: Panel) -> Key:
    shading, diagram = map_.shading, panel.painter.diagram
    bars = color_bars(shading, map_.view.coloring.palette, shading.title) if shading else ()
    remarks = (
        "Arrows point to parents." * any(edge.has_arrow for edge in diagram.edges),
        "Faint edges lie on no shortest path from the middle."
        * any(edge.opacity < 1 for edge in diagram.edges),
        diagram.caveat,
    )
    legend = panel.legend + tuple((colors.CLEAR, remark) for remark in remarks if remark)
    return Key(legend, bars) if map_.view.style.legend else Key()


def _members(map_: Map, chooser: Chooser, term: int) -> list[int]:
    if map_.view.panels.members == "children" or not len(map_.hierarchy.genes):
        return chooser.children(term)
    genes = map_.hierarchy.genes
    found: list[int] = genes[map_.subject.membership.inside(term)[genes] & map_.dag.in_use[genes]].tolist()
    return found


def _painted(map_: Map, diagram: Diagram, paper: int) -> tuple[DiagramPainter, Legend]:
    style, terms = map_.view.style, np.array([node.term for node in diagram.nodes])
    names = label_texts(map_.dag, terms.clip(0).tolist(), "name" if style.labels == "none" else style.labels)
    texts = [node.text or name for node, name in zip(diagram.nodes, names, strict=True)]
    relations = line_colors(map_.dag, style, paper)
    ink = colors.text_on(paper)
    hues = [
        int(colors.mix(colors.parse(hue), ink, 0.08 if ink == colors.BLACK else 0.3)) for hue in BRANCH_HUES
    ]
    plain = int(colors.mix(paper, ink, 0.45))
    kinds = [edge.kind for edge in diagram.edges]
    inks = [
        hues[kind % len(hues)] if isinstance(kind, int) else relations.get(kind or "", plain)
        for kind in kinds
    ]
    legend = [(color, name) for name, color in relations.items() if name in set(kinds)]
    if len(map_.hierarchy.genes) and any(isinstance(kind, str) and kind not in relations for kind in kinds):
        legend.append((plain, "gene of a term"))
    legend += [(hues[at % len(hues)], map_.dag.name(term)) for at, term in enumerate(diagram.branches)]
    look = Look(texts, *_node_colors(map_, terms, paper), np.array(inks, np.uint32), paper, style.font)
    return DiagramPainter(snug(diagram, look), look), tuple(legend)


def _node_colors(map_: Map, terms: Ints, paper: int) -> tuple[Colors, Colors]:
    """Fills and rings. Where fills are values, the selection is a ring."""
    chosen = np.isin(terms, (map_.places.selected or 0, *map_.places.also_selected))
    green = colors.parse(map_.view.style.select_color)
    is_hit = map_.places.hits.on_map[terms] if map_.places.hits else False
    rings = np.where(is_hit, HIT_COLOR, np.zeros(len(terms), np.uint32))
    if map_.shading:
        fills = term_colors(map_.shading, map_.view.coloring.palette)[terms]
        rings[chosen] = green
    else:
        fills = branch_tints(map_.dag, map_.layout.ranks, map_.focus.term, paper)[terms]
        fills[chosen] = green
    fills[terms == FOLD], rings[terms == FOLD] = paper, 0
    return fills, rings.astype(np.uint32)
