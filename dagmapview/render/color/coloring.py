"""Which colour each cell gets, and the legend that explains it."""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Colors, Flags, Floats, Ints
from dagmapview.base.phrases import counted
from dagmapview.layout.nesting import Cells
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.choices import RELATION_COLORS
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors

# From the palettes of Okabe and Ito and of Paul Tol, without their greens: green is the selection.
BRANCH_HUES = ("#0072b2", "#e69f00", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#ddcc77", "#882255")
_OTHER_BRANCHES = "#a3adbb"
_TRUNK = "#4a5568"
_SHADES = 0.55, 0.42, 0.74, 0.3, 0.85, 0.52, 0.65  # how much lighter than its hue
_LONGEST_TRUNK = 8
_OTHER_RELATIONS = ("#c9a7e0", "#f3e07a", "#9adbe0", "#f4b6cf", "#f5a95f", "#9d9ae0")
_NO_RELATION = "#e4e7ec"

INSIDE = "… › "  # before the name of a lender

Ranks = Callable[[int], Ints]  # of a term's children; the first get hues of their own
Legend = tuple[tuple[int, str], ...]  # a colour and its meaning; CLEAR for a remark
_PALED = 0.6


class ColorBar(NamedTuple):
    title: str
    colors: tuple[int, ...]
    ticks: tuple[tuple[float, str], ...]  # from 0 to 1; the later give way where labels would touch
    length: float = 1.0


class Coloring(NamedTuple):
    palette: Colors
    entry: Ints  # into the palette, for each cell
    part_entry: Ints  # and for each part of a cell that lies in one of several parents
    lenders: Ints | None = None  # for each cell, the term inside it whose colour and name it shows, or -1
    holes: tuple[Ints, Colors] | None = None  # open cells, and the colour of children too small to draw
    loudness: Floats | None = None  # of each cell's colour, from 0 to 1, if names should give way to it

    def paled(self, is_pale: Flags, paper: int) -> "Coloring":
        """With some cells nearer to the paper, so that what is drawn on them stands out."""
        palette = np.append(self.palette, colors.mix(self.palette, paper, _PALED))
        return self._replace(palette=palette, entry=self.entry + len(self.palette) * is_pale)


def relation_colors(relations: tuple[str, ...], style: Style) -> dict[str, str]:
    """Give it all the file's relations, so that a colour stays when others are switched off."""
    others = [name for name in relations if name not in RELATION_COLORS]
    spare = {name: _OTHER_RELATIONS[i % len(_OTHER_RELATIONS)] for i, name in enumerate(others)}
    known = spare | RELATION_COLORS | dict(style.relation_colors)
    return {name: known[name] for name in relations}


def line_colors(dag: Dag, style: Style, paper: int) -> dict[str, int]:
    """The relations' colours, made to show as thin lines: white, on white paper, becomes ink."""
    is_light = colors.text_on(paper) == colors.BLACK
    result = {}
    for name, text in relation_colors(dag.hierarchy.links.relations, style).items():
        color = colors.parse(text)
        if is_light:
            color = int(colors.mix(color, colors.BLACK, 0.72 if color == colors.WHITE else 0.24))
        elif color != colors.WHITE:
            color = int(colors.mix(color, paper, 0.25))  # or grey would pass for white
        result[name] = color
    return result


def branch_tints(dag: Dag, ranks: Ranks, focus: int, paper: int) -> Colors:
    """For each term, a pale shade of the first of the map's branches that holds it."""
    branches, rank, _ = _branches(dag, ranks, focus)
    hue = np.full(len(dag.in_use), len(BRANCH_HUES))
    for at in np.argsort(rank)[: len(BRANCH_HUES)][::-1].tolist():
        hue[dag.levels_below(branches[at]) >= 0] = min(rank[at], len(BRANCH_HUES))
    return colors.mix(paper, [colors.parse(color) for color in (*BRANCH_HUES, _OTHER_BRANCHES)], 0.3).take(
        hue
    )


def color_cells(cells: Cells, dag: Dag, ranks: Ranks, style: Style, zoom: float) -> Coloring:
    if style.color_by == "relation":
        return _by_relation(cells, dag, style)
    coloring = _by_branch(cells, dag, ranks, zoom)
    return _by_category(cells, dag, ranks, coloring) if isinstance(cells, PolygonCells) else coloring


def legend_for(dag: Dag, ranks: Ranks, focus: int, style: Style) -> Legend:
    if style.color_by == "relation":
        chosen = relation_colors(dag.hierarchy.links.relations, style)
        return tuple((colors.parse(chosen[name]), name) for name in dag.relations)
    branches, rank, _ = _branches(dag, ranks, focus)
    first = [at for at in np.argsort(rank)[: len(BRANCH_HUES)].tolist() if rank[at] < len(BRANCH_HUES)]
    named = tuple((colors.parse(BRANCH_HUES[rank[at]]), dag.name(branches[at])) for at in first)
    more = len(branches) - len(named)
    return (
        (*named, (colors.parse(_OTHER_BRANCHES), counted(more, "other branch", "other branches")))
        if more
        else named
    )


def _by_relation(cells: Cells, dag: Dag, style: Style) -> Coloring:
    chosen = relation_colors(dag.hierarchy.links.relations, style)
    palette = np.array([colors.parse(color) for color in (_NO_RELATION, *chosen.values())], np.uint32)
    relation = np.append(dag.relation + 1, 0)  # the last is for no edge
    parents, parts = cells.column("parent"), cells.parts
    edges = np.where(parents < 0, -1, dag.edges_between(cells.row_terms[parents], cells.term))
    return Coloring(
        palette,
        relation[edges],
        relation[dag.edges_between(cells.row_terms[parts.row], cells.term[parts.cell])],
    )


def _branches(dag: Dag, ranks: Ranks, focus: int) -> tuple[list[int], Ints, int]:
    """The children of the first fork at or below the focus, their ranks, and how far below they lie."""
    term, levels = focus, 1
    while dag.child_count(term) == 1 and levels <= _LONGEST_TRUNK:
        term, levels = dag.children(term)[0], levels + 1
    if dag.child_count(term) < 2:  # a chain is one branch
        term, levels = focus, 1
    children = dag.children(term)
    if len(children) > len(BRANCH_HUES) and dag.is_leaf[children].all():
        return [term], np.zeros(1, np.int64), levels - 1  # hues on a few of many genes would mean nothing
    return children, ranks(term), levels


def _by_branch(cells: Cells, dag: Dag, ranks: Ranks, zoom: float) -> Coloring:
    branches, rank, fork = _branches(dag, ranks, int(cells.term[0]))
    rows, parts = cells.walked.rows, cells.parts
    hue_of_term = np.zeros(len(dag.in_use) + 1, np.int8)  # the last is for hidden rows
    hue_of_term[branches] = 1 + rank.clip(0, len(BRANCH_HUES))
    own_hue = hue_of_term.take(cells.row_terms)
    hue = cells.inherited(np.where(rows["level"] == fork, own_hue, 0).astype(np.int64))
    # A part takes its colour from the parent that it lies in.
    part_hue = np.where(rows["level"][parts.row] < fork, own_hue[cells.row[parts.cell]], hue[parts.row])
    shade = cells.column("shade") + cells.is_stub * cells.as_bars
    levels = int(shade.max()) + 1
    # Zooming pushes the upper levels out of sight, and their darker shades go to the levels below.
    palette = _ramps(levels, fork - (len(branches) == 1 and fork == 0) + round(math.log(zoom, 4), 1))
    return Coloring(palette, hue.take(cells.row) * levels + shade, part_hue * levels + shade[parts.cell])


def _by_category(cells: PolygonCells, dag: Dag, ranks: Ranks, by_branch: Coloring) -> Coloring:
    """Polygons have no borders to show their depth. So each child of a branch gets a shade of its own."""
    hue = by_branch.entry // (int(cells.column("shade").max()) + 1)
    parents, shade = cells.column("parent"), np.zeros(len(cells), np.int64)
    is_category = (cells.tier == _branches(dag, ranks, int(cells.term[0]))[2] + 1) & ~dag.is_leaf[cells.term]
    for parent in np.unique(parents[is_category]).tolist():
        rows, term = np.flatnonzero(is_category & (parents == parent)), int(cells.term[parent])
        shade[rows] = 1 + ranks(term)[np.searchsorted(dag.children(term), cells.term[rows])] % (
            len(_SHADES) - 1
        )
    return Coloring(_category_palette(), hue * len(_SHADES) + cells.inherited(shade), by_branch.part_entry)


@cache
def _category_palette() -> Colors:
    hues = np.array([colors.parse(color) for color in (_TRUNK, *BRANCH_HUES, _OTHER_BRANCHES)], np.uint32)
    return colors.tint(hues[:, None], _SHADES).ravel()


@lru_cache(64)
def _ramps(levels: int, darkest: float) -> Colors:
    """A shade for each level of the trunk, then of each hue."""
    steps = np.tile(np.maximum(np.arange(levels) - darkest, 0), (2 + len(BRANCH_HUES), 1))
    steps[0] = np.arange(levels)
    hues = np.array([colors.parse(color) for color in (_TRUNK, *BRANCH_HUES, _OTHER_BRANCHES)], np.uint32)
    return colors.tint(hues[:, None], 0.95 * (1 - 0.6**steps)).ravel()
