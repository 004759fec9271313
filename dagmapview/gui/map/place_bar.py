"""The bar above the map: breadcrumbs to the focus, and the selection's "Copy 3 of 11"."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QSizePolicy, QToolButton, QWidget

from dagmapview.base.phrases import number, one_line, shortened
from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import lined_up
from dagmapview.gui.widgets.markup import button_text, tooltip
from dagmapview.pipeline.maps.map import Map

_MOST_CRUMBS = 10
_MOST_FOLDED = 40


class Breadcrumbs(QWidget):
    """Steps that do not fit fold into a menu."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._navigator = session, Navigator(session)
        self._shown: object = None
        self.buttons: list[QToolButton] = []
        self._row = lined_up(QHBoxLayout(self), gap=0)
        self._row.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        session.map_changed.connect(self._refresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None or self._shown == (map_.dag, map_.focus.path, self.width()):
            return
        self._shown = map_.dag, map_.focus.path, self.width()
        while item := self._row.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self.buttons = []

        path = map_.focus.path
        first = int(path[0] == map_.dag.added_root)
        home = self._add(map_.hierarchy.title)
        home.clicked.connect(self._navigator.go_home)
        room = self.width() - home.sizeHint().width() - 60
        start = len(path)
        while start > first and len(path) - start < _MOST_CRUMBS:
            room -= self.fontMetrics().horizontalAdvance(button_text(map_.dag.name(path[start - 1]))) + 34
            if room < 0 and start < len(path):
                break
            start -= 1
        if start > first:
            self._fold(map_, range(max(first, start - _MOST_FOLDED), start))
        for step in range(start, len(path)):
            button = self._add(map_.dag.name(path[step]))
            button.clicked.connect(partial(self._go, step))
        font = self.font()
        font.setBold(True)
        self.buttons[-1].setFont(font)

    def _add(self, name: str) -> QToolButton:
        if self.buttons:
            self._row.addWidget(QLabel("›", margin=2))
        button = QToolButton(autoRaise=True)
        button.setText(button_text(name))
        button.setToolTip(tooltip(name))
        self._row.addWidget(button)
        self.buttons.append(button)
        return button

    def _fold(self, map_: Map, steps: range) -> None:
        button = self._add("…")
        button.setToolTip("The steps between")
        menu = QMenu(button)
        for step in steps:
            menu.addAction(button_text(map_.dag.name(map_.focus.path[step]), 80), partial(self._go, step))
        button.clicked.connect(lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft())))

    def _go(self, step: int, *_: object) -> None:
        if map_ := self._session.map:
            self._navigator.focus(map_.focus.path[: step + 1])


class PlaceBar(QWidget):
    def __init__(self, session: Session, previous_copy: QAction, next_copy: QAction) -> None:
        super().__init__()
        self._session = session
        self.breadcrumbs = Breadcrumbs(session)
        self.copy_label, self.parent_label = QLabel(), QLabel(textFormat=Qt.TextFormat.PlainText)
        self.parent_label.setMinimumWidth(1)  # or a long name would widen the window
        self.parent_label.setToolTip("The term that holds the selected copy")
        self.previous_button, self.next_button = QToolButton(autoRaise=True), QToolButton(autoRaise=True)
        self.previous_button.setDefaultAction(previous_copy)
        self.next_button.setDefaultAction(next_copy)
        copies = self.parent_label, self.copy_label, self.previous_button, self.next_button
        lined_up(QHBoxLayout(self), self.breadcrumbs, *copies, margins=(4, 1, 4, 1))
        self.setFixedHeight(self.fontMetrics().height() + 14)  # the map must not move when this fills
        session.map_changed.connect(self._refresh)
        self.previous_button.hide()
        self.next_button.hide()

    def _refresh(self) -> None:
        self.setHidden(bool(self._session.map and self._session.map.view.shows_findings))
        place = self._session.map.selection if self._session.map else None
        self.copy_label.setText(
            f"Copy {number(place.number + 1)} of {number(place.copies.count)}" if place else ""
        )
        self.parent_label.setText(_whereabouts(self._session.map) if self._session.map else "")
        self.previous_button.setVisible(place is not None)
        self.next_button.setVisible(place is not None)


def _whereabouts(map_: Map) -> str:
    """The parent of the selected copy, if there are others to tell it from."""
    place = map_.selection
    if place is None or place.copies.count < 2 or len(map_.dag.ids(place.path)) < 2:
        return ""
    name = shortened(one_line(map_.dag.name(place.path[-2])), 45)
    return name and f"In {name} ·"
