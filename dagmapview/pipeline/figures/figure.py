"""`Figure`: a drawing of findings, with the places that stand for one."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from dagmapview.analysis.findings.methods import described
from dagmapview.base.arrays import Box
from dagmapview.layout.findings.convex import Polygon, contains
from dagmapview.model.findings import Findings
from dagmapview.render.findings.drawing import Drawing

if TYPE_CHECKING:
    from dagmapview.render.color.coloring import ColorBar


class Spot(NamedTuple):
    polygon: Polygon
    group: int
    row: int  # of a finding, in the tests of the group
    gene: int = -1  # of that finding, if the spot is a gene
    is_fold: bool = False  # it is the "N more" of the theme that the finding heads
    parts: tuple[Polygon, ...] = ()  # the shapes that are painted for it, beside its own


@dataclass
class Figure:
    drawing: Drawing = field(default_factory=Drawing)
    spots: list[Spot] = field(default_factory=list)
    bar: "tuple[ColorBar, Box] | None" = None

    def describe(self, findings: Findings) -> None:
        """Gives each spot's shapes the region that they stand for."""
        shapes, drawing = {shape.polygon for shape in self.drawing.shapes}, self.drawing
        for spot in (spot for spot in self.spots if not spot.is_fold):
            tests = findings.groups[spot.group]
            name = tests.names[spot.row] if spot.gene < 0 else findings.symbols[spot.gene]
            lines = (
                (name, tests.ids[spot.row], described(findings, tests, spot.row))
                if spot.gene < 0
                else (name,)
            )
            for polygon in (spot.polygon, *spot.parts):
                if polygon in shapes:
                    drawing.regions[polygon] = tests.ids[spot.row], name, lines

    def spot_at(self, x: float, y: float) -> Spot | None:
        return next((spot for spot in reversed(self.spots) if contains(spot.polygon, x, y)), None)
