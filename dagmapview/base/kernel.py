"""Hot loops. A `@kernel` is compiled by numba, kept on disk, and free of the GIL. A `@helper` is part of it.

numba is loaded only when a kernel needs it. Until a kernel has been compiled, which another process sees to,
Python itself runs it if it has a `@stand_in`.
"""

import sys
import time
from collections.abc import Callable, Sequence
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

from dagmapview.base import kernel_store
from dagmapview.base.interpreter import interpreted

F = TypeVar("F", bound=Callable[..., Any])
Condition = Callable[..., bool]  # of a kernel's arguments

_LONGEST_UNHURRIED = 0.2  # seconds in Python

HELPERS: dict[Callable[..., Any], Callable[..., Any]] = {}  # as Python runs each, and as numba does


class Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function, self.name = function, f"{function.__module__}.{function.__name__}"
        self.is_small: Condition | None = None
        self.only_indexes = False
        self.is_quick = False  # in Python, against loading numba
        self.is_slow = False  # in Python, so that many calls are worth a compiler of its own
        self._run, self._seconds = self._run_somehow, 0.0

    def __call__(self, *arguments: Any) -> Any:
        return self._run(*arguments)

    @property
    def is_at_hand(self) -> bool:
        """Or else another process is now compiling it."""
        return (
            "compiled" in vars(self)
            or kernel_store.has(self.name)
            or not kernel_store.compile_in_background()
        )

    @cached_property
    def compiled(self) -> Any:
        from dagmapview.base.compiler import dispatcher_of

        return dispatcher_of(self.function, self.name, HELPERS)

    @property
    def _numba_type_(self) -> Any:
        """So that one kernel can call another."""
        return self.compiled._numba_type_

    def _run_somehow(self, *arguments: Any) -> Any:
        is_small = self.is_small is not None and self.is_small(*arguments)
        if (is_small and self.is_quick and not is_compiler_loaded()) or (not self.is_at_hand and is_small):
            return self._interpret(arguments)
        self._run = self.compiled
        return self._run(*arguments)

    def _interpret(self, arguments: Sequence[Any]) -> Any:
        if self.is_slow and self._seconds > _LONGEST_UNHURRIED:
            self.is_slow = False
            kernel_store.hurry(self.name, arguments)
        start = time.monotonic()
        result = interpreted(self.function, arguments, self.only_indexes)
        self._seconds += time.monotonic() - start
        return result


def kernel(function: F) -> F:
    return cast(F, Kernel(function))


def stand_in(
    is_small: Condition = lambda *_: True,
    only_indexes: bool = False,
    is_quick: bool = False,
    is_slow: bool = False,
) -> Callable[[F], F]:
    """Above `@kernel`. One that `only_indexes` its arrays of integers, cell by cell, runs faster.

    If it `is_quick`, it is worth no numba. If it `is_slow` and is called again and again, a process
    compiles it ahead of its turn.
    """

    def marked(function: F) -> F:
        assert isinstance(function, Kernel)
        function.is_small, function.only_indexes = is_small, only_indexes
        function.is_quick, function.is_slow = is_quick, is_slow
        return function

    return marked


def helper(function: F) -> F:
    """It cannot make arrays. In return it counts no references to them, which is several times faster."""
    HELPERS[function] = function
    return function


def helper_like(in_python: F) -> Callable[[F], F]:
    """For a helper whose loops would take Python too long, and which numpy can do at once."""

    def paired(function: F) -> F:
        HELPERS[in_python] = function
        return in_python

    return paired


def is_at_hand(function: object) -> bool:
    """Whether a kernel can be called without waiting for a compiler that is at work elsewhere."""
    return cast(Kernel, function).is_at_hand


def is_compiler_loaded() -> bool:
    return "numba" in sys.modules


def expect_kernels() -> None:
    """Where numba is sure to be needed, the quick stand-ins may as well be spared."""
    if kernel_store.is_complete():
        import dagmapview.base.compiler  # noqa: F401
