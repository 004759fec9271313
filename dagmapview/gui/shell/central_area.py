"""The middle of the window: the map or its small multiples, with their bars, and a network."""

from PySide6.QtWidgets import QSplitter, QStackedWidget, QVBoxLayout, QWidget

from dagmapview.gui.findings.figure_view import FigureView
from dagmapview.gui.map.map_view import MapView
from dagmapview.gui.map.multiples_view import MultiplesView
from dagmapview.gui.map.sample_bar import SampleBar
from dagmapview.gui.network.state import NetworkState
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import lined_up
from dagmapview.gui.widgets.legend_bar import LegendBar
from dagmapview.layout.camera import Size
from dagmapview.pipeline.frames.map_key import key_of


class CentralArea(QSplitter):
    def __init__(self, session: Session) -> None:
        super().__init__(childrenCollapsible=False)
        self._session = session
        self.map_view, self.multiples = MapView(session), MultiplesView(session)
        self.samples, self.legend = SampleBar(session), LegendBar()
        self._of_map, self._pages = QWidget(self), QStackedWidget()
        self._pages.addWidget(self.map_view)
        self._pages.addWidget(self.multiples)
        self.findings = FigureView(session)
        self._pages.addWidget(self.findings)
        self._column = lined_up(QVBoxLayout(self._of_map), self._pages, self.samples, self.legend, gap=0)
        session.map_changed.connect(self._refresh)

    def add_above(self, bar: QWidget) -> None:
        self._column.insertWidget(0, bar)

    def add_network(self, pane: QWidget, state: NetworkState) -> None:
        """A network of the map's terms lies beside it. One from a file takes its place."""

        def arrange() -> None:
            is_new = pane.isHidden()
            pane.setVisible(state.drawing is not None)
            self._of_map.setVisible(state.drawing is None or state.drawing.analysis.view.is_of_map)
            if is_new or not all(self.sizes()):
                self.setSizes([self.width() * 36 // 100, self.width() * 64 // 100])

        self.addWidget(pane)
        pane.hide()
        state.changed.connect(arrange)

    def picture_size(self) -> Size:
        shown = self if self._of_map.isHidden() else self._pages
        return shown.width(), shown.height()

    def _refresh(self) -> None:
        if map_ := self._session.map:
            of_hierarchy = self.multiples if map_.view.data.multiples else self.map_view
            self._pages.setCurrentWidget(self.findings if map_.view.shows_findings else of_hierarchy)
            legend, bars = key_of(map_)
            self.legend.show_legend(legend, map_.view.style, bars)
            self.legend.setVisible(map_.view.style.legend and not map_.view.shows_findings)
            if map_.view.shows_findings:
                self.samples.hide()
