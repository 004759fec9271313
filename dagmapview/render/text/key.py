"""The key below a map: colour bars, and beside or below them the legend's swatches."""

from typing import NamedTuple

import numpy as np

from dagmapview.layout.camera import Size
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import ColorBar, Legend
from dagmapview.render.painting.fonts import Face, elided, width_of
from dagmapview.render.painting.layer import Layer, Rectangles, plain_lines, plain_rectangles
from dagmapview.render.text.legend import (
    MARGIN,
    has_room_for_all,
    legend_height,
    legend_layer,
    legend_rows_for,
)

_BAR_LENGTH = 20  # in font sizes
_LEAST_BESIDE = 22
_BAR_ROWS = 2


class Key(NamedTuple):
    legend: Legend = ()
    bars: tuple[ColorBar, ...] = ()


def key_height(key: Key, size: Size, style: Style) -> int:
    """What the key needs of a picture of this size; none of a very low one."""
    if not key.bars:
        return legend_rows_for(key.legend, size, style)[1]
    height = legend_height(_BAR_ROWS, style)
    if not _has_room_beside(key, size[0], style):
        height += legend_rows_for(key.legend, size, style)[1]
    return height if height < size[1] / 2 else 0


def key_layers(key: Key, top: float, size: Size, style: Style) -> list[Layer]:
    """`size` is the key's own."""
    width, height = size
    if not height:
        return []
    # A zoomed map reaches under it.
    backdrop = plain_rectangles(
        np.array([[0, top + 0.5, width, top + height]]), colors.parse(style.background)
    )
    layers, left = [Layer(rectangles=[backdrop])], 0.0
    for bar, (title, length) in zip(key.bars, _fitted(key.bars, width, style), strict=True):
        layers.append(_bar_layer(bar, left, top, title, length, style))
        left += title + length + _margins(style)
    bottom = top + height
    if key.bars and height > legend_height(_BAR_ROWS, style):
        left, top = 0.0, top + legend_height(_BAR_ROWS, style)
    rows = max((rows for rows in range(1, 200) if legend_height(rows, style) <= bottom - top), default=0)
    legend = legend_layer(key.legend, top, width - left, rows, style)
    return [*layers, legend.moved_into((left, 0, width, bottom))]


def _has_room_beside(key: Key, width: float, style: Style) -> bool:
    taken = sum(title + length + _margins(style) for title, length in _fitted(key.bars, width, style))
    room = width - taken
    return room >= _LEAST_BESIDE * style.font_size and has_room_for_all(key.legend, room, _BAR_ROWS, style)


def _margins(style: Style) -> float:
    return MARGIN + 3 * style.font_size


def _fitted(bars: tuple[ColorBar, ...], width: float, style: Style) -> list[tuple[float, float]]:
    """The width of each title and bar. In a narrow picture the bars give way first."""
    size, room = style.font_size, max(width - len(bars) * _margins(style), 0)
    titles = np.array(
        [min(width_of(bar.title, Face(style.font, size, bold=True)) + 1, 28 * size) for bar in bars], float
    )
    lengths = np.array([_BAR_LENGTH * size * bar.length for bar in bars])
    if titles.sum() + lengths.sum() > room:
        lengths *= max(room - titles.sum(), 0.45 * room) / lengths.sum()
        titles *= min((room - lengths.sum()) / titles.sum(), 1)
    return list(zip(titles.tolist(), lengths.tolist(), strict=True))


def _bar_layer(bar: ColorBar, left: float, top: float, title: float, length: float, style: Style) -> Layer:
    size, ink = style.font_size, int(colors.text_on(colors.parse(style.background)))
    bold, small = (
        Face(style.font, size, bold=True),
        Face(style.font, max(round(size * 0.9), style.least_size)),
    )
    start, upper = round(left + MARGIN + title + size), round(top + MARGIN + size / 4)
    end, lower = round(start + length), upper + size
    # Each step reaches to the end, below the next, so that no seam shows in a PDF.
    edges = np.linspace(start, end, len(bar.colors) + 1)[:-1]
    steps = np.column_stack([edges, *(np.full(len(edges), side) for side in (upper, end, lower))])
    fills, line = np.array(bar.colors, np.uint32), int(colors.mix(colors.parse(style.background), ink, 0.55))

    labels, corners, marks, taken = [], [], [], list[tuple[float, float]]()
    for position, text in bar.ticks:
        x, half = start + position * (end - start), width_of(text, small) / 2
        middle = min(max(x, start + half - 1.5 * size), end - half + 1.5 * size)
        if all(abs(middle - other) > half + reach + size / 2 for other, reach in taken):
            taken.append((middle, half))
            labels.append(text)
            corners.append((middle - half, lower + 4.0))
            marks.append((x - 0.5, lower, x + 0.5, lower + 4))
    heading = elided(bar.title, bold, title)
    return Layer(
        rectangles=[
            Rectangles(steps, fills, np.zeros_like(fills), 0.0),
            plain_rectangles(np.array([[start, upper, end, lower]], float), colors.CLEAR, line, 1.0),
            plain_rectangles(np.array(marks, float), line),
        ],
        texts=[
            plain_lines(bold, [heading], [(left + MARGIN, (upper + lower - bold.line_height) / 2)], ink),
            plain_lines(small, labels, corners, ink),
        ],
    )
