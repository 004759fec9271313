"""Asks for what an error says is missing, and tries again with the answer."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QWidget

from dagmapview.gui.dialogs.files import ask_to_open
from dagmapview.gui.dialogs.messages import confirm, show_error
from dagmapview.gui.markup import tooltip
from dagmapview.gui.session import Session
from dagmapview.model.errors import ChoiceNeeded
from dagmapview.pipeline.saved_views import MissingInput


def settle(error: Exception, session: Session, parent: QWidget) -> None:
    if isinstance(error, MissingInput):
        expected = error.expected

        def answer(path: str) -> None:
            session.retry(error.option, "\n".join([*error.others, path]))

        folder = next((str(above) for above in expected.parents if above.is_dir()), "")
        confirm(
            f"The {error.option} file of this view is no longer at {expected}. Look for it?",
            lambda: ask_to_open(f"Where Is {expected.name}?", folder, "", answer, parent),
            parent,
            by_default=True,
        )
    elif isinstance(error, ChoiceNeeded):
        dialog = QInputDialog(parent)
        dialog.setWindowTitle("DAGmap View")
        dialog.setLabelText(f"{tooltip(error.problem)}<p>Choose the {error.option.replace('_', ' ')}:</p>")
        dialog.setComboBoxItems(list(error.choices))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.textValueSelected.connect(partial(session.retry, error.option))
        dialog.open()
    else:
        show_error(error, parent)
