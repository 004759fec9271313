"""Starts the application."""

import gc
import signal
import sys
import time
import warnings
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from dagmapview.base.errors import InputWarning
from dagmapview.gui.dialogs.messages import show_error, show_warning
from dagmapview.gui.state.settings import Settings
from dagmapview.gui.widgets.theme import apply_theme
from dagmapview.gui.window import MainWindow
from dagmapview.model.view.options import OPTIONS
from dagmapview.render.startup import guarded

_SILENCE = 60  # seconds before the same fault is shown again
_STARTING = 2000  # ms


def start_application() -> QApplication:
    application = guarded(lambda: QApplication(["dagmapview"]))
    application.setApplicationName("dagmapview")
    application.setDesktopFileName("dagmapview")
    application.setStyle("Fusion")  # the one style that follows our palettes on every system
    # A worker that runs Python hands over to the window's thread after this long; the default is 5 ms.
    # The window waits that long at every call into Qt, of which one repaint can make hundreds.
    sys.setswitchinterval(0.0002)
    # A full garbage collection stops the window while it walks through every object, so keep them rare.
    gc.disable()
    QTimer.singleShot(_STARTING, _collect_rarely)
    return application


def _collect_rarely() -> None:
    """What the start has made is mostly libraries, which stay, and so is never walked through."""
    gc.freeze()
    gc.set_threshold(2000, 10, 500)
    gc.enable()


def catch_faults(window: MainWindow) -> None:
    """What escapes a slot is shown and logged; later, since it may come in the middle of painting."""
    seen: dict[str, float] = {}

    def caught(kind: type[BaseException], error: BaseException, _: object) -> None:
        # A fault in painting comes again as soon as its message is closed.
        if isinstance(error, Exception) and time.monotonic() > seen.get(repr(error), 0):
            seen[repr(error)] = time.monotonic() + _SILENCE
            QTimer.singleShot(0, window, lambda: show_error(error, window))

    sys.excepthook = caught


class WarningRelay(QObject):
    """Shows what an export warns of, which would otherwise reach only a terminal."""

    _warned = Signal(str)

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._pass_on = window, warnings.showwarning
        self._warned.connect(self._show, Qt.ConnectionType.QueuedConnection)  # from a worker
        warnings.showwarning = self._catch

    def _catch(self, message: Warning | str, category: type[Warning], *more: Any, **named: Any) -> None:
        if category is InputWarning:
            self._warned.emit(str(message))
        else:
            self._pass_on(message, category, *more, **named)

    def _show(self, text: str) -> None:
        show_warning(text[:1].upper() + text[1:], self._window)


class FileOpener(QObject):
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        if sys.platform == "darwin":  # a filter in Python slows every event
            QApplication.instance().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._window.opener.open([event.file()])
        return isinstance(event, QFileOpenEvent)


def run(path: str | None, options: Mapping[str, str]) -> int:
    """Returns the exit status: 1 if nothing could be opened."""
    application, settings = start_application(), Settings()
    apply_theme(settings.theme())
    window = MainWindow(settings)
    window.welcome.setVisible(
        path is None and not options and (window.keeper.can_restore or not settings.recent_files())
    )
    window.show()
    catch_faults(window)
    FileOpener(window)
    WarningRelay(window)
    if "size" in options:
        QTimer.singleShot(0, window, lambda: _fit_to_map(window, *OPTIONS["size"].parse(options["size"])))

    errors: list[Exception] = []

    def note_error(error: Exception) -> None:
        if window.session.map is None:
            errors.append(error)
            print(f"dagmapview: error: {error}", file=sys.stderr)

    window.session.jobs.failed.connect(note_error)
    window.session.open(path, options)

    # Later, since a signal can come in the middle of painting, or while a lock is held.
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.quit_at_once))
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
