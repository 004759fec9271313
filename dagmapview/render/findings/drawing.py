"""`Drawing`: shapes and lines of text, gathered one by one. Only `layer` needs Qt."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from dagmapview.layout.findings.convex import Polygon

if TYPE_CHECKING:
    from dagmapview.render.painting.layer import Layer, Polygons


class Shape(NamedTuple):
    polygon: Polygon
    fill: int = 0
    line: int = 0
    line_width: float = 0.0


class Text(NamedTuple):
    """One line, by its top left corner."""

    text: str
    x: float
    y: float
    size: int
    color: int
    is_bold: bool = False


@dataclass
class Drawing:
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    regions: dict[Polygon, tuple[str, str, tuple[str, ...]]] = field(default_factory=dict)  # see `Region`

    def layer(self, family: str | None, wash: int = 0) -> "Layer":
        from dagmapview.render.painting.fonts import Face
        from dagmapview.render.painting.layer import Layer, Region, Regions, plain_lines

        alike = defaultdict(list)
        for text in self.texts:
            alike[Face(family, text.size, text.is_bold), text.color].append(text)
        lines = [
            plain_lines(face, [each.text for each in own], [(each.x, each.y) for each in own], color)
            for (face, color), own in alike.items()
        ]
        shapes = [shape for shape in self.shapes if len(shape.polygon) > 2]
        owners, known = list[int](), dict[int, Region]()
        for at, shape in enumerate(shapes):
            region = self.regions.get(shape.polygon)
            is_same = region and owners and known.get(owners[-1]) == region
            owners.append(owners[-1] if is_same else at if region else -1)
            known |= {at: Region(*region)} if region else {}
        return Layer(
            wash, texts=lines, polygons=_polygons(shapes), regions=Regions(np.array(owners), known.get)
        )


def _polygons(shapes: Sequence[Shape]) -> "list[Polygons]":
    from dagmapview.layout.polygons.shapes import Shapes
    from dagmapview.render.painting.layer import Polygons

    if not shapes:
        return []
    polygons, fills, lines, widths = zip(*shapes, strict=True)
    outlines = Shapes.of([np.array(polygon, float) for polygon in polygons])
    return [
        Polygons(
            outlines, np.array(fills, np.uint32), np.array(lines, np.uint32), np.array(widths, float), True
        )
    ]
