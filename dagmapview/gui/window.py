"""The main window. It only wires the parts together."""

from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QMenu, QSizePolicy, QVBoxLayout, QWidget

from dagmapview.gui.actions import Actions
from dagmapview.gui.dialogs.messages import confirm, show_about, show_error, show_keys
from dagmapview.gui.dialogs.options import OptionsDialog
from dagmapview.gui.exporter import Exporter
from dagmapview.gui.legend_bar import LegendBar
from dagmapview.gui.map_view import MapView
from dagmapview.gui.menus import fill, one_of
from dagmapview.gui.opener import Opener, dropped_file
from dagmapview.gui.panels.ancestors import AncestorsPanel
from dagmapview.gui.panels.details import DetailsPanel
from dagmapview.gui.panels.outline import OutlinePanel
from dagmapview.gui.panels.warnings import WarningsPanel
from dagmapview.gui.place_bar import PlaceBar
from dagmapview.gui.search_box import SearchBox
from dagmapview.gui.session import Session
from dagmapview.gui.settings import Settings
from dagmapview.gui.status_bar import StatusBar
from dagmapview.gui.theme import apply_theme, changes_theme, icon
from dagmapview.gui.toolbar import MapControls
from dagmapview.pipeline.frames import legend_of

_WEIGHTS = {"shared": "&Shared Among Its Parents", "copies": "Whole in &Each Copy"}
_DIRECTIONS = {"auto": "&By Relation", "down": "&Source Contains Target", "up": "&Target Contains Source"}
_THEMES = {"system": "As the &System", "light": "&Light", "dark": "&Dark"}


class MainWindow(QMainWindow):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        self.keeps_layout = True
        self.session = session = Session(settings.style(), self)
        self.map_view = MapView(session)
        self.opener = Opener(session, settings, self)
        self.exporter = Exporter(session, lambda: self.map_view.map_size, self)
        self.commands = Actions(session, self.map_view, self.opener, self.exporter, self)
        self.status = StatusBar(session)
        self.setStatusBar(self.status)
        self._build_center()
        self._build_panels()
        self._build_toolbar()
        self._build_menus()
        self.setWindowTitle("DAGmap View")
        self.setWindowIcon(icon("dagmapview"))
        self.setAcceptDrops(True)
        self._restore_layout()
        self.commands.recolor_icons()

        session.map_changed.connect(self._refresh)
        session.style_edited.connect(lambda names: settings.keep_style(session.view.style, names))
        session.jobs.failed.connect(lambda error: show_error(error, self))
        self.exporter.done.connect(lambda message: self.status.showMessage(message, 5000))
        self.status.warnings.clicked.connect(lambda: self.show_panel("Warnings"))
        self.search.finished.connect(self.map_view.setFocus)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self.map_view.setFocus()

    def show_panel(self, name: str) -> None:
        self.docks[name].show()
        self.docks[name].raise_()

    def quit_at_once(self) -> None:
        self.session.jobs.close()
        self.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would let the source delete the file
            event.accept()
            self.session.open(path)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if changes_theme(event):
            self.commands.recolor_icons()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.exporter.is_writing:
            event.ignore()
            confirm("An export is still being written. Quit without it?", self.quit_at_once, self)
            return
        if self.keeps_layout:
            self._settings.keep_window_layout(self.saveGeometry(), self.saveState())
        self.hide()  # a worker may need a moment to stop
        self.session.jobs.close()
        super().closeEvent(event)

    def _build_center(self) -> None:
        self.place_bar = PlaceBar(self.session, self.commands.previous_copy, self.commands.next_copy)
        self.legend = LegendBar()
        self.setCentralWidget(center := QWidget())
        column = QVBoxLayout(center)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self.place_bar, self.map_view, self.legend):
            column.addWidget(widget)

    def _build_panels(self) -> None:
        self.details, self.ancestors = DetailsPanel(self.session), AncestorsPanel(self.session)
        self.outline, self.warnings = OutlinePanel(self.session), WarningsPanel(self.session)
        self.docks: dict[str, QDockWidget] = {}
        panels = {
            "Details": self.details,
            "Ancestors": self.ancestors,
            "Outline": self.outline,
            "Warnings": self.warnings,
        }
        for name, panel in panels.items():
            dock = self.docks[name] = QDockWidget(name, self)
            dock.setObjectName(name)
            dock.setWidget(panel)
            self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
        self.tabifyDockWidget(self.docks["Ancestors"], self.docks["Outline"])
        self.tabifyDockWidget(self.docks["Ancestors"], self.docks["Warnings"])
        self.docks["Warnings"].hide()
        self.docks["Ancestors"].raise_()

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

    def _build_menus(self) -> None:
        do, session, bar = self.commands, self.session, self.menuBar()
        find = do.add("&Find", "Ctrl+F", self._start_search)
        options = do.add("&Options…", "Ctrl+,", self._show_options, None)
        self._show_legend = do.add(
            "&Legend", "", lambda: session.restyle(legend=self._show_legend.isChecked())
        )
        self._show_legend.setCheckable(True)
        weight = one_of(
            QMenu("A Term's &Weight", self),
            _WEIGHTS,
            lambda: session.view.weight,
            lambda v: session.change(weight=v),
        )
        self._direction = one_of(
            QMenu("&Direction of Edges", self),
            _DIRECTIONS,
            lambda: session.view.direction,
            lambda value: session.change(direction=value),
        )
        theme = one_of(QMenu("&Theme", self), _THEMES, self._settings.theme, self._set_theme)
        panels = [
            do.add(name, f"Ctrl+{number}", partial(self._toggle_panel, name), None)
            for number, name in enumerate(self.docks, 1)
        ]
        keys = do.add("&Keys", "F1", lambda: show_keys(do.key_table(), self), None)
        about = do.add("&About DAGmap View", "", partial(show_about, self), None)

        travel = [do.back, do.forward, do.up, do.home]
        selection = [do.fill, do.make_root, do.next_copy, do.previous_copy, do.together, do.apart]
        zoom = [do.zoom_in, do.zoom_out, do.zoom_reset]
        fill(
            bar.addMenu("&File"),
            [do.open, self.opener.recent_menu, do.open_go, None, do.export, None, do.quit],
        )
        fill(
            bar.addMenu("&Edit"), [find, None, do.copy_term, do.copy_picture, do.copy_command, None, options]
        )
        fill(
            bar.addMenu("&View"),
            [*zoom, None, weight, self._direction, None, *panels, self._show_legend, None, theme],
        )
        fill(
            bar.addMenu("&Go"), [*travel, None, *selection, None, do.select_parent, do.select_child, do.clear]
        )
        fill(bar.addMenu("&Help"), [keys, about])
        fill(self.map_view.menu, [*selection, None, *travel, None, do.copy_term, do.copy_picture, do.export])

    def _restore_layout(self) -> None:
        geometry, state = self._settings.window_layout()
        if not self.restoreGeometry(geometry):
            self.resize(
                (self.screen().availableSize() * 0.94)
                .boundedTo(QSize(1800, 1100))
                .expandedTo(QSize(960, 600))
            )
        if not self.restoreState(state):
            upper, lower = self.docks["Details"], self.docks["Ancestors"]
            self.resizeDocks([upper], [min(max(self.width() // 4, 280), 400)], Qt.Orientation.Horizontal)
            self.resizeDocks(
                [upper, lower], [self.height() * 2 // 5, self.height() * 3 // 5], Qt.Orientation.Vertical
            )

    def _refresh(self) -> None:
        if map_ := self.session.map:
            style = map_.view.style
            self.setWindowTitle(f"{map_.hierarchy.title} – DAGmap View".replace("[*]", "[*][*]"))
            self.legend.show_legend(legend_of(map_), style)
            self.legend.setVisible(style.legend)
            self._show_legend.setChecked(style.legend)
            self._direction.menuAction().setVisible(not map_.hierarchy.is_ontology)

    def _toggle_panel(self, name: str) -> None:
        """One that is behind another tab comes to the front."""
        if self.docks[name].visibleRegion().isEmpty():
            self.show_panel(name)
        else:
            self.docks[name].hide()

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _show_options(self) -> None:
        dialog = OptionsDialog(self.session, self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _set_theme(self, theme: str) -> None:
        self._settings.keep_theme(theme)
        apply_theme(theme)

    def _follow_system_theme(self) -> None:
        apply_theme(self._settings.theme())
