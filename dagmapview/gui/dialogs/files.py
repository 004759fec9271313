"""File dialogs. None of them blocks the event loop."""

from collections.abc import Callable, Collection
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from dagmapview.gui.dialogs import open_once
from dagmapview.gui.dialogs.messages import confirm


def ask_to_open(
    title: str, folder: str, kinds: str, on_chosen: Callable[[str], object], parent: QWidget
) -> None:
    dialog = QFileDialog(parent, title, folder, f"{kinds};;All files (*)" if kinds else "")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    _show(dialog, on_chosen)


def ask_to_save(
    title: str,
    suggestion: Path,
    suffixes: Collection[str],
    on_chosen: Callable[[Path], object],
    parent: QWidget,
) -> None:
    """A name that ends in none of the `suffixes` gets that of the suggestion."""
    suffix = suggestion.suffix

    def chosen(name: str) -> None:
        path = Path(name if Path(name).suffix.lower() in suffixes else name + suffix)
        if path != Path(name) and path.exists():  # the file dialog asked only about the name as typed
            confirm(f"{path.name} already exists. Replace it?", lambda: on_chosen(path), parent)
        else:
            on_chosen(path)

    dialog = QFileDialog(parent, title, str(suggestion), f"{suffix[1:].upper()} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    _show(dialog, chosen)


def _show(dialog: QFileDialog, on_chosen: Callable[[str], object]) -> None:
    dialog.fileSelected.connect(on_chosen)
    open_once(dialog)
