"""The `@kernel` decorator: a hot loop, compiled on first use, cached, and free of the GIL."""

import hashlib
import importlib
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from dagmapview.base import progress
from dagmapview.base.folders import user_cache

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    # numba reads the folder while it decorates, so the setting never reaches a user's own kernels.
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
    compiled = partial(numba.njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    try:
        return cast(F, compiled(cache=True)(function))
    except RuntimeError:  # no folder can be written: slow to start, but it works
        return cast(F, compiled()(function))
    finally:
        numba.config.CACHE_DIR = theirs


def helper(function: F) -> F:
    """A part of kernels, cached inside them. Python cannot call it, and it cannot make arrays.

    In return it does not count references to the arrays that it is given, which is several times faster.
    """
    options = {"no_cfunc_wrapper": True, "no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    compiled = numba.njit(error_model="numpy", **options)(function)
    # Or numba compiles it once more for each constant that it is called with.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: resolve(tuple(map(numba.types.unliteral, args)), kws)
    return cast(F, compiled)


@cache
def cache_folder() -> Path:
    """A folder for exactly these sources: numba alone misses a change to a helper in another file."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"kernel import" in source:
            digest.update(source)
    return user_cache("NUMBA_CACHE_DIR") / f"kernels-{digest.hexdigest()[:16]}"


class _CompileNotice(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        progress.announce("Compiling this part for your computer, only once")

    def on_end(self, _: object) -> None:
        pass


event.register("numba:compile", _CompileNotice())


def skip_linear_algebra() -> None:
    """On its first call numba imports scipy.linalg to see if it is there, a tenth of a whole export.

    No kernel of ours needs it. A user's might, so this is only for our own process.
    """
    probed = "scipy.linalg.cython_blas"
    if probed not in sys.modules:
        sys.modules[probed] = None  # type: ignore[assignment]
        try:
            importlib.import_module("numba.np.arraymath")
        finally:
            del sys.modules[probed]
