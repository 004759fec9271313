"""Paints a node-link diagram, as vectors."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from dagmapview.base.arrays import Colors
from dagmapview.layout.nodelink.diagram import FOLD, Diagram, Edge, Node
from dagmapview.render.color import colors
from dagmapview.render.painting.fonts import Face, elided, font_of, width_of
from dagmapview.render.painting.painter import paint_texts
from dagmapview.render.text.labels import set_labels

_HEAD = 7.0
TEXT = 11
DIMMED = 0.18  # the opacity of edges that have nothing to do with the node under the pointer


class Look(NamedTuple):
    """An entry for each node, or for each edge."""

    texts: Sequence[str]
    fills: Colors
    rings: Colors  # CLEAR for none
    inks: Colors  # of the edges
    paper: int
    font: str | None


class _Stroke(NamedTuple):
    edge: Edge
    pen: QPen
    faint: QPen  # opaque, or edges along one ring would add up
    line: QPolygonF
    head: QPolygonF | None
    bounds: QRectF


class DiagramPainter:
    """Made on a worker, so that painting has little left to do."""

    def __init__(self, diagram: Diagram, look: Look, least_type: int = 0) -> None:
        self.diagram, self.look = diagram, look
        self._ink = int(colors.text_on(look.paper))
        self._lines = colors.mix(look.fills, self._ink, 0.4).tolist()
        paled = colors.mix(look.paper, look.inks, [edge.opacity for edge in diagram.edges])
        self._strokes = [
            _stroke(edge, ink, pale)
            for edge, ink, pale in zip(diagram.edges, look.inks.tolist(), paled.tolist(), strict=True)
        ]
        self._face, self._bold = Face(look.font, TEXT), Face(look.font, TEXT, bold=True)
        self._beside = {
            at: _lines(look.texts[at], self._face, n) for at, n in enumerate(diagram.nodes) if n.reach
        }
        self._inside = []
        for opacity in {node.opacity for node in diagram.nodes} - {0}:
            own = [
                at for at, node in enumerate(diagram.nodes) if node.angle is None and node.opacity == opacity
            ]
            room, texts = diagram.boxes[own] + np.array([3, 1, -3, -1]), [look.texts[at] for at in own]
            faces = faces_from(look.font, (TEXT, 9), least_type)
            self._inside.append(
                (opacity, set_labels(texts, room, colors.text_on(look.fills[own]), faces, always=True))
            )

    def paint(self, painter: QPainter, exposed: QRectF, hovered: int | None = None) -> None:
        painter.setPen(QPen(QColor.fromRgba(int(colors.mix(self.look.paper, self._ink, 0.12))), 1.0))
        for guide in self.diagram.guides:
            painter.drawPolyline(polygon_of(guide))
        near = self._paint_edges(painter, exposed, hovered)
        for at, node in enumerate(self.diagram.nodes):
            reach = node.reach + max(node.width, node.height)
            if node.opacity and exposed.intersects(
                QRectF(node.x - reach, node.y - reach, 2 * reach, 2 * reach)
            ):
                painter.setOpacity(node.opacity)
                self._paint_node(painter, at, node, at in near)
        middle, reach = exposed.center().y(), exposed.height() / 2 + 20
        for opacity, texts in self._inside:
            painter.setOpacity(opacity)
            paint_texts(painter, [lines.take(abs(lines.y - middle) < reach) for lines in texts])
        painter.setOpacity(1)

    def _paint_edges(self, painter: QPainter, exposed: QRectF, hovered: int | None) -> set[int | None]:
        """Returns the hovered node and its neighbours."""
        for edge, full, faint, line, head, bounds in self._strokes:
            if bounds.intersects(exposed):
                painter.setOpacity(1.0 if hovered is None or hovered in edge[:2] else DIMMED)
                painter.setPen(pen := full if hovered in edge[:2] else faint)
                painter.drawPolyline(line)
                if head:
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(pen.color())
                    painter.drawPolygon(head)
        return {hovered} | {end for edge in self.diagram.edges if hovered in edge[:2] for end in edge[:2]}

    def _paint_node(self, painter: QPainter, at: int, node: Node, is_near: bool) -> None:
        ring, box = int(self.look.rings[at]), QRectF(node.box[0], node.box[1], node.width, node.height)
        pen = QPen(
            QColor.fromRgba(ring or (self._ink if is_near else self._lines[at])),
            3.0 if ring else 1.0 + is_near,
        )
        if node.term == FOLD and node.angle is None:
            pen.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(pen)
        painter.setBrush(QColor.fromRgba(int(self.look.fills[at])))
        if node.angle is None:
            painter.drawRoundedRect(box, 5, 5)
            return
        self._paint_dot(painter, at, box)
        if node.term == FOLD:
            painter.setPen(QPen(QColor.fromRgba(self._ink), 1.2))
            painter.drawLines(
                [QLineF(node.x - x, node.y - y, node.x + x, node.y + y) for x, y in ((2.5, 0), (0, 2.5))]
            )
        if lines := self._beside.get(at):
            face = self._bold if is_near or ring else self._face
            is_turned, gap = math.cos(math.radians(node.angle)) < -1e-6, node.width / 2 + 3
            painter.save()
            painter.translate(node.x, node.y)
            painter.rotate(node.angle + 180 * is_turned)  # so that no text is upside down
            painter.setFont(font_of(face).qt)
            painter.setPen(QColor.fromRgba(self._ink))
            for row, text in enumerate(lines):
                x = -gap - width_of(text, face) if is_turned else gap
                y = (row - len(lines) / 2) * face.line_height
                painter.drawText(QPointF(x, y + font_of(face).baseline), text)
            painter.restore()

    def _paint_dot(self, painter: QPainter, at: int, box: QRectF) -> None:
        painter.drawEllipse(box)


def faces_from(font: str | None, sizes: Sequence[int], least: int) -> list[Face]:
    """From large to small, with those under the least size raised to it."""
    return [Face(font, size) for size in sorted({max(size, least) for size in sizes}, reverse=True)]


def snug(diagram: Diagram, look: Look) -> Diagram:
    """With no more reach than each text needs, even in bold."""
    face = Face(look.font, TEXT, bold=True)
    nodes = [
        node._replace(reach=min(node.reach, width_of(text, face) + 1)) if node.reach else node
        for node, text in zip(diagram.nodes, look.texts, strict=True)
    ]
    return replace(diagram, nodes=nodes)


def _lines(text: str, face: Face, node: Node) -> list[str]:
    parts = [text]
    if node.may_wrap and width_of(text, face) > node.reach:
        breaks = (at + 1 for at, letter in enumerate(text) if letter in " -_")
        if cut := max((at for at in breaks if width_of(text[:at], face) <= node.reach), default=0):
            parts = [text[:cut].rstrip(), text[cut:]]
    return [elided(part, face, node.reach) for part in parts]


def _stroke(edge: Edge, ink: int, pale: int) -> _Stroke:
    points, head = edge.points, None
    if edge.has_arrow and len(points) > 1:
        tip, size = points[-1], _HEAD + max(edge.width - 1.5, 0) * 1.5
        is_far = np.hypot(*(points - tip).T) >= size * 0.99
        last = len(points) - 1 - int(is_far[::-1].argmax()) if is_far.any() else 0
        back = (points[last] - tip) / max(np.hypot(*(points[last] - tip)), 1e-9) * size
        aside = back[::-1] * (0.45, -0.45)
        head = polygon_of(np.array([tip, tip + back + aside, tip + back - aside]))
        points = np.vstack([points[: last + 1], tip + back * 0.9])
    pen, faint = (
        QPen(QColor.fromRgba(each), edge.width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
        for each in (ink, pale)
    )
    line = polygon_of(points)
    return _Stroke(edge, pen, faint, line, head, line.boundingRect().adjusted(-_HEAD, -_HEAD, _HEAD, _HEAD))


def polygon_of(points: np.ndarray) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.round(2).tolist()])
