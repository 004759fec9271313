"""Remembers the steps that made a map, so that the next map repeats only those whose input has changed."""

from collections.abc import Callable
from typing import Any, TypeVar, TypeVarTuple

from dagmapview.base import progress

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


class Steps:
    """Arguments are compared with ==, which for hierarchies, DAGs and the like means the same object."""

    def __init__(self, previous: "Steps | None" = None, readings: tuple[str | None, ...] = ()) -> None:
        self._readings = readings
        self._earlier = previous._done if previous else []
        self._done: list[tuple[object, tuple[Any, ...], Any]] = []

    def __call__(self, step: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        for entry in self._done + self._earlier:
            if entry[0] is step and _are_same(entry[1], arguments):
                break
        else:
            progress.checkpoint()
            entry = step, arguments, step(*arguments)
        self._done.append(entry)
        result: T = entry[2]
        return result

    def reading(self, file: str | None, step: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        """A step that reads a file. It is also repeated when the view asks for that file anew."""
        return self(_applied, step, arguments, self._readings.count(file))

    def forget_earlier(self) -> None:
        """Or each map would keep what its forerunner had dropped."""
        self._earlier = []


def _are_same(these: tuple[Any, ...], those: tuple[Any, ...]) -> bool:
    """Arrays are the same only if they are one object."""
    pairs = zip(these, those, strict=True)
    return all(a is b or (not hasattr(a, "shape") and not hasattr(b, "shape") and a == b) for a, b in pairs)


def _applied(step: Callable[..., T], arguments: tuple[Any, ...], _reading: int) -> T:
    return step(*arguments)
