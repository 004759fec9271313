"""`PlainKernel`: a kernel that Python itself runs while that is quicker than loading numba."""

import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")

_MOST_ITEMS = 500_000  # in its second array; numba takes most of a second to load


class PlainKernel(Generic[P, T]):
    """For a loop over arrays of integers that calls no helper. `enrich` has no other kernels."""

    def __init__(self, function: Callable[P, T]) -> None:
        self.function = function

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> T:
        if "numba" in sys.modules or np.size(arguments[1]) > _MOST_ITEMS:  # type: ignore[arg-type]
            return self._compiled(*arguments, **keywords)
        return self.interpreted(*arguments)

    def interpreted(self, *arguments: Any) -> T:
        """A memoryview gives plain ints, which are several times faster than numpy's."""
        run: Callable[..., T] = self.function
        return run(*(memoryview(each) if isinstance(each, np.ndarray) else each for each in arguments))  # type: ignore[arg-type]

    @cached_property
    def _compiled(self) -> Callable[P, T]:
        from dagmapview.base.kernel import kernel

        return kernel(self.function)
