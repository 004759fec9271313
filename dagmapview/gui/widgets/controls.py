"""Small controls that report only what the user does, not what the program shows in them."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolButton,
    QVBoxLayout,
    QWidget,
    QWidgetAction,
)

from dagmapview.base.phrases import exact, one_line, shortened
from dagmapview.gui.widgets.markup import button_text

_MOST_LISTED = 500
Margins = tuple[int, int, int, int]


class Choice(QComboBox):
    """Chooses among values by their captions."""

    def __init__(self, captions: Mapping[Any, str], tip: str, on_pick: Callable[[Any], object]) -> None:
        super().__init__()
        self.setToolTip(tip)
        self._captions: list[tuple[Any, str]] = []
        self.offer(captions)
        self.currentIndexChanged.connect(lambda: on_pick(self.currentData()))

    def narrow(self, letters: int = 10) -> "Choice":
        """For captions from files, which can be of any length."""
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        return self

    def offer(self, captions: Mapping[Any, str]) -> None:
        if list(captions.items()) != self._captions:
            self._captions = list(captions.items())
            with QSignalBlocker(self):
                self.clear()
                for value, caption in self._captions:
                    self.addItem(shortened(one_line(caption), 80), value)

    def show_value(self, value: Any) -> None:
        with QSignalBlocker(self):
            if self.findData(value) < 0:
                self.addItem(str(value), value)
            self.setCurrentIndex(self.findData(value))

    def paintEvent(self, event: QPaintEvent) -> None:
        """Qt would cut a long caption off in the middle of a letter."""
        self.initStyleOption(option := QStyleOptionComboBox())
        box, field = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        room = self.style().subControlRect(box, option, field, self).width()
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideMiddle, room
        )
        painter = QStylePainter(self)
        painter.drawComplexControl(box, option)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)
        painter.end()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


class Checklist(QPushButton):
    """Its menu stays open while boxes are ticked, so that the map can be watched."""

    def __init__(self, caption: str, tip: str, on_change: Callable[[tuple[str, ...]], object]) -> None:
        super().__init__(caption, autoDefault=False)
        self.setToolTip(tip)
        self.boxes: dict[str, QCheckBox] = {}
        self._caption, self._on_change = caption, on_change
        self._captions: dict[str, str] = {}
        self._ticked: Collection[str] = ()
        self._menu = QMenu(self)
        self.setMenu(self._menu)

    def show_values(self, captions: Mapping[str, str], ticked: Collection[str]) -> None:
        if list(captions.items()) != list(self._captions.items()):
            self._captions = dict(captions)
            self._fill()
        self._ticked = ticked
        for name, box in self.boxes.items():
            box.setChecked(name in ticked)
        self.setText(f"{self._caption}: " * bool(self._caption) + f"{len(ticked)} of {len(captions)}")
        self.setEnabled(bool(captions))

    def _fill(self) -> None:
        self._menu.clear()
        listed = list(self._captions.items())[:_MOST_LISTED]
        self.boxes = {name: QCheckBox(button_text(caption, 60)) for name, caption in listed}
        column = QWidget()
        layout = QVBoxLayout(column)
        for box in self.boxes.values():
            box.clicked.connect(self._apply)
            layout.addWidget(box)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(column)
        scroller.setFixedSize(column.sizeHint().width() + 24, min(column.sizeHint().height() + 4, 420))
        action = QWidgetAction(self._menu)
        action.setDefaultWidget(scroller)
        self._menu.addAction(action)
        if len(self.boxes) > 12:
            self._menu.addAction("Tick All", lambda: self._on_change(tuple(self._captions)))
            self._menu.addAction("Tick None", lambda: self._on_change(()))

    def _apply(self) -> None:
        unlisted = [name for name in self._ticked if name not in self.boxes]
        self._on_change((*(name for name, box in self.boxes.items() if box.isChecked()), *unlisted))


class NumberField(QLineEdit):
    """A number in any notation, or none; or while it `takes_text`, anything."""

    takes_text = False

    def __init__(self, placeholder: str, tip: str, on_change: Callable[[], object]) -> None:
        super().__init__(placeholderText=placeholder)
        self.setToolTip(tip)
        self.setMinimumWidth(44)
        self._on_change = on_change
        self.editingFinished.connect(self._finish)

    @property
    def value(self) -> float | None:
        try:
            number = float(self.text().replace(",", ".").replace("\u2212", "-"))
        except ValueError:
            return None
        return number if abs(number) < float("inf") else None

    def show_value(self, value: float | str | None) -> None:
        if (value != self.value or self.takes_text) and not self.isModified():
            self.setText("" if value is None else value if isinstance(value, str) else exact(value))

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            if self.value is None and not self.takes_text:
                self.clear()
            self._on_change()


def plain_label(text: str = "") -> QLabel:
    """Names from files must stay text."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)


def tool_button(text: str, tip: str, act: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setToolTip(tip)
    button.clicked.connect(lambda: act())
    return button


def lined_up(
    box: QBoxLayout, *widgets: QWidget, stretched: int = 0, margins: Margins = (0, 0, 0, 0), gap: int = -1
) -> QBoxLayout:
    """The widget at the place `stretched` takes the spare room. A gap of -1 is the style's."""
    box.setContentsMargins(*margins)
    box.setSpacing(gap)
    for place, widget in enumerate(widgets):
        box.addWidget(widget, place == stretched)
    return box


def in_a_row(*widgets: QWidget, stretched: int = 0) -> QWidget:
    lined_up(QHBoxLayout(holder := QWidget()), *widgets, stretched=stretched, gap=4)
    return holder
