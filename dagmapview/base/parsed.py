"""Keeps large files as they are once parsed, which saves seconds each time that one is opened again."""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar, TypeVarTuple

import numpy as np

from dagmapview.base.folders import resource, user_cache
from dagmapview.base.kept import keep, kept, mark_used, remove_unused

T = TypeVar("T")
More = TypeVarTuple("More")

_LEAST_BYTES, _MOST_BYTES = 500_000, 500_000_000  # of a file, packed or not
_MOST_ENTRIES = 16


def parsed_once(read: Callable[[Path, *More], T], path: Path, *more: *More) -> T:
    if (path.parent == resource("") and path.is_file()) or _is_worth_keeping(path):
        return parsed_and_kept(read, path, *more)
    return read(path, *more)


def parsed_and_kept(read: Callable[[Path, *More], T], path: Path, *more: *More) -> T:
    """Whatever the file's size. A copy that is missing, damaged or out of date is made anew."""
    # The path is part of the result, since messages name it.
    call = f"{read.__name__}{path}{path.absolute()}{more}".encode(errors="replace")
    entry = user_cache("NUMBA_CACHE_DIR") / "parsed" / hashlib.sha256(call).hexdigest()[:24]
    if (data := kept(entry, stamp := _stamp(path))) is not None:
        mark_used(entry)
        known: T = pickle.loads(data)
        return known
    made = read(path, *more)
    if _stamp(path) == stamp:  # or it was written to meanwhile
        keep(entry, pickle.dumps(made, pickle.HIGHEST_PROTOCOL), stamp)
        remove_unused(entry.parent.iterdir(), _MOST_ENTRIES)
    return made


def _is_worth_keeping(path: Path) -> bool:
    """A pipe is not, and the reader has the better words for a file that cannot be read."""
    return os.access(path, os.R_OK) and path.is_file() and _LEAST_BYTES <= path.stat().st_size <= _MOST_BYTES


def _stamp(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.sha256(_code())).digest()


@cache
def _code() -> bytes:
    """It changes with any file that has a part in the result."""
    package = Path(__file__).parents[1]
    files = sorted(path for part in ("base", "model", "readers") for path in (package / part).rglob("*.py"))
    files.append(Path(sys.executable))  # which holds a bundle's code
    return str(
        [sys.version, np.__version__, *((each.name, each.stat().st_mtime_ns) for each in files)]
    ).encode()
