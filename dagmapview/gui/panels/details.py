"""The Details panel: all that is known of the selected term, and its values across the samples."""

from functools import partial
from urllib.parse import unquote

from PySide6.QtCore import QEvent, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QResizeEvent, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser

from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.panels.details_page import (
    PLOT,
    finding_page,
    network_page,
    overview_page,
    plotted_terms,
    ranked_finding,
    term_page,
)
from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.fields import RefreshedWhenShown
from dagmapview.gui.widgets.theme import changes_theme
from dagmapview.model.findings import Tests
from dagmapview.model.view.parts import Style
from dagmapview.pipeline.figures.running_sum import running_sum_plot
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.color import colors
from dagmapview.render.diagrams.plots import SAVED_PLOT, PlotLook
from dagmapview.render.diagrams.sample_plot import sample_plot
from dagmapview.render.formats import encode

_STYLE_SHEET = """
h3 {{ margin: 0; }}
h4 {{ margin: 10px 0 2px 0; }}
p {{ margin: 6px 0 0 0; }}
p.row {{ margin: 1px 0 0 10px; text-indent: -10px; }}
a {{ color: {link}; text-decoration: none; }}
.quiet {{ color: {quiet}; }}
"""
_PLOT_HEIGHTS = 110, 180  # the least and the most
_LINES_ABOVE_PLOT = 7


class DetailsPanel(RefreshedWhenShown, QTextBrowser):
    def __init__(self, session: Session, exporter: Exporter) -> None:
        super().__init__(openLinks=False)
        self._session, self._navigator, self._exporter = session, Navigator(session), exporter
        self._subject: object = None
        self._shown: object = None
        self._plotted: object = None
        self.plot: QImage | None = None
        self.setAccessibleName("Details")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAcceptDrops(False)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._follow)
        session.map_changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if changes_theme(event):
            self._shown = None
            self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None:
            return
        self._request_plot(map_)
        subject = map_.layout.plan, map_.view.place.select, map_.view.network.matrix, map_.view.shows_findings
        overlay = map_.overlay and (map_.overlay.wiring, map_.overlay.tint)
        numbers = map_.shading, map_.data.table, map_.data.enrichment, map_.study and map_.study.methods
        wanted = subject, overlay, numbers, self._plotted, id(self.plot)
        if wanted == self._shown:
            return
        position = self.verticalScrollBar().value() if subject == self._subject else 0
        self._subject, self._shown = subject, wanted
        link, quiet = self.palette().link().color(), self.palette().placeholderText().color()
        self.document().setDefaultStyleSheet(_STYLE_SHEET.format(link=link.name(), quiet=quiet.name()))
        blank = QImage(1, 1, QImage.Format.Format_ARGB32)
        blank.fill(0)
        self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(PLOT), self.plot or blank)
        self.setHtml(self._page(map_))
        self.verticalScrollBar().setValue(position)

    def _page(self, map_: Map) -> str:
        if file := map_.view.network.matrix:
            return network_page(file)
        if map_.places.selected is None:
            return finding_page(map_) if map_.view.shows_findings else overview_page(map_)
        return term_page(map_, map_.places.selected, self._plot_look()[:2])

    def _plot_look(self) -> PlotLook:
        """Its width leaves room for a scroll bar, which would otherwise come and go with the plot."""
        width = max(self.width() - self.verticalScrollBar().sizeHint().width() - 24, 160)
        ink, paper = self.palette().text().color().name(), self.palette().base().color().name()
        room = self.height() - _LINES_ABOVE_PLOT * self.fontMetrics().lineSpacing()
        height = min(max(room, _PLOT_HEIGHTS[0]), _PLOT_HEIGHTS[1])
        return PlotLook(width, height, self.devicePixelRatioF(), ink, paper)

    def _request_plot(self, map_: Map) -> None:
        shading, terms, look = map_.shading, plotted_terms(map_), self._plot_look()
        wanted = (shading.summary, terms, look) if shading and terms and self.isVisible() else None
        finding = ranked_finding(map_) if self.isVisible() else None
        if (wanted, finding and (finding, look)) != self._plotted:
            self._plotted, self.plot = (wanted, finding and (finding, look)), None
            self._session.jobs.cancel("plot")
            if finding:
                self._session.jobs.run("plot", lambda: _running_sum(*finding, look), self._receive_plot)
            elif shading and wanted:
                self._session.jobs.run("plot", lambda: sample_plot(shading, terms, look), self._receive_plot)

    def _receive_plot(self, png: bytes) -> None:
        self.plot = QImage.fromData(png)
        self._refresh()

    def _follow(self, url: QUrl) -> None:
        target, map_ = unquote(url.path(QUrl.ComponentFormattingOption.FullyEncoded)), self._session.map
        if url.scheme() == "term":
            self._navigator.select_term(int(target))
        elif url.scheme() == "search":
            self._session.change(search=target)
        elif url.scheme() == "whole":
            self._navigator.drop_root()
        elif url.scheme() == "plot" and map_ and map_.shading:
            self._exporter.ask_plot(partial(sample_plot, map_.shading, plotted_terms(map_), SAVED_PLOT))
        elif url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)


def _running_sum(tests: Tests, row: int, look: PlotLook) -> bytes:
    width, height, scale, _, paper = look
    drawing = running_sum_plot(tests, row, (width, height), Style(background=paper, font_size=11))
    return encode([drawing.layer(None, colors.parse(paper))], (width, height), "png", scale, "")
