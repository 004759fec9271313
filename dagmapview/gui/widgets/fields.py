"""What several panels have: a form that scrolls, the ends of a scale, a file's button, and a late refresh."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from dagmapview.analysis.values.scales import Scale, rounded
from dagmapview.gui.widgets.controls import NumberField, lined_up
from dagmapview.gui.widgets.markup import button_text, tooltip
from dagmapview.model.view.choices import BUNDLED, PALETTES

PALETTE_NAMES = {name: name.capitalize() for name in PALETTES} | {"auto": "Automatic"}


class FormPanel(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._form = QFormLayout(page := QWidget())
        self._form.setVerticalSpacing(4)
        self.setWidget(page)

    def _add_rows(self, rows: Iterable[tuple[str, QWidget]]) -> None:
        """One without a caption takes the whole width."""
        for caption, widget in rows:
            if caption:
                self._form.addRow(caption, widget)
                widget.setAccessibleName(caption)
            else:
                self._form.addRow(widget)


def more_settings(on_toggle: Callable[[], None]) -> QCheckBox:
    box = QCheckBox("More settings")
    box.setToolTip("Show the settings that are seldom needed")
    box.toggled.connect(lambda: on_toggle())
    return box


class RangeFields:
    """The two ends of a scale. One that is left empty keeps the value that it has."""

    def __init__(
        self, tips: tuple[str, str], on_change: Callable[[tuple[float, float] | None], None]
    ) -> None:
        self._on_change, self._ends, self._is_given = on_change, (0.0, 1.0), False
        self.start, self.end = (NumberField("", tip, self._report) for tip in tips)
        lined_up(QHBoxLayout(row := QWidget()), self.start, QLabel("to"), self.end, gap=4).setStretch(2, 1)
        self.row = row

    def show_range(self, given: tuple[float, float] | None, scale: Scale) -> None:
        self._ends = scale.start, scale.end
        for field, end in zip((self.start, self.end), self._ends, strict=True):
            field.setPlaceholderText(rounded(end))
            field.show_value(end if given else None)
        self._is_given = given is not None

    def _report(self) -> None:
        values = self.start.value, self.end.value
        start, end = (own if value is None else value for value, own in zip(values, self._ends, strict=True))
        is_cleared = values == (None, None) or (self._is_given and None in values)
        self._on_change(None if is_cleared or start == end else (start, end))


def file_button(act: Callable[[], None]) -> QPushButton:
    button = QPushButton()
    button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    button.clicked.connect(lambda: act())
    return button


def name_file(button: QPushButton, file: str | None, otherwise: str, about: str) -> None:
    name = Path(file.removeprefix(BUNDLED)).name if file else ""
    button.setText(button_text(name, 20) or otherwise)
    button.setToolTip(tooltip(f"{name}: {about}" if name else about))


class RefreshedWhenShown:
    """Comes before a panel's widget class. A hidden panel skips its work, and catches up here."""

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)  # type: ignore[misc]
        self._refresh()  # type: ignore[attr-defined]
