"""The Ancestors panel: all paths from the root to the selected term, each term drawn once."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from dagmapview.gui.legend_bar import LegendBar
from dagmapview.gui.navigator import Navigator
from dagmapview.gui.panels.diagram_view import DiagramView
from dagmapview.gui.session import Session
from dagmapview.gui.theme import changes_theme
from dagmapview.layout.nodelink.ancestors import Diagram, ancestor_diagram
from dagmapview.model.dag import Dag
from dagmapview.render.diagram import arrow_colors

_HINT = "Select a term to see all paths to it"


class AncestorsPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._navigator = session, Navigator(session)
        self._wanted: tuple[Dag, int] | None = None
        self._diagram: Diagram | None = None
        self._look: object = None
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
            self._draw()

    def _select(self, term: int) -> None:
        if (map_ := self._session.map) and self._wanted and self._wanted[0] is map_.dag:
            self._navigator.select_term(term)

    def _refresh(self) -> None:
        map_, jobs = self._session.map, self._session.jobs
        wanted = (map_.dag, map_.selection.term) if map_ and map_.selection and self.isVisible() else None
        if wanted == self._wanted:
            self._draw()
            return
        if not (wanted and self._wanted and wanted[0] is self._wanted[0]):
            self._empty("" if wanted else _HINT)
        self._wanted, self._diagram = wanted, None
        jobs.cancel("ancestors")
        if wanted:
            jobs.run("ancestors", lambda: ancestor_diagram(*wanted), self._receive)

    def _empty(self, hint: str) -> None:
        self.view.show_hint(hint)
        self.legend.show_legend((), self._session.view.style)
        self.note.hide()

    def _receive(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self._draw()

    def _draw(self) -> None:
        map_, diagram, paper = self._session.map, self._diagram, self.palette().base().color().rgba()
        if not (map_ and map_.selection and diagram) or self._look == (diagram, map_.view.style, paper):
            return
        style = map_.view.style
        self._look = diagram, style, paper
        drawn, total = len(diagram.terms) - 1, map_.selection.copies.ancestor_count
        self.note.setText(f"The nearest {drawn:,} of {total:,} ancestors. Click an upper one to go on.")
        self.note.setVisible(drawn < total)
        self.view.show_diagram(diagram, map_.dag, map_.selection.term, style)
        used = {arrow.relation for arrow in diagram.arrows}
        inks = arrow_colors(map_.dag, style, paper)
        self.legend.show_legend(tuple((color, name) for name, color in inks.items() if name in used), style)
