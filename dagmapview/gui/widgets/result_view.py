"""A sortable table of terms that shares its selection with the map."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QFrame, QTableView

from dagmapview.analysis.values.scales import rounded
from dagmapview.base.arrays import Flags
from dagmapview.base.phrases import one_line, shortened
from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.markup import tooltip
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.result_table import ResultTable

_Index = QModelIndex | QPersistentModelIndex
_ROLE = Qt.ItemDataRole
# As plain numbers: a repaint asks thousands of times, and Qt's enums are slow to look up.
_DISPLAY, _TOOLTIP, _ALIGNMENT = map(int, (_ROLE.DisplayRole, _ROLE.ToolTipRole, _ROLE.TextAlignmentRole))
_TOP = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_EMPTY = ResultTable(np.zeros(0, np.int64), {})


class _ResultModel(QAbstractTableModel):
    def __init__(self, captions: Mapping[str, str]) -> None:
        super().__init__()
        self.table, self.names, self._captions = _EMPTY, list[str](), captions

    def show(self, table: ResultTable) -> None:
        self.beginResetModel()
        self.table, self.names = table, [name for name in table.columns if self._captions.get(name) != ""]
        self.endResetModel()

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.names)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _TOOLTIP and section < len(self.names):
            return tooltip(f"{self.names[section].replace('_', ' ')}; click to sort")
        if role != _DISPLAY or orientation != Qt.Orientation.Horizontal or section >= len(self.names):
            return None
        return shortened(one_line(self._captions.get(self.names[section], self.names[section])), 40)

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TOOLTIP, _ALIGNMENT):
            return None
        value = self.table.columns[self.names[index.column()]][index.row()]
        if isinstance(value, str):
            if role == _TOOLTIP:
                return tooltip(value.replace(",", ", ") if " " not in value else value)
            return shortened(one_line(value), 300) if role == _DISPLAY else None
        if role == _DISPLAY:
            return "" if np.isnan(value) else rounded(float(value))
        return _RIGHT if role == _ALIGNMENT else None


class ResultView(QTableView):
    row_chosen = Signal(int)  # its entry among the table's terms

    def __init__(self, session: Session, name: str, captions: Mapping[str, str] | None = None) -> None:
        """`captions` rename columns on screen. One with an empty caption is only exported."""
        super().__init__()
        self._session, self._navigator = session, Navigator(session)
        self._model, self._lane = _ResultModel(captions or {}), f"sort {name}"
        self._hierarchy: Hierarchy | None = None
        self._is_following = False
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._select)
        self.activated.connect(lambda: self._navigator.focus_selection() if self._hierarchy else None)
        session.map_changed.connect(self._follow_map)

    @property
    def table(self) -> ResultTable:
        """In the order on show."""
        return self._model.table

    def show_table(self, table: ResultTable | None, hierarchy: Hierarchy | None) -> None:
        self._session.jobs.cancel(self._lane)
        self._hierarchy, names = hierarchy, self._model.names
        self._show(_EMPTY if table is None else table)
        if names != self._model.names:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self._fit_columns()
        else:
            self._sort()

    def _fit_columns(self) -> None:
        """Qt's own way asks the model thousands of questions."""
        model, width_of = self._model, self.fontMetrics().horizontalAdvance
        for column in range(min(len(model.names), 60)):
            cells = (model.data(model.index(row, column)) for row in range(min(len(self.table), 15)))
            heading = model.headerData(column, Qt.Orientation.Horizontal)
            self.setColumnWidth(column, min(max([width_of(heading) + 16, *map(width_of, cells)]) + 20, 270))

    def _show(self, table: ResultTable) -> None:
        self._model.show(table)
        self._follow_map(scrolls=False)

    def _sort(self) -> None:
        header, table = self.horizontalHeader(), self.table
        if 0 <= header.sortIndicatorSection() < len(self._model.names):
            name = self._model.names[header.sortIndicatorSection()]
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            self._session.jobs.run(self._lane, lambda: table.sorted_by(name, descending), self._show)

    def _select(self) -> None:
        rows, map_ = self.selectionModel().selectedRows(), self._session.map
        if rows and not self._is_following:
            self.row_chosen.emit(term := int(self.table.terms[rows[0].row()]))
            if map_ and map_.hierarchy is self._hierarchy:
                self._navigator.select_hit(term)

    def _follow_map(self, scrolls: bool = True) -> None:
        if (map_ := self._session.map) and map_.hierarchy is self._hierarchy:
            self.show_chosen(self.table.terms == map_.places.selected, scrolls)

    def show_chosen(self, is_chosen: Flags, scrolls: bool = True) -> None:
        rows = np.flatnonzero(is_chosen).tolist()
        if rows != [index.row() for index in self.selectionModel().selectedRows()]:
            self._is_following = True
            self.setAutoScroll(scrolls)
            if rows:
                self.selectRow(rows[0])
            else:
                self.clearSelection()
            self.setAutoScroll(True)
            self._is_following = False
