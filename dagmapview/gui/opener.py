"""Opens files: by dialog, by drop, and from the list of recent ones."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Qt
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from dagmapview.gui.markup import button_text
from dagmapview.gui.session import Session
from dagmapview.gui.settings import Settings

_PATTERNS = " ".join(f"*.{kind}{packed}" for kind in ("obo", "sif") for packed in ("", ".gz", ".bz2", ".xz"))


def dropped_file(data: QMimeData) -> str | None:
    """A link dragged from a browser is no file: nothing is fetched from the network."""
    return next((url.toLocalFile() for url in data.urls() if url.isLocalFile()), None)


class Opener(QObject):
    def __init__(self, session: Session, settings: Settings, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._settings, self._window = session, settings, window
        self.recent_menu = QMenu("Open &Recent", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)
        session.opened.connect(self._note)

    def ask(self) -> None:
        recent = self._settings.recent_files()
        folder = str(Path(recent[0]).parent) if recent else ""
        dialog = QFileDialog(self._window, "Open", folder, f"Hierarchies ({_PATTERNS});;All files (*)")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self._open)
        dialog.open()

    def _open(self, path: str, *_: object) -> None:
        self._session.open(path)

    def _note(self, path: str | None) -> None:
        if path is not None:
            self._settings.keep_recent(str(Path(path).absolute()))

    def _list_recent(self) -> None:
        menu, paths = self.recent_menu, self._settings.recent_files()
        menu.clear()
        for path in paths:
            menu.addAction(
                button_text(f"{Path(path).name}  –  {Path(path).parent}", 90), partial(self._open, path)
            )
        menu.addSeparator()
        menu.addAction("Clear the List", self._settings.clear_recent).setEnabled(bool(paths))
