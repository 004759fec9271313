"""The map of findings: for each group its themes, each around the cell of its head."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dagmapview.analysis.findings.methods import tally
from dagmapview.base import progress
from dagmapview.base.arrays import Box, Floats
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import counted
from dagmapview.layout.findings.arrangement import Arranger, Cell
from dagmapview.layout.findings.convex import area_and_centre, inset, of_box, scales_inside
from dagmapview.layout.findings.tilings import rectangles, voronoi_cells
from dagmapview.model.findings import Findings, Tests, Theme
from dagmapview.model.view.parts import Arrangement, ThemeSettings
from dagmapview.pipeline.figures.figure import Spot
from dagmapview.pipeline.figures.own_places import on_own_places
from dagmapview.pipeline.figures.page import Page
from dagmapview.pipeline.figures.panel import (
    FOLD_SCALE,
    MARGIN,
    Fitted,
    Panel,
    Room,
    fold_caption,
    label_of,
    themes_in,
)
from dagmapview.pipeline.figures.picks import (
    BEST,
    Pick,
    best_of_all,
    claims_inside,
    claims_of,
    essential_picks,
    shared_claims,
)
from dagmapview.pipeline.figures.shared_places import on_shared_places
from dagmapview.pipeline.figures.theme_colors import Tints, own_hues, shared_hues
from dagmapview.pipeline.figures.theme_key import FAINT, Remarks, draw_swatches
from dagmapview.pipeline.inputs.findings import Study
from dagmapview.render.color import colors
from dagmapview.render.findings import hues
from dagmapview.render.findings.drawing import Shape
from dagmapview.render.findings.lettering import LEADING

_ARROWS = {1: "▲ Up", -1: "▼ Down", 0: "No direction"}
_THEMES_OF_A_GROUP = 5  # that are needed, where there are several groups
_ENOUGH_PLACES = 10
_KEY_WIDTH = 58  # in font sizes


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
        can_share = self.opened is None and len({theme.group for theme in themes}) > 1
        remarks = Remarks(self.study, themes, self.wanted.area_by, False)
        page.keep_below(max(str(remarks), str(replace(remarks, is_shared=can_share)), key=len))
        key_line = page.keep_line(_KEY_WIDTH) if can_share else None
        rooms = {
            group: self._room(group, box) for group, box in zip(shown, page.grid(len(shown)), strict=True)
        }
        own = {group: [theme for theme in themes if theme.group == group] for group in shown}
        own = {group: each for group, each in own.items() if each}
        shared = self._shared({group: rooms[group] for group in own}) if can_share else None
        fits: Mapping[int, Fitted | None] = shared or {
            group: self._alone(rooms[group], each) for group, each in own.items()
        }
        panels = [Panel(group, room.box, room.weights, fits.get(group)) for group, room in rooms.items()]
        self._tints = Tints.of(self.study.findings, self.study.settings.fdr, panels) if shared else None
        colored = (
            shared_hues(panels, self._is_directed)
            if shared
            else own_hues(panels, self._is_directed, len(groups) > 1)
        )
        framed = _particular(panels) if shared else set()
        for panel in panels:
            self._paint(panel, colored, framed)
        page.put_below(str(replace(remarks, is_shared=bool(shared), panels=panels)))
        if self._tints and key_line is not None:
            draw_swatches(page, self.study, self._tints, bool(framed), key_line)
        return panels

    def _room(self, group: int, box: Box) -> Room:
        """Writes the group's caption, and gives what is left."""
        findings, page = self.study.findings, self.page
        tests, is_alone = findings.groups[group], len(findings.groups) == 1
        if tests.group:
            caption = of_box(*box[:3], box[1] + min(1.9 * page.size, (box[3] - box[1]) / 4))
            page.write_caption(group_caption(tests), tally(tests), caption, page.ink)
            box = box[0], caption[2][1], *box[2:]
        is_voronoi = self.arrangement.has_polygons
        tilings = partial(voronoi_cells, self.arrangement.seed) if is_voronoi else rectangles
        has_bands = self._is_directed and any(each.direction.any() for each in findings.groups)
        band = (2.6 if is_alone else 1.6) * self._size * has_bands
        weights, arranger = (
            _weights(findings, tests, self.wanted.area_by),
            Arranger(tilings, self._size * MARGIN, 1.0),
        )
        return Room(tests, page.style.labels, weights, box, band, self._size, page.lettering, arranger)

    def _shared(self, rooms: dict[int, Room]) -> dict[int, Fitted] | None:
        """In smaller type, if that is what gives the themes room."""
        progress.report("Arranging the findings")
        findings, themes = self.study.findings, self.study.themes
        claims, essential = (
            shared_claims(findings, themes, self.wanted.themes),
            essential_picks(findings, themes),
        )
        enough, found = min(len({pick.theme.family for pick in claims.needed}), _ENOUGH_PLACES), None
        for size in sorted({self._size, max(round(self._size * 0.8), self.page.least)}, reverse=True):
            sized = {group: room.in_size(size) for group, room in rooms.items()}
            if fits := on_shared_places(sized, themes, claims, essential):
                self._size, found = size, fits
                if len({pick.theme.family for fit in fits.values() for pick in fit.picks}) >= enough:
                    break
        return found

    def _alone(self, room: Room, themes: list[Theme]) -> Fitted | None:
        findings, group, most = self.study.findings, themes[0].group, self.wanted.themes
        progress.report("Arranging the findings", group / len(findings.groups))
        if self.opened is not None:
            return on_own_places(room, claims_inside(themes[0]), None)
        if len(findings.groups) == 1:
            return on_own_places(room, claims_of(room.tests, themes, BEST, 0, most), None)
        best = sum(pick.theme.group == group for pick in best_of_all(findings, self.study.themes))
        claims = claims_of(room.tests, themes, max(best, 1), _THEMES_OF_A_GROUP, most)
        return on_own_places(room, claims, _order_of_families(self.study))

    def _paint(self, panel: Panel, colored: dict[Theme, int], framed: set[Theme]) -> None:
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
        fills = {
            cell.item.row: self._fill(tests, Pick(themes[cell.parts[0][0]], cell.item.row), colored)
            for cell in cells
        }

        shapes += [
            Shape(cell.polygon, fills[cell.item.row], page.paper, 1) for cell in cells if not cell.parts[1:]
        ]
        for cell in across:
            shapes += [Shape(part, hues.paler(colored[themes[head]])) for head, part in cell.parts]
            shapes.append(Shape(cell.polygon, 0, page.paper, 1))
        shapes += [Shape(outline, 0, page.paper, border) for outline in fitted.arranged.chains]
        for half in fitted.halves:
            shapes.append(
                Shape(half.body, 0, page.paper, border * (2 if fitted.halves[1:] and not self._tints else 1))
            )
            if half.band and area_and_centre(half.band)[0]:
                count = dict(tests.counts).get(half.direction)
                ink = hues.hue(half.direction, 0) if page.ink == colors.BLACK else page.ink
                page.write_caption(
                    _ARROWS[half.direction], counted(count, "gene") if count else "", half.band, ink
                )
        faint = int(colors.mix(page.paper, page.ink, FAINT))
        shapes += [Shape(inset(place, border / 2), 0, faint, self._size / 14) for place in fitted.vacant]
        for head, outline in fitted.arranged.themes.items():
            if themes[head] in framed:
                shapes.append(Shape(inset(outline, border / 2), 0, page.ink, self._size / 6))
        for cell in cells:
            theme = themes.get(cell.item.row)
            page.figure.spots.append(
                Spot(cell.polygon, panel.group, cell.item.row, parts=tuple(part for _, part in cell.parts))
            )
            self._name(
                panel.group,
                cell,
                theme is not None,
                fitted.folded(theme) if theme else 0,
                fills[cell.item.row],
            )

    def _fill(self, tests: Tests, pick: Pick, colored: dict[Theme, int]) -> int:
        hue = colored[pick.theme]
        if self._tints:
            return self._tints.color(hue, tests.strength[pick.row])
        return hue if pick == pick.head else hues.paler(hue)

    def _name(self, group: int, cell: Cell, is_head: bool, folded: int, fill: int) -> None:
        """A larger cell has larger type."""
        page, (area, (x, y)) = self.page, area_and_centre(cell.polygon)
        text = label_of(self.study.findings.groups[group], cell.item.row, page.style.labels)
        most = min(math.sqrt(area) / (7.5 if is_head else 10), self._size * (2.3 if is_head else 1.6))
        if self._tints:  # the area is not this group's own, so only a strong finding has large type
            most = min(most, self._size * (1.5 if hues.ink_on(fill) == colors.WHITE else 1.15))
        size = int(max(min(most, cell.scale * self._size * 0.94), self._size))
        scales = scales_inside(cell.polygon, cell.item.sizes, self._size * MARGIN)
        ways = zip(page.lettering.wrappings(text, is_head), scales, strict=True)
        lines = next(each.lines for each, scale in ways if scale * self._size >= size - 1e-6)
        ink, step = hues.ink_on(fill), size * LEADING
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


def group_caption(tests: Tests) -> str:
    return f"Group {tests.group}" if tests.group.isdigit() else tests.group


def _particular(panels: Sequence[Panel]) -> set[Theme]:
    """Those whose head is particular to their group. If no other has the theme, that shows anyway."""
    themes = themes_in(panels)
    spread = Counter(theme.family for theme in themes)
    return {theme for theme in themes if theme.is_particular and spread[theme.family] > 1}


def _weights(findings: Findings, tests: Tests, area_by: str) -> Floats:
    if area_by != "genes":
        return tests.strength
    if len(tests) and np.isnan(tests.hits).all():
        raise InputError(
            f"{findings.source}: it does not count its terms' genes, so use --area-by significance"
        )
    return np.nan_to_num(tests.hits).clip(1)


def _order_of_families(study: Study) -> dict[int, int]:
    """Those that most groups have, and have strongest, come first."""
    standing: dict[int, float] = {}
    for theme in study.themes:
        strength = study.findings.groups[theme.group].strength
        standing[theme.family] = standing.get(theme.family, 0) + strength[theme.members[0]] / strength.max()
    return {family: at for at, family in enumerate(sorted(standing, key=lambda family: -standing[family]))}
