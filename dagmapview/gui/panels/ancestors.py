"""The Ancestors panel: all paths from the root to the selected term, each term drawn once."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from dagmapview.gui.legend_bar import LegendBar
from dagmapview.gui.navigator import Navigator
from dagmapview.gui.panels.diagram_view import DiagramView
from dagmapview.gui.session import Session
from dagmapview.gui.theme import changes_theme
from dagmapview.layout.nodelink.ancestors import ancestor_diagram
from dagmapview.model.dag import Dag
from dagmapview.model.view import Style
from dagmapview.render.diagram import DiagramPainter

_HINT = "Select a term on the map to see all paths to it"


class AncestorsPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._navigator = session, Navigator(session)
        self._wanted: tuple[Dag, int, Style, int] | None = None
        self.view, self.legend, self.note = DiagramView(), LegendBar(), QLabel(margin=4, wordWrap=True)
        self.view.setAccessibleName("Ancestors")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self.note, self.view, self.legend):
            column.addWidget(widget)
        self._empty(_HINT)
        self.view.term_clicked.connect(self._select)
        session.map_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if changes_theme(event):
            self._refresh()

    def _select(self, term: int) -> None:
        if (map_ := self._session.map) and self._wanted and self._wanted[0] is map_.dag:
            self._navigator.select_term(term)

    def _refresh(self) -> None:
        map_, jobs, wanted = self._session.map, self._session.jobs, None
        if map_ and map_.selection and self.isVisible():
            wanted = map_.dag, map_.selection.term, map_.view.style, self.palette().base().color().rgba()
        if wanted == self._wanted:
            return
        if not (wanted and self._wanted and wanted[0] is self._wanted[0]):
            self._empty("" if wanted else _HINT)
        self._wanted = wanted
        jobs.cancel("ancestors")
        if wanted:
            jobs.run(
                "ancestors", lambda: DiagramPainter(ancestor_diagram(*wanted[:2]), *wanted), self._receive
            )

    def _empty(self, hint: str) -> None:
        self.view.show_hint(hint)
        self.legend.show_legend((), self._session.view.style)
        self.note.hide()

    def _receive(self, painter: DiagramPainter) -> None:
        if (map_ := self._session.map) and map_.selection:
            drawn, total = len(painter.diagram.terms) - 1, map_.selection.ancestor_count
            self.note.setText(f"The nearest {drawn:,} of {total:,} ancestors. Click an upper one to go on.")
            self.note.setVisible(drawn < total)
            self.view.show_diagram(painter)
            self.legend.show_legend(painter.legend, map_.view.style)
