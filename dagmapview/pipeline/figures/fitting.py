"""Finds how much of a group can be drawn with every name in full, and lays that out."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from dagmapview.base import progress
from dagmapview.base.arrays import Box, Floats
from dagmapview.layout.findings.arrangement import Arranged, Arranger, Chain, Item
from dagmapview.layout.findings.convex import ACROSS, DOWN, Point, Polygon, between, cuts, of_box
from dagmapview.model.findings import Tests, Theme
from dagmapview.pipeline.figures.picks import Claims, Pick
from dagmapview.render.findings.lettering import LEADING, Lettering

FOLD_SCALE = 0.85  # of the heading's type, for "N more"
_FLOORS = 0.0, 0.04, 0.08, 0.13, 0.2, 0.3, 0.45, 0.7, 1.0  # of the largest weight
_LEAST_HALF, _NARROWEST = 0.2, 12  # of the width, and in font sizes
_LONGEST_CHAIN = 3
_STRIDE, _MOST_FAILURES = 6, 5
_ROOMY = 1.5  # times the smallest type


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

    def folded(self, theme: Theme) -> int:
        return len(set(theme.members).difference(pick.row for pick in self.picks))


def fold_caption(count: int) -> str:
    return f"{count:,} more"


@dataclass
class Fitter:
    tests: Tests
    labels: Sequence[str]
    weights: Floats
    box: Box
    band: float  # the height of a direction's caption
    size: int  # of the smallest type
    lettering: Lettering
    arranger: Arranger
    order: Mapping[int, int] | None  # of the families, where several groups share it

    def fitted(self, claims: Claims) -> Fitted | None:
        """Areas are exact, unless a needed name would not fit. None if not even one does."""
        best = self._needed(claims.needed)
        if best is None:
            return None
        waiting = [pick for pick in claims.further if self.weights[pick.row] >= best.floor / 2]
        heads = {pick.row for pick in best.picks + waiting}
        waiting = [pick for pick in waiting if pick.theme.head in heads]
        stride, failures = _STRIDE, 0
        while waiting and failures < _MOST_FAILURES:
            progress.checkpoint()
            trial = self._laid_out(best.picks + waiting[:stride], best.floor)
            if trial.arranged.scale >= 1:
                best, waiting = trial, waiting[stride:]
            elif stride > 1:
                stride //= 2
            else:
                waiting, failures = (
                    [each for each in waiting[1:] if each.theme.head != waiting[0].row],
                    failures + 1,
                )
        roomy = self._laid_out(best.picks, best.floor, _ROOMY)
        return roomy if roomy.arranged.scale >= 1 else best

    def _needed(self, picks: list[Pick]) -> Fitted | None:
        """All of them; or else each in turn that still finds room."""
        if best := self._with_least_floor(picks):
            return best
        for pick in picks:
            kept = [*(best.picks if best else ()), pick]
            if pick.theme.head in (each.row for each in kept):
                best = self._with_least_floor(kept) or best
        return best

    def _with_least_floor(self, picks: list[Pick]) -> Fitted | None:
        weights = self.weights[[pick.row for pick in picks]]
        for floor in (part * weights.max() for part in _FLOORS):
            progress.checkpoint()
            if not 0 < floor <= weights.min() and (trial := self._laid_out(picks, floor)).arranged.scale >= 1:
                return trial
        return None

    def _laid_out(self, picks: list[Pick], floor: float, enough: float = 1.0) -> Fitted:
        rows = {pick.row for pick in picks}
        items = {
            pick.row: Item(pick.row, max(float(self.weights[pick.row]), floor), self._sizes(pick, rows))
            for pick in picks
        }
        directions = sorted({pick.theme.direction for pick in picks}, reverse=True)
        chains = [self._chains([p for p in picks if p.theme.direction == way], items) for way in directions]
        totals = [sum(chain.weight for chain in own) for own in chains]
        least = min(max(_LEAST_HALF, _NARROWEST * self.size / (self.box[2] - self.box[0])), 0.45)
        shares = [max(total, least / (1 - least) * max(totals)) for total in totals]
        halves, arranger = self._halves(directions, shares), self.arranger._replace(enough=enough)
        arranged = Arranged.of(
            arranger.arranged(half.body, own) for half, own in zip(halves, chains, strict=True)
        )
        return Fitted(picks, halves, arranged, floor, shares == totals)

    def _halves(self, directions: list[int], shares: list[float]) -> list[Half]:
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

    def _sizes(self, pick: Pick, drawn: set[int]) -> tuple[Point, ...]:
        is_head = pick.row == pick.theme.head
        folded = is_head and len(set(pick.theme.members) - drawn)
        least = self.lettering.width(fold_caption(folded), False) if folded else 0
        return tuple(
            (max(width, least) * self.size, (len(lines) + bool(folded)) * LEADING * self.size)
            for lines, width in self.lettering.wrappings(self.labels[pick.row], is_head)
        )

    def _chains(self, picks: list[Pick], items: dict[int, Item]) -> list[Chain]:
        """The pairs of themes that share most become neighbours. Elsewhere a guest stays at home."""
        themes, home = {pick.theme.head: pick.theme for pick in picks}, {p.row: p.theme.head for p in picks}
        shared: dict[frozenset[int], list[int]] = defaultdict(list)
        for head, theme in themes.items():
            for row in filter(home.__contains__, theme.guests):
                shared[frozenset((head, home[row]))].append(row)
        paths = {head: [head] for head in themes}
        for pair in sorted(shared, key=lambda pair: (min(shared[pair]), sorted(pair))):
            a, b = sorted(pair)
            first, second = (
                paths[a][:: 1 if paths[a][-1] == a else -1],
                paths[b][:: 1 if paths[b][0] == b else -1],
            )
            if b not in first and (first[-1], second[0]) == (a, b) and len(first + second) <= _LONGEST_CHAIN:
                paths |= dict.fromkeys(first + second, first + second)
        chains, across = [], Counter[int]()
        for path in {min(path): path for path in paths.values()}.values():
            between_ = [sorted(shared[frozenset(pair)]) for pair in pairwise(path)]
            across.update(row for rows in between_ for row in rows)
            own = [
                [head, *sorted(r for r in home if home[r] == head != r and r not in across)] for head in path
            ]
            chains.append(
                Chain(*([[items[row] for row in rows] for rows in each] for each in (own, between_)))
            )
        if (order := self.order) is None:
            return sorted(chains, key=lambda chain: -chain.weight)
        return sorted(chains, key=lambda chain: min(order[themes[own[0].row].family] for own in chain.themes))
