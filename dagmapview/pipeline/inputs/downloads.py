"""Fetches a file into the cache. This is the only use of the network, and happens only on request."""

import http.client
import io
import threading
import time
import urllib.error
import urllib.request
from datetime import date
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from dagmapview.base import VERSION, progress
from dagmapview.base.errors import InputError, Notice
from dagmapview.base.files import write_whole
from dagmapview.base.folders import user_cache
from dagmapview.pipeline.inputs.providers import Offer
from dagmapview.readers.detect import detect_format
from dagmapview.readers.text.decoding import MOST_BYTES, as_text

TIME_OUT = 20.0  # seconds of silence
_FRESH = 24 * 3600  # seconds

_turn = threading.Lock()
_last_request = -float("inf")


class _NotFound(InputError):
    pass


def download(offer: Offer, refresh: bool = False) -> tuple[Path, Notice | None]:
    """The file in the cache. If it cannot be fetched, an older copy will do, with a warning."""
    path = user_cache("DAGMAPVIEW_CACHE") / "downloads" / offer.file_name
    fetched = path.stat().st_mtime if path.is_file() else None
    if fetched is not None and not refresh and time.time() - fetched < _FRESH:
        return path, None
    try:
        data = _fetch_any(offer)
    except InputError as error:
        if fetched is None:
            raise
        return path, Notice(f"{error}. The copy of {date.fromtimestamp(fetched)} is used")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: cannot be made: {error.strerror}") from None
    write_whole(path, [data])
    return path, None


def _fetch_any(offer: Offer) -> bytes:
    for address in offer.addresses:
        try:
            data = _fetch(address, offer)
        except _NotFound:
            if address == offer.addresses[-1]:
                raise
        else:
            break
    name = Path(offer.file_name)
    if detect_format(as_text(data, name), name) != offer.format:
        raise InputError(f"{urlsplit(address).netloc} sent something other than {offer.title}")
    return data


def _fetch(address: str, offer: Offer) -> bytes:
    host, doing = urlsplit(address).netloc, f"Downloading {offer.title}"
    progress.report(doing)
    _wait_for_turn(offer.pause)
    try:
        request = urllib.request.Request(address, headers={"User-Agent": f"dagmapview/{VERSION}"})
        with urllib.request.urlopen(request, timeout=TIME_OUT) as response:
            return _body(response, doing)
    except urllib.error.HTTPError as error:
        error.close()
        if error.code in (400, 403, 404):
            raise _NotFound(f"{host} does not offer {offer.title} (HTTP {error.code})") from None
        raise InputError(
            f"{host} could not send {offer.title} (HTTP {error.code}); try again later"
        ) from None
    except http.client.IncompleteRead:
        raise InputError(f"the download from {host} was cut off; try again") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            raise InputError(f"{host} did not answer for {TIME_OUT:g} seconds; try again later") from None
        raise InputError(f"{host} cannot be reached ({cause}); is this computer offline?") from None


def _body(response: Any, doing: str) -> bytes:
    expected, body = response.length, io.BytesIO()
    while chunk := response.read1(1 << 18):
        body.write(chunk)
        if body.tell() > MOST_BYTES:
            raise InputError(f"the download is larger than the limit of {MOST_BYTES / 1e9:g} GB")
        progress.report(f"{doing}: {body.tell() / 1e6:.1f} MB", body.tell() / expected if expected else None)
    if expected and body.tell() < expected:
        raise http.client.IncompleteRead(b"")
    return body.getvalue()


def _wait_for_turn(pause: float) -> None:
    global _last_request
    if pause:
        with _turn:
            time.sleep(max(_last_request + pause - time.monotonic(), 0))
            _last_request = time.monotonic()
