"""What the window shows: the open map, the view that is wanted of it, and the way there."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from dagmapview.base.errors import InputError
from dagmapview.gui.state.history import History
from dagmapview.gui.state.jobs import Jobs
from dagmapview.gui.state.view_edits import (
    drafted,
    embeds_alike,
    for_another_file,
    same_focus,
    settled,
    widened,
)
from dagmapview.layout.camera import Camera
from dagmapview.model.view import View
from dagmapview.model.view.choices import ALL_ROUNDS
from dagmapview.model.view.options import OPTIONS, with_options
from dagmapview.model.view.paper import PaperSize
from dagmapview.model.view.parts import CopySettings, PlaceSettings, Style
from dagmapview.pipeline.frames.frame import camera_of
from dagmapview.pipeline.inputs.saved_views import HIERARCHY, request_for
from dagmapview.pipeline.maps.map import Map, build_map, checked

_DRAFT_POLL = 500  # ms


class Session(QObject):
    """`view` changes at once; `map` follows when a worker has built it."""

    opened = Signal(object)  # the path, or None for the bundled GO and a draft
    map_changed = Signal()
    camera_moved = Signal()
    reveal_requested = Signal(bool)  # whether to zoom until the selection can be read
    history_changed = Signal()
    style_edited = Signal(list)  # the names of the settings

    def __init__(self, style: Style, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.jobs.cancelled.connect(self._fall_back)
        self.view = View(style=style)
        self.map: Map | None = None
        self.camera = Camera()
        self.paper: tuple[PaperSize, int] | None = None  # the size and points that the open view came with
        self._past: list[PlaceSettings] = []
        self._future: list[PlaceSettings] = []
        self.history = History(self.view)
        self._must_reveal = self._magnifies = False
        self._amends = False  # the map that is being built is no new step
        self._draft_timer = QTimer(self, interval=_DRAFT_POLL)
        self._draft_timer.timeout.connect(self._replace_draft)

    def open(
        self, path: str | None, options: Mapping[str, str] | None = None, is_draft: bool = False
    ) -> None:
        """A hierarchy or a saved view. The open map stays until the new one is ready, or if that fails.

        A draft is a view that the user has not saved herself.
        """
        given = dict(options or {})
        blank = for_another_file(self.view)
        has_map = self.map is not None
        style = (
            with_options(blank, {name: text for name, text in given.items() if name != HIERARCHY})
            .in_pixels()
            .style
        )
        self.view = self.view.changed(style)

        papers: list[tuple[PaperSize, int] | None] = []

        def retry(answer: dict[str, str]) -> None:
            self.open(path, given | answer, is_draft)

        def work() -> tuple[Map, InputError | None]:
            request = request_for(path, given, blank)
            hierarchy, view = request.opened(prefers_findings=True)
            size = view.canvas.size
            papers.append((size, view.style.font_size) if isinstance(size, PaperSize) else None)
            view = view.in_pixels()
            try:
                map_ = build_map(hierarchy, drafted(view))
                return settled(map_ if request.is_saved_view else checked(map_)), None
            except InputError as error:  # the file may be fine, and only an option wrong for it
                if request.is_saved_view and has_map:
                    raise
                plain = for_another_file(view).changed(CopySettings())
                return settled(build_map(hierarchy, plain)), error

        def show(result: tuple[Map, InputError | None]) -> None:
            map_, error = result
            self.jobs.cancel("map")
            self._past, self._future, self.paper = [], [], papers[-1]
            edited, self.view = self.view.style, map_.view
            self.history = History(map_.view, is_saved=not is_draft)
            self._show(map_)
            self.opened.emit(None if is_draft else path)
            if edited != style:  # meanwhile
                self.change(edited)
            if error:
                self.jobs.refuse(error, retry)

        self.jobs.run("open", work, show, retry=retry)

    def change(self, *parts: object, remember: bool = False, reveal: bool = False, **settings: Any) -> None:
        """As `View.changed`. With `remember`, Back returns from it. With `reveal`, the selection is shown."""
        view = self.view.changed(*parts, **settings)
        if view != self.view or reveal:
            if remember:
                self._remember(self.view.place)
            self._must_reveal, self._magnifies = reveal, False
            self._rebuild(view)

    def zoom_to(self, **settings: Any) -> None:
        """Change the view, and zoom until the selected copy can be read."""
        self.change(reveal=True, **settings)
        self._magnifies = True

    def withdraw(self, *parts: object) -> None:
        """As `change`, where the last one has turned out not to work, so that Undo passes over both."""
        is_last = self._amends or not self.jobs.is_busy("map")
        if (view := self.view.changed(*parts)) != self.view:
            self._rebuild(view, amends=is_last)

    def undo(self) -> None:
        self._retrace(-1)

    def redo(self) -> None:
        self._retrace(1)

    def mark_saved(self, view: View) -> None:
        self.history.mark_saved(view)
        self.history_changed.emit()

    def _retrace(self, steps: int) -> None:
        if self.jobs.is_busy("map") and not self._amends:
            self.history.record(self.view, is_shown=False)
        if (view := self.history.move(steps)) is None:
            return
        was, self._must_reveal = self.view, False
        self._rebuild(view.changed(readings=was.readings), amends=True)
        styles = (name for name, option in OPTIONS.items() if option.part == "style")
        self.style_edited.emit([name for name in styles if was.setting(name) != view.setting(name)])
        self.history_changed.emit()

    def get(self, name: str) -> Any:
        return self.view.setting(name)

    def set(self, name: str, value: Any) -> None:
        self.change(**{name: value})

    def read(self, files: Iterable[str | None], *parts: object, **settings: Any) -> None:
        """Change the view, and read these files even if they are open: they may be newer."""
        self.change(*parts, **settings, readings=(*self.view.readings, *filter(None, files)))

    def refine(self, shown: Map) -> None:
        """Now that a draft of the overlay is on show, go on with the search."""
        if shown is self.map and shown.view.embedding.rounds < ALL_ROUNDS and not self.jobs.is_busy("map"):
            self.change(rounds=shown.view.embedding.rounds + 1)

    def _replace_draft(self) -> None:
        """The compiler is another process, and tells nobody when it is done."""
        is_free = not (self.jobs.is_busy("map") or self.jobs.is_busy("open"))
        if not (self.map and self.map.layout.is_draft):
            self._draft_timer.stop()
        elif is_free and not drafted(self.view).postpones_merging:
            self._draft_timer.stop()
            self._rebuild(self.view, amends=True)

    def return_to(self, shown: Map | None) -> None:
        """After Cancel, keep the best so far of a search."""
        is_earlier = shown and self.map and shown.view.embedding.rounds < self.map.view.embedding.rounds
        if shown and is_earlier and embeds_alike(shown.view, self.view):
            self._show_again(shown)

    def restyle(self, **settings: Any) -> None:
        self.change(**settings)
        self.style_edited.emit(list(settings))

    def move_camera(self, camera: Camera, follows: bool = False) -> None:
        """One that `follows` the last change is undone with it."""
        if self.map and same_focus(self.view, self.map.view) and camera != self.camera:
            self.camera = camera
            self.view = self.view.changed(zoom=camera.zoom, center=camera.center)
            if not self.jobs.is_busy("map"):  # or that map will be recorded with it
                (self.history.amend if follows else self.history.record)(self.view)
                self.history_changed.emit()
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

    def _travel(self, source: list[PlaceSettings], other: list[PlaceSettings]) -> None:
        if source:
            other.append(self.view.place)
            self._must_reveal = False
            self._rebuild(self.view.changed(source.pop()))

    def _remember(self, place: PlaceSettings) -> None:
        self._past = [*self._past[-199:], place]
        self._future = []

    def _rebuild(self, view: View, amends: bool = False) -> None:
        if not (view.overlay.files and embeds_alike(view, self.view)):
            view = drafted(view)
        self.view, self._amends = view, amends
        if (old := self.map) is None:
            return
        reveal = self._must_reveal

        def work() -> Map:
            map_ = old.with_view(view)
            return settled(widened(map_) if reveal else map_)

        def show(map_: Map) -> None:
            if reveal and map_.focus.path != old.focus.path and same_focus(view, old.view):
                was = old.view.place
                self._remember(replace(self.view.place, select=was.select, select_via=was.select_via))
            # The camera may have moved while the worker was busy.
            now = Camera(self.view.place.zoom, self.view.place.center)
            keeps = now != (view.place.zoom, view.place.center) and map_.focus.path == old.focus.path
            self.view = map_.view.changed(**now._asdict()) if keeps else map_.view
            if amends:
                self.history.amend(map_.view)
            self._show(replace(map_, view=self.view))
            if reveal:
                self.reveal_requested.emit(self._magnifies)

        def retry(answer: dict[str, str]) -> None:
            if self.map and self.map.subject.file is old.subject.file:
                self._rebuild(with_options(view, answer))

        self.jobs.run("map", work, show, self._fall_back, retry)

    def _show(self, map_: Map) -> None:
        if map_.layout.is_draft and not (self.map and self.map.layout is map_.layout):
            self._draft_timer.start()
        self.map, self.camera, self._must_reveal = map_, camera_of(map_), False
        self._amends = False
        self.history.record(map_.view)
        self.jobs.hold_back()
        self.map_changed.emit()
        self.history_changed.emit()

    def _fall_back(self) -> None:
        """A change has failed or was cancelled: the controls return to the map that is shown."""
        if self.map and not self.jobs.is_busy("map"):
            self.history.stay()
            self._show_again(self.map)

    def _show_again(self, map_: Map) -> None:
        self.view = map_.view.changed(zoom=self.camera.zoom, center=self.camera.center)
        self._show(replace(map_, view=self.view))
