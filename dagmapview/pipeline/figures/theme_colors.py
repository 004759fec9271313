"""The colours of a map of findings."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagmapview.model.findings import Findings, Theme
from dagmapview.pipeline.figures.panel import Panel, themes_in
from dagmapview.render.findings import hues

_PALENESS = 0.84, 0.55, 0.0  # of the steps of strength


class Tints(NamedTuple):
    """On shared places an area cannot tell a group's own strength, so a shade does."""

    steps: tuple[int, ...]  # the strengths at which a darker one begins

    @classmethod
    def of(cls, findings: Findings, limit: float, panels: Sequence[Panel]) -> "Tints":
        drawn = [
            findings.groups[panel.group].strength[pick.row]
            for panel in panels
            for pick in (panel.fitted.picks if panel.fitted else ())
        ]
        steps = {math.floor(step) for step in np.quantile(drawn, (0.4, 0.7))}
        return cls(tuple(sorted(step for step in steps if step > max(-math.log10(limit), min(drawn)))))

    def color(self, hue: int, strength: float) -> int:
        return hues.paler(hue, _PALENESS[-1 - sum(strength <= step for step in self.steps)])


def shared_hues(panels: Sequence[Panel], is_directed: bool) -> dict[Theme, int]:
    themes = themes_in(panels)
    of_family, taken = dict[int, int](), Counter[int]()
    for family, direction in sorted({(theme.family, theme.direction * is_directed) for theme in themes}):
        of_family[family] = hues.hue(direction, taken[direction])
        taken[direction] += 1
    return {theme: of_family[theme.family] for theme in themes}


def own_hues(panels: Sequence[Panel], is_directed: bool, has_groups: bool) -> dict[Theme, int]:
    """Among groups, a hue is for one theme that several show. Those of one alone are the darkest."""
    fits = [panel.fitted for panel in panels if panel.fitted]
    drawn = [
        next(p.theme for p in fit.picks if p.row == head) for fit in fits for head in fit.arranged.themes
    ]
    spread = Counter(theme.family for theme in drawn)
    colored, of_family, taken = {}, dict[int, int](), Counter[int]()
    for theme in sorted(drawn, key=lambda theme: -spread[theme.family]):
        direction = theme.direction * is_directed
        if has_groups and theme.is_particular:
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
