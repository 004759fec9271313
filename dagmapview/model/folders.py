"""Where the program keeps what it can make or fetch again."""

import os
import sys
from pathlib import Path


def user_cache(override: str) -> Path:
    """`override` is an environment variable that wins over the system's."""
    for variable in (override, "XDG_CACHE_HOME", "LOCALAPPDATA"):
        if os.environ.get(variable):
            return Path(os.environ[variable], "dagmapview")
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "dagmapview"
