"""Colours that stand for measured values, and the bars that explain them."""

from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from dagmapview.analysis.values.scales import Scale
from dagmapview.analysis.values.shading import Shading
from dagmapview.base.arrays import Colors, Floats, Ints
from dagmapview.layout.nesting import Cells
from dagmapview.model.graph.dag import Dag
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import INSIDE, ColorBar, Coloring, Legend

MISSING = 0xFF55585E
FADED = 0xFFC6CAD0
MARKED = 0xFF0072B2

_STEPS, _DOUBT_STEPS = 129, 6
_DOUBTFUL, _MOST_DOUBT = 0xFFD4D4D4, 0.88
_SPECIAL = (MISSING, FADED, MARKED)
# A matplotlib colour map and the part of it to use: the darkest ends would pass for the grey of no value.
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


def shade_cells(cells: Cells, dag: Dag, shading: Shading, palette: str) -> Coloring:
    if shading not in _entries:
        _entries[shading] = _entries_of(shading)
    own = shown = dag.stands_for.take(cells.term)
    if shading.shown_when_closed is not None:
        shown = np.where(cells.is_open, own, np.append(shading.shown_when_closed, dag.term_stop).take(own))
    entry, lenders = _entries[shading].take(shown), np.where(shown == own, -1, shown)
    chosen = _palette(palette_for(shading.scale, palette), shading.doubt is not None)
    return Coloring(chosen, entry, entry[cells.parts.cell], lenders)


def term_colors(shading: Shading, palette: str) -> Colors:
    return _palette(palette_for(shading.scale, palette), shading.doubt is not None)[_entries_of(shading)]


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
    return np.where(np.isnan(values), np.uint32(MISSING), _ramp(palette)[steps])


def shading_legend(shading: Shading, dag: Dag) -> Legend:
    summary, in_use = shading.summary, dag.in_use[: dag.term_stop]
    has_none = np.isnan(shading.values) & ~shading.is_faded & in_use
    legend = []
    if shading.is_marked is not None and (shading.is_marked & in_use).any():
        legend += [(MARKED, "study gene")] + [(FADED, "other gene")] * (summary.sieve is None)
        has_none &= ~shading.is_marked
    if has_none.any():
        legend.append((MISSING, "no value"))
    if summary.sieve:
        conditions = " and ".join(map(str, summary.sieve.conditions))
        is_seen = (shading.is_faded & in_use).any()
        legend.append(
            (FADED, f"filtered out (kept: {conditions})") if is_seen else (colors.CLEAR, f"Only {conditions}")
        )
    if (shown := shading.shown_when_closed) is not None:
        if (in_use & (shown != np.arange(len(shown)))).any():
            legend.append((colors.CLEAR, f"{INSIDE}marks the strongest term in a region too small to open"))
    elif summary.rule != "none":
        members = "genes" if summary.is_of_genes else "terms"
        legend.append(
            (colors.CLEAR, f"Categories: {summary.rule} of their {'kept ' * bool(summary.sieve)}{members}")
        )
    return tuple(legend)


def palette_for(scale: Scale, chosen: str) -> str:
    return chosen if chosen != "auto" else "red-blue" if scale.is_diverging else "reds"


def _entries_of(shading: Shading) -> Ints:
    """Into the palette, for each term and then for an added root."""
    special = np.where(shading.is_faded, 1, 0)
    if shading.is_marked is not None:
        special[shading.is_marked] = 2
    doubt = np.rint(shading.doubt.level * (_DOUBT_STEPS - 1)) if shading.doubt else 0
    step = np.rint(shading.scale.position(shading.values) * (_STEPS - 1)) + doubt * _STEPS + len(_SPECIAL)
    return np.append(np.where(np.isnan(shading.values), special, step).astype(np.int64), 1)


@lru_cache(16)
def _ramp(palette: str) -> Colors:
    from matplotlib import colormaps

    name, start, end = _PALETTES[palette]
    red, green, blue, _ = colormaps[name](np.linspace(start, end, _STEPS), bytes=True).astype(np.uint32).T
    ramp: Colors = np.uint32(colors.BLACK) | red << 16 | green << 8 | blue
    return ramp


@lru_cache(16)
def _palette(palette: str, has_doubt: bool) -> Colors:
    amounts = np.linspace(0, _MOST_DOUBT, _DOUBT_STEPS)[1 : None if has_doubt else 1, None]
    doubtful = colors.mix(_ramp(palette), _DOUBTFUL, amounts).ravel()
    return np.concatenate([np.array(_SPECIAL, np.uint32), _ramp(palette), doubtful])
