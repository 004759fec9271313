"""Paints a node-link diagram."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from dagmapview.layout.nodelink.ancestors import Arrow, Diagram
from dagmapview.model.dag import Dag
from dagmapview.model.view import Style
from dagmapview.render import colors
from dagmapview.render.coloring import relation_colors
from dagmapview.render.labels import label_text
from dagmapview.render.layer import Text
from dagmapview.render.painter import paint_texts
from dagmapview.render.typesetter import Face, typesetter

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
        result[name] = color
    return result


class DiagramPainter:
    def __init__(self, diagram: Diagram, dag: Dag, selected: int, style: Style, paper: int) -> None:
        self._diagram, self._dag, self._selected, self._style = diagram, dag, selected, style
        self._fill = int(colors.mix(paper, 0xFF56A0E0, 0.16))
        self._line = int(colors.mix(self._fill, colors.text_on(paper), 0.3))
        inks = arrow_colors(dag, style, paper)
        self._strokes = [_stroke(arrow, inks) for arrow in diagram.arrows]

    def paint(self, painter: QPainter, exposed: QRectF) -> None:
        for color, line, head, bounds in self._strokes:
            if bounds.intersects(exposed):
                painter.strokePath(line, QPen(color, 1.5))
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(color)
                painter.drawPolygon(head)
        texts = []
        painter.setPen(QPen(QColor.fromRgba(self._line), 1.0))
        for term, (left, top, right, bottom) in zip(
            self._diagram.terms, self._diagram.boxes.tolist(), strict=True
        ):
            box = QRectF(left, top, right - left, bottom - top)
            if box.intersects(exposed):
                fill = colors.parse(self._style.select_color) if term == self._selected else self._fill
                painter.setBrush(QColor.fromRgba(fill))
                painter.drawRoundedRect(box, 5, 5)
                texts += self._label(term, box, int(colors.text_on(fill)))
        paint_texts(painter, texts)

    def _label(self, term: int, box: QRectF, ink: int) -> list[Text]:
        face = Face(self._style.font, 11)
        setter = typesetter(face)
        lines = setter.fit(label_text(self._dag, term, self._style.labels), box.width() - 6, 3).lines
        top = box.center().y() - len(lines) * setter.line_height / 2
        return [
            Text(face, ink, box.center().x() - line.width / 2, top + i * setter.line_height, line.text)
            for i, line in enumerate(lines)
        ]


def _stroke(arrow: Arrow, inks: Mapping[str, int]) -> _Stroke:
    x, y = arrow.points[-1]
    line = QPainterPath(QPointF(*arrow.points[0]))
    for (x0, y0), (x1, y1) in pairwise([*arrow.points[:-1], (x, y + _HEAD)]):
        line.cubicTo(x0, (y0 + y1) / 2, x1, (y0 + y1) / 2, x1, y1)
    head = [QPointF(x, y), QPointF(x - _HEAD / 2, y + _HEAD), QPointF(x + _HEAD / 2, y + _HEAD)]
    bounds = line.controlPointRect().adjusted(-_HEAD, -_HEAD, _HEAD, _HEAD)
    return _Stroke(QColor.fromRgba(inks[arrow.relation]), line, head, bounds)
