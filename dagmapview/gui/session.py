"""What the window shows: the open map, the view that is wanted of it, and the history."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from dagmapview.gui.jobs import Jobs
from dagmapview.gui.view_edits import (
    copying,
    drafted,
    embeds_alike,
    same_focus,
    settled,
    widened,
)
from dagmapview.layout.camera import Camera
from dagmapview.model.errors import InputError
from dagmapview.model.options import (
    DATA_OPTIONS,
    with_options,
)
from dagmapview.model.view import ALL_ROUNDS, Style, View
from dagmapview.pipeline.frames import camera_of
from dagmapview.pipeline.maps import Map, build_map, checked
from dagmapview.pipeline.saved_views import HIERARCHY, request_for

# Back and Forward restore these, and leave the toolbar's settings alone.
_PLACE = ("root", "focus", "focus_via", "zoom", "center", "select", "select_via", "also_select")
# These mean something only in one file.
_PER_FILE = (
    *_PLACE,
    "relations",
    "direction",
    "together",
    "search",
    "unfold",
    "panel",
    "network",
    "format",
    "readings",
    *DATA_OPTIONS,
)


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
        """A hierarchy or a saved view. The open map stays until the new one is ready, or if that fails."""
        given = dict(options or {})
        blank = copying(_PER_FILE, View(), self.view)
        has_map = self.map is not None
        style = with_options(blank, {name: text for name, text in given.items() if name != HIERARCHY}).style
        self.view = replace(self.view, style=style)

        def retry(answer: dict[str, str]) -> None:
            self.open(path, given | answer)

        def work() -> tuple[Map, InputError | None]:
            request = request_for(path, given, blank)
            hierarchy = request.hierarchy()
            try:
                map_ = build_map(hierarchy, drafted(request.view))
                return settled(map_ if request.is_saved_view else checked(map_)), None
            except InputError as error:  # the file may be fine, and only an option wrong for it
                if request.is_saved_view and has_map:
                    raise
                plain = copying((*_PER_FILE, "duplication"), View(), request.view)
                return settled(build_map(hierarchy, plain)), error

        def show(result: tuple[Map, InputError | None]) -> None:
            map_, error = result
            self.jobs.cancel("map")
            self._past, self._future = [], []
            edited, self.view = self.view.style, map_.view
            self._show(map_)
            self.opened.emit(path)
            if edited != style:  # meanwhile
                self.change(style=edited)
            if error:
                self.jobs.refuse(error, retry)

        self.jobs.run("open", work, show, retry=retry)

    def change(self, *, remember: bool = False, reveal: bool = False, **settings: Any) -> None:
        """With `remember`, Back returns from it. With `reveal`, the selection is brought into sight."""
        view = replace(self.view, **settings)
        if view != self.view or reveal:
            if remember:
                self._remember(self.view)
            self._must_reveal = reveal
            self._rebuild(view)

    def read(self, *options: str, **settings: Any) -> None:
        """Change the view, and read the files of these options even if they are open: they may be newer."""
        view = replace(self.view, **settings)
        self.change(**settings, readings=(*view.readings, *filter(None, (getattr(view, o) for o in options))))

    def refine(self, shown: Map) -> None:
        """Now that a draft of the networks is on show, go on with the search."""
        if shown is self.map and shown.view.rounds < ALL_ROUNDS and not self.jobs.is_busy("map"):
            self.change(rounds=shown.view.rounds + 1)

    def return_to(self, shown: Map | None) -> None:
        """After Cancel, keep the best so far of a search."""
        if (
            shown
            and self.map
            and shown.view.rounds < self.map.view.rounds
            and embeds_alike(shown.view, self.view)
        ):
            self._show_again(shown)

    def restyle(self, **settings: Any) -> None:
        self.change(style=replace(self.view.style, **settings))
        self.style_edited.emit(list(settings))

    def move_camera(self, camera: Camera) -> None:
        if self.map and same_focus(self.view, self.map.view) and camera != self.camera:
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
            self._rebuild(copying(_PLACE, source.pop(), self.view))

    def _remember(self, view: View) -> None:
        self._past = [*self._past[-199:], view]
        self._future = []

    def _rebuild(self, view: View) -> None:
        if not (view.overlay and embeds_alike(view, self.view)):
            view = drafted(view)
        self.view = view
        if (old := self.map) is None:
            return
        reveal = self._must_reveal

        def work() -> Map:
            map_ = old.with_view(view)
            return settled(widened(map_) if reveal else map_)

        def show(map_: Map) -> None:
            if reveal and map_.focus.path != old.focus.path and same_focus(view, old.view):
                self._remember(copying(("select", "select_via"), old.view, self.view))
            # The camera may have moved while the worker was busy.
            moved = (self.view.zoom, self.view.center) != (view.zoom, view.center)
            keep = ("zoom", "center") if moved and map_.focus.path == old.focus.path else ()
            self.view = copying(keep, self.view, map_.view)
            self._show(replace(map_, view=self.view))
            if reveal:
                self.reveal_requested.emit()

        def retry(answer: dict[str, str]) -> None:
            if self.map and self.map.file is old.file:
                self._rebuild(with_options(view, answer))

        self.jobs.run("map", work, show, self._fall_back, retry)

    def _show(self, map_: Map) -> None:
        self.map, self.camera, self._must_reveal = map_, camera_of(map_), False
        self.jobs.hold_back()
        self.map_changed.emit()

    def _fall_back(self) -> None:
        """A change has failed or was cancelled: the controls return to the map that is shown."""
        if self.map and not self.jobs.is_busy("map"):
            self._show_again(self.map)

    def _show_again(self, map_: Map) -> None:
        self.view = replace(map_.view, zoom=self.camera.zoom, center=self.camera.center)
        self._show(replace(map_, view=self.view))
