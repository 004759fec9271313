"""A diagram and its key, fitted into a picture."""

import math
import warnings
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from dagmapview.base.arrays import Box
from dagmapview.base.errors import InputWarning
from dagmapview.layout.camera import Size
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.diagrams.diagram import DiagramPainter
from dagmapview.render.painting.layer import Layer, plain_rectangles
from dagmapview.render.text.key import Key, key_height, key_layers

_LEAST_LEGIBLE = 0.45  # of a diagram's own size, in a picture that is sized in pixels
_MOST_MAGNIFIED, _MOST_BESIDE = 2.5, 1.4


class Page(NamedTuple):
    size: Size
    style: Style
    is_paper: bool  # then no type may be smaller than the style's least
    start: float = 0.0  # where its left side lies, in a wider picture

    def room(self, key: Key) -> tuple[float, float]:
        return self.size[0], self.size[1] - key_height(key, self.size, self.style)

    def scale(self, bounds: Box, key: Key) -> float:
        (width, height), (left, top, right, bottom) = self.room(key), bounds
        return min(
            width / (right - left), height / (bottom - top), _MOST_BESIDE if self.start else _MOST_MAGNIFIED
        )

    def least_type(self, bounds: Box, key: Key) -> int:
        """The smallest that a diagram with these bounds may use, in its own units."""
        return math.ceil(self.style.least_size / self.scale(bounds, key)) if self.is_paper else 0

    def layers(self, painter: DiagramPainter, key: Key) -> list[Layer]:
        left, top, right, bottom = bounds = painter.diagram.bounds
        (width, height), scale = self.room(key), self.scale(bounds, key)
        strip = self.size[1] - int(height)
        if not self.is_paper and scale < _LEAST_LEGIBLE:
            needed = f"{min(right - left, 30_000):.0f}x{min(bottom - top + strip, 30_000):.0f}"
            warnings.warn(
                f"at this size the diagram's text is tiny; its own is --size {needed}", InputWarning, 2
            )

        def draw(device: QPainter) -> None:
            device.translate(self.start + width / 2, height / 2)
            device.scale(scale, scale)
            device.translate(-(left + right) / 2, -(top + bottom) / 2)
            painter.paint(device, QRectF(left, top, right - left, bottom - top))

        box, paper = (self.start, 0.0, self.start + width, float(self.size[1])), painter.look.paper
        # A zoomed map reaches under it.
        ground = [plain_rectangles(np.array([box]), paper)] if self.start else []
        below = key_layers(key, height, (self.size[0], strip), self.style)
        return [
            Layer(colors.CLEAR if self.start else paper, ground, drawings=[draw]),
            *(layer.moved_into(box) for layer in below),
        ]
