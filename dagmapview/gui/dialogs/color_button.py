"""A button that shows a colour, and lets the user pick another."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QCheckBox, QColorDialog, QHBoxLayout, QPushButton, QWidget

from dagmapview.gui.widgets.controls import lined_up


class ColorButton(QWidget):
    picked = Signal(object)  # "#rrggbb", or None for automatic

    def __init__(self, tip: str, may_be_automatic: bool = False) -> None:
        super().__init__(toolTip=tip)
        self._color = "#000000"
        self.button, self.automatic = QPushButton(autoDefault=False), QCheckBox("Automatic")
        self.button.setFixedWidth(self.fontMetrics().horizontalAdvance("#dddddd") + 44)
        lined_up(QHBoxLayout(self), self.button, self.automatic, stretched=2).addStretch()
        self.automatic.setVisible(may_be_automatic)
        self.button.clicked.connect(self._ask)
        self.automatic.clicked.connect(lambda ticked: self.picked.emit(None if ticked else self._color))

    def show_value(self, color: str | None) -> None:
        self._color = color or self._color
        self.automatic.setChecked(color is None)
        self.button.setEnabled(color is not None)
        self.button.setText(self._color)
        swatch = QPixmap(14, 14)
        swatch.fill(QColor(self._color))
        self.button.setIcon(QIcon(swatch))

    def _ask(self) -> None:
        dialog = QColorDialog(QColor(self._color), self)
        dialog.colorSelected.connect(lambda color: self.picked.emit(color.name()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()
