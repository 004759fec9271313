"""Keeps a fresh picture of the session's map coming from a worker."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage

from dagmapview.gui.session import Session
from dagmapview.layout.camera import Camera, Size
from dagmapview.model.arrays import Box
from dagmapview.pipeline.frames import Frame, build_frame
from dagmapview.pipeline.maps import Map
from dagmapview.render.colors import CLEAR
from dagmapview.render.painter import render_image

_PATIENCE = 0.08  # seconds for dividing polygons, before a frame shows what there is


@dataclass(frozen=True, eq=False)
class Shot:
    frame: Frame
    base: QImage
    overlay: QImage | None
    # Where this frame and the one before it both place the deeper of their two focuses, if they do.
    landmark: tuple[Box, Box] | None


def take_shot(map_: Map, camera: Camera, size: Size, scale: float, previous: Shot | None) -> Shot:
    before = previous.frame if previous else None
    frame = build_frame(map_, camera, size, before, _PATIENCE)
    if previous and previous.frame.base is frame.base and previous.base.devicePixelRatio() == scale:
        base = previous.base
    else:
        # The window shows through, below bars.
        layer = replace(frame.base, wash=CLEAR) if frame.cells.as_bars else frame.base
        base = render_image([layer], size, scale, for_screen=True)
        base.setDevicePixelRatio(scale)
    overlay = render_image(frame.overlays, size, scale, for_screen=True) if frame.overlays else None
    if overlay:
        overlay.setDevicePixelRatio(scale)

    landmark = None
    if before and before.map.layout is map_.layout and before.map.focus.route != map_.focus.route:
        inner = max(before.map.focus, map_.focus, key=lambda place: len(place.path))
        if (old := before.box_of(inner.along)) and (new := frame.box_of(inner.along)):
            landmark = old, new
    return Shot(frame, base, overlay, landmark)


class FrameSource(QObject):
    """One shot is under way at a time. Cancelling it for each newer wish would starve a long drag."""

    arrived = Signal(Shot)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.latest: Shot | None = None
        self._session = session
        self._viewport: tuple[Size, float] | None = None
        self._is_stale = False
        self._layout: object = None
        session.map_changed.connect(self._request)
        session.camera_moved.connect(self._request)

    def set_viewport(self, size: Size, scale: float) -> None:
        if self._viewport != (size, scale):
            self._viewport = size, scale
            self._request()

    def _request(self) -> None:
        session, previous = self._session, self.latest
        if session.map and session.map.layout is not self._layout:  # a large division need not be finished
            self._layout = session.map.layout
            session.jobs.cancel("frame")
        self._is_stale = session.jobs.is_busy("frame")
        if (map_ := session.map) and self._viewport and not self._is_stale:
            camera, (size, scale) = session.camera, self._viewport
            session.jobs.run("frame", lambda: take_shot(map_, camera, size, scale, previous), self._receive)

    def _receive(self, shot: Shot) -> None:
        self.latest = shot
        if self._is_stale or not shot.frame.cells.is_complete:
            self._request()
        self.arrived.emit(shot)
