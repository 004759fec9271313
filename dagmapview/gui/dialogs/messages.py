"""Message boxes. None of them blocks the event loop."""

import traceback
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from dagmapview.base import VERSION
from dagmapview.base.errors import InputError
from dagmapview.base.faults import log_fault
from dagmapview.gui.widgets.plain_words import in_plain_words


def show_error(error: Exception, parent: QWidget) -> None:
    details = ""
    if isinstance(error, InputError):
        text = in_plain_words(str(error))
    elif isinstance(error, MemoryError):
        text = "There is not enough memory for that."
    else:
        text = log_fault(error)
        details = "".join(traceback.format_exception(error))
    if any(box.text() == text and box.isVisible() for box in parent.findChildren(QMessageBox)):
        return
    box = _box(QMessageBox.Icon.Warning, "DAGmap View", text, Qt.TextFormat.PlainText, parent)
    box.setDetailedText(details)
    box.open()


def show_warning(text: str, parent: QWidget) -> None:
    _box(
        QMessageBox.Icon.Information, "DAGmap View", in_plain_words(text), Qt.TextFormat.PlainText, parent
    ).open()


def confirm(question: str, on_yes: Callable[[], object], parent: QWidget, by_default: bool = False) -> None:
    box = _box(
        QMessageBox.Icon.Question, "DAGmap View", in_plain_words(question), Qt.TextFormat.PlainText, parent
    )
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
    box.setDefaultButton(QMessageBox.StandardButton.Yes if by_default else QMessageBox.StandardButton.No)
    box.accepted.connect(on_yes)
    box.open()


def ask_to_keep(save: Callable[[], object], discard: Callable[[], object], parent: QWidget) -> None:
    question, buttons = "This view has changed. Save it first?", QMessageBox.StandardButton
    box = _box(QMessageBox.Icon.Question, "DAGmap View", question, Qt.TextFormat.PlainText, parent)
    box.setStandardButtons(buttons.Save | buttons.Discard | buttons.Cancel)
    box.setDefaultButton(buttons.Save)
    answers = {buttons.Save.value: save, buttons.Discard.value: discard}
    box.finished.connect(lambda answer: answers[answer]() if answer in answers else None)
    box.open()


def show_about(parent: QWidget) -> None:
    text = (
        f"<h3>DAGmap View {VERSION}</h3>"
        "<p>The Gene Ontology, or any DAG, as a space-filling map. Free software under the MIT licence.</p>"
        "<p>The bundled Gene Ontology is © the Gene Ontology Consortium, under CC BY 4.0. "
        "The human annotations are from Bioconductor's org.Hs.eg.db, by Marc Carlson, under the "
        "Artistic License 2.0. The example is from Alasoo et al. 2018, by way of GeneTonic. "
        "The time series is invented.</p>"
    )
    _box(QMessageBox.Icon.NoIcon, "About DAGmap View", text, Qt.TextFormat.RichText, parent).open()


def show_keys(keys: list[tuple[str, str]], parent: QWidget) -> None:
    rows = [
        f"<td><b>{key}</b>&nbsp;&nbsp;</td><td>{meaning}&nbsp;&nbsp;&nbsp;&nbsp;</td>"
        for key, meaning in keys
    ]
    half = (len(rows) + 1) // 2
    table = "".join(f"<tr>{''.join(rows[i::half])}</tr>" for i in range(half))
    text = f'<table style="white-space: pre" cellpadding="2">{table}</table>'
    _box(QMessageBox.Icon.NoIcon, "Keys", text, Qt.TextFormat.RichText, parent).open()


def _box(icon: QMessageBox.Icon, title: str, text: str, kind: Qt.TextFormat, parent: QWidget) -> QMessageBox:
    box = QMessageBox(icon, title, text, QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(kind)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
