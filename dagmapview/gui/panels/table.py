"""The Table panel: the terms and genes that the map shows, with their numbers."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from dagmapview.base.phrases import counted, shortened
from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import in_a_row, lined_up, plain_label, tool_button
from dagmapview.gui.widgets.fields import RefreshedWhenShown
from dagmapview.gui.widgets.result_view import ResultView
from dagmapview.model.result_table import ResultTable
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.outputs.term_table import term_table


class TablePanel(RefreshedWhenShown, QWidget):
    def __init__(self, session: Session, exporter: Exporter) -> None:
        super().__init__()
        self._session = session
        self._shown: object = None
        self.rows, self.summary = ResultView(session, "Table"), plain_label()
        tip = "Save these rows, in this order"
        self.save = tool_button("Export TSV…", tip, lambda: exporter.ask_table(self.rows.table, "table"))
        above = in_a_row(self.summary, self.save)
        lined_up(QVBoxLayout(self), above, self.rows, stretched=1, margins=(6, 2, 6, 0))
        session.map_changed.connect(self._refresh)

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None or not self.isVisible():
            return
        colors = map_.shading and (map_.shading.summary, map_.shading.doubt)
        wanted = map_.layout, map_.focus.term, map_.view.canvas.depth, map_.data.sieve, colors
        if wanted != self._shown:
            self._shown = wanted
            self._session.jobs.run(
                "table", lambda: term_table(map_), lambda table: self._receive(table, map_)
            )

    def _receive(self, table: ResultTable, map_: Map) -> None:
        self.rows.show_table(table, map_.hierarchy)
        self.summary.setText(
            f"{counted(len(table), 'row')} in {shortened(map_.dag.name(map_.focus.term), 80)}"
        )
