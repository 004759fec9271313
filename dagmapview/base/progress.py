"""Progress and cancellation for long work, without handing a callback through every function."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float | None], None]


class Cancelled(Exception):
    """Unwinds work that nobody waits for any more."""


class Task:
    def __init__(self, listener: Listener | None = None) -> None:
        self.listener = listener
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    @contextmanager
    def running(self) -> Iterator[None]:
        """Make this the task that `report` and `checkpoint` refer to, on this thread."""
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)


_current: ContextVar[Task | None] = ContextVar("task", default=None)


def is_watched() -> bool:
    """If not, nobody needs the work to come in small steps, which cost copies."""
    return _current.get() is not None


def checkpoint() -> None:
    """Stop here if the work has been cancelled."""
    task = _current.get()
    if task and task.cancelled:
        raise Cancelled


def announce(message: str, fraction: float | None = None) -> None:
    """Say what is being done, from a place where stopping is not safe."""
    task = _current.get()
    if task and task.listener:
        task.listener(message, fraction)


def report(message: str, fraction: float | None = None) -> None:
    checkpoint()
    announce(message, fraction)
