"""Asks a server for a file. This is the only use of the network, and happens only on request."""

import http.client
import io
import ssl
import threading
import time
import urllib.error
import urllib.request
from email.utils import parsedate
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import certifi

from dagmapview.base import VERSION, progress
from dagmapview.base.errors import InputError, Notice
from dagmapview.pipeline.inputs.providers import Offer
from dagmapview.readers.detect import ANNOTATION_FORMATS, detect_format
from dagmapview.readers.genes.collector import date_of
from dagmapview.readers.text.decoding import MOST_BYTES, as_text

TIME_OUT = 20.0  # seconds of silence

_turn = threading.Lock()
_last_request = -float("inf")


class _NotFound(InputError):
    pass


def fetch(offer: Offer) -> tuple[bytes, Notice | None]:
    for address in offer.addresses:
        try:
            data, modified = _fetch_from(address, offer)
        except _NotFound:
            if address == offer.addresses[-1]:
                raise
        else:
            break
    name, host = Path(offer.file_name), urlsplit(address).netloc
    text = as_text(data, name)
    if detect_format(text, name) not in (ANNOTATION_FORMATS if offer.format == "gaf" else [offer.format]):
        raise InputError(f"{host} sent something other than {offer.title}")
    if address == offer.addresses[0]:
        return data, None
    dated = f"is of {when}" if (when := date_of(text) or modified) else "has no date"
    return data, Notice(
        f"{host} has {offer.title} only at an old address, which may be frozen; the file {dated}"
    )


def _fetch_from(address: str, offer: Offer) -> tuple[bytes, str]:
    """With the day of its last change, if the server tells."""
    host, doing = urlsplit(address).netloc, f"Downloading {offer.title}"
    progress.report(doing)
    _wait_for_turn(offer.pause)
    try:
        request = urllib.request.Request(address, headers={"User-Agent": f"dagmapview/{VERSION}"})
        with urllib.request.urlopen(request, timeout=TIME_OUT, context=_trust()) as response:
            day = parsedate(response.headers.get("Last-Modified", ""))
            return _body(response, doing), time.strftime("%Y-%m-%d", day) if day else ""
    except urllib.error.HTTPError as error:
        error.close()
        if error.code == 403 and offer.terms:
            raise InputError(
                f"{host} refuses this computer (HTTP 403): KEGG blocks addresses that ask too often, "
                "or that it takes for non-academic. Try later, or from your institution's network"
            ) from None
        if error.code in (400, 403, 404):
            raise _NotFound(f"{host} does not offer {offer.title} (HTTP {error.code})") from None
        raise InputError(
            f"{host} could not send {offer.title} (HTTP {error.code}); try again later"
        ) from None
    except http.client.IncompleteRead:
        raise InputError(f"the download from {host} was cut off; try again") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, ssl.SSLCertVerificationError):
            raise InputError(
                f"the certificate of {host} is not trusted ({cause.verify_message}). Check this computer's "
                "clock; behind a proxy that inspects traffic, set SSL_CERT_FILE to its certificate"
            ) from None
        if isinstance(cause, TimeoutError):
            raise InputError(f"{host} did not answer for {TIME_OUT:g} seconds; try again later") from None
        raise InputError(f"{host} cannot be reached ({cause}); is this computer offline?") from None


def _trust() -> ssl.SSLContext:
    """The system's authorities, and our own: Python on macOS, and a bundle on Linux, may find none."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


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
