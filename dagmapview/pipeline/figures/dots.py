"""The dot plot: a row for each theme's head, a column for each group, and a dot where it is a finding."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from dagmapview.layout.findings.convex import Polygon, of_box
from dagmapview.model.findings import Theme
from dagmapview.pipeline.figures.figure import Spot
from dagmapview.pipeline.figures.page import MINUS, Page
from dagmapview.pipeline.inputs.findings import Study
from dagmapview.render.color import colors
from dagmapview.render.findings import hues
from dagmapview.render.findings.drawing import Shape
from dagmapview.render.findings.lettering import LEADING

_MOST_ROWS, _MOST_OF_A_GROUP = 40, 16
_KEY_WIDTH = 11  # in font sizes


class _Row(NamedTuple):
    name: str
    direction: int
    places: dict[int, int]  # the row of the finding in each group


def draw_dots(study: Study, page: Page, most_themes: int | None) -> None:
    groups, size = study.findings.groups, page.size
    remark = (
        "A row is the head of a theme, with a dot where that term is a finding. Shown: {:,} of {:,} themes."
    )
    page.keep_below(remark.format(888, 8888))
    left, top, right, bottom = page.box
    header = min(3.6 * size, (bottom - top) / 4) * bool(groups[0].group)
    rows, themes = _rows(study, max(int((bottom - top - header) / size / 1.5), 1), most_themes)
    if not rows:
        page.write_inside("No findings", of_box(*page.box), size * 1.5, page.quiet)
        return
    step = min((bottom - top - header) / len(rows), 3.2 * size)
    type_size = max(min(step / 1.5, size * 1.35), 1)
    widest = max(page.lettering.width(row.name, False) for row in rows) * type_size + 2 * size
    start = left + min(widest, (right - left) * 0.55)
    width = max(min((right - start - _KEY_WIDTH * size) / len(groups), 9 * size), 1)
    found = [(groups[group], at) for row in rows for group, at in row.places.items()]
    most_hits = max(np.nan_to_num([tests.hits[at] for tests, at in found]).max(), 1)
    strongest, radius = np.quantile([tests.strength[at] for tests, at in found], 0.9), min(step, width) * 0.47
    faint, shapes = int(colors.mix(page.paper, page.ink, 0.1)), page.figure.drawing.shapes
    for group, tests in enumerate(groups):
        x = start + (group + 0.5) * width
        page.write_inside(
            tests.group, of_box(x - width / 2, top, x + width / 2, top + header), size * 1.4, page.ink, True
        )
        shapes.append(Shape(of_box(x - 0.5, top + header, x + 0.5, top + header + step * len(rows)), faint))
    for number, row in enumerate(rows):
        y = top + header + (number + 0.5) * step
        shapes.append(Shape(of_box(start, y - 0.5, start + width * len(groups), y + 0.5), faint))
        _write_row_name(page, row.name, start - size / 2, y, start - left - size, step, type_size)
        for group, at in row.places.items():
            tests = groups[group]
            part = 0.6 if np.isnan(tests.hits[at]) else math.sqrt(tests.hits[at] / most_hits)
            x, fill = start + (group + 0.5) * width, _shade(row.direction, tests.strength[at] / strongest)
            shapes.append(
                Shape(_circle(x, y, max(radius * part, 1.5)), fill, hues.darkest(row.direction), 0.6)
            )
            page.figure.spots.append(
                Spot(
                    of_box(x - width / 2, y - step / 2, x + width / 2, y + step / 2),
                    group,
                    at,
                    parts=(shapes[-1].polygon,),
                )
            )
    if page.style.legend:
        corner = start + width * len(groups) + 2 * size, top + header
        _draw_key(
            page,
            corner,
            sorted({row.direction for row in rows}, reverse=True),
            study.findings.measure,
            strongest,
            most_hits,
            radius,
        )
    page.put_below(remark.format(themes, len({theme.family for theme in study.themes})))


def _rows(study: Study, room: int, most_themes: int | None) -> tuple[list[_Row], int]:
    """The groups take turns, so that each has its best themes. With the number of families among them."""
    groups, places, turns = study.findings.groups, defaultdict[tuple[int, str], dict[int, int]](dict), []
    counts = defaultdict[tuple[int, int], int](int)
    for theme in study.themes:
        for row in theme.members:
            places[theme.direction, groups[theme.group].ids[row]][theme.group] = row
        counts[theme.group, theme.direction] += 1
        turns.append((counts[theme.group, theme.direction], theme))
    for group in range(len(groups)):  # what is most particular to it comes after its first theme
        leading = [(max(each.leads), each) for each in study.themes if each.group == group and each.leads]
        turns += [(1, max(leading)[1])] if leading else []
    chosen, taken = dict[tuple[int, str], Theme](), defaultdict[int, int](int)
    for _, theme in sorted(turns):
        key = theme.direction, groups[theme.group].ids[theme.head]
        taken[theme.group] += 1
        if taken[theme.group] <= (most_themes or _MOST_OF_A_GROUP) and len(chosen) < min(room, _MOST_ROWS):
            chosen.setdefault(key, theme)

    def order(key: tuple[int, str]) -> tuple[int, int, int]:
        group, row = max(places[key].items(), key=lambda place: groups[place[0]].strength[place[1]])
        return -key[0], group, row

    rows = [
        _Row(groups[chosen[key].group].names[chosen[key].head], key[0], places[key])
        for key in sorted(chosen, key=order)
    ]
    return rows, len({theme.family for theme in chosen.values()})


def _write_row_name(
    page: Page, name: str, right: float, y: float, width: float, height: float, most: float
) -> None:
    def size_of(lines: tuple[str, ...], wide: float) -> float:
        return min(most, width / wide, height / len(lines) / LEADING)

    lines, wide = max(page.lettering.wrappings(name, False), key=lambda way: size_of(*way))
    size = max(int(size_of(lines, wide)), page.least)
    for at, line in enumerate(lines):
        page.write(line, right, y + (at - (len(lines) - 1) / 2) * size * LEADING, size, page.ink, align=1)


def _draw_key(
    page: Page,
    corner: tuple[float, float],
    directions: list[int],
    measure: str,
    strongest: float,
    most_hits: float,
    radius: float,
) -> None:
    (x, y), size, shapes = corner, page.size, page.figure.drawing.shapes
    sections = [
        (
            f"{({1: 'Up: ', -1: 'Down: ', 0: ''})[way]}{MINUS}log10 {measure}",
            [
                ("≥ " * (part == 1) + f"{strongest * part:.2g}", size * 0.55, _shade(way, part))
                for part in (1, 0.5, 0.2)
            ],
        )
        for way in directions
    ]
    if most_hits > 1:
        counts = dict.fromkeys(max(round(most_hits * part), 1) for part in (1, 0.4, 0.1))
        sections.append(
            ("Genes", [(f"{n:,}", radius * math.sqrt(n / most_hits), page.quiet) for n in counts])
        )
    for title, entries in sections:
        page.write(title, x - size, y + size / 2, size, page.ink)
        y += 1.6 * size
        for text, own, fill in entries:
            step = max(2 * own + 3, 1.5 * size)
            shapes.append(Shape(_circle(x + radius - size, y + step / 2, own), fill))
            page.write(text, x + 2 * radius - size / 2, y + step / 2, size, page.quiet)
            y += step
        y += size


def _shade(direction: int, part: float) -> int:
    return hues.paler(hues.hue(direction, 0), 0.88 * (1 - min(part, 1)))


def _circle(x: float, y: float, radius: float) -> Polygon:
    return tuple(
        (x + radius * math.cos(k * math.pi / 16), y + radius * math.sin(k * math.pi / 16)) for k in range(32)
    )
