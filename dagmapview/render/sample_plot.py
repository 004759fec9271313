"""A plot of some terms' values across the samples, drawn by matplotlib."""

import io
import threading
import warnings
from typing import Any, NamedTuple

import numpy as np

from dagmapview.analysis.shading import Shading
from dagmapview.model.phrases import one_line, shortened
from dagmapview.render.coloring import BRANCH_HUES

_MOST_GENES = 60
_MOST_TICKS = 12
_drawing = threading.Lock()  # matplotlib is not made for threads


class PlotLook(NamedTuple):
    width: int  # pixels at a scale of 1
    height: int
    scale: float = 1.0
    ink: str = "#1c2128"
    paper: str = "#ffffff"


def sample_plot(shading: Shading, terms: tuple[int, ...], look: PlotLook, kind: str = "png") -> bytes:
    """A line for each term. Behind that of a single category lie those of its genes."""
    from matplotlib.figure import Figure

    summary, series = shading.summary, shading.summary.series
    names = [shortened(one_line(column.heading or column.name), 18) for column in series.columns]
    x, dag = np.arange(len(names)), summary.membership.dag
    with _drawing, warnings.catch_warnings(action="ignore"):  # about letters that its font lacks
        figure = Figure(
            (look.width / 96, look.height / 96), 96 * look.scale, facecolor=look.paper, layout="constrained"
        )
        axes = figure.add_subplot(facecolor=look.paper)
        for term, hue in zip(terms, BRANCH_HUES, strict=False):
            own, members = summary.across_samples(term)
            if len(terms) == 1 and len(members) > 1:
                some = members[:: -(-len(members) // _MOST_GENES)]
                axes.plot(x, some.T, color=look.ink, alpha=0.16, linewidth=0.6)
            label = " " + shortened(one_line(dag.name(term)), 34)  # the legend skips one that starts with _
            axes.plot(x, own, color=hue, marker="o", markersize=3.5, linewidth=1.8, label=label)
        if shading.scale.is_log and (series.values > 0).any():
            axes.set_yscale("log", nonpositive="mask")
        elif shading.scale.is_diverging:
            axes.axhline(0, color=look.ink, alpha=0.5, linewidth=0.6)
        step = -(-len(names) // _MOST_TICKS)
        is_tight = sum(len(name) + 1 for name in names[::step]) * 7 > look.width - 40
        slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if is_tight else {}
        axes.set_xticks(x[::step], names[::step], parse_math=False, **slant)
        axes.set_ylabel(
            series.caption(series.columns[0].group or "value"), color=look.ink, size=8, parse_math=False
        )
        axes.tick_params(which="both", colors=look.ink, labelsize=7.5, length=2)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(look.ink)
        if len(terms) > 1:
            for text in axes.legend(fontsize=7.5, frameon=False, labelcolor=look.ink).get_texts():
                text.set_parse_math(False)
        file = io.BytesIO()
        figure.savefig(file, format=kind)
    return file.getvalue()
