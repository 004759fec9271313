"""The map in the window: shows frames, and turns the pointer into zoom, pan, hover and selection."""

import time

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QContextMenuEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QResizeEvent,
    QShowEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QGestureEvent,
    QGraphicsView,
    QMenu,
    QPinchGesture,
    QToolTip,
)

from dagmapview.analysis.overlays.circuits import Metabolite
from dagmapview.gui.map.frame_source import FrameSource, Shot
from dagmapview.gui.map.scene import MapScene, stretching
from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.markup import region_tooltip
from dagmapview.gui.widgets.metabolite_tip import metabolite_tooltip
from dagmapview.layout.camera import Size
from dagmapview.model.graph.dag import TermPath
from dagmapview.pipeline.frames.film import is_next_sample
from dagmapview.pipeline.frames.frame import Frame, focus_box
from dagmapview.pipeline.frames.revealing import camera_after_draft, camera_on_selection, closer
from dagmapview.pipeline.maps.term_numbers import numbers_of

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_WHEEL_STEP = 1.3
_GESTURE_PAUSE = 0.5  # seconds without a wheel event, after which a new gesture begins


class MapView(QGraphicsView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._navigator = session, Navigator(session)
        self.map_scene = MapScene(self)
        self.menu = QMenu(self)
        self._source = FrameSource(session, self)
        self._pointer: QPointF | None = None
        self._pressed_at: QPointF | None = None
        self._is_dragging = False
        self._hovered: TermPath | None = None
        self._metabolite: Metabolite | None = None
        self._last_wheel = 0.0
        self._must_reveal = self._magnifies = False
        self._way: object = None  # the view and the camera that a reveal has last asked for
        self._tip_timer = QTimer(self, singleShot=True, interval=300)

        self.setScene(self.map_scene)
        self.setAccessibleName("Map")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setInteractive(False)
        self.setAcceptDrops(False)  # drops go on to the window
        self.setMinimumSize(240, 160)
        self.viewport().setMouseTracking(True)
        self.viewport().grabGesture(Qt.GestureType.PinchGesture)

        self._tip_timer.timeout.connect(self._show_tip)
        self._source.arrived.connect(self._present)
        session.camera_moved.connect(self._follow_camera)
        session.reveal_requested.connect(self._reveal_soon)
        session.jobs.activity_changed.connect(self._repaint_if_empty)

    @property
    def frame(self) -> Frame | None:
        """The frame on show, unless the session has gone on to another graph or focus."""
        shot, map_ = self._source.latest, self._session.map
        if not (shot and map_):
            return None
        is_same = shot.frame.map.dag is map_.dag and shot.frame.map.focus.path == map_.focus.path
        return shot.frame if is_same or is_next_sample(shot.frame.map, map_) else None

    @property
    def map_size(self) -> Size:
        return self.viewport().width(), self.viewport().height()

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        """About a point; by default the selection, if it is in sight, or the middle."""
        if (frame := self.frame) is None:
            return
        at = self._point_of_interest() if at is None else at
        camera, size, point = self._session.camera, self.map_size, np.array([at.x(), at.y()])
        zoomed = camera.zoomed(factor, at.x(), at.y(), size)
        # Borders keep their size, so regions slide as the map grows. Hold the one under the pointer.
        along = frame.copies_along(path) if (path := self._path_at(at)) else frame.map.focus.along
        if (before := frame.box_of(along, camera)) and (after := frame.box_of(along, zoomed)):
            (near, far), (new_near, new_far) = np.reshape([before, after], (2, 2, 2))
            within = (point - near) / np.maximum(far - near, 1e-9)
            dx, dy = (point - new_near - within * (new_far - new_near)).tolist()
            zoomed = zoomed.panned(dx, dy, size)
        self._session.move_camera(zoomed)

    def pan(self, dx: float, dy: float) -> None:
        self._session.move_camera(self._session.camera.panned(dx, dy, self.map_size))

    def select_neighbour(self, dx: int, dy: int) -> None:
        if (frame := self.frame) and (cell := frame.neighbour_of_selection(dx, dy)) is not None:
            self._navigator.select(frame.path_to(cell))

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        painter.fillRect(rect, self.palette().window())
        if self._source.latest is None:
            activity = self._session.jobs.activity
            hint = "" if self._session.jobs.is_busy() else "Drop a hierarchy here, or choose File ▸ Open"
            painter.setPen(self.palette().placeholderText().color())
            painter.drawText(
                self.sceneRect(), Qt.AlignmentFlag.AlignCenter, f"{activity[0]}…" if activity else hint
            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.map_scene.setSceneRect(0, 0, *self.map_size)
        super().resizeEvent(event)
        self._source.set_viewport(self.map_size, self.devicePixelRatioF())
        self._follow_camera()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._source.set_viewport(self.map_size, self.devicePixelRatioF())

    def viewportEvent(self, event: QEvent) -> bool:
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom(1 + event.value(), event.position())  # a touchpad
            return True
        if isinstance(event, QGestureEvent):
            pinch = event.gesture(Qt.GestureType.PinchGesture)  # on a touchscreen
            if isinstance(pinch, QPinchGesture):
                self.zoom(pinch.scaleFactor(), self.viewport().mapFromGlobal(pinch.centerPoint()))
            return True
        if event.type() == QEvent.Type.Leave:
            self._hover(None)
        elif event.type() == QEvent.Type.DevicePixelRatioChange:
            self._source.set_viewport(self.map_size, self.devicePixelRatioF())
        return event.type() == QEvent.Type.ToolTip or super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        steps = event.angleDelta().y() / 120
        is_new, self._last_wheel = time.monotonic() - self._last_wheel > _GESTURE_PAUSE, time.monotonic()
        if steps < 0 and is_new and self._session.camera.zoom == 1:
            self._navigator.go_up()
        else:
            self.zoom(_WHEEL_STEP**steps, event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.BackButton:
            self._session.go_back()
        elif event.button() == Qt.MouseButton.ForwardButton:
            self._session.go_forward()
        elif event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._pressed_at = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            self._hover(event.position())
            return
        moved = event.position() - self._pressed_at
        if self._is_dragging or moved.manhattanLength() >= QApplication.startDragDistance():
            self._is_dragging, self._pressed_at = True, event.position()
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self._hover(None)
            self.pan(moved.x(), moved.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = self._pressed_at is not None and not self._is_dragging
        self._pressed_at, self._is_dragging = None, False
        self.viewport().unsetCursor()
        if is_click and event.button() == Qt.MouseButton.LeftButton:
            self._click(event.position(), bool(event.modifiers() & _ADDING))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() != Qt.KeyboardModifier.NoModifier:
            self.mousePressEvent(event)
        elif (frame := self.frame) and (path := self._path_at(event.position())):
            self._hover(None)
            self._navigator.go_down(path, bool(frame.cells.has_band[self._cell_at(event.position())]))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._hover(None)
        if event.reason() == QContextMenuEvent.Reason.Mouse and (path := self._path_at(QPointF(event.pos()))):
            map_ = self._session.map
            is_among_several = map_ and map_.places.also_selected and path[-1] in map_.places.terms
            if not is_among_several:
                self._navigator.select(path)
        self.menu.popup(event.globalPos())

    def _click(self, point: QPointF, adds: bool) -> None:
        if not (self.frame and (path := self._path_at(point))):
            return
        if adds:
            self._navigator.toggle(path)
        elif metabolite := self.frame.metabolite_at(*self._in_frame(point)):
            self._navigator.select_genes(path[:-1], metabolite.every_gene)
        else:
            self._navigator.select(path)

    def _present(self, shot: Shot) -> None:
        before = self.map_scene.shot
        self.map_scene.present(shot)
        if QToolTip.isVisible():  # its numbers may be another sample's
            self._hovered = ()
        self._follow_camera()
        if before and before.frame.map.layout.is_draft and self.frame and not shot.frame.map.layout.is_draft:
            camera = camera_after_draft(before.frame, shot.frame, self._session.camera)
            self._session.move_camera(camera, follows=True)
        if shot.frame.map is self._session.map:
            self._reveal(shot.frame)
        self._hover(self._pointer)

    def _placement(self) -> QTransform:
        """From the pixels of the latest frame to those of the viewport."""
        if (shot := self._source.latest) is None:
            return QTransform()
        drawn = shot.frame
        camera = self._session.camera if self.frame else drawn.camera
        if (camera, self.map_size) == (drawn.camera, drawn.size):
            return QTransform()
        return stretching(drawn.cells.sight.box, focus_box(drawn.map, camera, self.map_size))

    def _follow_camera(self) -> None:
        self.map_scene.place(self._placement())
        self.map_scene.outline(None)

    def _in_frame(self, point: QPointF) -> tuple[float, float]:
        inside = self._placement().inverted()[0].map(point)
        return inside.x(), inside.y()

    def _cell_at(self, point: QPointF) -> int | None:
        return frame.cells.at(*self._in_frame(point)) if (frame := self.frame) else None

    def _path_at(self, point: QPointF) -> TermPath | None:
        cell = self._cell_at(point)
        return self.frame.path_to(cell, *self._in_frame(point)) if self.frame and cell is not None else None

    def _point_of_interest(self) -> QPointF:
        if (frame := self.frame) and (box := frame.selection_box()):
            middle = self._placement().map(QPointF((box[0] + box[2]) / 2, (box[1] + box[3]) / 2))
            if self.sceneRect().contains(middle):
                return middle
        return self.sceneRect().center()

    def _reveal_soon(self, magnifies: bool) -> None:
        self._must_reveal, self._magnifies = True, magnifies

    def _reveal(self, frame: Frame) -> None:
        """It comes closer frame by frame, until the selection is drawn or the user does something else."""
        if self._must_reveal:
            camera = camera_on_selection(frame, self._magnifies)
        elif self._way == (frame.map.view, frame.camera) and frame.camera == self._session.camera:
            camera = frame.camera
        else:
            return
        if camera == frame.camera and self._magnifies:
            camera = closer(frame) or camera
        self._must_reveal = False
        self._way = (frame.map.view, camera) if self._magnifies and camera != frame.camera else None
        self._session.move_camera(camera, follows=True)

    def _hover(self, point: QPointF | None) -> None:
        self._pointer, frame = point, self.frame
        path = metabolite = corners = None
        if frame and point is not None and (cell := self._cell_at(point)) is not None:
            metabolite = frame.metabolite_at(*self._in_frame(point))
            if frame.cells.term[cell] != frame.map.dag.added_root:
                path = frame.path_to(cell, *self._in_frame(point))
                corners = None if metabolite else frame.cells.outline(cell)
        self.map_scene.outline(corners)
        if (path, metabolite) != (self._hovered, self._metabolite):
            self._hovered, self._metabolite = path, metabolite
            if path is None:
                QToolTip.hideText()
            elif QToolTip.isVisible():
                self._show_tip()
            else:
                self._tip_timer.start()

    def _show_tip(self) -> None:
        frame, point = self.frame, self._pointer
        if frame and point is not None and self._hovered and (cell := self._cell_at(point)) is not None:
            dag = frame.map.dag
            numbers = numbers_of(frame.map, int(dag.stands_for[self._hovered[-1]]))
            text = region_tooltip(dag, self._hovered, frame.parents_of(cell), numbers)
            if self._metabolite:
                text = metabolite_tooltip(frame.map, self._metabolite)
            QToolTip.showText(self.viewport().mapToGlobal(point.toPoint()), text, self.viewport())

    def _repaint_if_empty(self) -> None:
        if self._source.latest is None:
            self.viewport().update()
