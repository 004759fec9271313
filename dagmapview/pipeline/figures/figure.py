"""`Figure`: a drawing of findings, with the places that stand for one."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from dagmapview.base.arrays import Box
from dagmapview.layout.findings.convex import Polygon, contains
from dagmapview.render.findings.drawing import Drawing

if TYPE_CHECKING:
    from dagmapview.render.color.coloring import ColorBar


class Spot(NamedTuple):
    polygon: Polygon
    group: int
    row: int  # of a finding, in the tests of the group
    gene: int = -1  # of that finding, if the spot is a gene
    is_fold: bool = False  # it is the "N more" of the theme that the finding heads


@dataclass
class Figure:
    drawing: Drawing = field(default_factory=Drawing)
    spots: list[Spot] = field(default_factory=list)
    bar: "tuple[ColorBar, Box] | None" = None

    def spot_at(self, x: float, y: float) -> Spot | None:
        return next((spot for spot in reversed(self.spots) if contains(spot.polygon, x, y)), None)
