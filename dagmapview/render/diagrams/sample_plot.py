"""A plot of some terms' values across the samples, drawn by matplotlib."""

import io
import math
from typing import TYPE_CHECKING, Any

from dagmapview.analysis.values.scales import rounded
from dagmapview.analysis.values.shading import Shading
from dagmapview.base.phrases import one_line, shortened
from dagmapview.render.color.coloring import BRANCH_HUES
from dagmapview.render.diagrams.plots import PlotLook, plotting

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_GENES = 60
_TICK_WIDTH = 20  # pixels


def sample_plot(shading: Shading, terms: tuple[int, ...], look: PlotLook, kind: str = "png") -> bytes:
    """A line for each term. Behind that of a single category lie those of its genes."""
    summary, file = shading.summary, io.BytesIO()
    with plotting(look, file, kind) as (figure, axes):
        for term, hue in zip(terms, BRANCH_HUES, strict=False):
            own, members = summary.across_samples(term)
            if len(terms) == 1 and len(members) > 1:
                some = members[:: math.ceil(len(members) / _MOST_GENES)]
                axes.plot(some.T, color=look.ink, alpha=0.16, linewidth=0.6)
            name = _short(summary.membership.dag.name(term), look.width // 16)
            # The legend would skip a label that starts with _.
            axes.plot(own, color=hue, marker="o", markersize=3.5, linewidth=1.8, label=f" {name}")
        _dress(axes, shading, look)
        if len(terms) > 1:
            plain: dict[str, Any] = {"frameon": False, "borderpad": 0, "labelspacing": 0.2, "handlelength": 1}
            legend = figure.legend(
                loc="outside lower center", ncols=2, fontsize=7.5, labelcolor=look.ink, **plain
            )
            for text in legend.get_texts():
                text.set_parse_math(False)
    return file.getvalue()


def _dress(axes: "Axes", shading: Shading, look: PlotLook) -> None:
    series = shading.summary.series
    low, high = axes.dataLim.intervaly
    if shading.scale.is_log and low > 0 and high / low > 100:
        axes.set_yscale("log")
        axes.minorticks_off()
    elif shading.scale.is_diverging:
        axes.axhline(0, color=look.ink, alpha=0.5, linewidth=0.6)
    axes.yaxis.set_major_formatter(
        lambda value, _: rounded(value if abs(value) > high * 1e-12 or low > 0 else 0)
    )
    step = math.ceil(len(series.columns) / (look.width // _TICK_WIDTH))
    names = [_short(column.heading or column.name, look.width // 24) for column in series.columns[::step]]
    is_tight = sum(len(name) + 1 for name in names) * 7 > look.width - 40
    slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if is_tight else {}
    axes.set_xticks(range(0, len(series.columns), step), names, parse_math=False, **slant)
    title = _short(series.caption(series.subject), look.width // 8)
    axes.set_title(title, loc="left", pad=3, color=look.ink, size=8, parse_math=False)


def _short(text: str, letters: int) -> str:
    return shortened(one_line(text), letters)
