"""The middle of the window: the map with its bars, and tabs for the large diagrams and a network."""

from collections.abc import Callable

from PySide6.QtWidgets import QStackedWidget, QTabBar, QTabWidget, QVBoxLayout, QWidget

from dagmapview.gui.findings.figure_view import FigureView
from dagmapview.gui.map.map_view import MapView
from dagmapview.gui.map.multiples_view import MultiplesView
from dagmapview.gui.map.sample_bar import SampleBar
from dagmapview.gui.network.state import NetworkState
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import lined_up
from dagmapview.gui.widgets.legend_bar import LegendBar
from dagmapview.layout.camera import Size
from dagmapview.model.view.network import NetworkSettings
from dagmapview.pipeline.frames.map_key import key_of


class CentralArea(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True, tabsClosable=True, tabBarAutoHide=True)
        self._session = session
        self.map_view, self.multiples = MapView(session), MultiplesView(session)
        self.samples, self.legend = SampleBar(session), LegendBar()
        self._of_map, self._pages = QWidget(self), QStackedWidget()
        self._pages.addWidget(self.map_view)
        self._pages.addWidget(self.multiples)
        self.findings = FigureView(session)
        self._pages.addWidget(self.findings)
        self._column = lined_up(QVBoxLayout(self._of_map), self._pages, self.samples, self.legend, gap=0)
        self._closers: dict[QWidget, Callable[[], None]] = {}
        self.addTab(self._of_map, "Map")
        for side in (QTabBar.ButtonPosition.LeftSide, QTabBar.ButtonPosition.RightSide):
            self.tabBar().setTabButton(0, side, None)
        self.tabCloseRequested.connect(self._close_tab)
        session.map_changed.connect(self._refresh)

    def add_above(self, bar: QWidget) -> None:
        self._column.insertWidget(0, bar)

    def show_map(self) -> None:
        if self.isTabVisible(0):
            self.setCurrentIndex(0)

    def show_page(self, page: QWidget, name: str) -> None:
        if self.indexOf(page) < 0:
            self.addTab(page, name)
        self.setCurrentWidget(page)

    def hide_page(self, page: QWidget) -> None:
        if self.currentWidget() is page:
            self.show_map()
        self.removeTab(self.indexOf(page))

    def add_network(self, pane: QWidget, state: NetworkState) -> None:
        """A new network comes to the front. One from a file has no map."""
        shown = NetworkSettings()

        def arrange() -> None:
            nonlocal shown
            was, shown = shown, state.drawing.analysis.view if state.drawing else NetworkSettings()
            self.setTabVisible(0, not shown.hides_map)
            if state.drawing is None:
                self.hide_page(pane)
            elif self.indexOf(pane) < 0 or (shown.source, shown.matrix) != (was.source, was.matrix):
                self.show_page(pane, "Network")

        pane.setParent(self)
        pane.hide()
        self._closers[pane] = state.close
        state.changed.connect(arrange)

    def _close_tab(self, index: int) -> None:
        if page := self.widget(index):
            self._closers.get(page, lambda: self.hide_page(page))()

    def picture_size(self) -> Size:
        shown = self._pages if self.isTabVisible(0) else self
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
