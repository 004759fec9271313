"""The toolbar's controls: layout, levels, border, relations and colour, applied as they change."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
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
from dagmapview.model.view import LAYOUTS

_LAYOUT_NAMES = {"slice-dice": "Slice and dice"}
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
        self.border = QDoubleSpinBox(maximum=50, decimals=1, suffix=" px")
        self.border.setToolTip("The margin between a region and its children")
        self.border.valueChanged.connect(partial(self._set, "border"))
        self.relations = RelationsButton(session)
        self.coloring = Choice(
            colorings, "What the colours mean", lambda value: session.restyle(color_by=value)
        )

        self._widgets: dict[str, QWidget] = {
            "Layout": self.layout,
            "Levels": self.levels,
            "Border": self.border,
            "Colour": self.coloring,
            "": self.relations,
        }
        for caption, widget in self._widgets.items():
            label = QLabel(caption)
            label.setContentsMargins(8 if caption else 2, 0, 2, 0)
            toolbar.addWidget(label)
            toolbar.addWidget(widget)
            widget.setAccessibleName(caption or "Relations")
        session.map_changed.connect(self._refresh)
        self._refresh()

    def _set(self, name: str, value: Any) -> None:
        self._session.change(**{name: value})

    def _refresh(self) -> None:
        view = self._session.view
        for widget in self._widgets.values():
            widget.setEnabled(self._session.map is not None)
        self.layout.show_value(view.layout)
        self.levels.show_value(view.depth)
        self.coloring.show_value(view.style.color_by)
        if self.border.value() != view.border:  # setting it would disturb typing
            with QSignalBlocker(self.border):
                self.border.setValue(view.border)
        self.relations.refresh()
