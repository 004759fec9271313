"""A title above a picture."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from dagmapview.model.view.parts import Canvas, Style
from dagmapview.render.color import colors
from dagmapview.render.findings.lettering import Lettering
from dagmapview.render.painting.fonts import Face
from dagmapview.render.painting.layer import Layer, plain_lines
from dagmapview.render.text.legend import MARGIN

TITLE_SCALE = 1.45


def titled(
    canvas: Canvas, style: Style, layers_for: Callable[[tuple[int, int]], Sequence[Layer]]
) -> list[Layer]:
    """`layers_for` draws the rest, in the size that is left."""
    (width, height), face = canvas.size, Face(style.font, round(style.font_size * TITLE_SCALE), bold=True)
    lines = Lettering(style.font).flowed(canvas.title, (width - 2 * MARGIN) / face.size, True)
    if not (lines := lines[: int(height / 3 / face.line_height)]):
        return list(layers_for(canvas.size))
    top, paper = len(lines) * face.line_height + 2 * MARGIN, colors.parse(style.background)
    below = [
        replace(layer.moved_into((0, top, width, height)), wash=layer.wash)
        for layer in layers_for((width, max(height - top, 1)))
    ]
    corners = [(float(MARGIN), float(MARGIN + at * face.line_height)) for at in range(len(lines))]
    return [*below, Layer(texts=[plain_lines(face, lines, corners, int(colors.text_on(paper)))])]
