"""Paints a similarity network. Edges of one shade are drawn in one call, so that a slider stays fluid."""

import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF

from dagmapview.analysis.values.scales import Scale
from dagmapview.base.arrays import Colors, Floats
from dagmapview.layout.nodelink import head
from dagmapview.layout.nodelink.diagram import Diagram
from dagmapview.layout.nodelink.network import Strongest
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import ColorBar
from dagmapview.render.color.value_colors import colors_on_scale
from dagmapview.render.diagrams.diagram import DIMMED, DiagramPainter, Look, polygon_of
from dagmapview.render.diagrams.vertex_names import VertexNames
from dagmapview.render.painting.fonts import width_of
from dagmapview.render.painting.painter import paint_texts

_SHADES = 24
_WIDTHS = np.linspace(0.8, 3.6, _SHADES)
_MOST_WIDE = 500  # edges that are drawn with their width while the slider moves
_CORNERS = {"square": (4, 1 / 8), "diamond": (4, 0.0), "triangle": (3, -1 / 4), "wedge": (3, 1 / 4)}
_PIXELS = 200  # across a topographic map


class Shades(NamedTuple):
    """Of the edges that are drawn."""

    strengths: Floats
    scale: Scale
    inks: Colors

    def bar(self, title: str) -> ColorBar:
        return ColorBar(title, tuple(self.inks.tolist()), tuple(self.scale.ticks()), 0.7)


def shades_of(strengths: Floats, palette: str, paper: int) -> Shades:
    """The scale spans those that are drawn."""
    low, high = (float(strengths.min()), float(strengths.max())) if len(strengths) else (0.0, 1.0)
    unit = 10 ** min(np.floor(np.log10(max(high - low, high / 100, 1e-12) / 2)), -1)
    start, end = np.floor(low / unit + 1e-9) * unit, np.ceil(high / unit - 1e-9) * unit
    scale, steps = Scale(start if end > start else 0.0, max(end, 1e-12)), np.linspace(0, 1, _SHADES)
    if palette == "grey":
        return Shades(strengths, scale, colors.mix(paper, colors.text_on(paper), 0.2 + 0.68 * steps))
    ends = colors_on_scale(np.array([0.2, 1]), Scale(0, 1), palette)
    fades = colors.text_on(ends[1]) == colors.text_on(paper) != colors.text_on(ends[0])  # into the paper
    return Shades(
        strengths,
        scale,
        colors_on_scale(0.8 - 0.8 * steps if fades else 0.2 + 0.8 * steps, Scale(0, 1), palette),
    )


def topography(
    points: Floats, values: Floats, radius: float, scale: Scale, palette: str, paper: int
) -> QImage:
    """A thin-plate spline through the values, made paler so that edges show on it."""
    from scipy.interpolate import RBFInterpolator

    across = ((np.arange(_PIXELS) + 0.5) / _PIXELS * 2 - 1) * radius
    grid = np.stack(np.meshgrid(across, across), axis=2).reshape(-1, 2)
    spread = RBFInterpolator(points / radius, scale.position(values), smoothing=1e-9)(grid / radius)
    pixels = colors.mix(colors_on_scale(spread, Scale(0, 1), palette), paper, 0.35)
    return QImage(pixels.tobytes(), _PIXELS, _PIXELS, QImage.Format.Format_RGB32).copy()


class NetworkPainter(DiagramPainter):
    def __init__(
        self,
        diagram: Diagram,
        look: Look,
        edges: Strongest,
        is_directed: bool,
        shades: Shades,
    ) -> None:
        super().__init__(diagram, look)
        self.edges, self.shades, self.is_draft = edges, shades, False
        self.head: tuple[float, QImage | None] | None = None
        self.shapes = ["circle"] * len(diagram.nodes)
        self.names, self._plates, self._extras = (
            VertexNames([], np.empty((0, 4))),
            list[QRectF](),
            diagram.extras,
        )
        self._segments, self._arrows = _segments(diagram, edges, is_directed)

    def with_names(self, names: VertexNames) -> "NetworkPainter":
        named = copy.copy(self)
        named.names = names
        named.diagram = replace(self.diagram, extras=[*self._extras, names.captions.reshape(-1, 2)])
        named._plates = [
            QRectF(x - 1, y, width_of(text, lines.face) + 2, lines.face.line_height)
            for lines in (names.lines if len(names.captions) else ())
            for text, x, y, _ in lines.each()
        ]
        return named

    def with_shades(self, shades: Shades) -> "NetworkPainter":
        """A quick picture for another threshold."""
        draft = copy.copy(self)
        draft.shades, draft.is_draft = shades, True
        return draft

    def paint(self, painter: QPainter, exposed: QRectF, hovered: int | None = None) -> None:
        if self.head:
            self._paint_head(painter, *self.head)
        super().paint(painter, exposed, hovered)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor.fromRgba(colors.with_alpha(self.look.paper, 0.8)))
        painter.drawRects(self._plates)
        paint_texts(painter, self.names.lines)

    def _paint_dot(self, painter: QPainter, at: int, box: QRectF) -> None:
        """Each shape has the area of the circle."""
        if self.shapes[at] == "circle":
            painter.drawEllipse(box)
            return
        count, turn = _CORNERS[self.shapes[at]]
        radius = box.width() / 2 * np.sqrt(2 * np.pi / count / np.sin(2 * np.pi / count))
        corners = complex(box.center().x(), box.center().y()) + radius * np.exp(
            2j * np.pi * (np.arange(count) / count + turn)
        )
        painter.drawPolygon(polygon_of(corners[:, None].view(float)))

    def _paint_head(self, painter: QPainter, radius: float, image: QImage | None) -> None:
        if image:
            (disc := QPainterPath()).addEllipse(QPointF(0, 0), radius, radius)
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.setClipPath(disc)
            painter.drawImage(disc.boundingRect(), image)
            painter.restore()
        painter.setPen(QPen(QColor.fromRgba(int(colors.mix(self.look.paper, self._ink, 0.7))), 2.0))
        for line in head.outline(radius):
            painter.drawPolyline(polygon_of(line))

    def _paint_edges(self, painter: QPainter, exposed: QRectF, hovered: int | None) -> set[int | None]:
        count = len(self.shades.strengths)
        tails, heads = self.edges.tails[:count], self.edges.heads[:count]
        is_own = (tails == hovered) | (heads == hovered)
        shade = np.rint(self.shades.scale.position(self.shades.strengths) * (_SHADES - 1))
        is_thin = self.is_draft and count > _MOST_WIDE
        widths = _WIDTHS * min(max((300 / max(count, 1)) ** 0.5, 0.5), 1)
        for is_wanted, opacity in ((~is_own, 1.0 if hovered is None else DIMMED), (is_own, 1.0)):
            painter.setOpacity(opacity)
            for each in np.unique(shade[is_wanted]).astype(int).tolist():
                ink = QColor.fromRgba(int(self.shades.inks[each]))
                own = np.flatnonzero(is_wanted & (shade == each)).tolist()
                painter.setPen(QPen(QBrush(ink), 0 if is_thin else widths[each], c=Qt.PenCapStyle.FlatCap))
                painter.drawLines([self._segments[edge] for edge in own])
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(ink)
                for edge in own if self._arrows and not is_thin else ():
                    painter.drawPolygon(self._arrows[edge])
        return {hovered, *tails[is_own].tolist(), *heads[is_own].tolist()}


def _segments(diagram: Diagram, edges: Strongest, is_directed: bool) -> tuple[list[QLineF], list[QPolygonF]]:
    """An arrow keeps to its right, so that the one that comes back shows too."""
    places = np.array([complex(node.x, node.y) for node in diagram.nodes])
    start, end, arrows = places[edges.tails], places[edges.heads], []
    if is_directed:
        way = np.exp(1j * np.angle(end - start))
        radii = np.array([node.width / 2 for node in diagram.nodes])
        start, tip = start + 3j * way, end + (3j - radii[edges.heads] - 0.5) * way
        end = tip - 9 * way
        corners = np.column_stack([tip, tip - (10 + 4j) * way, tip - (10 - 4j) * way])
        arrows = [polygon_of(each[:, None].view(float)) for each in corners]
    ends = zip(start.tolist(), end.tolist(), strict=True)
    return [QLineF(a.real, a.imag, b.real, b.imag) for a, b in ends], arrows
