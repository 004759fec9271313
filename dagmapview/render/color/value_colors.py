"""Colours that stand for measured values, and the bars that explain them."""

from collections.abc import Callable
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from dagmapview.analysis.values.scales import Scale
from dagmapview.analysis.values.shading import Shading
from dagmapview.base.arrays import Colors, Floats, Ints, places_of_members
from dagmapview.layout.nesting import Cells
from dagmapview.model.graph.dag import Dag
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import INSIDE, ColorBar, Coloring, Legend

MISSING = 0xFFDEDBD2
MISSING_MARK = 0xFF9A9DA3  # for lines and discs, which the other would hide
FADED = 0xFFBCC2CB
OTHER_GENE = 0xFFE9ECF0
MARKED = 0xFF0072B2

_STEPS, _DOUBT_STEPS = 129, 6
_DOUBTFUL, _MOST_DOUBT = 0xFFD4D4D4, 0.88
_SPECIAL = (MISSING, FADED, MARKED, OTHER_GENE)
_THIN = 3  # steps of doubt
_SPECK = 16.0  # pixels; a child so small may not be drawn
# A matplotlib colour map and the part of it to use, without its darkest ends.
_PALETTES = {
    "red-blue": ("RdBu", 0.94, 0.06),
    "orange-purple": ("PuOr", 0.9, 0.1),
    "reds": ("OrRd", 0.0, 0.92),
    "blues": ("Blues", 0.02, 0.9),
    "purples": ("RdPu", 0.0, 0.88),
    "viridis": ("viridis", 0.0, 1.0),
    "plasma": ("plasma", 0.0, 1.0),
}

_entries: "WeakKeyDictionary[Shading, Ints]" = WeakKeyDictionary()


def shade_cells(cells: Cells, dag: Dag, share: Floats, shading: Shading, palette: str) -> Coloring:
    own = shown = dag.stands_for.take(cells.term)
    if shading.shown_when_closed is not None:
        shown = np.where(cells.is_open, own, np.append(shading.shown_when_closed, dag.term_stop).take(own))
    entry, lenders = _entries_of(shading).take(shown), np.where(shown == own, -1, shown)
    chosen = _palette(palette_for(shading.scale, palette))
    closed = np.arange(dag.term_stop) if shading.shown_when_closed is None else shading.shown_when_closed
    holes = _holes(cells, dag, share, lambda terms: _entries_of(shading)[closed[dag.stands_for[terms]]])
    # Names would jump about while samples play, if they gave way to each one's colours.
    loudness = _loudness(entry, shading.scale) if len(shading.summary.series.columns) == 1 else None
    return Coloring(chosen, entry, entry[cells.parts.cell], lenders, (holes[0], chosen[holes[1]]), loudness)


def _loudness(entries: Ints, scale: Scale) -> Floats:
    doubt, step = np.divmod(entries - len(_SPECIAL), _STEPS)
    loudness: Floats = scale.reach(step / (_STEPS - 1)) * (1 - doubt / _DOUBT_STEPS) * (doubt >= 0)
    return loudness


def _holes(cells: Cells, dag: Dag, share: Floats, entries_of: Callable[[Ints], Ints]) -> tuple[Ints, Ints]:
    """The open cells with children that are too small to draw, and the entry for those children's mean."""
    opened = np.flatnonzero(cells.is_open & ~cells.is_stub)
    terms, sides = cells.term[opened], cells.box[opened, 2:] - cells.box[opened, :2]
    place, edges = places_of_members(dag.first_child, terms)
    is_speck = share[edges] * sides.prod(axis=1)[place] < _SPECK
    holders, place = np.unique(place[is_speck], return_inverse=True)
    entries = entries_of(dag.child[edges[is_speck]])
    weights, combined = share[edges[is_speck]] * (entries >= len(_SPECIAL)), np.zeros(len(holders), np.int64)
    combined[place] = entries
    known, steps = (
        np.bincount(place, weights),
        np.bincount(place, weights * ((entries - len(_SPECIAL)) % _STEPS)),
    )
    combined[known > 0] = np.rint(steps[known > 0] / known[known > 0]) + len(_SPECIAL)
    return opened[holders], combined


def term_colors(shading: Shading, palette: str) -> Colors:
    return _palette(palette_for(shading.scale, palette))[_entries_of(shading)]


def color_bars(shading: Shading, palette: str, title: str) -> tuple[ColorBar, ...]:
    ramp = _ramp(palette_for(shading.scale, palette))
    bars = [plain_bar(title, shading.scale, palette_for(shading.scale, palette))]
    if doubt := shading.doubt:
        fading = colors.mix(ramp[-1], _DOUBTFUL, np.linspace(0, _MOST_DOUBT, _DOUBT_STEPS))
        bars.append(ColorBar(doubt.name, tuple(fading.tolist()), tuple(doubt.scale.ticks()[:2]), 0.5))
    return tuple(bars)


def plain_bar(title: str, scale: Scale, palette: str) -> ColorBar:
    return ColorBar(title, tuple(_ramp(palette).tolist()), tuple(scale.ticks()))


def colors_on_scale(values: Floats, scale: Scale, palette: str) -> Colors:
    steps = np.rint(np.nan_to_num(scale.position(values)) * (_STEPS - 1)).astype(np.int64)
    return np.where(np.isnan(values), np.uint32(MISSING_MARK), _ramp(palette)[steps])


def shading_legend(shading: Shading, dag: Dag, focus: int) -> Legend:
    """Only what occurs in the focus."""
    summary = shading.summary
    in_use = (dag.in_use if focus == dag.top else dag.levels_below(focus) >= 0)[: dag.term_stop]
    present = np.bincount(_entries_of(shading)[:-1][in_use], minlength=len(_SPECIAL)) > 0
    conditions = " and ".join(map(str, summary.sieve.conditions)) if summary.sieve else ""
    meanings = "no value", f"filtered out (kept: {conditions})", "study gene", "other gene"
    legend = [(_SPECIAL[at], meanings[at]) for at in (2, 3, 0, 1) if present[at]]
    legend += [(colors.CLEAR, f"Only {conditions}")] * bool(conditions and not present[1])
    if (shown := shading.shown_when_closed) is not None:
        if (in_use & (shown != np.arange(len(shown)))).any():
            legend.append((colors.CLEAR, f"{INSIDE}marks the strongest term in a closed region"))
    elif summary.rule != "none" and not dag.is_leaf[dag.children(focus)].all():
        members = "genes" if summary.is_of_genes else "terms"
        legend.append(
            (colors.CLEAR, f"Categories: {summary.rule} of their {'kept ' * bool(summary.sieve)}{members}")
        )
    legend += [(colors.CLEAR, "Greyish: a mean of few of its genes")] * bool((shading.is_thin & in_use).any())
    return tuple(legend)


def palette_for(scale: Scale, chosen: str) -> str:
    return chosen if chosen != "auto" else "red-blue" if scale.is_diverging else "reds"


def _entries_of(shading: Shading) -> Ints:
    """Into the palette, for each term and then for an added root. Each frame asks for them."""
    if shading in _entries:
        return _entries[shading]
    special = np.zeros(len(shading.values), np.int64)
    if shading.is_marked is not None:
        special[shading.summary.membership.dag.hierarchy.is_gene] = 3
        special[shading.is_marked] = 2
    special[shading.is_faded] = 1
    doubt = np.rint(shading.doubt.level * (_DOUBT_STEPS - 1)) if shading.doubt else 0
    doubt = np.maximum(doubt, _THIN * shading.is_thin)
    step = np.rint(shading.scale.position(shading.values) * (_STEPS - 1)) + doubt * _STEPS + len(_SPECIAL)
    _entries[shading] = np.append(np.where(np.isnan(shading.values), special, step).astype(np.int64), 3)
    return _entries[shading]


@lru_cache(16)
def _ramp(palette: str) -> Colors:
    from matplotlib import colormaps

    name, start, end = _PALETTES[palette]
    red, green, blue, _ = colormaps[name](np.linspace(start, end, _STEPS), bytes=True).astype(np.uint32).T
    ramp: Colors = np.uint32(colors.BLACK) | red << 16 | green << 8 | blue
    return ramp


@lru_cache(16)
def _palette(palette: str) -> Colors:
    amounts = np.linspace(0, _MOST_DOUBT, _DOUBT_STEPS)[1:, None]
    doubtful = colors.mix(_ramp(palette), _DOUBTFUL, amounts).ravel()
    return np.concatenate([np.array(_SPECIAL, np.uint32), _ramp(palette), doubtful])
