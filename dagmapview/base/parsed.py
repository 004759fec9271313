"""Keeps the bundled files as they are once parsed, which saves seconds at each start."""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from dagmapview.base.errors import InputError
from dagmapview.base.files import write_whole
from dagmapview.base.folders import user_cache

T = TypeVar("T")


def parsed_once(read: Callable[[Path], T], path: Path) -> T:
    """A copy that is missing, damaged or from another installation is made anew."""
    kept = user_cache("NUMBA_CACHE_DIR") / "parsed" / f"{path.name}.pickle"
    stamp = hashlib.sha256(f"{_code()}{path}".encode(errors="replace") + path.read_bytes()).digest()
    with suppress(OSError):
        data = memoryview(kept.read_bytes())
        if data[:64] == stamp + hashlib.sha256(data[64:]).digest():
            known: T = pickle.loads(data[64:])
            return known
    made = read(path)
    with suppress(OSError, InputError):  # a cache that cannot be written only costs time
        kept.parent.mkdir(parents=True, exist_ok=True)
        pickled = pickle.dumps(made, pickle.HIGHEST_PROTOCOL)
        write_whole(kept, [stamp, hashlib.sha256(pickled).digest(), pickled])
    return made


@cache
def _code() -> str:
    """It changes with any file that has a part in the result."""
    package = Path(__file__).parents[1]
    files = sorted(path for part in ("base", "model", "readers") for path in (package / part).rglob("*.py"))
    return str([sys.version, np.__version__, *((each.name, each.stat().st_mtime_ns) for each in files)])
