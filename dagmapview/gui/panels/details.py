"""The Details panel: all that the file says about the selected term."""

from urllib.parse import unquote

from PySide6.QtCore import QEvent, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFrame, QTextBrowser

from dagmapview.gui.navigator import Navigator
from dagmapview.gui.panels.details_page import overview_page, term_page
from dagmapview.gui.session import Session
from dagmapview.gui.theme import changes_theme

_STYLE_SHEET = """
h3 {{ margin: 0; }}
h4 {{ margin: 10px 0 2px 0; }}
p {{ margin: 6px 0 0 0; }}
p.row {{ margin: 1px 0 0 10px; text-indent: -10px; }}
a {{ color: {link}; text-decoration: none; }}
.quiet {{ color: {quiet}; }}
"""


class DetailsPanel(QTextBrowser):
    def __init__(self, session: Session) -> None:
        super().__init__(openLinks=False)
        self._session, self._navigator = session, Navigator(session)
        self._shown: object = None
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

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None or self._shown == (map_.layout.plan, map_.selected):
            return
        self._shown = map_.layout.plan, map_.selected
        link, quiet = self.palette().link().color(), self.palette().placeholderText().color()
        self.document().setDefaultStyleSheet(_STYLE_SHEET.format(link=link.name(), quiet=quiet.name()))
        self.setHtml(overview_page(map_) if map_.selected is None else term_page(map_, map_.selected))

    def _follow(self, url: QUrl) -> None:
        target = unquote(url.path(QUrl.ComponentFormattingOption.FullyEncoded))
        if url.scheme() == "term":
            self._navigator.select_term(int(target))
        elif url.scheme() == "search":
            self._session.change(search=target)
        elif url.scheme() == "whole":
            self._navigator.drop_root()
        elif url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
