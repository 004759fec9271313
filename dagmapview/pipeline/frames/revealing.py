"""The camera that brings the selected copy into sight, or keeps in sight what was looked at."""

import numpy as np

from dagmapview.base.arrays import Box
from dagmapview.layout.boxes import overlaps
from dagmapview.layout.camera import Camera
from dagmapview.model.graph.dag import TermPath
from dagmapview.model.view.choices import MOST_ZOOM
from dagmapview.pipeline.frames.frame import Frame, focus_box

_ROOM = 8, 3  # font sizes, across and down, in which a name can be read
_LEAST = 3, 1  # in less, not a word fits
_STEP = 1.4


def camera_on_selection(frame: Frame, magnifies: bool) -> Camera:
    """It only pans, unless it `magnifies`, and the copy is too small to be read or too large to be seen."""
    if (box := frame.selection_box()) is None:
        return frame.camera
    is_small = frame.selected_cell() is None or not _has_room(frame, box, _LEAST)
    width, height = frame.size
    is_large = frame.camera.zoom > 1 and (box[2] - box[0] > width or box[3] - box[1] > height)
    if not (magnifies and (is_small or is_large)):
        return frame.camera if overlaps(box, (0, 0, *frame.size)) else _centred(frame, frame.camera)
    camera = Camera()  # an earlier copy may have needed more zoom than this one
    while camera.zoom < MOST_ZOOM and not _has_room(frame, _box(frame, camera), _ROOM):
        camera = Camera(min(camera.zoom * _STEP, MOST_ZOOM))
    return _centred(frame, camera)


def closer(frame: Frame) -> Camera | None:
    """Room is not enough where its parent is still closed, which only a frame can tell."""
    box, (width, height) = _box(frame, frame.camera), frame.size
    is_spanning = box[2] - box[0] > width and box[3] - box[1] > height
    may_open = frame.map.view.canvas.depth in ("auto", "all") and frame.camera.zoom < MOST_ZOOM
    if not (frame.map.selection and may_open and frame.is_complete) or is_spanning:
        return None
    if frame.selected_cell() is not None:
        return None
    return _centred(frame, Camera(min(frame.camera.zoom * _STEP, MOST_ZOOM)))


def camera_after_draft(draft: Frame, frame: Frame, camera: Camera) -> Camera:
    """Regions move when a draft is replaced. The selection stays in place, or else what is in the middle."""
    this, that = ((each.map.dag, each.map.focus.path, each.map.view.arrangement) for each in (draft, frame))
    if camera.zoom == 1 or this != that:
        return camera
    selected = frame.map.selection.path if frame.map.selection else None
    for path in filter(None, (selected, _in_middle(draft, camera))):
        was, now = (each.box_of(each.copies_along(path), camera) for each in (draft, frame))
        if was and now and overlaps(was, (0, 0, *frame.size)):
            dx, dy = np.subtract(was, now).reshape(2, 2).mean(axis=0).tolist()
            return camera.panned(dx, dy, frame.size)
    return camera


def _in_middle(frame: Frame, camera: Camera) -> TermPath | None:
    """The frame may have been drawn for an earlier camera."""
    near, far = np.reshape(focus_box(frame.map, frame.camera, frame.size), (2, 2))
    x, y = (near + (far - near) * camera.center).tolist()
    return None if (cell := frame.cells.at(x, y)) is None else frame.path_to(cell, x, y)


def _box(frame: Frame, camera: Camera) -> Box:
    place = frame.map.selection
    return (place and frame.box_of(place.along, camera)) or (0, 0, 0, 0)


def _has_room(frame: Frame, box: Box, room: tuple[int, int]) -> bool:
    """A sliver is magnified only until it spans the view, and has room for a line."""
    width, height, letter = box[2] - box[0], box[3] - box[1], frame.map.view.style.font_size
    is_high = height >= room[1] * letter or frame.map.view.shows_bars
    is_spanning = width > frame.size[0] or height > frame.size[1]
    return (width >= room[0] * letter and is_high) or (is_spanning and min(width, height) >= letter)


def _centred(frame: Frame, camera: Camera) -> Camera:
    left, top, right, bottom = _box(frame, camera)
    width, height = frame.size
    return camera.panned((width - left - right) / 2, (height - top - bottom) / 2, frame.size)
