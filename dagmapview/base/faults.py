"""The log of errors that are the program's own fault."""

import platform
import time
import traceback
from pathlib import Path

from dagmapview.base import VERSION
from dagmapview.base.folders import user_cache

_MOST_BYTES = 1_000_000  # then it becomes the older of two logs


def log_fault(error: BaseException) -> str:
    """Returns what to tell the user."""
    message = f"That did not work, because of a fault in DAGmap View: {error!r}."
    heading = f"\n{time.strftime('%Y-%m-%d %H:%M:%S')}, version {VERSION}, Python {platform.python_version()}"
    try:
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{heading}, {platform.platform()}\n{''.join(traceback.format_exception(error))}")
    except (OSError, RuntimeError):  # the latter without a home folder
        return message
    return f"{message} The details are in {path}"


def log_path() -> Path:
    return user_cache("DAGMAPVIEW_CACHE") / "errors.log"
