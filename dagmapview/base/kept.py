"""Entries of the cache. Each can be made again, so one that cannot be read or written only costs time."""

import os
import shutil
import time
import zlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from dagmapview.base.files import draft_for

_LONGEST_UNUSED = 30 * 24 * 3600  # seconds


def kept(path: Path, stamp: bytes = b"") -> bytes | None:
    """None if it is missing, damaged, or has another stamp."""
    with suppress(OSError), path.open("rb") as file:
        if file.read(len(stamp)) == stamp:
            checksum, data = file.read(4), file.read()
            return data if checksum == _checksum(data) else None
    return None


def keep(path: Path, data: bytes, stamp: bytes = b"") -> None:
    """Another process may be reading it, or keeping it too."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft_for(path) as draft:
            draft.write_bytes(stamp + _checksum(data) + data)


def mark_used(path: Path) -> None:
    with suppress(OSError):
        os.utime(path)


def remove_unused(entries: Iterable[Path], most: int) -> None:
    """Those that were not used for a month, and all but the `most` that were used last."""
    with suppress(OSError):
        uses = sorted(((path.stat().st_mtime, path) for path in entries), reverse=True)
        for rank, (used, path) in enumerate(uses):
            if rank >= most or time.time() - used > _LONGEST_UNUSED:
                shutil.rmtree(path) if path.is_dir() else path.unlink()


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)
