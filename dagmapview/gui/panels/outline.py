"""The Outline panel: the hierarchy as a tree of names, filled in as branches are opened."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from dagmapview.base.phrases import counted, one_line, shortened
from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.fields import RefreshedWhenShown
from dagmapview.gui.widgets.markup import term_tooltip
from dagmapview.model.graph.dag import Dag, TermPath

_BATCH = 500
_MOST_SORTED = 20_000
_MOST_NESTED = 40  # Qt's tree recurses on depth, so a deep path is shown from part of the way down
_TERM = Qt.ItemDataRole.UserRole
_MORE, _ABOVE = -1, -2  # in place of a term


class OutlinePanel(RefreshedWhenShown, QTreeWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.setExpandsOnDoubleClick(False)
        self._session, self._navigator = session, Navigator(session)
        self._dag: Dag | None = None
        self._above: TermPath = ()  # the path to the parent of the top rows
        self._marked: TermPath | None = None
        self.setAccessibleName("Outline")
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.itemExpanded.connect(self._open)
        self.itemSelectionChanged.connect(self._select)
        self.itemClicked.connect(self._unfold)
        self.itemActivated.connect(self._activate)
        session.map_changed.connect(self._refresh)

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None or not self.isVisible():
            return
        path = map_.selection.path if map_.selection else None
        if map_.dag is self._dag and path == self._marked:
            return
        with QSignalBlocker(self):
            top = (map_.dag.top,) if map_.dag.top == map_.dag.added_root else ()
            above = self._above if map_.dag is self._dag else top
            if path and not (path[: len(above)] == above and 0 < len(path) - len(above) <= _MOST_NESTED):
                above = top if len(path) <= _MOST_NESTED else path[: -_MOST_NESTED // 4]
            if map_.dag is not self._dag or above != self._above:
                self._restart(map_.dag, above)
            self._marked = path
            self._mark(path)

    def _restart(self, dag: Dag, above: TermPath) -> None:
        self._dag, self._above = dag, above
        self.clear()
        if hidden := len(dag.ids(above)):
            self.addTopLevelItem(self._remark(f"↑ {counted(hidden, 'level')} above", _ABOVE))
        if above:
            self._add_batch(self.invisibleRootItem(), above[-1])
        else:
            self.addTopLevelItem(item := self._item(dag, dag.top))
            self._open(item)
            item.setExpanded(True)

    def _mark(self, path: TermPath | None) -> None:
        if path is None or self._dag is None:
            self.setCurrentIndex(self.rootIndex())
            return
        item = self.invisibleRootItem()
        for step, term in enumerate(path[len(self._above) :]):
            if step:
                self._open(item)
                item.setExpanded(True)
            rows = _rows(item)
            if term not in rows:  # beyond the batches so far
                item.insertChild(item.childCount() - 1, rows.setdefault(term, self._item(self._dag, term)))
            item = rows[term]
        self.setCurrentItem(item)
        self.scrollToItem(item)
        bar = self.horizontalScrollBar()
        bar.setValue((len(path) - len(self._above) - 6) * self.indentation())

    def _open(self, item: QTreeWidgetItem) -> None:
        if item.childCount() == 0:
            self._add_batch(item, item.data(0, _TERM))

    def _add_batch(self, parent: QTreeWidgetItem, term: int) -> None:
        if (dag := self._dag) is None:
            return
        present = _rows(parent)
        children = dag.child_terms(term)
        if len(children) <= _MOST_SORTED:
            children.sort(key=lambda child: dag.name(child).casefold())
        batch = [child for child in children[: len(present) + _BATCH] if child not in present][:_BATCH]
        parent.addChildren([self._item(dag, child) for child in batch])
        if rest := len(children) - len(batch) - sum(row >= 0 for row in present):
            parent.addChild(self._remark(f"{rest:,} more…", _MORE))

    def _item(self, dag: Dag, term: int) -> QTreeWidgetItem:
        item = QTreeWidgetItem([shortened(one_line(dag.name(term)), 120)])
        item.setData(0, _TERM, term)
        item.setToolTip(0, term_tooltip(dag, term))
        if dag.child_count(term):
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        return item

    def _remark(self, text: str, kind: int) -> QTreeWidgetItem:
        item = QTreeWidgetItem([text])
        item.setData(0, _TERM, kind)
        item.setForeground(0, self.palette().link())
        return item

    def _path_of(self, item: QTreeWidgetItem | None) -> TermPath:
        terms = []
        while item is not None:
            terms.append(item.data(0, _TERM))
            item = item.parent()
        return (*self._above, *reversed(terms))

    def _select(self) -> None:
        for item in self.selectedItems():
            if item.data(0, _TERM) >= 0:
                self._navigator.select(self._path_of(item), reveal=True)

    def _unfold(self, item: QTreeWidgetItem) -> None:
        if item.data(0, _TERM) == _ABOVE:
            self._navigator.select(self._above, reveal=True)
        elif item.data(0, _TERM) == _MORE:
            parent, term = item.parent() or self.invisibleRootItem(), self._path_of(item.parent())[-1]
            with QSignalBlocker(self):
                parent.removeChild(item)
                self._add_batch(parent, term)

    def _activate(self, item: QTreeWidgetItem) -> None:
        if item.data(0, _TERM) >= 0:
            self._navigator.focus(self._path_of(item))
        else:
            self._unfold(item)


def _rows(parent: QTreeWidgetItem) -> dict[int, QTreeWidgetItem]:
    children = (parent.child(i) for i in range(parent.childCount()))
    return {child.data(0, _TERM): child for child in children if child is not None}
