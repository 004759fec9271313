"""The panels, and where they dock. A large diagram gets a tab in the centre instead."""

from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QDockWidget, QMainWindow, QTabBar

from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.files.opener import Opener
from dagmapview.gui.findings.panel import FindingsPanel
from dagmapview.gui.network.controls import NetworkControls
from dagmapview.gui.network.state import NetworkState
from dagmapview.gui.network.tables import MeasuresPanel
from dagmapview.gui.panels.data import DataPanel
from dagmapview.gui.panels.details import DetailsPanel
from dagmapview.gui.panels.diagrams import DiagramPanel
from dagmapview.gui.panels.outline import OutlinePanel
from dagmapview.gui.panels.overlays import OverlaysPanel
from dagmapview.gui.panels.quality import QualityPanel
from dagmapview.gui.panels.table import TablePanel
from dagmapview.gui.panels.warnings import WarningsPanel
from dagmapview.gui.shell.central_area import CentralArea
from dagmapview.gui.state.session import Session
from dagmapview.model.view.choices import PANELS
from dagmapview.model.view.network import NetworkSettings

_BELOW = ("Measures", "Table", "Findings")
_IN_THE_CENTRE = ("Neighbourhood", "Members", "Branches")
_AT_FIRST = ("Details", "Ancestors", "Outline")
_NUMBERED = (*_AT_FIRST, "Warnings", "Data", "Table", "Findings", "Quality", "Overlays")
KEYS = (
    {name: f"Ctrl+{number}" for number, name in enumerate(_NUMBERED, 1)}
    | {name: f"Ctrl+Shift+{name[0]}" for name in _IN_THE_CENTRE}
    | {"Network": "Ctrl+Shift+W", "Measures": "Ctrl+Shift+U"}
)
_DOCK_BUTTONS = {
    "qt_dockwidget_floatbutton": "Float or dock this panel",
    "qt_dockwidget_closebutton": "Close this panel",
}
_STORED_NAMES = {"Findings": "Enrichment"}  # as released settings know the panel
_LOW_WINDOW = 760


class Docks(QObject):
    def __init__(
        self,
        session: Session,
        network: NetworkState,
        opener: Opener,
        exporter: Exporter,
        centre: CentralArea,
        window: QMainWindow,
    ) -> None:
        super().__init__(window)
        self._session, self._centre, self._window = session, centre, window
        self._inputs: list[object] = [None] * 5
        self.details, self.outline = DetailsPanel(session, exporter), OutlinePanel(session)
        self.warnings, self.quality = WarningsPanel(session), QualityPanel(session)
        self.data, self.table = DataPanel(session, opener), TablePanel(session, exporter)
        self.findings = FindingsPanel(session, opener, exporter, partial(network.use_source, "enriched"))
        self.overlays = OverlaysPanel(session, opener)
        self.ancestors, self.neighbourhood, self.members, self.branches = (
            DiagramPanel(name, session, exporter) for name in PANELS
        )
        self.network, self.measures = NetworkControls(network, opener), MeasuresPanel(network, exporter)
        self._shown_network = NetworkSettings()
        self.by_name = docks = {
            name: QDockWidget(name, window) for name in KEYS if name not in _IN_THE_CENTRE
        }
        self._pages: dict[str, DiagramPanel] = {name: getattr(self, name.lower()) for name in _IN_THE_CENTRE}
        for page in self._pages.values():
            page.setParent(centre)
            page.hide()
        right, bottom = Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea
        window.setCorner(Qt.Corner.BottomRightCorner, right)
        for name, dock in docks.items():
            dock.setObjectName(_STORED_NAMES.get(name, name))
            dock.setWidget(getattr(self, name.lower()))
            window.addDockWidget(bottom if name in _BELOW else right, dock)
        for name, dock in docks.items():
            if name not in ("Details", "Ancestors", "Table"):
                window.tabifyDockWidget(docks["Table" if name in _BELOW else "Ancestors"], dock)
        for name in docks.keys() - _AT_FIRST:
            docks[name].hide()
        docks["Ancestors"].raise_()
        for name, tip in _DOCK_BUTTONS.items():
            for button in window.findChildren(QAbstractButton, name):
                button.setToolTip(tip)
        QTimer.singleShot(0, self, self._keep_tabs_legible)
        network.changed.connect(partial(self._follow_network, network))
        opener.gene_list_chosen.connect(self._test)
        session.map_changed.connect(self._show_what_applies)
        session.opened.connect(lambda: None if session.view.panels.panel else centre.show_map())

    def size_by_default(self) -> None:
        window, upper, lower = self._window, self.by_name["Details"], self.by_name["Ancestors"]
        window.resizeDocks([upper], [min(max(window.width() // 4, 280), 400)], Qt.Orientation.Horizontal)
        heights = [window.height() * 2 // 5, window.height() * 3 // 5]
        window.resizeDocks([upper, lower], heights, Qt.Orientation.Vertical)

    def show(self, name: str) -> None:
        if page := self._pages.get(name):
            self._centre.show_page(page, name)
            return
        dock = self.by_name[name]
        is_first_below = name in _BELOW and all(self.by_name[other].isHidden() for other in _BELOW)
        dock.show()
        dock.raise_()
        QTimer.singleShot(0, self, self._keep_tabs_legible)
        if is_first_below:
            self._window.resizeDocks(
                [dock],
                [self._window.height() * 30 // 100],
                Qt.Orientation.Vertical,
            )

    def toggle(self, name: str) -> None:
        """One that is behind another tab comes to the front."""
        page = self._pages.get(name)
        if (page or self.by_name[name]).visibleRegion().isEmpty():
            self.show(name)
        elif page:
            self._centre.hide_page(page)
        else:
            self.by_name[name].hide()

    def start_list(self) -> None:
        self.show("Findings")
        self.findings.setFocus()

    def _keep_tabs_legible(self) -> None:
        """Qt makes the bars itself, and would cut six names down to a letter each."""
        for bar in self._window.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            bar.setElideMode(Qt.TextElideMode.ElideNone)
            bar.setUsesScrollButtons(True)

    def _test(self, path: str) -> None:
        self.show("Findings")
        self.findings.test_file(path)

    def _follow_network(self, state: NetworkState) -> None:
        now, before = state.drawing.analysis.view if state.drawing else NetworkSettings(), self._shown_network
        self._shown_network = now
        if now.is_wanted and (now.source, now.matrix) != (before.source, before.matrix):
            self.show("Network")
            if self._window.height() < _LOW_WINDOW:  # or its names could not be read
                self.by_name["Findings"].hide()
        if now.compare not in ("none", before.compare):
            self.show("Measures")
        for name in ("Network", "Measures") if before.is_wanted and not now.is_wanted else ():
            self.by_name[name].hide()

    def _show_what_applies(self) -> None:
        view = self._session.view
        study, panel = view.enrichment.study, view.panels.panel
        inputs: list[object] = [view.genes.annotations, view.data.table.file, study.file or study.genes]
        inputs += view.overlay.files, panel in PANELS and panel
        if inputs[:4] != self._inputs[:4]:
            self._centre.show_map()
        names = "Data", "Data", "Findings", "Overlays", (panel or "").capitalize()
        for name, now, before in zip(names, inputs, self._inputs, strict=True):
            if now and now != before and not (name == "Data" and view.shows_findings):
                self.show(name)
        self._inputs = inputs
