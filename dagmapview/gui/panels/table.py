"""The Table panel: the terms and genes that the map shows, with their numbers."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from dagmapview.gui.controls import in_a_row, plain_label, tool_button
from dagmapview.gui.exporter import Exporter
from dagmapview.gui.panels.sheet_view import SheetView
from dagmapview.gui.session import Session
from dagmapview.model.phrases import counted, shortened
from dagmapview.model.sheet import Sheet
from dagmapview.pipeline.maps import Map
from dagmapview.pipeline.shown import shown_sheet


class TablePanel(QWidget):
    def __init__(self, session: Session, exporter: Exporter) -> None:
        super().__init__()
        self._session = session
        self._shown: object = None
        self.rows, self.summary = SheetView(session, "Table"), plain_label()
        self.save = tool_button(
            "Export TSV…",
            "Save these rows, in this order",
            lambda: exporter.ask_sheet(self.rows.sheet, "table"),
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 2, 6, 0)
        column.addWidget(in_a_row(self.summary, self.save))
        column.addWidget(self.rows, 1)
        session.map_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None or not self.isVisible():
            return
        colors = map_.shading and (map_.shading.summary, map_.shading.doubt)
        wanted = map_.layout, map_.focus.term, map_.view.depth, map_.data.sieve, colors
        if wanted != self._shown:
            self._shown = wanted
            self._session.jobs.run(
                "table", lambda: shown_sheet(map_), lambda sheet: self._receive(sheet, map_)
            )

    def _receive(self, sheet: Sheet, map_: Map) -> None:
        self.rows.show_sheet(sheet, map_.hierarchy)
        self.summary.setText(
            f"{counted(len(sheet), 'row')} in {shortened(map_.dag.name(map_.focus.term), 80)}"
        )
