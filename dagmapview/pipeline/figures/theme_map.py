"""The map of findings: for each group its themes, each around the cell of its head."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from dagmapview.analysis.findings.methods import tally
from dagmapview.base import progress
from dagmapview.base.arrays import Box, Floats
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import counted
from dagmapview.layout.findings.arrangement import Arranger, Cell
from dagmapview.layout.findings.convex import area_and_centre, of_box, scales_inside
from dagmapview.layout.findings.tilings import rectangles, voronoi_cells
from dagmapview.model.findings import Findings, Tests, Theme
from dagmapview.model.view.parts import Arrangement, ThemeSettings
from dagmapview.pipeline.figures.figure import Spot
from dagmapview.pipeline.figures.fitting import FOLD_SCALE, Fitted, Fitter, fold_caption
from dagmapview.pipeline.figures.page import MINUS, Page
from dagmapview.pipeline.figures.picks import BEST, claims_inside, claims_of
from dagmapview.pipeline.inputs.findings import Study
from dagmapview.render.color import colors
from dagmapview.render.findings import hues
from dagmapview.render.findings.drawing import Shape
from dagmapview.render.findings.lettering import LEADING

_ARROWS = {1: "▲ Up", -1: "▼ Down", 0: "No direction"}
_THEMES_OF_A_GROUP = 5  # that are needed, where there are several groups
_MARGIN = 0.55  # of the smallest type, around a name
_ON_PALE = 0xFF16181D


class Panel(NamedTuple):
    group: int
    box: Box
    weights: Floats
    fitted: Fitted | None


@dataclass
class ThemeMap:
    """`opened` is the family of a theme that fills the picture."""

    study: Study
    page: Page
    wanted: ThemeSettings
    arrangement: Arrangement
    opened: int | None = None

    def draw(self) -> list[Panel]:
        page, groups = self.page, self.study.findings.groups
        themes = [theme for theme in self.study.themes if self.opened in (None, theme.family)]
        shown = sorted({theme.group for theme in themes}) if self.opened is not None else range(len(groups))
        self._size = page.size if len(shown) == 1 else max(round(page.size * 0.9), page.least)
        self._is_directed = len(groups) == 1 or len({theme.direction for theme in self.study.themes}) > 1
        page.keep_below(" ".join(self._remarks(None)))
        panels: list[Panel] = []
        for group, box in zip(shown, page.grid(len(shown)), strict=True):
            progress.report("Arranging the findings", len(panels) / len(shown))
            panels.append(self._panel(group, box, [theme for theme in themes if theme.group == group]))
        colored = self._hues(panels)
        for panel in panels:
            self._paint(panel, colored)
        page.put_below(" ".join(self._remarks(panels)))
        return panels

    def _panel(self, group: int, box: Box, themes: list[Theme]) -> Panel:
        findings, page = self.study.findings, self.page
        tests, is_alone = findings.groups[group], len(findings.groups) == 1
        if tests.group:
            caption = of_box(*box[:3], box[1] + min(2.2 * page.size, (box[3] - box[1]) / 4))
            page.write_caption(group_caption(tests), tally(tests), caption, page.ink)
            box = box[0], caption[2][1], *box[2:]
        weights = _weights(findings, tests, self.wanted.area_by)
        if not themes:
            return Panel(group, box, weights, None)
        if self.opened is None:
            best = BEST if is_alone else max(_best_of_all(self.study)[group], 1)
            claims = claims_of(tests, themes, best, 0 if is_alone else _THEMES_OF_A_GROUP, self.wanted.themes)
        else:
            claims = claims_inside(themes[0])
        is_voronoi = self.arrangement.has_polygons
        tilings = partial(voronoi_cells, self.arrangement.seed) if is_voronoi else rectangles
        band = (2.6 if is_alone else 1.6) * self._size * (self._is_directed and bool(tests.direction.any()))
        labels = [
            _label(tests, row, page.style.labels) for row in range(max(max(t.members) for t in themes) + 1)
        ]
        arranger = Arranger(tilings, self._size * _MARGIN, 1.0)
        order = None if is_alone else _order_of_families(self.study)
        fitter = Fitter(tests, labels, weights, box, band, self._size, page.lettering, arranger, order)
        return Panel(group, box, weights, fitter.fitted(claims))

    def _hues(self, panels: Sequence[Panel]) -> dict[Theme, int]:
        """Among groups, a hue is for one theme that several show. Those of one alone are the darkest."""
        fits = [panel.fitted for panel in panels if panel.fitted]
        drawn = [
            next(p.theme for p in fit.picks if p.row == head) for fit in fits for head in fit.arranged.themes
        ]
        spread, has_groups = Counter(theme.family for theme in drawn), len(self.study.findings.groups) > 1
        colored, of_family, taken = {}, dict[int, int](), Counter[int]()
        for theme in sorted(drawn, key=lambda theme: -spread[theme.family]):
            direction = theme.direction * self._is_directed
            if has_groups and any(row == theme.head for _, row in theme.leads):
                colored[theme] = hues.darkest(direction)
            elif has_groups and (
                spread[theme.family] == 1
                or (theme.family not in of_family and taken[direction] >= hues.count(direction))
            ):
                colored[theme] = hues.dullest(direction)
            else:
                if theme.family not in of_family:
                    of_family[theme.family] = hues.hue(direction, taken[direction])
                    taken[direction] += 1
                colored[theme] = of_family[theme.family]
        return colored

    def _paint(self, panel: Panel, colored: dict[Theme, int]) -> None:
        page, fitted, tests = self.page, panel.fitted, self.study.findings.groups[panel.group]
        shapes = page.figure.drawing.shapes
        if fitted is None:
            has_themes = any(theme.group == panel.group for theme in self.study.themes)
            shapes.append(Shape(of_box(*panel.box), int(colors.mix(page.paper, page.ink, 0.05))))
            text = "Too small to name a finding" if has_themes else "No findings"
            page.write_inside(text, of_box(*panel.box), page.size * 1.5, page.quiet)
            return
        themes = {pick.theme.head: pick.theme for pick in fitted.picks}
        cells = sorted(fitted.arranged.cells, key=lambda cell: len(cell.parts))
        border, across = self._size * 0.42, [cell for cell in cells if cell.parts[1:]]
        for cell in cells[: len(cells) - len(across)]:
            color = colored[themes[cell.parts[0][0]]]
            shapes.append(
                Shape(cell.polygon, color if cell.item.row in themes else hues.paler(color), page.paper, 1)
            )
        for cell in across:
            shapes += [Shape(part, hues.paler(colored[themes[head]])) for head, part in cell.parts]
            shapes.append(Shape(cell.polygon, 0, page.paper, 1))
        shapes += [Shape(outline, 0, page.paper, border) for outline in fitted.arranged.chains]
        for half in fitted.halves:
            shapes.append(Shape(half.body, 0, page.paper, border * (2 if fitted.halves[1:] else 1)))
            if half.band and area_and_centre(half.band)[0]:
                count = dict(tests.counts).get(half.direction)
                ink = hues.hue(half.direction, 0) if page.ink == colors.BLACK else page.ink
                page.write_caption(
                    _ARROWS[half.direction], counted(count, "gene") if count else "", half.band, ink
                )
        for cell in cells:
            theme = themes.get(cell.item.row)
            page.figure.spots.append(
                Spot(cell.polygon, panel.group, cell.item.row, parts=tuple(part for _, part in cell.parts))
            )
            self._name(panel.group, cell, theme is not None, fitted.folded(theme) if theme else 0)

    def _name(self, group: int, cell: Cell, is_head: bool, folded: int) -> None:
        """A larger cell has larger type."""
        page, (area, (x, y)) = self.page, area_and_centre(cell.polygon)
        text = _label(self.study.findings.groups[group], cell.item.row, page.style.labels)
        most = min(math.sqrt(area) / (7.5 if is_head else 10), self._size * (2.3 if is_head else 1.6))
        size = int(max(min(most, cell.scale * self._size * 0.94), self._size))
        scales = scales_inside(cell.polygon, cell.item.sizes, self._size * _MARGIN)
        ways = zip(page.lettering.wrappings(text, is_head), scales, strict=True)
        lines = next(each.lines for each, scale in ways if scale * self._size >= size - 1e-6)
        ink, step = colors.WHITE if is_head else _ON_PALE, size * LEADING
        y -= (len(lines) + bool(folded) - 1) / 2 * step
        for at, line in enumerate(lines):
            page.write(line, x, y + at * step, size, ink, is_head, 0.5)
        if folded:
            small, caption = (
                max(round(size * FOLD_SCALE**2), round(self._size * FOLD_SCALE), page.least),
                fold_caption(folded),
            )
            y, reach = y + len(lines) * step, (page.lettering.width(caption, False) + 0.4) * small / 2
            page.write(caption, x, y, small, ink, False, 0.5)
            box = of_box(x - reach, y - step / 2, x + reach, y + step / 2)
            page.figure.spots.append(Spot(box, group, cell.item.row, is_fold=True))

    def _remarks(self, panels: Sequence[Panel] | None) -> Iterator[str]:
        """With no panels, the longest that they can be."""
        themes = [theme for theme in self.study.themes if self.opened in (None, theme.family)]
        if not themes:
            return
        findings, is_draft = self.study.findings, panels is None
        fits = [(panel.weights, panel.fitted) for panel in panels or () if panel.fitted]
        drawn = [weights[pick.row] for weights, fitted in fits for pick in fitted.picks] or [888.8]
        by_genes, has_groups = self.wanted.area_by == "genes", len(findings.groups) > 1
        span = " to ".join(
            f"{value:.{0 if by_genes or value >= 10 else 1}f}" for value in (min(drawn), max(drawn))
        )
        area = f"Area: {'genes' if by_genes else f'{MINUS}log10 {findings.measure}'}, from {span}"
        has_halves = is_draft and len({theme.direction for theme in themes}) > 1
        if has_groups or has_halves or not all(fitted.has_one_scale for _, fitted in fits):
            area += f", on a scale for each {'group' if has_groups else 'half'}"
            area += " and half" * (
                has_groups and (has_halves or not all(fit.has_one_scale for _, fit in fits))
            )
        area += "; the smallest are enlarged to hold their names" * (
            is_draft or any(fit.floor for _, fit in fits)
        )
        yield (
            f"{area}."
            if findings.background or by_genes
            else "The table has no p-values, so areas are equal."
        )
        is_across = is_draft or any(cell.parts[1:] for _, fit in fits for cell in fit.arranged.cells)
        yield "A bold name heads a theme, and “more” counts its other terms."
        yield from ["A cell of two colours is in two themes."] * is_across
        if has_groups:
            yield "The darkest themes are particular to their group, and a hue marks one theme in several."
        total = sum(len(theme.members) for theme in themes)
        heads = [(fit, pick.theme) for _, fit in fits for pick in fit.picks if pick.row == pick.theme.head]
        shown, folded = (
            (total, total) if is_draft else (len(drawn) * bool(fits), sum(f.folded(t) for f, t in heads))
        )
        rest, others = total if is_draft else total - shown - folded, len(themes) - len(heads)
        yield (
            f"Named: {shown:,} of {counted(total, 'finding')}"
            + f"; {folded:,} more are in these themes" * bool(folded)
            + f"; {rest:,} in {counted(others, 'other theme')} left out" * bool(others)
            + "."
        )


def group_caption(tests: Tests) -> str:
    return f"Group {tests.group}" if tests.group.isdigit() else tests.group


def _label(tests: Tests, row: int, labels: str) -> str:
    name, identifier = tests.names[row], tests.ids[row]
    return (
        identifier
        if labels == "id"
        else f"{identifier} {name}"
        if labels == "both" and name != identifier
        else name
    )


def _weights(findings: Findings, tests: Tests, area_by: str) -> Floats:
    if area_by != "genes":
        return tests.strength
    if len(tests) and np.isnan(tests.hits).all():
        raise InputError(
            f"{findings.source}: it does not count its terms' genes, so use --area-by significance"
        )
    return np.nan_to_num(tests.hits).clip(1)


def _best_of_all(study: Study) -> Counter[int]:
    """How many of a table's best findings each group has."""
    groups = study.findings.groups
    ranked = sorted(
        (-groups[t.group].strength[row], t.group) for t in study.themes for row in t.members[:BEST]
    )
    return Counter(group for _, group in ranked[:BEST])


def _order_of_families(study: Study) -> dict[int, int]:
    """Those that most groups have, and have strongest, come first."""
    standing: dict[int, float] = {}
    for theme in study.themes:
        strength = study.findings.groups[theme.group].strength
        standing[theme.family] = standing.get(theme.family, 0) + strength[theme.members[0]] / strength.max()
    return {family: at for at, family in enumerate(sorted(standing, key=lambda family: -standing[family]))}
