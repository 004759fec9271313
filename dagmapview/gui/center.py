"""The middle of the window: the map or its small multiples, with the bars above and below."""

from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from dagmapview.gui.legend_bar import LegendBar
from dagmapview.gui.map_view import MapView
from dagmapview.gui.multiples_view import MultiplesView
from dagmapview.gui.sample_bar import SampleBar
from dagmapview.gui.session import Session
from dagmapview.layout.camera import Size
from dagmapview.pipeline.frames import key_of


class Center(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.map_view, self.multiples = MapView(session), MultiplesView(session)
        self.samples, self.legend = SampleBar(session), LegendBar()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.map_view)
        self._pages.addWidget(self.multiples)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        for widget in (self._pages, self.samples, self.legend):
            self._column.addWidget(widget, widget is self._pages)
        session.map_changed.connect(self._refresh)

    def add_above(self, bar: QWidget) -> None:
        self._column.insertWidget(0, bar)

    def picture_size(self) -> Size:
        return self._pages.width(), self._pages.height()

    def _refresh(self) -> None:
        if map_ := self._session.map:
            self._pages.setCurrentWidget(self.multiples if map_.view.multiples else self.map_view)
            legend, bars = key_of(map_)
            self.legend.show_legend(legend, map_.view.style, bars)
            self.legend.setVisible(map_.view.style.legend)
