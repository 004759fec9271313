"""Paints the overlay on a map, the pieces of lit genes, and the curves that leave a selected gene."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dagmapview.analysis.overlays.wiring import Wiring
from dagmapview.base.arrays import Box, Boxes, Colors, Flags, Floats, Ints
from dagmapview.layout.around import is_within
from dagmapview.layout.boxes import touching
from dagmapview.layout.embedding.skeleton import BOND, FIRST, LAST, METABOLITE
from dagmapview.layout.embedding.strands import Strands, ribbons
from dagmapview.layout.nesting import Cells
from dagmapview.render.color import colors
from dagmapview.render.painting.layer import Dots, Layer, Lines, Polygons
from dagmapview.render.text.clearance import Clearance
from dagmapview.render.text.enzyme_tags import Tag, with_tags

PLAIN = 0xFFFFFFFF
PLAIN_METABOLITE = 0xFF33475B
_INK = 0xFF1C2128


class OverlayColors(NamedTuple):
    genes: Colors | None = None  # for each term
    compounds: dict[str, int] | None = None


class PaintedOverlay(NamedTuple):
    strands: Strands
    fills: Colors
    tags: Sequence[Tag] = ()
    names: Sequence[Lines] = ()  # of the metabolites
    clearance: Clearance | None = None  # for other labels

    def over(self, layer: Layer, is_wanted: Flags | None = None) -> Layer:
        """The layer with these pieces on top, or with all, and with the tags that lie on them."""
        starts = self.strands.pieces["curve"][slice(None) if is_wanted is None else is_wanted, 0]
        tags = [tag for tag in self.tags if is_within(np.tile(starts, 2), tag.box).any()]
        is_veil = is_wanted is not None and layer.wash
        polygons = [*layer.polygons, *self._figures(is_wanted)]
        texts = layer.texts if is_veil else [*layer.texts, *self.names]
        return with_tags(replace(layer, polygons=polygons, texts=texts), tags, _INK)

    def _figures(self, is_wanted: Flags | None) -> list[Polygons]:
        """Lines and genes get one outline around them all. Metabolites and marks lie on top."""
        (pieces, _, radii, shapes), kind = self.strands, self.strands.pieces["kind"]
        is_wanted = np.ones(len(pieces), np.bool_) if is_wanted is None else is_wanted
        below = np.flatnonzero(is_wanted & (kind < METABOLITE))
        above = np.flatnonzero(is_wanted & (kind >= METABOLITE))
        line, fills, inks = np.clip(radii / 3, 0.7, 1.3), self.fills, np.full(len(pieces), _INK, np.uint32)
        marks = np.where(kind >= LAST, colors.text_on(fills), inks)
        lower, clear = shapes.take(below), np.zeros(len(below), np.uint32)
        return [
            Polygons(lower, clear, inks[below], 2 * line[below] + 0.5),
            # A thin line in the colour of the fill makes its edge smooth.
            Polygons(lower, fills[below], fills[below], np.full(len(below), 0.8), is_one_by_one=True),
            Polygons(
                shapes.take(above),
                np.choose(kind[above] - METABOLITE, [fills[above], 0, marks[above]]).astype(np.uint32),
                marks[above],
                np.where(kind == LAST, radii / 2.2, np.where(kind == FIRST, 0.6, line))[above],
                is_one_by_one=True,
            ),
        ]

    def of_cells(self, cells: Cells, rows: Ints, wiring: Wiring) -> Flags:
        """Which pieces belong to the genes in these cells."""
        pieces, category = self.strands[:2]
        own = set(zip(cells.column("parent")[rows].tolist(), cells.term[rows].tolist(), strict=True))
        homes = cells.row[category]
        is_own = np.zeros(len(pieces), np.bool_)
        for at in np.flatnonzero(np.isin(homes, cells.column("parent")[rows])).tolist():
            genes: tuple[int, ...] = (int(pieces["gene"][at]),)
            if pieces["kind"][at] == METABOLITE:
                genes = self.strands.metabolite(at, cells, wiring).genes
            is_own[at] = any((homes[at], gene) in own for gene in genes)
        return is_own

    def around_cells(self, cells: Cells, rows: Ints, plates: Boxes) -> Flags:
        """Which pieces lie in the categories of these cells, and not under a plate."""
        curves = self.strands.pieces["curve"]
        is_near = np.isin(
            cells.row[self.strands.category], cells.column("parent")[rows[~cells.is_open[rows]]]
        )
        reach = self.strands.radii[:, None]
        boxes = np.hstack([curves.min(axis=1) - reach, curves.max(axis=1) + reach])
        is_near[is_near] = ~touching(boxes[is_near], plates).any(axis=1)
        return is_near


def painted(strands: Strands, cells: Cells, wiring: Wiring, given: OverlayColors) -> PaintedOverlay:
    pieces = strands.pieces
    fills = np.full(len(pieces), PLAIN, np.uint32) if given.genes is None else given.genes[pieces["gene"]]
    fills[pieces["kind"] == BOND] = PLAIN
    for at in np.flatnonzero(pieces["kind"] == METABOLITE).tolist():
        compound = strands.metabolite(at, cells, wiring).compound
        fills[at] = given.compounds[compound] if given.compounds else PLAIN_METABOLITE
    return PaintedOverlay(strands, fills)


def curves_layer(start: Floats, ends: Floats, color: int, viewport: Box) -> Layer:
    """From a gene to those in other categories that it is linked with."""
    way = ends - start
    curves = np.stack(
        [np.broadcast_to(start, ends.shape), start + way / 2 + way[:, ::-1] * (0.2, -0.2), ends], axis=1
    )
    shapes = ribbons(curves, np.full((len(ends), 40), 0.8)).within(viewport)

    def stroked(ink: int, width: float) -> Polygons:
        inks = np.full(len(ends), ink, np.uint32)
        return Polygons(shapes, inks, inks, np.full(len(ends), width))

    seen = ends[((ends >= viewport[:2]) & (ends <= viewport[2:])).all(axis=1)]
    return Layer(
        polygons=[stroked(colors.WHITE, 3.0), stroked(color, 0.8)],
        dots=[Dots(seen, 5.0, color, colors.WHITE)],
    )
