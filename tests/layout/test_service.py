import queue
import threading

import pytest

from dagmapview.base import progress
from dagmapview.layout.service import LayoutService


@pytest.fixture
def inbox():
    return queue.Queue()


@pytest.fixture
def service(inbox):
    service = LayoutService(inbox.put)
    yield service
    service.close()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("dagmapview")]


def drain(service, inbox):
    while service.is_busy():
        inbox.get(timeout=30)()


def endless(started):
    started.set()
    while True:
        progress.checkpoint()


def test_work_runs_on_a_worker_and_its_progress_and_result_arrive_here(service, inbox):
    seen = []

    def work():
        progress.report("half", 0.5)
        return threading.current_thread()

    service.submit("a", work, seen.append, seen.append, lambda *told: seen.append(told))
    drain(service, inbox)
    assert seen[0] == ("half", 0.5)
    assert seen[1].name.startswith("dagmapview-a")


def test_a_newer_request_stops_the_older(service, inbox):
    seen, started = [], threading.Event()
    service.submit("a", lambda: endless(started), seen.append, seen.append)
    assert started.wait(30)
    service.submit("a", lambda: "new", seen.append, seen.append)
    drain(service, inbox)
    assert seen == ["new"]


def test_a_result_already_on_its_way_is_dropped_when_superseded(service, inbox):
    seen = []
    service.submit("a", lambda: "old", seen.append, seen.append)
    on_its_way = inbox.get(timeout=30)
    service.submit("a", lambda: "new", seen.append, seen.append)
    on_its_way()
    drain(service, inbox)
    assert seen == ["new"]


def test_an_error_arrives_while_another_lane_is_busy(service, inbox):
    errors = []
    service.submit("slow", lambda: endless(threading.Event()), print, print)
    service.submit("a", lambda: 1 / 0, print, errors.append)
    inbox.get(timeout=30)()
    assert isinstance(errors[0], ZeroDivisionError)
    assert service.is_busy("slow")
