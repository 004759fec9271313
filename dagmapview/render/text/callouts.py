"""Names on plates, joined by a line to regions that are too small for them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Floats
from dagmapview.layout.around import boxes_around, is_within
from dagmapview.layout.boxes import touching
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.painting.fonts import Face
from dagmapview.render.painting.layer import Dots, Layer, Polygons, Rectangles
from dagmapview.render.text.label_boxes import labels_in, letters_of
from dagmapview.render.text.labels import label_sizes, set_labels

_INK = 0xFF1C2128
_PADDING = np.array([4.0, 2.0])
_WIDEST, _MOST_LINES = 12, 6  # the first in font sizes
_LABEL, _HEADING = 4.0, 20.0  # the cost of covering one, as a distance in font sizes
_ANGLES = 2 * np.pi * (np.arange(16) + 0.5) / 16
_REACHES = np.array([1.2, 2.5, 4.5, 8, 13])  # in font sizes


class Callout(NamedTuple):
    name: str
    point: Floats
    color: int
    home: Box  # a label with its name in here does as well


def with_callouts(layer: Layer, wanted: Sequence[Callout], most: int, viewport: Box, style: Style) -> Layer:
    """Those that the layer names already are passed over. A label that a plate would cover gives way."""
    face = Face(style.font, max(round(style.font_size * 0.86), style.least_size))
    labels = list(labels_in(layer.texts))
    boxes, letters = (
        np.reshape([label.box for label in labels], (-1, 4)),
        np.array([label.letters for label in labels], str),
    )
    wanted = [
        each
        for each in wanted
        if not touching(boxes[letters == letters_of(each.name)], np.array([each.home])).any()
    ][:most]
    if not wanted:
        return layer
    room = np.array([0, 0, min(_WIDEST * face.size, viewport[2] / 2), _MOST_LINES * face.line_height])
    names, points = [each.name for each in wanted], np.array([each.point for each in wanted])
    sizes = label_sizes(names, np.tile(room, (len(names), 1)), [face], np.zeros(len(names), np.int64))
    losses = np.array([_HEADING if layer.texts[label.block].face.bold else _LABEL for label in labels])
    taken, placed = np.hstack([points - 8, points + 8]), []
    for each, size in zip(wanted, sizes, strict=True):
        plate = _best_place(
            each.point, np.ceil(size + 2 * _PADDING), face.size, boxes, losses, taken, viewport
        )
        if size[1] and plate is not None:
            taken = np.vstack([taken, plate])
            placed.append(each)
    if not placed:
        return layer
    plates, fills = taken[len(points) :], np.full(len(placed), colors.WHITE, np.uint32)
    kept = [np.ones(len(lines.start), np.bool_) for lines in layer.texts]
    for at in np.flatnonzero(
        touching(boxes, taken).any(axis=1) & touching(boxes, plates).any(axis=1)
    ).tolist():
        kept[labels[at].block][labels[at].rows] = False
    ends = [
        np.array([each.point, each.point.clip(box[:2], box[2:]), each.point])
        for each, box in zip(placed, plates, strict=True)
    ]
    inks = np.full(len(placed), _INK, np.uint32)
    rooms = plates + np.append(_PADDING, -_PADDING) * 0.99
    return replace(
        layer,
        polygons=[*layer.polygons, Polygons(Shapes.of(ends), 0 * inks, inks, np.full(len(placed), 1.2))],
        plates=[*layer.plates, Rectangles(plates, fills, inks, 1.0)],
        texts=[
            *(lines.take(keep) for lines, keep in zip(layer.texts, kept, strict=True)),
            *set_labels([each.name for each in placed], rooms, colors.text_on(fills), [face]),
        ],
        dots=[*layer.dots, *(Dots(each.point[None], 3.5, each.color, colors.WHITE) for each in placed)],
    )


def _best_place(
    point: Floats, size: Floats, step: float, labels: Boxes, losses: Floats, taken: Boxes, viewport: Box
) -> Floats | None:
    """Near the point, over as few labels as it can, and clear of the other plates and points."""
    corners = boxes_around(point, size, _REACHES * step, _ANGLES)[:, :2].round()
    boxes = np.hstack([corners, corners + size])
    is_free = is_within(boxes, (1, 1, viewport[2] - 1, viewport[3] - 1))
    is_free &= ~touching(boxes + np.array([-2, -2, 2, 2]), taken).any(axis=1)
    is_near = touching(np.append(corners.min(axis=0), corners.max(axis=0) + size)[None], labels)[0]
    cost = np.repeat(_REACHES, len(_ANGLES)) + touching(boxes, labels[is_near]) @ losses[is_near]
    return boxes[np.where(is_free, cost, np.inf).argmin()] if is_free.any() else None
