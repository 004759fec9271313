"""A side panel in an export. On paper it shows fewer terms, rather than type that is too small."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import replace

from dagmapview.base.errors import InputError, InputWarning
from dagmapview.base.phrases import counted
from dagmapview.layout.nodelink.diagram import FOLD, Diagram
from dagmapview.model.view.paper import PIXELS_A_POINT, POINTS_IN
from dagmapview.pipeline.frames.panels import Panel, panel_key, panel_of
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.color import colors
from dagmapview.render.diagrams.diagram import DiagramPainter
from dagmapview.render.diagrams.page import Page
from dagmapview.render.painting.layer import Layer

_LEAST_TYPE = 10  # in a diagram's units: its boxes still hold three lines of it
_SHARES = [0.9**step for step in range(1, 64)]
_SHARES_OF_RINGS = _SHARES[:8]  # with less, a ring says too little to be worth its room


def panel_layers(map_: Map, name: str, page: Page) -> list[Layer]:
    if map_.selection is None:
        raise InputError(
            f"{'--beside' if page.start else '--panel'} {name} needs --select, a term on the map"
        )
    panel = whole = panel_of(map_, name, colors.parse(page.style.background))
    if _least_type(map_, whole, page) > _LEAST_TYPE:
        panel = next(_fitting(map_, name, page), whole)
        _warn_of_loss(map_, whole, panel, page)
    least = min(_least_type(map_, panel, page), _LEAST_TYPE)
    painter = DiagramPainter(panel.painter.diagram, panel.painter.look, least)
    return page.layers(painter, panel_key(map_, panel))


def _least_type(map_: Map, panel: Panel, page: Page) -> int:
    return page.least_type(panel.painter.diagram.bounds, panel_key(map_, panel))


def _fitting(map_: Map, name: str, page: Page) -> Iterator[Panel]:
    """For each number of rings, from the most, the fullest panel that fits."""
    for rings in range(map_.view.panels.rings if name == "neighbourhood" else 1, 0, -1):
        fewer = replace(map_, view=map_.view.changed(rings=rings))
        shares, best = [1.0, *(_SHARES_OF_RINGS if rings > 1 else _SHARES)], None
        while shares:
            middle = len(shares) // 2
            panel = panel_of(fewer, name, colors.parse(page.style.background), share=shares[middle])
            if _least_type(map_, panel, page) <= _LEAST_TYPE:
                shares, best = shares[:middle], panel
            else:
                shares = shares[middle + 1 :]
        if best:
            yield best


def _warn_of_loss(map_: Map, whole: Panel, shown: Panel, page: Page) -> None:
    left, top, right, bottom = whole.painter.diagram.bounds
    scale, canvas = page.style.least_size / _LEAST_TYPE, map_.view.canvas.size
    # The key, and a map beside it, keep their part.
    width = (right - left) * scale * (page.start + page.size[0]) / page.size[0]
    height = (bottom - top) * scale + page.size[1] - page.room(panel_key(map_, whole))[1]
    sides = (
        max(side, given) / PIXELS_A_POINT / POINTS_IN["mm"]
        for side, given in zip((width, height), canvas, strict=True)
    )
    remedy = "the whole of it needs about --size {}x{}mm".format(*map(math.ceil, sides))
    count, total = _terms_in(shown.painter.diagram), _terms_in(whole.painter.diagram)
    if shown is whole:
        warnings.warn(f"at this size the diagram's text is tiny; {remedy}", InputWarning, 2)
    elif count < total:
        lost = f"at this size the panel has room for {count:,} of its {counted(total, 'term')}"
        warnings.warn(f"{lost}; {remedy}", InputWarning, 2)


def _terms_in(diagram: Diagram) -> int:
    return len({node.term for node in diagram.nodes} - {FOLD})
