"""Rectangles and L-shapes for the level that holds the leaves (de Berg, Speckmann and van der Weele).

In a square, no aspect ratio exceeds 2 + 2√3/3. The levels above are squarified.
"""

import math

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Boxes, Floats
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.layout.polygons.region import Region, halves, heaviest_first
from dagmapview.layout.polygons.shapes import Shapes, rectangle
from dagmapview.layout.tilings.squarified import squarified

_HEAVY = (3 - math.sqrt(3)) / 4


def l_shapes(region: Region) -> Shapes:
    weights: list[float] = region.weights.tolist()
    cells, order = [region.polygon] * len(weights), heaviest_first(weights)
    width, height = region.polygon.max(axis=0).tolist()
    if not region.has_only_leaves:
        return Shapes.of_boxes(squarified_boxes(region.weights, width, height))
    waiting = [((0.0, 0.0, width, height), order)]
    while waiting:
        progress.checkpoint()
        (left, top, right, bottom), items = waiting.pop()
        width, height, whole = right - left, bottom - top, sum(weights[item] for item in items)
        if len(items) == 1:
            cells[items[0]] = rectangle(left, top, right, bottom)
            continue
        heaviest = weights[items[0]] / whole
        first, second = halves(weights, items) if heaviest < _HEAVY else (items[:1], items[1:])
        share = sum(weights[item] for item in second) / whole
        if heaviest * min(width, height) >= _HEAVY * max(width, height):
            x, y = right - width * math.sqrt(share), bottom - height * math.sqrt(share)
            cells[items[0]] = np.array(
                [(left, top), (right, top), (right, y), (x, y), (x, bottom), (left, bottom)]
            )
            waiting.append(((x, y, right, bottom), second))
        elif width >= height:
            x = right - width * share
            waiting += ((left, top, x, bottom), first), ((x, top, right, bottom), second)
        else:
            y = bottom - height * share
            waiting += ((left, top, right, y), first), ((left, y, right, bottom), second)
    return Shapes.of(cells)


def squarified_boxes(weights: Floats, width: float, height: float) -> Boxes:
    order = np.argsort(-weights, kind="stable")
    return _squarified(weights[order], width, height)[np.argsort(order)]


@stand_in()
@kernel
def _squarified(weights: Floats, width: float, height: float) -> Boxes:
    boxes = np.empty((len(weights), 4))
    squarified(weights, (0.0, 0.0, width, height), 0, boxes)
    return boxes
