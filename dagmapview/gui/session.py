"""What the window shows: the open map, the view that is wanted of it, and the history."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile
from typing import Any

from PySide6.QtCore import QObject, Signal

from dagmapview.gui.jobs import Jobs
from dagmapview.layout.camera import Camera
from dagmapview.model.dag import Dag, TermPath
from dagmapview.model.errors import InputError
from dagmapview.model.options import with_options
from dagmapview.model.view import Style, View
from dagmapview.pipeline.frames import camera_of
from dagmapview.pipeline.maps import Map, build_map, checked
from dagmapview.pipeline.sources import open_hierarchy

# Back and Forward restore these, and leave the toolbar's settings alone.
_PLACE = ("root", "focus", "focus_via", "zoom", "center", "select", "select_via", "also_select")
# These mean something only in one file.
_PER_FILE = (*_PLACE, "relations", "direction", "together", "search")


class Session(QObject):
    """`view` changes at once; `map` follows when a worker has built it."""

    opened = Signal(object)  # the path, or None for the bundled GO
    map_changed = Signal()
    camera_moved = Signal()
    reveal_requested = Signal()
    style_edited = Signal(list)  # the names of the settings

    def __init__(self, style: Style, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.jobs.cancelled.connect(self._fall_back)
        self.view = View(style=style)
        self.map: Map | None = None
        self.camera = Camera()
        self._past: list[View] = []
        self._future: list[View] = []
        self._must_reveal = False

    def open(self, path: str | None, options: Mapping[str, str] | None = None) -> None:
        """The open map stays until the new one is ready, and for good if that fails."""
        view = with_options(_copying(_PER_FILE, View(), self.view), options or {})
        self.view = replace(self.view, style=view.style)

        def work() -> tuple[Map, InputError | None]:
            hierarchy = open_hierarchy(path)
            try:
                return _settled(checked(build_map(hierarchy, view))), None
            except InputError as error:  # the file may be fine, and only an option wrong for it
                plain = _copying((*_PER_FILE, "duplication"), View(), view)
                return _settled(build_map(hierarchy, plain)), error

        def show(result: tuple[Map, InputError | None]) -> None:
            map_, error = result
            self.jobs.cancel("map")
            self._past, self._future = [], []
            style, self.view = self.view.style, map_.view
            self._show(map_)
            self.opened.emit(path)
            self.change(style=style)  # it may have been edited meanwhile
            if error:
                self.jobs.failed.emit(error)

        self.jobs.run("open", work, show)

    def change(self, *, remember: bool = False, reveal: bool = False, **settings: Any) -> None:
        """With `remember`, Back returns from it. With `reveal`, the selection is brought into sight."""
        view = replace(self.view, **settings)
        if view != self.view or reveal:
            if remember:
                self._remember(self.view)
            self._must_reveal = reveal
            self._rebuild(view)

    def restyle(self, **settings: Any) -> None:
        self.change(style=replace(self.view.style, **settings))
        self.style_edited.emit(list(settings))

    def move_camera(self, camera: Camera) -> None:
        if self.map and _same_focus(self.view, self.map.view) and camera != self.camera:
            self.camera = camera
            self.view = replace(self.view, zoom=camera.zoom, center=camera.center)
            self.camera_moved.emit()

    @property
    def can_go_back(self) -> bool:
        return bool(self._past)

    @property
    def can_go_forward(self) -> bool:
        return bool(self._future)

    def go_back(self) -> None:
        self._travel(self._past, self._future)

    def go_forward(self) -> None:
        self._travel(self._future, self._past)

    def _travel(self, source: list[View], other: list[View]) -> None:
        if source:
            other.append(self.view)
            self._must_reveal = False
            self._rebuild(_copying(_PLACE, source.pop(), self.view))

    def _remember(self, view: View) -> None:
        self._past = [*self._past[-199:], view]
        self._future = []

    def _rebuild(self, view: View) -> None:
        self.view = view
        if (old := self.map) is None:
            return
        reveal = self._must_reveal

        def work() -> Map:
            map_ = build_map(old.hierarchy, view, old)
            return _settled(_widened(map_) if reveal else map_)

        def show(map_: Map) -> None:
            if reveal and map_.focus.path != old.focus.path and _same_focus(view, old.view):
                self._remember(_copying(("select", "select_via"), old.view, self.view))
            # The camera may have moved while the worker was busy.
            moved = (self.view.zoom, self.view.center) != (view.zoom, view.center)
            keep = ("zoom", "center") if moved and map_.focus.path == old.focus.path else ()
            self.view = _copying(keep, self.view, map_.view)
            self._show(replace(map_, view=self.view))
            if reveal:
                self.reveal_requested.emit()

        self.jobs.run("map", work, show, self._fall_back)

    def _show(self, map_: Map) -> None:
        self.map, self.camera, self._must_reveal = map_, camera_of(map_), False
        self.map_changed.emit()

    def _fall_back(self) -> None:
        """A change has failed or was cancelled: the controls return to the map that is shown."""
        if self.map and not self.jobs.is_busy("map"):
            self.view = replace(self.map.view, zoom=self.camera.zoom, center=self.camera.center)
            self._show(replace(self.map, view=self.view))


def focus_settings(dag: Dag, path: TermPath) -> dict[str, Any]:
    """The settings that fill the view with one copy."""
    ids = dag.ids(path) if len(path) > 1 else ()
    return {"focus": ids[-1] if ids else None, "focus_via": ids[:-1], "zoom": 1.0, "center": (0.5, 0.5)}


def select_settings(dag: Dag, path: TermPath) -> dict[str, Any]:
    ids = dag.ids(path)
    return {"select": ids[-1] if ids else None, "select_via": ids[:-1]}


def _copying(names: tuple[str, ...], source: View, target: View) -> View:
    return replace(target, **{name: getattr(source, name) for name in names})


def _same_focus(view: View, other: View) -> bool:
    return (view.root, view.focus, view.focus_via) == (other.root, other.focus, other.focus_via)


def _widened(map_: Map) -> Map:
    """With a focus that holds the selection."""
    if map_.selection is None or map_.focus.contains(map_.selection.path):
        return map_
    pairs = zip(map_.focus.path, map_.selection.path, strict=False)
    common = tuple(term for term, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    settings = focus_settings(map_.dag, common) | select_settings(map_.dag, map_.selection.path)
    return build_map(map_.hierarchy, replace(map_.view, **settings), map_)


def _settled(map_: Map) -> Map:
    """On the worker: pin the view to the copies and the shape it led to, and count what the window shows."""
    settings = focus_settings(map_.dag, map_.focus.path)
    if settings["focus"] is not None or map_.view.focus is None:  # a lost focus takes its zoom with it
        del settings["zoom"], settings["center"]
    if map_.selection:
        settings |= select_settings(map_.dag, map_.selection.path)
        _ = map_.selection.number
    _ = map_.region_count, map_.tree_region_count, map_.dag.parent_edges(map_.dag.top)
    return replace(map_, view=replace(map_.view, aspect=map_.view.layout_aspect, **settings))
