"""The layout service as the window sees it: results and progress arrive through a queued signal."""

import threading
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from dagmapview.layout.service import Callback, LayoutService

T = TypeVar("T")
Retry = Callable[[dict[str, str]], None]  # does the work again, with the options that it lacked


class Jobs(QObject):
    failed = Signal(Exception, object)  # with a Retry, or None
    cancelled = Signal()
    activity_changed = Signal()
    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._posted.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        self._service = LayoutService(self._posted.emit)
        self._activities: dict[str, tuple[str, float | None]] = {}
        self._may_start = threading.Event()
        self._may_start.set()
        self._release = QTimer(self, singleShot=True, interval=0)
        self._release.timeout.connect(self._may_start.set)

    def run(
        self,
        lane: str,
        work: Callable[[], T],
        on_result: Callable[[T], None],
        on_error: Callable[[], None] | None = None,
        retry: Retry | None = None,
        is_urgent: bool = False,
    ) -> None:
        """Do `work` on a worker, in place of what the lane was doing. The callbacks run on this thread."""

        def start() -> T:
            if not is_urgent:
                self._may_start.wait()
            return work()

        def finish(result: T) -> None:
            self._end(lane)
            on_result(result)

        def fail(error: Exception) -> None:
            self._end(lane)
            if on_error:
                on_error()
            self.refuse(error, retry)

        def report(message: str, fraction: float | None) -> None:
            self._activities[lane] = message, fraction
            self.activity_changed.emit()

        self._service.submit(lane, start, finish, fail, report)

    def hold_back(self) -> None:
        """Let the window lay itself out and paint before new work starts.

        Each worker would take Python's lock from it at every call into Qt, and so triple that time.
        """
        self._may_start.clear()
        self._release.start()

    def refuse(self, error: Exception, retry: Retry | None = None) -> None:
        self.failed.emit(error, retry)

    def announce(self, lane: str, message: str | None) -> None:
        """For long work that is done as many short jobs. None ends it."""
        if message is None:
            self._end(lane)
        elif lane not in self._activities:
            self._activities[lane] = message, None
            self.activity_changed.emit()

    @property
    def activity(self) -> tuple[str, float | None] | None:
        """What the longest-running job last said it was doing."""
        return next(iter(self._activities.values()), None)

    def is_busy(self, lane: str | None = None) -> bool:
        return self._service.is_busy(lane)

    def cancel(self, lane: str) -> None:
        self._service.cancel(lane)
        self._end(lane)

    def cancel_long_work(self) -> None:
        for lane in list(self._activities):
            self.cancel(lane)
        self.cancelled.emit()

    def close(self) -> None:
        self._may_start.set()
        self._service.close()

    def _end(self, lane: str) -> None:
        if self._activities.pop(lane, None):
            self.activity_changed.emit()

    def _receive(self, callback: Callback) -> None:
        callback()
