"""Tells whether the inputs of a saved view are still what they were."""

import hashlib
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from dagmapview.base.errors import Notice


class InputsChanged(Notice):
    """Its cases are the files."""


def fingerprint(path: Path) -> str | None:
    """None for what cannot be read again, such as a pipe."""
    try:
        facts = path.stat()
        return _digest(path.absolute(), facts.st_size, facts.st_mtime_ns) if path.is_file() else None
    except OSError:
        return None


def changes(stored: object, found: Mapping[str, str]) -> list[Notice]:
    """`stored` is what a view says of its inputs. `found` has the place of each, by that name."""
    known = stored if isinstance(stored, dict) else {}
    changed = [
        Path(path).name
        for name, path in found.items()
        if name in known and fingerprint(Path(path)) not in (None, known[name])
    ]
    summary = "The numbers may differ from when this view was saved, since these files have changed"
    return [InputsChanged(summary, changed)] if changed else []


@lru_cache(maxsize=64)
def _digest(path: Path, _size: int, _time: int) -> str:
    with path.open("rb") as file:
        return "sha256:" + hashlib.file_digest(file, "sha256").hexdigest()
