"""Sends what the window shows to a file or to the clipboard."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from dagmapview.base.arrays import Box
from dagmapview.base.files import write_whole
from dagmapview.gui.dialogs import open_once
from dagmapview.gui.dialogs.export import ExportDialog
from dagmapview.gui.dialogs.files import ask_to_save
from dagmapview.gui.state.session import Session
from dagmapview.layout.camera import Size
from dagmapview.model.result_table import ResultTable
from dagmapview.model.view import View
from dagmapview.model.view.choices import BUNDLED
from dagmapview.pipeline.frames.map_key import exported_key
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.outputs.findings_files import study_file
from dagmapview.pipeline.outputs.kinds import OUTPUT_KINDS
from dagmapview.pipeline.outputs.picture import Picture, picture_layers
from dagmapview.render.formats import as_image
from dagmapview.render.text.key import Key, key_height

_CLIPBOARD_SCALE = 2.0
_PANEL_SCALE = 3.125  # 300 dpi
_MOST_SIDE = 19_000  # pixels; PDF viewers stop at 200 inches
_MOST_PIXELS = 60e6
_PICTURES = [".pdf", ".svg", ".png"]
_Content = Callable[[Path], Iterable[bytes]]


class Exporter(QObject):
    done = Signal(str)
    view_saved = Signal(str)

    def __init__(self, session: Session, map_size: Callable[[], Size], window: QWidget) -> None:
        super().__init__(window)
        self._session, self._map_size, self._window = session, map_size, window
        self._last = Path("map.pdf")
        self._view_path: Path | None = None
        self._lanes: set[str] = set()
        session.opened.connect(self._forget_name)

    @property
    def is_writing(self) -> bool:
        return any(map(self._session.jobs.is_busy, self._lanes))

    def ask(self) -> None:
        if map_ := self._on_show():
            dialog = ExportDialog(self._session, map_, self._last.suffix.lower(), self._window)
            dialog.accepted.connect(lambda: self._ask_where(dialog.suffix, dialog.chosen, dialog.scale))
            open_once(dialog)

    def ask_view(self, then: Callable[[], object] = lambda: None) -> None:
        """`then` is called only once the view is written."""

        def saved(view: View) -> None:
            self._session.mark_saved(view)
            then()

        def chosen(path: Path) -> None:
            self._view_path, self._last = path, path.with_suffix(self._last.suffix)
            if (shown := self._session.map) and (map_ := self._on_show()):
                self._write(path, lambda: Picture(map_).save(path), partial(saved, shown.view))

        # Beside its data, a view can be moved with it.
        view = self._session.view
        files = view.network.matrix, *view.findings.findings, view.data.table.file, view.genes.annotations
        own = [name for name in files if name and not name.startswith(BUNDLED)]
        suggestion = self._view_path or (Path(own[0]) if own else self._last)
        ask_to_save("Save View", suggestion.with_suffix(".dagmap"), [".dagmap"], chosen, self._window)

    def ask_panel(self, panel: str, bounds: Box, key: Key) -> None:
        """At the diagram's own size, with room for its key."""
        width, height = max(bounds[2] - bounds[0], 420 + 200 * len(key.bars)), bounds[3] - bounds[1]
        height += key_height(key, (width, 10_000), self._session.view.style)
        shrink = min(_MOST_SIDE / max(width, height), 1)
        size = max(round(width * shrink), 200), max(round(height * shrink), 100)

        def chosen(path: Path) -> None:
            if map_ := self._on_show(size, panel):
                scale = min(_PANEL_SCALE, (_MOST_PIXELS / size[0] / size[1]) ** 0.5, 30_000 / max(size))
                self._write(path, lambda: Picture(map_).save(path, scale=scale))

        ask_to_save("Export", self._last.with_name(f"{panel}.pdf"), _PICTURES, chosen, self._window)

    def ask_table(self, table: ResultTable, name: str) -> None:
        self._ask_and_write("Export TSV", name, [".tsv", ".txt"], lambda _: table.tsv())

    def ask_findings(self) -> None:
        if (map_ := self._on_show()) and (study := map_.study):
            self._ask_and_write(
                "Export TSV", "findings", [".tsv", ".txt"], lambda _: study_file(study, map_.view, "tsv", 1)
            )

    def ask_plot(self, plot: Callable[[str], bytes]) -> None:
        self._ask_and_write("Save Plot", "plot", _PICTURES, lambda path: [plot(path.suffix[1:].lower())])

    def _ask_and_write(self, title: str, name: str, suffixes: list[str], chunks: _Content) -> None:
        def chosen(path: Path) -> None:
            self._write(path, lambda: write_whole(path, chunks(path)))

        ask_to_save(title, self._last.with_name(name + suffixes[0]), suffixes, chosen, self._window)

    def save(self, path: Path, size: tuple[int, int] | None, scale: float) -> None:
        if map_ := self._on_show(size):
            self._write(path, lambda: Picture(map_).save(path, scale=scale))

    def copy_picture(self) -> None:
        if map_ := self._on_show():
            self._session.jobs.run(
                "clipboard",
                lambda: as_image(picture_layers(map_.finished()), map_.view.canvas.size, _CLIPBOARD_SCALE),
                self._copy_image,
            )

    def copy_script(self, script: Callable[[Map], str]) -> None:
        if map_ := self._on_show():
            self._session.jobs.run("clipboard", lambda: script(map_), self._copy_text)

    def copy_term(self) -> None:
        if (map_ := self._session.map) and map_.places.selected is not None:
            both = map_.hierarchy.ids[map_.places.selected], map_.hierarchy.names[map_.places.selected]
            self._copy_text(" ".join(dict.fromkeys(both)))

    def _forget_name(self, opened: str | None) -> None:
        is_view = opened and opened.lower().endswith(".dagmap") and not opened.startswith(BUNDLED)
        self._view_path = Path(opened) if opened and is_view else None
        self._last = self._last.with_stem("map")

    def _on_show(self, size: tuple[int, int] | None = None, panel: str | None = None) -> Map | None:
        """The session's map as a picture: by default as large as in the window, plus its legend."""
        if (map_ := self._session.map) is None:
            return None
        if map_.view.network.hides_map:
            panel = panel or "network"
        if size is None:
            width, height = self._map_size()
            more = key_height(exported_key(map_), (width, height), map_.view.style)
            size = (
                int(width),
                int(height + (2 * map_.view.style.font_size if map_.view.shows_findings else more)),
            )
        zoom, center = self._session.camera
        return replace(map_, view=map_.view.changed(size=size, zoom=zoom, center=center, panel=panel))

    def _ask_where(self, suffix: str, map_: Map, scale: float) -> None:
        def chosen(path: Path) -> None:
            self._last = path
            self._write(path, lambda: Picture(map_).save(path, scale=scale))

        ask_to_save("Export", self._last.with_suffix(suffix), OUTPUT_KINDS, chosen, self._window)

    def _write(self, path: Path, work: Callable[[], None], then: Callable[[], None] = lambda: None) -> None:
        def finish(_: None) -> None:
            self.done.emit(f"Saved {path}")
            if path.suffix.lower() == ".dagmap":
                self.view_saved.emit(str(path))
            then()

        jobs = self._session.jobs
        # A lane of its own, or it would cancel an export that is still being written.
        lane = next(name for i in count() if not jobs.is_busy(name := f"export-{i}"))
        self._lanes.add(lane)
        jobs.run(lane, work, finish)

    def _copy_image(self, image: QImage) -> None:
        QApplication.clipboard().setImage(image)
        self.done.emit("The picture is on the clipboard")

    def _copy_text(self, text: str) -> None:
        QApplication.clipboard().setText(text)
        self.done.emit("The text is on the clipboard")
