"""Keeps downloaded files in the cache, and fetches those that are missing or old."""

import time
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from dagmapview.base.errors import InputError, Notice
from dagmapview.base.files import write_whole
from dagmapview.pipeline.inputs.providers import Offer

_FRESH = 24 * 3600  # seconds


def download_all(offers: Sequence[Offer], refresh: bool = False) -> tuple[list[Path], list[Notice]]:
    paths, notices = [], []
    for offer in offers:
        try:
            path, doubt = download(offer, refresh)
        except InputError as error:
            if not offer.is_optional:
                raise
            notices.append(Notice(f"{error}. Some ids may not be found without them"))
        else:
            paths.append(path)
            notices += [doubt] if doubt else []
    return paths, notices


def download(offer: Offer, refresh: bool = False) -> tuple[Path, Notice | None]:
    """The file in the cache. If it cannot be fetched, an older copy will do, with a warning."""
    from dagmapview.pipeline.inputs.fetching import fetch  # ssl and http would slow every start

    path = offer.path
    fetched = path.stat().st_mtime if path.is_file() else None
    if fetched is not None and not refresh and time.time() - fetched < _FRESH:
        return path, None
    try:
        data, doubt = fetch(offer)
    except InputError as error:
        if fetched is None:
            raise
        return path, Notice(f"{error}. The copy of {date.fromtimestamp(fetched)} is used")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: cannot be made: {error.strerror}") from None
    write_whole(path, [data])
    return path, doubt
