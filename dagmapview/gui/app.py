"""Starts the application."""

import gc
import signal
import sys
from collections.abc import Mapping

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from dagmapview.gui.settings import Settings
from dagmapview.gui.theme import apply_theme
from dagmapview.gui.window import MainWindow
from dagmapview.model.options import OPTIONS
from dagmapview.render.startup import guarded


def start_application() -> QApplication:
    application = guarded(lambda: QApplication(["dagmapview"]))
    application.setApplicationName("dagmapview")
    application.setStyle("Fusion")  # the one style that follows our palettes on every system
    # A worker that runs Python hands over to the window's thread after this long; the default is 5 ms.
    # The window waits that long at every call into Qt, of which one repaint can make hundreds.
    sys.setswitchinterval(0.0002)
    # A full garbage collection stops the window while it walks through every object, so keep them rare.
    gc.freeze()
    gc.set_threshold(2000, 10, 500)
    return application


def run(path: str | None, options: Mapping[str, str]) -> int:
    """Returns the exit status: 1 if nothing could be opened."""
    application, settings = start_application(), Settings()
    apply_theme(settings.theme())
    window = MainWindow(settings)
    window.show()
    if "size" in options:
        QTimer.singleShot(0, window, lambda: _fit_to_map(window, *OPTIONS["size"].parse(options["size"])))

    errors: list[Exception] = []

    def note_error(error: Exception) -> None:
        if window.session.map is None:
            errors.append(error)
            print(f"dagmapview: error: {error}", file=sys.stderr)

    window.session.jobs.failed.connect(note_error)
    window.session.open(path, options)

    signal.signal(signal.SIGINT, lambda *_: window.quit_at_once())
    heartbeat = QTimer(window, interval=250)  # Python sees a signal only while it runs
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start()
    application.exec()
    return int(bool(errors) and window.session.map is None)


def _fit_to_map(window: MainWindow, width: int, height: int) -> None:
    size = window.size() - window.map_view.size()
    window.resize(size.width() + width, size.height() + height)
    window.resize(window.size().boundedTo(window.screen().availableSize() * 0.95))
    window.move(window.screen().availableGeometry().center() - window.rect().center())
    window.keeps_layout = False
