"""Where the files lie that ship with the program, and those that it can make or fetch again."""

import os
from functools import cache
from pathlib import Path


def user_cache(override: str) -> Path:
    """`override` is an environment variable that wins over the system's."""
    for variable in (override, "XDG_CACHE_HOME"):  # platformdirs would not heed the latter on every system
        if os.environ.get(variable):
            return Path(os.environ[variable], "dagmapview")
    from platformdirs import user_cache_path

    return user_cache_path("dagmapview", appauthor=False, opinion=False)


def resource(name: str) -> Path:
    return _resources() / name


@cache
def _resources() -> Path:
    """A wheel has them inside the package, and a checkout beside it."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "resources"
    return installed if installed.is_dir() else package.parent / "resources"
