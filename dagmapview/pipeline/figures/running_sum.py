"""The running score of a ranked test, above the places of the term's genes in the ranking."""

import numpy as np

from dagmapview.analysis.statistics.running_sum import running_sum
from dagmapview.base.arrays import Ints
from dagmapview.layout.findings.convex import of_box
from dagmapview.model.findings import Tests
from dagmapview.model.view.parts import Style
from dagmapview.pipeline.figures.page import Page
from dagmapview.render.findings import hues
from dagmapview.render.findings.drawing import Drawing, Shape


def running_sum_plot(tests: Tests, row: int, size: tuple[int, int], style: Style) -> Drawing:
    assert tests.ranking is not None
    page, places = Page(size, style), tests.ranking.places_of(int(tests.terms[row]))
    sums, hue = running_sum(tests.ranking.values, places), hues.hue(int(tests.direction[row]), 0)
    page.put_above(f"ES {tests.score[row]:.2f}, NES {tests.effect[row]:.2f}", 1)
    left, top, right, bottom = page.box
    floor, high, low = bottom - 2.6 * page.size, max(sums.max(), 0), min(sums.min(), 0)

    def across(at: Ints) -> list[float]:
        return list(left + (right - left) * (at + 1) / len(sums))

    corners = np.column_stack([places - 1, places]).ravel()
    heights = top + (floor - top) * (high - np.append(sums, 0)[corners]) / (high - low)
    zero, shapes = top + (floor - top) * high / (high - low), page.figure.drawing.shapes
    shapes.append(
        Shape(
            ((left, zero), *zip(across(corners), heights, strict=True), (right, zero)),
            hues.paler(hue),
            hue,
            1.2,
        )
    )
    shapes += [
        Shape(of_box(x - 0.4, floor + 3, x + 0.4, floor + 1.2 * page.size), page.ink) for x in across(places)
    ]
    name = tests.contrast.rank_name if tests.contrast else ""
    page.write(f"high {name}", left, bottom - page.size / 2, page.size, page.quiet)
    page.write("low", right, bottom - page.size / 2, page.size, page.quiet, align=1)
    return page.figure.drawing
