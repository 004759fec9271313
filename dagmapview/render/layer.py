"""A picture as plain data, ready for the painter."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from dagmapview.model.arrays import Boxes, Colors, Floats
from dagmapview.render.colors import CLEAR
from dagmapview.render.typesetter import Face


class Text(NamedTuple):
    """One line, by its top left corner."""

    face: Face
    color: int
    x: float
    y: float
    text: str


class Rectangles(NamedTuple):
    """Painted in order. The outline is centred on the edge."""

    boxes: Boxes
    fills: Colors
    lines: Colors
    line_width: float


class Dots(NamedTuple):
    points: Floats
    radius: float
    fill: int
    ring: int


@dataclass(frozen=True, eq=False)
class Layer:
    """The parts are painted in this order."""

    wash: int = CLEAR  # covers everything, and may be translucent
    rectangles: Sequence[Rectangles] = field(default_factory=tuple)
    texts: Sequence[Text] = field(default_factory=tuple)
    dots: Sequence[Dots] = field(default_factory=tuple)


def plain_rectangles(boxes: Boxes, fill: int, line: int = CLEAR, line_width: float = 0.0) -> Rectangles:
    return Rectangles(
        boxes, np.full(len(boxes), fill, np.uint32), np.full(len(boxes), line, np.uint32), line_width
    )
