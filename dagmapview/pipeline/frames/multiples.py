"""Small multiples: the map once for each sample, all on one colour scale."""

import math
from collections import defaultdict
from dataclasses import replace

from dagmapview.base import progress
from dagmapview.base.arrays import Box
from dagmapview.layout.camera import Size
from dagmapview.model.view.parts import Style
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.frame import camera_of
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.color import colors
from dagmapview.render.painting.fonts import Face, elided
from dagmapview.render.painting.layer import Layer, plain_lines
from dagmapview.render.text.legend import row_height

_GAP = 8


def panel_boxes(map_: Map, size: Size) -> list[Box]:
    """Where each sample's map lies, below its caption, in the grid that stretches it least."""
    count, caption = len(map_.data.samples), row_height(map_.view.style)

    def panel(columns: int) -> tuple[float, float]:
        rows = math.ceil(count / columns)
        width, height = (size[0] - _GAP) / columns - _GAP, (size[1] - _GAP / 2) / rows - caption - _GAP / 2
        return max(math.floor(width), 1), max(math.floor(height), 1)

    columns = max(
        range(1, count + 1), key=lambda n: min(panel(n)[0], panel(n)[1] * map_.view.canvas.layout_aspect)
    )
    width, height = panel(columns)
    corners = (
        (_GAP + column * (width + _GAP), (row + 1) * (caption + _GAP / 2) + row * height)
        for row, column in (divmod(sample, columns) for sample in range(count))
    )
    return [(x, y, x + width, y + height) for x, y in corners]


def multiples_layers(map_: Map, size: Size) -> list[Layer]:
    style, boxes = map_.view.style, panel_boxes(map_, size)
    width, height = boxes[0][2] - boxes[0][0], boxes[0][3] - boxes[0][1]
    shown, frame = _shrunk(map_, width / size[0]), None
    bases, highlights = [], defaultdict(list)
    for count, (sample, box) in enumerate(zip(map_.data.samples, boxes, strict=True)):
        progress.report("Drawing the samples", count / len(boxes))
        shown = shown.with_view(shown.view.changed(**map_.data.showing(sample)))
        if not shown.has_focus_of(map_):  # its panel stays empty
            continue
        frame = build_frame(shown, camera_of(map_), (width, height), frame)
        bases.append(frame.base.moved_into(box))
        for layer in frame.highlights:
            highlights[layer.wash].append(layer.moved_into(box))
    # A veil covers all panels at once, below the selection.
    lit = [each for wash in sorted(highlights, reverse=True) for each in (Layer(wash), *highlights[wash])]
    return [Layer(colors.parse(style.background)), *bases, *lit, _captions(map_, boxes, style)]


def _shrunk(map_: Map, factor: float) -> Map:
    """Smaller text and borders let more levels through."""
    view, style = map_.view, map_.view.style
    factor = min(factor**0.5, 1.0)
    small = replace(style, font_size=max(round(style.font_size * factor), style.least_size))
    return replace(map_, view=view.changed(small, border=round(view.canvas.border * factor**2)))


def _captions(map_: Map, boxes: list[Box], style: Style) -> Layer:
    face = Face(style.font, style.font_size, bold=True)
    names = [
        elided(sample.heading or sample.name, face, boxes[0][2] - boxes[0][0]) for sample in map_.data.samples
    ]
    corners = [(left, top - face.line_height - 2) for left, top, _, _ in boxes]
    return Layer(
        texts=[plain_lines(face, names, corners, int(colors.text_on(colors.parse(style.background))))]
    )
