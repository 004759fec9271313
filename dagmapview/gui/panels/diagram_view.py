"""Shows a node-link diagram, with zoom, pan, hover and click."""

from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QFrame, QGraphicsScene, QGraphicsView, QToolTip

from dagmapview.gui.markup import term_tooltip
from dagmapview.layout.nodelink.ancestors import Diagram
from dagmapview.render.diagram import DiagramPainter

_LEAST_LEGIBLE = 0.7
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}


class DiagramView(QGraphicsView):
    term_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._painter: DiagramPainter | None = None
        self._hint = ""
        self._pressed_at = QPoint()
        self._is_fitted = True
        self.setScene(QGraphicsScene(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.setAcceptDrops(False)

    @property
    def diagram(self) -> Diagram | None:
        return self._painter.diagram if self._painter else None

    def show_hint(self, hint: str) -> None:
        self._painter, self._hint = None, hint
        self.setSceneRect(0, 0, 1, 1)
        self.resetTransform()
        self.viewport().update()

    def show_diagram(self, painter: DiagramPainter) -> None:
        self._painter = painter
        self.setSceneRect(0, 0, *painter.diagram.size)
        self._fit()
        self.viewport().update()

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        if self._painter:
            self._painter.paint(painter, rect)
        else:
            painter.resetTransform()
            painter.setPen(self.palette().placeholderText().color())
            painter.drawText(
                self.viewport().rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self._hint
            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._is_fitted:
            self._fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.2 ** (event.angleDelta().y() / 120))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if factor := _ZOOM_KEYS.get(Qt.Key(event.key())):
            self._zoom(factor)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point = event.position().toPoint()
        is_click = (point - self._pressed_at).manhattanLength() < QApplication.startDragDistance()
        if (
            is_click
            and event.button() == Qt.MouseButton.LeftButton
            and (term := self._term_at(point)) is not None
        ):
            self._pressed_at = QPoint(-100, -100)  # a double click must not hit what appears here next
            self.term_clicked.emit(term)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._painter:
            term = self._term_at(event.pos())
            QToolTip.showText(
                event.globalPos(), "" if term is None else term_tooltip(self._painter.dag, term), self
            )
            return True
        return super().viewportEvent(event)

    def _term_at(self, point: QPoint) -> int | None:
        position = self.mapToScene(point)
        return self.diagram.term_at(position.x(), position.y()) if self.diagram else None

    def _whole_scale(self) -> float:
        room, rect = self.maximumViewportSize(), self.sceneRect()
        return min((room.width() - 2) / rect.width(), (room.height() - 2) / rect.height(), 1.15)

    def _fit(self) -> None:
        """All of it if the text stays legible; otherwise the part around the selected term."""
        self._is_fitted = True
        if self._painter and self.diagram:
            scale = max(self._whole_scale(), _LEAST_LEGIBLE)
            self.setTransform(QTransform.fromScale(scale, scale))
            left, top, right, bottom = self.diagram.boxes[self.diagram.terms.index(self._painter.selected)]
            self.centerOn((left + right) / 2, (top + bottom) / 2)

    def _zoom(self, factor: float) -> None:
        if self.diagram:
            self._is_fitted = False
            scale = min(max(self.transform().m11() * factor, self._whole_scale()), 3.0)
            self.setTransform(QTransform.fromScale(scale, scale))
