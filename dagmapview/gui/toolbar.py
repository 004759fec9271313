"""The toolbar's controls: layout, levels, border, relations and colour, applied as they change."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QPushButton,
    QScrollArea,
    QToolBar,
    QVBoxLayout,
    QWidget,
    QWidgetAction,
)

from dagmapview.gui.markup import button_text
from dagmapview.gui.session import Session
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.view import DUPLICATIONS, LAYOUTS

_LAYOUT_NAMES = {"slice-dice": "Slice and dice"}
_DUPLICATIONS = {name: name.capitalize() for name in DUPLICATIONS}
_DUPLICATION_TIP = (
    "<qt>How a term with several parents is drawn: once, across their borders, or as a copy in each. "
    "Auto shares regions where that reads well.</qt>"
)
_MOST_LISTED = 500


class Choice(QComboBox):
    """Chooses among values by their captions, and reports only what the user picks."""

    def __init__(self, captions: Mapping[Any, str], tip: str, on_pick: Callable[[Any], None]) -> None:
        super().__init__()
        self.setToolTip(tip)
        for value, caption in captions.items():
            self.addItem(caption, value)
        self.currentIndexChanged.connect(lambda: on_pick(self.currentData()))

    def show_value(self, value: Any) -> None:
        with QSignalBlocker(self):
            if self.findData(value) < 0:
                self.addItem(str(value), value)
            self.setCurrentIndex(self.findData(value))


class RelationsButton(QPushButton):
    """Its menu stays open while boxes are ticked, so that the map can be watched."""

    def __init__(self, session: Session) -> None:
        super().__init__("Relations")
        self.setToolTip("Which relations make one term part of another's region")
        self._session = session
        self._hierarchy: Hierarchy | None = None
        self.boxes: dict[str, QCheckBox] = {}
        self._menu = QMenu(self)
        self.setMenu(self._menu)

    def refresh(self) -> None:
        if (map_ := self._session.map) is None:
            return
        present, drawn = map_.hierarchy.links.relations, set(map_.dag.relations)
        if map_.hierarchy is not self._hierarchy:
            self._hierarchy = map_.hierarchy
            self._fill(present)
        for name, box in self.boxes.items():
            box.setChecked(name in drawn)
        self.setText(f"Relations: {len(drawn)} of {len(present)}")
        self.setEnabled(bool(present))

    def _fill(self, relations: tuple[str, ...]) -> None:
        self._menu.clear()
        self.boxes = {name: QCheckBox(button_text(name, 60)) for name in relations[:_MOST_LISTED]}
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

    def _apply(self) -> None:
        if map_ := self._session.map:
            unlisted = [name for name in map_.dag.relations if name not in self.boxes]
            ticked = [name for name, box in self.boxes.items() if box.isChecked()]
            self._session.change(relations=(*ticked, *unlisted))


class MapControls:
    def __init__(self, session: Session, toolbar: QToolBar) -> None:
        self._session = session
        layouts = {name: _LAYOUT_NAMES.get(name, name.capitalize()) for name in LAYOUTS}
        levels = {"auto": "Auto", "all": "All"} | {count: str(count) for count in range(1, 21)}
        colorings = {"branch": "Branch", "relation": "Relation"}
        self.layout = Choice(
            layouts, "How a region is divided among its children", partial(self._set, "layout")
        )
        self.levels = Choice(
            levels, "Levels shown below the focus; Auto shows what is legible", partial(self._set, "depth")
        )
        self.duplication = Choice(_DUPLICATIONS, _DUPLICATION_TIP, partial(self._set, "duplication"))
        self.bars = QCheckBox("Bars")
        self.bars.setToolTip("Show each level as a row of bars, below its parents")
        self.bars.clicked.connect(lambda: self._set("bars", self.bars.isChecked()))
        self.border = QDoubleSpinBox(maximum=50, decimals=1, suffix=" px")
        self.border.setToolTip("The margin between a region and its children")
        self.border.valueChanged.connect(partial(self._set, "border"))
        self.relations = RelationsButton(session)
        self.coloring = Choice(
            colorings, "What the colours mean", lambda value: session.restyle(color_by=value)
        )

        self._widgets: list[QWidget] = []
        self._add(toolbar, "Layout", self.layout)
        self._bars_entry = self._add(toolbar, "", self.bars)
        self._add(toolbar, "Copies", self.duplication)
        self._add(toolbar, "Levels", self.levels)
        self._border_entry = self._add(toolbar, "Border", self.border)
        self._add(toolbar, "Colour", self.coloring)
        self._add(toolbar, "", self.relations)
        session.map_changed.connect(self._refresh)
        self._refresh()

    def _add(self, toolbar: QToolBar, caption: str, widget: QWidget) -> QAction:
        """A caption and its control are one widget, so that a narrow toolbar hides both or neither."""
        row = QHBoxLayout(pair := QWidget())
        row.setContentsMargins(5, 0, 0, 0)
        row.setSpacing(4)
        if caption:
            row.addWidget(QLabel(caption))
            widget.setAccessibleName(caption)
        row.addWidget(widget)
        self._widgets.append(widget)
        return toolbar.addWidget(pair)

    def _set(self, name: str, value: Any) -> None:
        self._session.change(**{name: value})

    def _refresh(self) -> None:
        view = self._session.view
        for widget in self._widgets:
            widget.setEnabled(self._session.map is not None)
        self.layout.show_value(view.layout)
        self.duplication.show_value(view.duplication)
        self.bars.setChecked(view.bars)
        self._bars_entry.setVisible(view.is_flat)
        self._border_entry.setVisible(not view.shows_bars)
        self.levels.show_value(view.depth)
        self.coloring.show_value(view.style.color_by)
        if self.border.value() != view.border:  # setting it would disturb typing
            with QSignalBlocker(self.border):
                self.border.setValue(view.border)
        self.relations.refresh()
