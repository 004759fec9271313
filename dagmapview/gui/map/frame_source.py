"""Keeps a fresh picture of the session's map coming from a worker."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage

from dagmapview.base import progress
from dagmapview.base.arrays import Box
from dagmapview.gui.state.session import Session
from dagmapview.layout.camera import Camera, Size
from dagmapview.layout.dagmap.walk import is_walk_at_hand
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.film import is_next_sample, layers_between
from dagmapview.pipeline.frames.frame import Frame
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.color.colors import CLEAR
from dagmapview.render.painting.layer import Layer
from dagmapview.render.painting.painter import render_image

_PATIENCE = 0.08  # seconds for dividing polygons, before a frame shows what there is
_MANY_CHILDREN = 2000
_PATIENCE_IN_FILM = 5.0  # the regions should arrive whole


@dataclass(frozen=True, eq=False)
class Shot:
    frame: Frame
    base: QImage
    highlights: QImage | None
    # Where this frame and the one before it both place the deeper of their two focuses, if they do.
    landmark: tuple[Box, Box] | None
    steps: Sequence[QImage]  # on the way from the sample before


def take_shot(
    map_: Map, camera: Camera, size: Size, scale: float, previous: Shot | None, may_divide: bool = True
) -> Shot:
    def image_of(layers: Sequence[Layer]) -> QImage:
        image = render_image(layers, size, scale, for_screen=True)
        image.setDevicePixelRatio(scale)
        return image

    if not is_walk_at_hand():
        progress.announce("Drawing slowly, in the first minute of the first start")
    before = previous.frame if previous else None
    is_film = before and (before.camera, before.size) == (camera, size) and is_next_sample(before.map, map_)
    # A draft stays until its next round is whole.
    is_refined = before and before.map.view.embedding.rounds < map_.view.embedding.rounds
    patience = math.inf if is_refined else _PATIENCE_IN_FILM if is_film else _PATIENCE
    mosaic, is_new = map_.layout.mosaic, before is None or before.map.layout is not map_.layout
    # One large division takes seconds, during which the old map would stand under the new legend.
    is_slow = is_new and mosaic and patience == _PATIENCE and mosaic.child_counts.max() > _MANY_CHILDREN
    patience = patience if may_divide and not is_slow else -math.inf
    frame = build_frame(map_, camera, size, before, patience)
    if previous and previous.frame.base is frame.base and previous.base.devicePixelRatio() == scale:
        base = previous.base
    else:
        # The window shows through, below bars.
        base = image_of([replace(frame.base, wash=CLEAR) if frame.cells.as_bars else frame.base])
    highlights = image_of(frame.highlights) if frame.highlights else None
    steps = [image_of([layer]) for layer in layers_between(before, frame)] if before and is_film else []

    landmark = None
    if before and before.map.layout is map_.layout and before.map.focus.route != map_.focus.route:
        inner = max(before.map.focus, map_.focus, key=lambda place: len(place.path))
        if (old := before.box_of(inner.along)) and (new := frame.box_of(inner.along)):
            landmark = old, new
    return Shot(frame, base, highlights, landmark, steps)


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
        self._halted_at: object = None
        session.map_changed.connect(self._request)
        session.camera_moved.connect(self._request)
        session.jobs.cancelled.connect(self._halt)

    def set_viewport(self, size: Size, scale: float) -> None:
        if self._viewport != (size, scale):
            self._viewport = size, scale
            self._request()

    def _request(self) -> None:
        session, previous = self._session, self.latest
        if session.map and session.map.layout is not self._layout:  # a large division need not be finished
            self._layout = session.map.layout
            session.jobs.cancel("frame")
        if session.map and session.map.view.shows_findings:
            self._viewport = None  # they hide the map, which tells its size when it is shown again
        self._is_stale = session.jobs.is_busy("frame")
        if (map_ := session.map) and self._viewport and not self._is_stale:
            camera, (size, scale) = session.camera, self._viewport
            shoot = partial(take_shot, map_, camera, size, scale, previous, self._halted_at != self._place())
            stop_telling = partial(session.jobs.announce, "dividing", None)
            session.jobs.run("frame", shoot, self._receive, stop_telling, is_urgent=True)

    def _receive(self, shot: Shot) -> None:
        self.latest = shot
        is_halted = self._halted_at == self._place()
        goes_on = not (shot.frame.is_complete or is_halted)
        self._session.jobs.announce("dividing", "Dividing the regions" if goes_on else None)
        if self._is_stale or goes_on:
            self._request()
        elif not is_halted:
            self._session.refine(shot.frame.map)
        self.arrived.emit(shot)

    def _halt(self) -> None:
        """After Cancel, no more regions are divided until the user looks elsewhere."""
        self._session.return_to(self.latest.frame.map if self.latest else None)
        self._halted_at = self._place()
        self._session.jobs.cancel("frame")
        self._request()

    def _place(self) -> object:
        map_ = self._session.map
        return map_ and (map_.layout, map_.focus.route, self._session.camera, map_.view.canvas.depth)
