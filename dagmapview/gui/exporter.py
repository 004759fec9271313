"""Sends what the window shows to a file or to the clipboard."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from dagmapview.gui.dialogs.export import FORMATS, ExportDialog
from dagmapview.gui.dialogs.messages import confirm
from dagmapview.gui.session import Session
from dagmapview.layout.camera import Size
from dagmapview.model.outputs import OUTPUT_KINDS
from dagmapview.pipeline.command import export_command
from dagmapview.pipeline.frames import legend_of
from dagmapview.pipeline.maps import Map
from dagmapview.pipeline.picture import Picture, picture_layers
from dagmapview.render.formats import as_image
from dagmapview.render.legend import legend_rows_for

_CLIPBOARD_SCALE = 2.0


class Exporter(QObject):
    done = Signal(str)

    def __init__(self, session: Session, map_size: Callable[[], Size], window: QWidget) -> None:
        super().__init__(window)
        self._session, self._map_size, self._window = session, map_size, window
        self._last = Path("map.pdf")
        self._lanes: set[str] = set()

    @property
    def is_writing(self) -> bool:
        return any(map(self._session.jobs.is_busy, self._lanes))

    def ask(self) -> None:
        if (map_ := self._on_show()) is None:
            return
        dialog = ExportDialog(map_.view.size, self._last.suffix.lower(), self._window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(lambda: self._ask_where(dialog.suffix, dialog.picture_size, dialog.scale))
        dialog.open()

    def save(self, path: Path, size: tuple[int, int], scale: float) -> None:
        if (map_ := self._on_show(size)) is None:
            return
        jobs = self._session.jobs
        # A lane of its own, or it would cancel an export that is still being written.
        lane = next(name for i in count() if not jobs.is_busy(name := f"export-{i}"))
        self._lanes.add(lane)
        jobs.run(
            lane, lambda: Picture(map_).save(path, scale=scale), lambda _: self.done.emit(f"Saved {path}")
        )

    def copy_picture(self) -> None:
        if map_ := self._on_show():
            self._session.jobs.run(
                "clipboard",
                lambda: as_image(picture_layers(map_), map_.view.size, _CLIPBOARD_SCALE),
                self._copy_image,
            )

    def copy_command(self) -> None:
        if map_ := self._on_show():
            self._session.jobs.run("clipboard", lambda: export_command(map_), self._copy_text)

    def copy_term(self) -> None:
        if (map_ := self._session.map) and map_.selected is not None:
            both = map_.hierarchy.ids[map_.selected], map_.hierarchy.names[map_.selected]
            self._copy_text(" ".join(dict.fromkeys(both)))

    def _on_show(self, size: tuple[int, int] | None = None) -> Map | None:
        """The session's map as a picture: by default as large as in the window, plus its legend."""
        if (map_ := self._session.map) is None:
            return None
        if size is None:
            width, height = self._map_size()
            size = (
                int(width),
                int(height + legend_rows_for(legend_of(map_), (width, height), map_.view.style)[1]),
            )
        zoom, center = self._session.camera
        return replace(map_, view=replace(map_.view, size=size, zoom=zoom, center=center))

    def _ask_where(self, suffix: str, size: tuple[int, int], scale: float) -> None:
        def chosen(name: str) -> None:
            self._last = path = Path(name if Path(name).suffix.lower() in OUTPUT_KINDS else name + suffix)
            if path != Path(name) and path.exists():  # the file dialog asked only about the name as typed
                confirm(
                    f"{path.name} already exists. Replace it?",
                    lambda: self.save(path, size, scale),
                    self._window,
                )
            else:
                self.save(path, size, scale)

        suggestion = str(self._last.with_suffix(suffix))
        dialog = QFileDialog(self._window, "Export", suggestion, f"{FORMATS[suffix].split()[0]} (*{suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(chosen)
        dialog.open()

    def _copy_image(self, image: QImage) -> None:
        QApplication.clipboard().setImage(image)
        self.done.emit("The picture is on the clipboard")

    def _copy_text(self, text: str) -> None:
        QApplication.clipboard().setText(text)
        self.done.emit("The text is on the clipboard")
