"""Shows a node-link diagram, with zoom, pan, hover and click."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QFrame, QGraphicsScene, QGraphicsView, QToolTip

from dagmapview.layout.nodelink.diagram import Diagram, Node
from dagmapview.render.diagrams.diagram import DiagramPainter

_STEP_DURATION = 30  # ms
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}
_NEXT_KEYS = {Qt.Key.Key_PageDown: 1, Qt.Key.Key_PageUp: -1}


class DiagramView(QGraphicsView):
    node_clicked = Signal(object)

    def __init__(self, tooltip_of: Callable[[Node], str], least_scale: float = 0.7) -> None:
        """A diagram that fits only below `least_scale` is shown in part."""
        super().__init__()
        self._painter: DiagramPainter | None = None
        self._steps: list[DiagramPainter] = []
        self._tooltip_of, self._least_scale, self._hint = tooltip_of, least_scale, ""
        self._pressed_at = QPoint()
        self._is_fitted = True
        self.hovered: int | None = None
        self._timer = QTimer(self, interval=_STEP_DURATION)
        self._timer.timeout.connect(self._take_step)
        self.setScene(QGraphicsScene(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.setAcceptDrops(False)
        self.viewport().setMouseTracking(True)

    @property
    def diagram(self) -> Diagram | None:
        return self._painter.diagram if self._painter else None

    @property
    def is_animating(self) -> bool:
        return bool(self._steps)

    def show_hint(self, hint: str) -> None:
        self._painter, self._steps, self._hint, self.hovered = None, [], hint, None
        self.setSceneRect(0, 0, 1, 1)
        self.resetTransform()
        self.viewport().update()

    def show_diagram(self, painter: DiagramPainter, steps: Sequence[DiagramPainter] = ()) -> None:
        """The steps are played first. One of the same extent is only recoloured, and keeps the zoom."""
        is_alike = self._painter and self._painter.diagram.bounds == painter.diagram.bounds and not steps
        self._painter, self._steps, self.hovered = painter, list(steps), None
        if steps:
            self._timer.start()
        if not is_alike:
            left, top, right, bottom = painter.diagram.bounds
            self.setSceneRect(left, top, right - left, bottom - top)
            self._fit()
        self.viewport().update()

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        if self._painter:
            (self._steps[0] if self._steps else self._painter).paint(painter, rect, self.hovered)
        else:
            painter.resetTransform()
            painter.setPen(self.palette().placeholderText().color())
            room = self.viewport().rect().adjusted(8, 0, -8, 0)
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(room, flags, self._hint)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._is_fitted:
            self._fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - turn.x() - turn.y())
        else:
            self._zoom(1.2 ** (turn.y() / 120))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, diagram = Qt.Key(event.key()), self.diagram
        if factor := _ZOOM_KEYS.get(key):
            self._zoom(factor)
        elif key == Qt.Key.Key_0:
            self._fit()
        elif diagram and (step := _NEXT_KEYS.get(key)):
            self._hover(at := (0 if self.hovered is None else self.hovered + step) % len(diagram.nodes))
            self.ensureVisible(diagram.nodes[at].x, diagram.nodes[at].y, 1, 1, 70, 40)
        elif diagram and self.hovered is not None and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.node_clicked.emit(diagram.nodes[self.hovered])
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not event.buttons() and not self._steps:
            self._hover(self._node_at(event.position().toPoint()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point = event.position().toPoint()
        is_click = (point - self._pressed_at).manhattanLength() < QApplication.startDragDistance()
        at = self._node_at(point) if is_click and event.button() == Qt.MouseButton.LeftButton else None
        if self.diagram and at is not None:
            self._pressed_at = QPoint(-100, -100)  # a double click must not hit what appears here next
            self.node_clicked.emit(self.diagram.nodes[at])

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.diagram:
            at = self._node_at(event.pos())
            QToolTip.showText(
                event.globalPos(), "" if at is None else self._tooltip_of(self.diagram.nodes[at]), self
            )
            return True
        if event.type() == QEvent.Type.Leave:
            self._hover(None)
        return super().viewportEvent(event)

    def _node_at(self, point: QPoint) -> int | None:
        position = self.mapToScene(point)
        return self.diagram.node_at(position.x(), position.y()) if self.diagram else None

    def _hover(self, at: int | None) -> None:
        if at != self.hovered:
            self.hovered = at
            self.viewport().update()

    def _take_step(self) -> None:
        del self._steps[:1]
        if not self._steps:
            self._timer.stop()
        self._fit()
        self.viewport().update()

    def _whole_scale(self) -> float:
        room, rect = self.maximumViewportSize(), self.sceneRect()
        return min((room.width() - 2) / rect.width(), (room.height() - 2) / rect.height(), 1.15)

    def _fit(self) -> None:
        """All of it if the text stays legible; otherwise the part around its middle."""
        self._is_fitted = True
        if diagram := self.diagram:
            scale = max(self._whole_scale(), self._least_scale)
            scale += (self.transform().m11() - scale) * (1 - 1 / (len(self._steps) + 1))  # little by little
            self.setTransform(QTransform.fromScale(scale, scale))
            self.centerOn(*diagram.middle or self.sceneRect().center().toTuple())

    def _zoom(self, factor: float) -> None:
        if self.diagram:
            self._is_fitted = False
            scale = min(max(self.transform().m11() * factor, self._whole_scale()), 4.0)
            self.setTransform(QTransform.fromScale(scale, scale))
