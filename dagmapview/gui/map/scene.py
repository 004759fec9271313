"""The scene of the map view: the last picture, stretched to where it now belongs, and the one fading out."""

from PySide6.QtCore import QAbstractAnimation, QEasingCurve, QObject, QPointF, Qt, QTimer, QVariantAnimation
from PySide6.QtGui import QColor, QImage, QPen, QPixmap, QPolygonF, QTransform
from PySide6.QtWidgets import QGraphicsPixmapItem, QGraphicsPolygonItem, QGraphicsScene

from dagmapview.base.arrays import Box, Floats
from dagmapview.gui.map.frame_source import Shot
from dagmapview.pipeline.frames.film import STEP_DURATION

_DURATION = 280  # ms
_MOST_MAGNIFICATION = 400.0  # beyond it there is nothing to follow, and the pictures only fade


def stretching(source: Box, target: Box) -> QTransform:
    across = (target[2] - target[0]) / max(source[2] - source[0], 1e-9)
    down = (target[3] - target[1]) / max(source[3] - source[1], 1e-9)
    return QTransform(across, 0, 0, down, target[0] - source[0] * across, target[1] - source[1] * down)


def _pixmap(image: QImage | None) -> QPixmap:
    return QPixmap.fromImage(image, Qt.ImageConversionFlag.NoOpaqueDetection) if image else QPixmap()


class _MapItem(QGraphicsPixmapItem):
    """A picture of the map, with its highlights as an item of their own."""

    def __init__(self) -> None:
        super().__init__()
        self.shot: Shot | None = None
        self._highlights = QGraphicsPixmapItem(self)
        for item in (self, self._highlights):
            item.setShapeMode(QGraphicsPixmapItem.ShapeMode.BoundingRectShape)

    def hold(self, shot: Shot | None) -> None:
        if not (shot and self.shot and shot.base is self.shot.base):
            self.setPixmap(_pixmap(shot.base if shot else None))
        self._highlights.setPixmap(_pixmap(shot.highlights if shot else None))
        self.shot = shot


class MapScene(QGraphicsScene):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self._current, self._leaving, self._hover = _MapItem(), _MapItem(), QGraphicsPolygonItem()
        self._hover.setPen(QPen(QColor("#111827"), 2, j=Qt.PenJoinStyle.MiterJoin))
        self._hover.setZValue(3)
        self._hover.hide()
        for item in (self._current, self._leaving, self._hover):
            self.addItem(item)
        self._placement = QTransform()
        self._journey = QTransform()  # from the picture that leaves to the one that arrives
        self._animation = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_DURATION)
        self._animation.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self._animation.valueChanged.connect(self._advance)
        self._animation.finished.connect(self._arrive)
        self._step, self._steps = QGraphicsPixmapItem(), list[QImage]()
        self._step.setZValue(2)
        self.addItem(self._step)
        self._step_timer = QTimer(self, interval=STEP_DURATION)
        self._step_timer.timeout.connect(self._take_step)

    @property
    def shot(self) -> Shot | None:
        return self._current.shot

    @property
    def is_animating(self) -> bool:
        return self._animation.state() == QAbstractAnimation.State.Running or self._step_timer.isActive()

    def present(self, shot: Shot) -> None:
        old = self._current.shot
        self._current.hold(shot)
        if shot.steps:
            self._steps = list(shot.steps)
            self._step_timer.start()
            self._take_step()
        if (
            old
            and old.frame.map.dag is shot.frame.map.dag
            and old.frame.map.focus.path != shot.frame.map.focus.path
        ):
            self._animation.stop()
            self._journey = stretching(*shot.landmark) if shot.landmark else QTransform()
            scales = self._journey.m11(), self._journey.m22()
            if max(scales) > _MOST_MAGNIFICATION or min(scales) < 1 / _MOST_MAGNIFICATION:
                self._journey = QTransform()
            self._leaving.hold(old)
            self._animation.start()
            self._advance(0.0)

    def place(self, transform: QTransform) -> None:
        """Stretch the picture, while a fresh one is on its way."""
        self._placement = transform
        if self._animation.state() != QAbstractAnimation.State.Running:
            self._current.setTransform(transform)

    def outline(self, corners: Floats | None) -> None:
        self._hover.setVisible(corners is not None and not self.is_animating)
        if corners is not None:
            self._hover.setPolygon(
                self._placement.map(QPolygonF([QPointF(x, y) for x, y in corners.tolist()]))
            )

    def _take_step(self) -> None:
        if not self._steps:
            self._step_timer.stop()
        self._step.setPixmap(_pixmap(self._steps.pop(0) if self._steps else None))

    def _advance(self, done: float) -> None:
        journey = self._journey
        across, dx = _partly(journey.m11(), journey.dx(), done)
        down, dy = _partly(journey.m22(), journey.dy(), done)
        so_far = QTransform(across, 0, 0, down, dx, dy)
        self._leaving.setTransform(so_far * self._placement)
        self._current.setTransform(journey.inverted()[0] * so_far * self._placement)
        # The outer picture lies below and stays opaque, so nothing shows through.
        goes_in = journey.m11() * journey.m22() >= 1
        inner, outer = (self._current, self._leaving) if goes_in else (self._leaving, self._current)
        inner.setZValue(1)
        inner.setOpacity(done if goes_in else 1 - done)
        outer.setZValue(0)
        outer.setOpacity(1)

    def _arrive(self) -> None:
        self._leaving.hold(None)
        self._current.setOpacity(1)
        self._current.setTransform(self._placement)


def _partly(scale: float, shift: float, done: float) -> tuple[float, float]:
    """Part of x → scale * x + shift. The scale grows by equal factors, which looks like steady motion."""
    if abs(scale - 1) < 1e-6:
        return 1.0, shift * done
    partial = scale**done
    return partial, shift * (partial - 1) / (scale - 1)
