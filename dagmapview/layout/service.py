"""The layout service: runs requests on worker threads, and drops those that are superseded."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from dagmapview.base.progress import Cancelled, Listener, Task

T = TypeVar("T")
Callback = Callable[[], None]


class LayoutService:
    """Each lane has one thread, and a newer request in a lane cancels the older.

    `deliver` is called on a worker, and must pass its argument to the thread that owns the service.
    A request's callbacks run there, and never after it has been cancelled.
    """

    def __init__(self, deliver: Callable[[Callback], None]) -> None:
        self._deliver = deliver
        self._workers: dict[str, ThreadPoolExecutor] = {}
        self._latest: dict[str, Task] = {}
        self._closed = False

    def submit(
        self,
        lane: str,
        work: Callable[[], T],
        on_result: Callable[[T], None],
        on_error: Callable[[Exception], None],
        on_progress: Listener | None = None,
    ) -> None:
        """`work` must be a snapshot: it may read nothing that the owner goes on changing."""
        if self._closed:
            return
        self.cancel(lane)
        task = self._latest[lane] = Task()

        def send(callback: Callback, is_last: bool) -> None:
            self._deliver(partial(self._receive, lane, task, callback, is_last))

        def run() -> None:
            if task.cancelled:
                return
            try:
                with task.running():
                    result = work()
            except Cancelled:
                pass
            except Exception as error:
                send(partial(on_error, error), is_last=True)
            else:
                send(partial(on_result, result), is_last=True)
            finally:
                task.listener = None  # a cycle would keep the result until the next collection

        if on_progress:
            task.listener = lambda message, fraction: send(partial(on_progress, message, fraction), False)
        if lane not in self._workers:
            self._workers[lane] = ThreadPoolExecutor(1, thread_name_prefix=f"dagmapview-{lane}")
        self._workers[lane].submit(run)

    def cancel(self, lane: str) -> None:
        if task := self._latest.pop(lane, None):
            task.cancel()

    def is_busy(self, lane: str | None = None) -> bool:
        return bool(self._latest) if lane is None else lane in self._latest

    def close(self) -> None:
        """Cancel everything, and wait for the threads to end."""
        self._closed = True
        for lane in list(self._latest):
            self.cancel(lane)
        for worker in self._workers.values():
            worker.shutdown(cancel_futures=True)

    def _receive(self, lane: str, task: Task, callback: Callback, is_last: bool) -> None:
        if not task.cancelled:
            if is_last:
                del self._latest[lane]
            callback()
