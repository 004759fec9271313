"""Keeps the user's work: asks before a changed view is dropped, and stores the last state."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from dagmapview.base.errors import InputError
from dagmapview.base.files import write_whole
from dagmapview.gui.dialogs.messages import ask_to_keep, show_warning
from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.state.session import Session
from dagmapview.gui.state.settings import Settings
from dagmapview.pipeline.inputs.fingerprints import InputsChanged
from dagmapview.pipeline.inputs.saved_views import view_json
from dagmapview.pipeline.maps.map import Map

_REST = 1000  # ms without a change, after which the state is stored


class Safekeeper(QObject):
    def __init__(self, session: Session, settings: Settings, exporter: Exporter, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._exporter, self._window = session, exporter, window
        self._present, self._earlier = settings.beside("present.dagmap"), settings.beside("earlier.dagmap")
        with suppress(OSError):  # set aside, so that it can be restored even after new work has begun
            self._present.replace(self._earlier)
        self._timer = QTimer(self, singleShot=True, interval=_REST)
        self._timer.timeout.connect(self._store_soon)
        session.history_changed.connect(self._timer.start)
        session.opened.connect(self._tell_of_changed_inputs)

    @property
    def can_restore(self) -> bool:
        return self._earlier.is_file()

    def restore(self) -> None:
        self.ask_first(partial(self._session.open, str(self._earlier), is_draft=True))

    def ask_first(self, go_on: Callable[[], object]) -> None:
        if self._session.history.is_unsaved:
            ask_to_keep(partial(self._exporter.ask_view, go_on), go_on, self._window)
        else:
            go_on()

    def store_now(self) -> None:
        self._timer.stop()
        if map_ := self._state():
            self._store(map_)

    def _store_soon(self) -> None:
        if map_ := self._state():
            self._session.jobs.run("last state", partial(self._store, map_), lambda _: None)

    def _state(self) -> Map | None:
        """The bundled GO as it opens is none, and must not replace an earlier one."""
        map_, history = self._session.map, self._session.history
        if map_ is None:
            return None
        view = map_.view.changed(**self._session.camera._asdict())
        has_inputs = (
            not map_.subject.file.is_bundled or map_.study or map_.data.table or len(map_.hierarchy.genes)
        )
        is_used = history.undo_name or history.is_unsaved or view.network.is_wanted
        return replace(map_, view=view) if has_inputs or is_used else None

    def _store(self, map_: Map) -> None:
        with suppress(OSError, InputError):  # a folder that cannot be written must not interrupt the work
            self._present.parent.mkdir(parents=True, exist_ok=True)
            write_whole(self._present, [view_json(map_.subject.file, map_.view, self._present)])

    def _tell_of_changed_inputs(self) -> None:
        for notice in self._session.map.subject.file.notices if self._session.map else ():
            if isinstance(notice, InputsChanged):
                show_warning(str(notice), self._window)
