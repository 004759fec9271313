"""`Panel`: the part of a map of findings that one group has, and `Room`, in which it is laid out."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from dagmapview.base.arrays import Box, Floats
from dagmapview.layout.findings.arrangement import Arranged, Arranger, Item
from dagmapview.layout.findings.convex import ACROSS, DOWN, Polygon, between, cuts, of_box
from dagmapview.model.findings import Tests, Theme
from dagmapview.pipeline.figures.picks import Pick
from dagmapview.render.findings.lettering import LEADING, Lettering

MARGIN = 0.55  # of the smallest type, around a name
FOLD_SCALE = 0.85  # of the heading's type, for "N more"
_LEAST_HALF, _NARROWEST = 0.2, 12  # of the width, and in font sizes


class Half(NamedTuple):
    direction: int
    band: Polygon  # for its caption
    body: Polygon


class Fitted(NamedTuple):
    picks: list[Pick]
    halves: list[Half]
    arranged: Arranged
    floor: float  # no weight is drawn as less
    has_one_scale: bool  # in all its halves
    vacant: tuple[Polygon, ...] = ()  # the places of themes that only other groups have

    @property
    def scale(self) -> float:
        return self.arranged.scale

    def folded(self, theme: Theme) -> int:
        return len(set(theme.members).difference(pick.row for pick in self.picks))


class Panel(NamedTuple):
    group: int
    box: Box
    weights: Floats
    fitted: Fitted | None


def fold_caption(count: int) -> str:
    return f"{count:,} more"


def label_of(tests: Tests, row: int, labels: str) -> str:
    name, identifier = tests.names[row], tests.ids[row]
    if labels == "both" and name != identifier:
        return f"{identifier} {name}"
    return identifier if labels == "id" else name


@dataclass
class Room:
    tests: Tests
    labels: str  # names, ids or both
    weights: Floats
    box: Box
    band: float  # the height of a direction's caption
    size: int  # of the smallest type
    lettering: Lettering
    arranger: Arranger

    def in_size(self, size: int) -> "Room":
        return replace(self, size=size, arranger=self.arranger._replace(margin=size * MARGIN))

    def weight(self, pick: Pick) -> float:
        return float(self.weights[pick.row])

    def item(self, pick: Pick, drawn: Collection[int], floor: float) -> Item:
        is_head = pick == pick.head
        folded = is_head and sum(row not in drawn for row in pick.theme.members)
        least = self.lettering.width(fold_caption(folded), False) if folded else 0
        sizes = tuple(
            (max(width, least) * self.size, (len(lines) + bool(folded)) * LEADING * self.size)
            for lines, width in self.lettering.wrappings(label_of(self.tests, pick.row, self.labels), is_head)
        )
        return Item(pick.row, max(self.weight(pick), floor), sizes)

    def shares(self, totals: Sequence[float]) -> list[float]:
        """Of the halves, none of which may be too narrow for a name."""
        least = min(max(_LEAST_HALF, _NARROWEST * self.size / (self.box[2] - self.box[0])), 0.45)
        return [max(total, least / (1 - least) * max(totals)) for total in totals]

    def halves(self, directions: list[int], shares: list[float]) -> list[Half]:
        left, top, right, bottom = self.box
        band = min(self.band, (bottom - top) / 4 / len(directions))
        if right - left > 0.8 * (bottom - top):
            ends = pairwise(cuts(of_box(*self.box), ACROSS, shares))
            boxes = [(start, top, stop, bottom) for start, stop in ends]
        else:
            ends = pairwise(cuts(of_box(left, top, right, bottom - band * len(shares)), DOWN, shares))
            boxes = [
                (left, start + at * band, right, stop + (at + 1) * band)
                for at, (start, stop) in enumerate(ends)
            ]
        return [
            Half(
                way,
                *(between(of_box(*box), DOWN, *span) for span in pairwise((box[1], box[1] + band, box[3]))),
            )
            for way, box in zip(directions, boxes, strict=True)
        ]


def themes_in(panels: Sequence[Panel]) -> set[Theme]:
    return {pick.theme for panel in panels if panel.fitted for pick in panel.fitted.picks}
