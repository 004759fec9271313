"""Layers as Encapsulated PostScript. Letters are outlines, so that no font is needed."""

import base64
import math
import zlib
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainterPath

from dagmapview.base import progress
from dagmapview.render.painting.fonts import font_of
from dagmapview.render.painting.layer import Layer, Lines, Polygons, Rectangles
from dagmapview.render.painting.painter import HALO, RING, render_image

_DPI, _MOST_PIXELS = 600, 60e6
_SHORT = "/m{moveto}def/l{lineto}def/c{curveto}def/z{closepath}def/k{setrgbcolor}def/w{setlinewidth}def"


def eps_of(layers: Sequence[Layer], size: tuple[int, int], points: tuple[float, float], title: str) -> bytes:
    """PostScript has no transparency. A picture with a veil, or with a diagram, is an image."""
    width, height = points
    head = (
        "%!PS-Adobe-3.0 EPSF-3.0",
        f"%%BoundingBox: 0 0 {math.ceil(width - 1e-6)} {math.ceil(height - 1e-6)}",
        f"%%HiResBoundingBox: 0 0 {width:.3f} {height:.3f}",
        f"%%Title: {title[:200]}\n%%Creator: DAGmap View\n%%LanguageLevel: 3\n%%EndComments",
        f"save 8 dict begin {_SHORT}",
        f"0 {height:.3f} translate {width / size[0]:.6f} {-height / size[1]:.6f} scale",
        f"0 0 {size[0]} {size[1]} rectclip 1 setlinejoin",
    )
    if any(layer.drawings or 0 < layer.wash >> 24 < 255 for layer in layers):
        scale = min(_DPI / 72 * width / size[0], (_MOST_PIXELS / size[0] / size[1]) ** 0.5)
        body = [_image(render_image(layers, size, scale), size)]
    else:
        body = [part for layer in layers for part in _layer(layer, size)]
    return "\n".join([*head, *body, "end restore showpage", "%%EOF\n"]).encode("ascii", "replace")


def _layer(layer: Layer, size: tuple[int, int]) -> Iterator[str]:
    progress.checkpoint()
    yield _painted(_outline([(0, 0), (size[0], 0), size, (0, size[1])]), layer.wash, 0, 0)
    yield from (shape for each in layer.rectangles for shape in _rectangles(each, size))
    yield from (shape for each in layer.polygons for shape in _polygons(each))
    yield from (shape for each in layer.plates for shape in _rectangles(each, size))
    for lines in layer.texts:
        yield from _texts(lines)
    for points, radius, fill, ring in layer.dots:
        for x, y in points.tolist():
            yield _painted(
                f"{x:.2f} {y:.2f} {radius * (1 - RING / 2):.2f} 0 360 arc z", fill, ring, radius * RING
            )


def _rectangles(rectangles: Rectangles, size: tuple[int, int]) -> Iterator[str]:
    boxes, fills, lines, width = rectangles
    boxes = np.clip(boxes, -width - 1, np.tile(size, 2) + width + 1)
    for (left, top, right, low), fill, line in zip(
        boxes.tolist(), fills.tolist(), lines.tolist(), strict=True
    ):
        yield _painted(_outline([(left, top), (right, top), (right, low), (left, low)]), fill, line, width)


def _polygons(polygons: Polygons) -> Iterator[str]:
    (points, starts), fills, lines, widths, is_one_by_one = polygons
    paths, clear = (
        [_outline(points[a:b].tolist()) for a, b in pairwise(starts.tolist())],
        np.zeros_like(fills),
    )
    for brushes, pens in [(fills, lines)] if is_one_by_one else [(fills, clear), (clear, lines)]:
        yield from map(_painted, paths, brushes.tolist(), pens.tolist(), widths.tolist())


def _texts(lines: Lines) -> Iterator[str]:
    font = font_of(lines.face)
    for text, x, y, color in lines.each():
        (path := QPainterPath()).addText(QPointF(x, y + font.baseline), font.qt, text)
        words, pending = [], 0
        for element in map(path.elementAt, range(path.elementCount())):
            pending = 2 if element.isCurveTo() else pending - 1
            verb = "m" if element.isMoveTo() else "l" if element.isLineTo() else "c" * (pending == 0)
            words.append(f"{element.x:.2f} {element.y:.2f} {verb}")
        yield _painted("\n".join(words), 0, lines.face.halo, lines.face.size * HALO)
        yield _painted("\n".join(words), color, 0, 0)


def _outline(corners: Sequence[Sequence[float]]) -> str:
    return "\n".join(
        f"{x:.2f} {y:.2f} {'l' if at else 'm'}" for at, (x, y) in enumerate(corners)
    ) + " z" * bool(corners)


def _painted(path: str, fill: int, line: int, width: float) -> str:
    steps = [f"gsave {_color(fill)} fill grestore"] * bool(fill)
    steps += [f"{_color(line)} {width:.2f} w stroke"] * bool(line and width)
    return " ".join(["newpath", path, *steps]) if steps and path else ""


def _color(color: int) -> str:
    """A translucent one is as it would be on white."""
    alpha = (color >> 24) / 255
    return " ".join(f"{(color >> shift & 255) / 255 * alpha + 1 - alpha:.3f}" for shift in (16, 8, 0)) + " k"


def _image(image: QImage, size: tuple[int, int]) -> str:
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3]
    data = base64.a85encode(zlib.compress(pixels.tobytes()), wrapcol=78).decode().replace("\n%", "\n %")
    width, height = image.width(), image.height()
    matrix = f"[{width / size[0]:.6f} 0 0 {height / size[1]:.6f} 0 0]"
    source = "currentfile /ASCII85Decode filter /FlateDecode filter"
    return f"{width} {height} 8 {matrix} {source} false 3 colorimage\n {data}~>"
