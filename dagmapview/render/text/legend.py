"""The legend: swatches and their meanings, flowing in rows below the map."""

import numpy as np

from dagmapview.layout.camera import Size
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import Legend
from dagmapview.render.painting.fonts import Face, elided, width_of
from dagmapview.render.painting.layer import Layer, Rectangles, plain_lines

MARGIN = 6
_GAP = 16
_LEAST_NAME = 18  # in font sizes; names are shortened this far before entries are left out


def row_height(style: Style) -> int:
    return round(style.font_size * 1.5)


def legend_height(rows: int, style: Style) -> int:
    return rows * row_height(style) + 2 * MARGIN if rows else 0


def legend_rows_for(legend: Legend, size: Size, style: Style) -> tuple[int, int]:
    """The rows that show every entry in full, within a fifth of a picture, and their height."""
    most = max(int(size[1] / 5 - 2 * MARGIN) // row_height(style), 0)
    rows = min(_flow(legend, size[0], size[0], style)[-1][0] + 1, most) if legend else 0
    return rows, legend_height(rows, style)


def has_room_for_all(legend: Legend, width: float, rows: int, style: Style) -> bool:
    """If need be, with long names shortened."""
    return not legend or _flow(legend, width, min(_LEAST_NAME * style.font_size, width), style)[-1][0] < rows


def legend_layer(legend: Legend, top: float, width: float, rows: int, style: Style) -> Layer:
    """Long names are shortened to fit the rows. If that is not enough, the last entries are left out."""
    if not legend or not rows:
        return Layer()
    longest, shown = width, legend
    while (placed := _flow(shown, width, longest, style))[-1][0] >= rows and len(shown) > 1:
        if longest > _LEAST_NAME * style.font_size:
            longest *= 0.9
        else:
            kept = legend[: min(len(shown) - 2, 40)]
            shown = (*kept, (colors.CLEAR, "and more"))

    face, side = Face(style.font, style.font_size), style.font_size
    ink = int(colors.text_on(colors.parse(style.background)))
    boxes, fills, corners = [], [], []
    for (color, _), (row, x, _) in zip(shown, placed, strict=True):
        middle = top + MARGIN + (row + 0.5) * row_height(style)
        if color != colors.CLEAR:
            boxes.append((x, middle - side / 2, x + side, middle + side / 2))
            fills.append(color)
            x += side + MARGIN
        corners.append((x, middle - face.line_height / 2))
    swatches = np.array(fills, np.uint32)
    outlined = Rectangles(
        np.array(boxes, float).reshape(-1, 4), swatches, colors.mix(swatches, ink, 0.35), 1.0
    )
    return Layer(
        rectangles=[outlined], texts=[plain_lines(face, [text for *_, text in placed], corners, ink)]
    )


def _flow(legend: Legend, width: float, longest: float, style: Style) -> list[tuple[int, float, str]]:
    """The row, the left edge and the text of each entry."""
    face = Face(style.font, style.font_size)
    placed = []
    row, x = 0, float(MARGIN)
    for color, meaning in legend:
        is_remark = color == colors.CLEAR
        swatch = 0 if is_remark else style.font_size + MARGIN
        room = min(width if is_remark else longest, width - swatch - 2 * MARGIN)
        text = elided(meaning, face, room)
        text_width = width_of(text, face)
        if x > MARGIN and x + swatch + text_width > width - MARGIN:
            row, x = row + 1, MARGIN
        placed.append((row, x, text))
        x += swatch + text_width + _GAP
    return placed
