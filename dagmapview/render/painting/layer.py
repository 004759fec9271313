"""A picture as plain data, ready for the painter."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from dagmapview.base.arrays import Box, Boxes, Colors, Flags, Floats, Ints
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.render.color.colors import CLEAR
from dagmapview.render.painting.fonts import ELLIPSIS, Face, encoded


class Lines(NamedTuple):
    """Lines of text in one face, each by its top left corner."""

    face: Face
    codes: Ints
    start: Ints  # into `codes`
    end: Ints
    is_cut: Flags  # an ellipsis follows
    x: Floats
    y: Floats
    color: Colors

    def take(self, rows: Flags) -> "Lines":
        columns: list[Any] = [column[rows] for column in self[2:]]
        return Lines(self.face, self.codes, *columns)

    def each(self) -> Iterator[tuple[str, float, float, int]]:
        """The text, x, y and colour of each line."""
        letters = self.codes.astype("<u4").tobytes().decode("utf-32-le")
        for start, end, is_cut, x, y, color in zip(*(column.tolist() for column in self[2:]), strict=True):
            yield letters[start:end] + ELLIPSIS * is_cut, x, y, color


class Rectangles(NamedTuple):
    """Painted in order. The outline is centred on the edge."""

    boxes: Boxes
    fills: Colors
    lines: Colors
    line_width: float


class Polygons(NamedTuple):
    """All fills are painted first, and then all outlines, unless it is one by one."""

    shapes: Shapes
    fills: Colors
    lines: Colors
    line_widths: Floats
    is_one_by_one: bool = False


class Dots(NamedTuple):
    points: Floats
    radius: float
    fill: int
    ring: int


class Region(NamedTuple):
    id: str
    name: str
    lines: Sequence[str]  # of its tooltip


class Regions(NamedTuple):
    """What the first batch of a layer's shapes stands for."""

    owners: Ints  # of each shape; -1 for none
    describe: Callable[[int], Region | None]


@dataclass(frozen=True, eq=False)
class Layer:
    """The parts are painted in this order."""

    wash: int = CLEAR  # covers everything, and may be translucent
    rectangles: Sequence[Rectangles] = field(default_factory=tuple)
    polygons: Sequence[Polygons] = field(default_factory=tuple, kw_only=True)
    plates: Sequence[Rectangles] = field(default_factory=tuple, kw_only=True)  # behind texts
    texts: Sequence[Lines] = field(default_factory=tuple)
    dots: Sequence[Dots] = field(default_factory=tuple)
    drawings: Sequence[Callable[[QPainter], None]] = field(default_factory=tuple, kw_only=True)
    regions: Regions | None = field(default=None, kw_only=True)

    def moved_into(self, box: Box) -> "Layer":
        """With its origin at the box's corner, cut off at the box's sides, and without its wash."""
        near, far = np.array(box[:2]), np.array(box[2:])

        def is_inside(rectangles: Rectangles) -> Flags:
            return np.asarray(
                ((rectangles.boxes[:, :2] < far - near) & (rectangles.boxes[:, 2:] > 0)).all(axis=1)
            )

        def draw_there(draw: Callable[[QPainter], None], painter: QPainter) -> None:
            painter.translate(*box[:2])
            draw(painter)

        def moved(rectangles: Rectangles) -> Rectangles:
            boxes, fills, lines, line_width = rectangles
            boxes = boxes + np.tile(near, 2)
            inside = is_inside(rectangles)
            cut = boxes[inside].clip(np.tile(near, 2), np.tile(far, 2))
            return Rectangles(cut, fills[inside], lines[inside], line_width)

        texts = [lines._replace(x=lines.x + near[0], y=lines.y + near[1]) for lines in self.texts]
        dots = [each._replace(points=each.points + near) for each in self.dots]
        polygons = [
            each._replace(shapes=Shapes(each.shapes.points + near, each.shapes.starts).within(box))
            for each in self.polygons
        ]
        rectangles, plates = list(map(moved, self.rectangles)), list(map(moved, self.plates))
        regions, drawings = self.regions, [partial(draw_there, draw) for draw in self.drawings]
        if regions and self.rectangles:
            regions = regions._replace(owners=regions.owners[is_inside(self.rectangles[0])])
        return Layer(
            CLEAR,
            rectangles,
            texts,
            dots,
            polygons=polygons,
            plates=plates,
            drawings=drawings,
            regions=regions,
        )


def plain_rectangles(boxes: Boxes, fill: int, line: int = CLEAR, line_width: float = 0.0) -> Rectangles:
    return Rectangles(
        boxes, np.full(len(boxes), fill, np.uint32), np.full(len(boxes), line, np.uint32), line_width
    )


def plain_lines(
    face: Face, texts: Sequence[str], corners: Sequence[tuple[float, float]], color: int
) -> Lines:
    codes, first = encoded(texts)
    x, y = np.reshape(corners, (-1, 2)).astype(float).T
    return Lines(
        face,
        codes,
        first[:-1],
        first[1:],
        np.zeros(len(x), np.bool_),
        x,
        y,
        np.full(len(x), color, np.uint32),
    )
