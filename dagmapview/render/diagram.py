"""Paints a node-link diagram."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from dagmapview.layout.nodelink.ancestors import Arrow, Diagram
from dagmapview.model.dag import Dag
from dagmapview.model.view import Style
from dagmapview.render import colors
from dagmapview.render.coloring import Legend, relation_colors
from dagmapview.render.fonts import Face
from dagmapview.render.labels import label_texts, set_labels
from dagmapview.render.painter import paint_texts

_HEAD = 7.0


class _Stroke(NamedTuple):
    color: QColor
    line: QPainterPath
    head: list[QPointF]
    bounds: QRectF


def arrow_colors(dag: Dag, style: Style, paper: int) -> dict[str, int]:
    """The relations' colours, made to show as thin lines: white, on white paper, becomes ink."""
    is_light = colors.text_on(paper) == colors.BLACK
    result = {}
    for name, text in relation_colors(dag.hierarchy.links.relations, style).items():
        color = colors.parse(text)
        if is_light:
            color = int(colors.mix(color, colors.BLACK, 0.72 if color == colors.WHITE else 0.16))
        elif color != colors.WHITE:
            color = int(colors.mix(color, paper, 0.25))  # or grey would pass for white
        result[name] = color
    return result


class DiagramPainter:
    """Made on a worker, so that painting has little left to do."""

    def __init__(self, diagram: Diagram, dag: Dag, selected: int, style: Style, paper: int) -> None:
        self.diagram, self.dag, self.selected = diagram, dag, selected
        fill = int(colors.mix(paper, 0xFF56A0E0, 0.16))
        self._line = QColor.fromRgba(int(colors.mix(fill, colors.text_on(paper), 0.3)))
        is_selected = np.equal(diagram.terms, selected)
        self._fills = np.where(is_selected, colors.parse(style.select_color), fill).astype(np.uint32)
        inks, used = arrow_colors(dag, style, paper), {arrow.relation for arrow in diagram.arrows}
        self.legend: Legend = tuple((color, name) for name, color in inks.items() if name in used)
        self._strokes = [_stroke(arrow, inks) for arrow in diagram.arrows]
        self._texts = set_labels(
            label_texts(dag, diagram.terms, style.labels),
            diagram.boxes + np.array([3, 2, -3, -2]),
            colors.text_on(self._fills),
            [Face(style.font, 11), Face(style.font, 9)],
            np.zeros(len(is_selected), np.int64),
            np.zeros_like(is_selected),
        )

    def paint(self, painter: QPainter, exposed: QRectF) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        for color, line, head, bounds in self._strokes:
            if bounds.intersects(exposed):
                painter.strokePath(line, QPen(color, 1.5))
                painter.setBrush(color)
                painter.drawPolygon(head)
        painter.setPen(QPen(self._line, 1.0))
        for fill, (left, top, right, bottom) in zip(
            self._fills.tolist(), self.diagram.boxes.tolist(), strict=True
        ):
            box = QRectF(left, top, right - left, bottom - top)
            if box.intersects(exposed):
                painter.setBrush(QColor.fromRgba(fill))
                painter.drawRoundedRect(box, 5, 5)
        middle, reach = exposed.center().y(), exposed.height() / 2 + 20
        paint_texts(painter, [lines.take(abs(lines.y - middle) < reach) for lines in self._texts])


def _stroke(arrow: Arrow, inks: Mapping[str, int]) -> _Stroke:
    x, y = arrow.points[-1]
    line = QPainterPath(QPointF(*arrow.points[0]))
    for (x0, y0), (x1, y1) in pairwise([*arrow.points[:-1], (x, y + _HEAD)]):
        line.cubicTo(x0, (y0 + y1) / 2, x1, (y0 + y1) / 2, x1, y1)
    head = [QPointF(x, y), QPointF(x - _HEAD / 2, y + _HEAD), QPointF(x + _HEAD / 2, y + _HEAD)]
    bounds = line.controlPointRect().adjusted(-_HEAD, -_HEAD, _HEAD, _HEAD)
    return _Stroke(QColor.fromRgba(inks[arrow.relation]), line, head, bounds)
