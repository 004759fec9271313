"""Small dialogs, built in code."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton


def open_once(dialog: QDialog) -> None:
    """Without blocking the event loop. It is deleted when it closes."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def dialog_buttons(dialog: QDialog, caption: str) -> tuple[QDialogButtonBox, QPushButton]:
    """Cancel, and one that accepts."""
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons, buttons.addButton(caption, QDialogButtonBox.ButtonRole.AcceptRole)
