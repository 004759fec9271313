"""What the matplotlib plots share, and the plot of two groups across thresholds."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from dagmapview.analysis.network.groups import Comparison
from dagmapview.base.phrases import one_line, shortened
from dagmapview.render.color.coloring import BRANCH_HUES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_drawing = threading.Lock()  # matplotlib is not made for threads


class PlotLook(NamedTuple):
    width: int  # pixels at a scale of 1
    height: int
    scale: float = 1.0
    ink: str = "#1c2128"
    paper: str = "#ffffff"


SAVED_PLOT = PlotLook(480, 300, 3.125)


@contextmanager
def plotting(look: PlotLook, file: io.BytesIO, kind: str) -> Iterator[tuple["Figure", "Axes"]]:
    from matplotlib.figure import Figure

    with _drawing, warnings.catch_warnings(action="ignore"):  # about letters that its font lacks
        inches = look.width / 96, look.height / 96
        figure = Figure(inches, 96 * look.scale, facecolor=look.paper, layout="constrained")
        axes = figure.add_subplot(facecolor=look.paper)
        yield figure, axes
        axes.tick_params(colors=look.ink, labelsize=7.5, length=2)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(look.ink)
        figure.savefig(file, format=kind)


def comparison_plot(test: Comparison, look: PlotLook, kind: str = "png") -> bytes:
    """Each group's mean and standard deviation, with marks where they differ."""
    file, x = io.BytesIO(), test.thresholds[1:]
    with plotting(look, file, kind) as (_, axes):
        rows = zip(
            test.groups, test.trials, test.means[:, 1:], test.deviations[:, 1:], BRANCH_HUES, strict=False
        )
        for name, count, mean, deviation, hue in rows:
            axes.fill_between(x, mean - deviation, mean + deviation, color=hue, alpha=0.16, linewidth=0)
            axes.plot(
                x,
                mean,
                color=hue,
                linewidth=1.8,
                label=f" {shortened(one_line(name), 24)}, mean ± SD of {count}",
            )
        if len(marks := x[test.p[1:] < 0.05]):
            along_top = axes.get_xaxis_transform()
            axes.plot(
                marks,
                marks * 0 + 0.98,
                "*",
                color=look.ink,
                markersize=4,
                transform=along_top,
                label=" p < 0.05",
            )
        axes.margins(y=0.08)
        axes.set_xlabel("threshold", color=look.ink, size=8)
        axes.set_ylabel(test.measure.replace("_", " "), color=look.ink, size=8)
        for text in axes.legend(frameon=False, fontsize=7.5, labelcolor=look.ink).get_texts():
            text.set_parse_math(False)
    return file.getvalue()
