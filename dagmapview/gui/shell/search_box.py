"""Search as you type. The hits are lit on the map, and listed below the field."""

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from dagmapview.base.phrases import counted, one_line, shortened
from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.markup import tooltip
from dagmapview.model.graph.search import search_index
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.maps.places import Hits

_MOST_LISTED = 200
_VISIBLE_ROWS = 14
_TERM = Qt.ItemDataRole.UserRole


class SearchBox(QLineEdit):
    finished = Signal()  # the keyboard can go back to the map

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(placeholderText="Search", clearButtonEnabled=True)
        self._session, self._navigator = session, Navigator(session)
        self._listed: Hits | None = None
        self._picks_when_ready = False
        self.setToolTip("Find terms and genes by any of their names (Ctrl+F)")
        self.setAccessibleName("Search")
        self.setMinimumWidth(150)
        self.setMaximumWidth(380)
        self.setEnabled(False)

        # A child of the window, not a popup: a popup would take the keyboard from the field.
        self.results = QTreeWidget(window, columnCount=2)
        self.results.setRootIsDecorated(False)
        self.results.setUniformRowHeights(True)
        self.results.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.results.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.results.header().setStretchLastSection(False)
        self.results.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.results.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.results.setFocusProxy(self)
        self.results.hide()
        self.results.itemClicked.connect(self._pick)
        self.textChanged.connect(self._search)
        session.map_changed.connect(self._refresh)

    def start(self) -> None:
        self.setFocus()
        self.selectAll()

    def event(self, event: QEvent) -> bool:
        """On Linux a field takes Ctrl+E for End, and the hits could not be exported by key."""
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and event.text() == "\x05"
        ):
            return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_PageDown, Qt.Key.Key_PageUp):
            self.results.keyPressEvent(event)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._picks_when_ready = True
            self._refresh()
        elif key == Qt.Key.Key_Escape:
            self.clear()
            self.finished.emit()
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._place_results()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.results.hide()

    def _search(self, text: str) -> None:
        self._picks_when_ready = False
        self._session.change(search=text)

    def _refresh(self) -> None:
        map_, wanted = self._session.map, self._session.view.search
        self.setEnabled(map_ is not None and not map_.view.network.hides_map)
        if self.text() != wanted:
            self.setText(wanted)
        if map_ is None or map_.view.search != wanted:
            return
        if map_.places.hits is not self._listed:
            self._listed = map_.places.hits
            self._list(map_)
        if self._picks_when_ready:
            self._picks_when_ready = False
            self._pick(self.results.currentItem())

    def _list(self, map_: Map) -> None:
        self.results.clear()
        if hits := map_.places.hits:
            items = [self._item(map_, term) for term in hits.terms[:_MOST_LISTED]]
            self.results.addTopLevelItems(items)
            self.results.setHeaderLabels([_heading(hits), ""])
            self.results.resizeColumnToContents(1)
            self.results.setColumnWidth(1, min(self.results.columnWidth(1) + 8, 140))
            if items:
                self.results.setCurrentItem(items[0])
        self._place_results()

    def _item(self, map_: Map, term: int) -> QTreeWidgetItem:
        hierarchy = map_.hierarchy
        name, identifier = hierarchy.names[term], hierarchy.ids[term]
        query = (map_.places.hits and map_.places.hits.mended) or map_.view.search
        remarks = [search_index(hierarchy).reason(term, query)]
        if term in hierarchy.replaced_by:
            remarks.append(f"replaced by {', '.join(hierarchy.replaced_by[term])}")
        elif not map_.dag.in_use[term]:
            remarks.append("obsolete" if hierarchy.obsolete[term] else "not on this map")
        text = " – ".join(filter(None, [name, *remarks]))
        item = QTreeWidgetItem([shortened(one_line(text), 300), "" if identifier == name else identifier])
        item.setData(0, _TERM, term)
        item.setToolTip(0, tooltip(text))
        if not map_.dag.in_use[term]:
            item.setForeground(0, self.palette().placeholderText())
        return item

    def _place_results(self) -> None:
        results, window = self.results, self.window()
        if self._listed is None or not self.hasFocus():
            results.hide()
            return
        rows = min(results.topLevelItemCount(), _VISIBLE_ROWS)
        height = results.header().sizeHint().height() + rows * results.sizeHintForRow(0) + 4
        corner = self.mapTo(window, QPoint(self.width(), self.height() + 2))
        width = min(500, corner.x())
        results.setGeometry(corner.x() - width, corner.y(), width, min(height, window.height() - corner.y()))
        results.show()
        results.raise_()

    def _pick(self, item: QTreeWidgetItem | None) -> None:
        """The search ends, because its veil would hide the copies of the term that was picked."""
        if item is not None:
            term = item.data(0, _TERM)
            self.clear()
            self._navigator.select_hit(term)
            self.finished.emit()


def _heading(hits: Hits) -> str:
    count = len(hits.terms)
    found = counted(count, "match", "matches") if count else "Nothing found"
    if count > _MOST_LISTED:
        found = f"The best {_MOST_LISTED} of {found}"
    return f"{found} for “{hits.mended}”" if hits.mended else found
