"""The panels, and where they dock."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from dagmapview.gui.exporter import Exporter
from dagmapview.gui.opener import Opener
from dagmapview.gui.panels.ancestors import AncestorsPanel
from dagmapview.gui.panels.data import DataPanel
from dagmapview.gui.panels.details import DetailsPanel
from dagmapview.gui.panels.enrichment import EnrichmentPanel
from dagmapview.gui.panels.outline import OutlinePanel
from dagmapview.gui.panels.overlays import OverlaysPanel
from dagmapview.gui.panels.quality import QualityPanel
from dagmapview.gui.panels.table import TablePanel
from dagmapview.gui.panels.warnings import WarningsPanel
from dagmapview.gui.session import Session

_BELOW = ("Table", "Enrichment")


class Docks(QObject):
    def __init__(self, session: Session, opener: Opener, exporter: Exporter, window: QMainWindow) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self._inputs: tuple[object, ...] = None, None, None, None
        self.details, self.ancestors = DetailsPanel(session, exporter), AncestorsPanel(session)
        self.outline, self.warnings = OutlinePanel(session), WarningsPanel(session)
        self.data, self.table = DataPanel(session, opener), TablePanel(session, exporter)
        self.enrichment = EnrichmentPanel(session, opener, exporter)
        self.quality, self.overlays = QualityPanel(session), OverlaysPanel(session, opener)
        panels: dict[str, QWidget] = {
            "Details": self.details,
            "Ancestors": self.ancestors,
            "Outline": self.outline,
            "Warnings": self.warnings,
            "Data": self.data,
            "Table": self.table,
            "Enrichment": self.enrichment,
            "Quality": self.quality,
            "Overlays": self.overlays,
        }
        self.by_name = docks = {name: QDockWidget(name, window) for name in panels}
        right, bottom = Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea
        window.setCorner(Qt.Corner.BottomRightCorner, right)
        for name, dock in docks.items():
            dock.setObjectName(name)
            dock.setWidget(panels[name])
            window.addDockWidget(bottom if name in _BELOW else right, dock)
        for name in ("Outline", "Warnings", "Data", "Quality", "Overlays"):
            window.tabifyDockWidget(docks["Ancestors"], docks[name])
        window.tabifyDockWidget(*(docks[name] for name in _BELOW))
        for name in ("Warnings", "Data", "Quality", "Overlays", *_BELOW):
            docks[name].hide()
        docks["Ancestors"].raise_()
        opener.gene_list_chosen.connect(self._test)
        session.map_changed.connect(self._show_what_applies)

    def size_by_default(self) -> None:
        window, upper, lower = self._window, self.by_name["Details"], self.by_name["Ancestors"]
        window.resizeDocks([upper], [min(max(window.width() // 4, 280), 400)], Qt.Orientation.Horizontal)
        heights = [window.height() * 2 // 5, window.height() * 3 // 5]
        window.resizeDocks([upper, lower], heights, Qt.Orientation.Vertical)

    def show(self, name: str) -> None:
        dock = self.by_name[name]
        is_first_below = name in _BELOW and all(self.by_name[other].isHidden() for other in _BELOW)
        dock.show()
        dock.raise_()
        if is_first_below:
            self._window.resizeDocks([dock], [self._window.height() * 3 // 10], Qt.Orientation.Vertical)

    def toggle(self, name: str) -> None:
        """One that is behind another tab comes to the front."""
        if self.by_name[name].visibleRegion().isEmpty():
            self.show(name)
        else:
            self.by_name[name].hide()

    def start_enrichment(self) -> None:
        self.show("Enrichment")
        self.enrichment.setFocus()

    def _test(self, path: str) -> None:
        self.show("Enrichment")
        self.enrichment.test_file(path)

    def _show_what_applies(self) -> None:
        view = self._session.view
        inputs = view.annotations, view.data, view.study or view.study_genes, view.overlay
        for name, now, before in zip(
            ("Data", "Data", "Enrichment", "Overlays"), inputs, self._inputs, strict=True
        ):
            if now and now != before:
                self.show(name)
        self._inputs = inputs
