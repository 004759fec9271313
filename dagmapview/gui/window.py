"""The main window. It only wires the parts together."""

from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSizePolicy, QWidget

from dagmapview.gui.dialogs.messages import confirm
from dagmapview.gui.dialogs.questions import settle
from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.files.opener import Opener, dropped_files
from dagmapview.gui.files.safekeeping import Safekeeper
from dagmapview.gui.findings.strip import FindingsStrip
from dagmapview.gui.findings.welcome import Welcome
from dagmapview.gui.map.place_bar import PlaceBar
from dagmapview.gui.network.pane import NetworkPane
from dagmapview.gui.network.state import NetworkState
from dagmapview.gui.shell.actions import Actions
from dagmapview.gui.shell.central_area import CentralArea
from dagmapview.gui.shell.docks import Docks
from dagmapview.gui.shell.menu_bar import WindowParts, build_menus
from dagmapview.gui.shell.search_box import SearchBox
from dagmapview.gui.shell.status_bar import StatusBar
from dagmapview.gui.shell.toolbar import MapControls
from dagmapview.gui.state.session import Session
from dagmapview.gui.state.settings import Settings
from dagmapview.gui.widgets.theme import apply_theme, changes_theme, icon
from dagmapview.model.view.choices import BUNDLED


class MainWindow(QMainWindow):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        self.keeps_layout = True
        self._may_close = False
        self.session = session = Session(settings.style(), self)
        self.central_area = CentralArea(session)
        self.map_view = self.central_area.map_view
        self.exporter = Exporter(session, self.central_area.picture_size, self)
        self.keeper = Safekeeper(session, settings, self.exporter, self)
        self.opener = Opener(session, settings, self.keeper, self)
        self.commands = Actions(session, self.map_view, self.opener, self.exporter, self)
        self.central_area.findings.addActions(
            [self.commands.fill, self.commands.clear, self.commands.copy_term]
        )
        self.place_bar = PlaceBar(session, self.commands.previous_copy, self.commands.next_copy)
        self.central_area.add_above(self.place_bar)
        self.strip, self.welcome = (
            FindingsStrip(session, self.opener),
            Welcome(session, self.opener, self.keeper),
        )
        self.central_area.add_above(self.strip)
        self.central_area.add_above(self.welcome)
        self.network = NetworkState(session, self)
        self.network_pane = NetworkPane(self.network, self.exporter, lambda: self.docks.show("Measures"))
        self.central_area.add_network(self.network_pane, self.network)
        self.setCentralWidget(self.central_area)
        self.status = StatusBar(session)
        self.setStatusBar(self.status)
        self.docks = Docks(session, self.network, self.opener, self.exporter, self.central_area, self)
        self._build_toolbar()
        parts = self.commands, self.opener, self.exporter, self.network, self.central_area, self.docks
        build_menus(WindowParts(self, session, settings, *parts, self.search, self.keeper))
        self.setWindowTitle("DAGmap View")
        self.setWindowIcon(icon("dagmapview"))
        self.setAcceptDrops(True)
        self._restore_layout()
        self.commands.recolor_icons()

        session.history_changed.connect(self._refresh)
        session.style_edited.connect(lambda names: settings.keep_style(session.view.style, names))
        session.jobs.failed.connect(lambda error, retry: settle(error, retry, session.jobs, self))
        self.opener.network_chosen.connect(self.network.open_file)
        self.exporter.view_saved.connect(self.opener.note)
        self.exporter.done.connect(lambda message: self.status.showMessage(message, 5000))
        self.status.warnings.clicked.connect(lambda: self.docks.show("Warnings"))
        self.search.finished.connect(self.map_view.setFocus)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self.map_view.setFocus()

    def quit_at_once(self) -> None:
        self.session.jobs.close()
        self._quit()

    def _quit(self) -> None:
        self._may_close = True
        self.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_files(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would let the source delete the file
            event.accept()
            self.opener.open(paths)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if changes_theme(event):
            self.commands.recolor_icons()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.session.history.is_unsaved and not self._may_close:
            event.ignore()
            self.keeper.ask_first(self._quit)
            return
        if self.exporter.is_writing:
            self._may_close = False
            event.ignore()
            confirm("An export is still being written. Quit without it?", self.quit_at_once, self)
            return
        if self.keeps_layout:
            self.settings.keep_window_layout(self.saveGeometry(), self.saveState())
        self.hide()  # a worker may need a moment to stop
        self.session.jobs.close()
        self.keeper.store_now()
        super().closeEvent(event)

    def _build_toolbar(self) -> None:
        # Search has a bar of its own, so that it stays when a narrow window folds the controls away.
        do, toolbar, search_bar = self.commands, self.addToolBar("Toolbar"), self.addToolBar("Search")
        for bar in (toolbar, search_bar):
            bar.setObjectName(bar.windowTitle())
            bar.setMovable(False)
            bar.setIconSize(QSize(20, 20))
            bar.toggleViewAction().setVisible(False)
        toolbar.addActions([do.open, do.export])
        toolbar.addSeparator()
        toolbar.addActions([do.back, do.forward, do.up, do.home])
        toolbar.addSeparator()
        self.controls = MapControls(self.session, toolbar)
        search_bar.addWidget(spacer := QWidget())
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.search = SearchBox(self.session, self)
        search_bar.addWidget(self.search)
        search_bar.setMinimumWidth(self.search.minimumWidth() + 16)

    def _restore_layout(self) -> None:
        geometry, state = self.settings.window_layout()
        if not self.restoreGeometry(geometry):
            self.resize(
                (self.screen().availableSize() * 0.94)
                .boundedTo(QSize(1800, 1100))
                .expandedTo(QSize(960, 600))
            )
        if not self.restoreState(state):
            self.docks.size_by_default()

    def _refresh(self) -> None:
        if map_ := self.session.map:
            matrix = map_.view.network.matrix
            named = matrix or next(iter(map_.view.findings.findings), None)
            title = Path(named.removeprefix(BUNDLED)).name if named else map_.hierarchy.title
            self.setWindowTitle(f"{title.replace('[*]', '[*][*]')}[*] – DAGmap View")
            self.setWindowModified(self.session.history.is_unsaved)

    def _follow_system_theme(self) -> None:
        apply_theme(self.settings.theme())
