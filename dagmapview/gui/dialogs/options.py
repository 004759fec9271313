"""Options for colours, lines and text. Each applies at once, and is kept for the next run."""

from dataclasses import asdict
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QGroupBox,
    QSpinBox,
    QWidget,
)

from dagmapview.gui.dialogs.color_button import ColorButton
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import Choice
from dagmapview.gui.widgets.markup import escaped
from dagmapview.model.view.choices import RELATION_COLORS
from dagmapview.model.view.parts import Style
from dagmapview.render.color.coloring import relation_colors

_MOST_RELATIONS = 12


class OptionsDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Options")
        self._session = session
        labels = {"name": "Name", "id": "Id", "both": "Id and name", "none": "None"}
        fonts = {"": "Source Sans 3 (bundled)"} | {family: family for family in QFontDatabase.families()}
        self.labels = Choice(labels, "The text on regions", partial(self._set, "labels"))
        self.family = Choice(fonts, "The font of labels", lambda family: self._set("font", family or None))
        self.family.setMaximumWidth(220)
        self.font_size = QSpinBox(minimum=6, maximum=96, suffix=" px")
        self.font_size.setToolTip("The size of labels")
        self.font_size.valueChanged.connect(partial(self._set, "font_size"))
        self.line_width = QDoubleSpinBox(maximum=10, decimals=1, singleStep=0.5, suffix=" px")
        self.line_width.setToolTip("The width of outlines; 0 for none")
        self.line_width.valueChanged.connect(partial(self._set, "line_width"))
        self.colors = {
            "text_color": ColorButton("Automatic is black or white, whichever stands out", True),
            "line_color": ColorButton("Automatic is a shade of each region", True),
            "select_color": ColorButton("The selected region"),
            "copy_color": ColorButton("Its other copies"),
            "background": ColorButton("Behind the legend of exports, and the veil of a search"),
        }
        for name, button in self.colors.items():
            button.picked.connect(partial(self._set, name))
        drawn = session.map.dag.relations if session.map else ()
        names = list(dict.fromkeys([*RELATION_COLORS, *drawn]))[:_MOST_RELATIONS]
        self.relations = {
            name: ColorButton("Used when colouring by relation, and in Ancestors") for name in names
        }
        for name, button in self.relations.items():
            button.picked.connect(partial(self._set_relation, name))

        colors = self.colors
        text = {
            "Show": self.labels,
            "Font": self.family,
            "Size": self.font_size,
            "Colour": colors["text_color"],
        }
        marks = {
            "Selection": colors["select_color"],
            "Copies": colors["copy_color"],
            "Background": colors["background"],
        }
        grid = QGridLayout(self)
        grid.addWidget(_group("Labels", text), 0, 0)
        grid.addWidget(_group("Lines", {"Width": self.line_width, "Colour": colors["line_color"]}), 1, 0)
        grid.addWidget(_group("Relations", dict(self.relations)), 0, 1)
        grid.addWidget(_group("Colours", dict(marks)), 1, 1)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.RestoreDefaults | standard.Close)
        self.buttons.button(standard.RestoreDefaults).clicked.connect(self._restore_defaults)
        self.buttons.button(standard.Close).setDefault(True)
        self.buttons.rejected.connect(self.reject)
        grid.addWidget(self.buttons, 2, 0, 1, 2)
        self._refresh()

    def _set(self, name: str, value: Any) -> None:
        self._session.restyle(**{name: value})
        self._refresh()

    def _set_relation(self, name: str, color: str) -> None:
        chosen = dict(self._session.view.style.relation_colors) | {name: color}
        self._set("relation_colors", tuple(sorted(chosen.items())))

    def _restore_defaults(self) -> None:
        defaults = asdict(Style())
        del defaults["color_by"], defaults["legend"]  # the toolbar and the View menu hold these
        self._session.restyle(**defaults)
        self._refresh()

    def _refresh(self) -> None:
        style, map_ = self._session.view.style, self._session.map
        self.labels.show_value(style.labels)
        self.family.show_value(style.font or "")
        with QSignalBlocker(self.font_size), QSignalBlocker(self.line_width):
            if (self.font_size.value(), self.line_width.value()) != (style.font_size, style.line_width):
                self.font_size.setValue(style.font_size)
                self.line_width.setValue(style.line_width)
        for name, button in self.colors.items():
            button.show_value(getattr(style, name))
        in_file = map_.hierarchy.links.relations if map_ else ()
        known = relation_colors(tuple(dict.fromkeys([*in_file, *self.relations])), style)
        for name, button in self.relations.items():
            button.show_value(known[name])


def _group(title: str, rows: dict[str, QWidget]) -> QGroupBox:
    group = QGroupBox(title)
    form = QFormLayout(group)
    for caption, widget in rows.items():
        form.addRow(f"<qt>{escaped(caption, 40)}</qt>", widget)
    return group
