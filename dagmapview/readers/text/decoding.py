"""The one place where a file becomes text: unpacked, decoded, and with plain newlines."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from dagmapview.base import progress
from dagmapview.base.errors import InputError, Notice
from dagmapview.readers.text.workbook import sheet_as_text

MOST_BYTES = 2_000_000_000
_KEPT_UNCHECKED = 200_000_000  # past this, an archive is measured before it is held in memory
_CHUNK = 1 << 20  # small steps let the window's thread run, and the user cancel
_MOST_WRAPPINGS = 3  # a download is sometimes packed once more on its way

_GARBLED = re.compile("[\xa1-\xff\ufffd]{4,}")
_ARCHIVES: list[tuple[tuple[bytes, ...], str, Callable[[io.BytesIO], Any]]] = [
    ((b"\x1f\x8b",), "gzip", gzip.open),
    (
        tuple(b"BZh%d%s" % (n, mark) for n in range(1, 10) for mark in (b"1AY&", b"\x17rE8")),
        "bzip2",
        bz2.open,
    ),
    ((b"\xfd7zXZ\x00",), "xz", lzma.open),
]
_BYTE_ORDER_MARKS = [
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
]


def read_text(path: Path, sheet: str | None = None) -> str:
    """A sheet of an Excel workbook comes as tab-separated text."""
    return as_text(_read_bytes(path), path, sheet)


def as_text(data: bytes, path: Path, sheet: str | None = None) -> str:
    for _ in range(_MOST_WRAPPINGS):
        for signatures, kind, opener in _ARCHIVES:
            if data.startswith(signatures):
                data = _unpack(data, kind, opener, path)
    if data.startswith(b"PK\x03\x04"):
        data = sheet_as_text(data, path, sheet, MOST_BYTES).encode()
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old Office file, such as .xls; save it as .xlsx or CSV")
    text = _decode(data, path)
    if text.startswith("```"):  # pasted from a chat or a notebook
        text = re.sub(r"(?m)^```\w*$", "", text)
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty")
    return text


def encoding_doubts(text: str, path: Path) -> tuple[Notice, ...]:
    """Other code pages, read as Windows-1252, give runs of accents and signs that no language has."""
    garbled = None if text.isascii() else _GARBLED.search(text, 0, 4 * _CHUNK)
    if garbled is None:
        return ()
    line = text.count("\n", 0, garbled.start()) + 1
    summary = f"{path}: some letters look garbled, as if in another code page; save the file as UTF-8"
    return (Notice(summary, [f"line {line}: {garbled[0]}"]),)


def lines_of(text: str, doing: str) -> Iterator[str]:
    """The lines of a text, reporting progress."""
    start = 0
    while start < len(text):
        progress.report(doing, start / len(text))
        end = text.find("\n", start + _CHUNK // 4)
        end = len(text) if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        _check_size(size := path.stat().st_size, path)
        progress.report(f"Reading {path.name}")
        with path.open("rb") as file:  # a pipe has no size
            return file.read() if size and not progress.is_watched() else b"".join(_chunks(file, path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None


def _unpack(packed: bytes, kind: str, opener: Callable[[io.BytesIO], Any], path: Path) -> bytes:
    try:
        kept = []
        chunks = _chunks(opener(io.BytesIO(packed)), path)
        for chunk in chunks:
            kept.append(chunk)
            if len(kept) * _CHUNK > _KEPT_UNCHECKED:
                kept.clear()
                for _ in chunks:
                    pass
                return b"".join(_chunks(opener(io.BytesIO(packed)), path))
        return b"".join(kept)
    except EOFError:
        raise InputError(f"{path}: the {kind} archive is cut off; download or copy it again") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{path}: the {kind} archive is damaged ({error})") from None


def _chunks(file: Any, path: Path) -> Iterator[bytes]:
    size = 0
    while chunk := file.read(_CHUNK):
        size += len(chunk)
        _check_size(size, path)
        progress.report(f"Reading {path.name}")
        yield chunk


def _check_size(size: int, path: Path) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{path}: larger than the limit of {MOST_BYTES / 1e9:g} GB unpacked")


def _decode(data: bytes, path: Path) -> str:
    if not progress.is_watched() and data.isascii() and not any(byte in data for byte in b"\0\r\x1a"):
        return data.decode("ascii")
    encoding = _encoding(data[:4096])
    errors = "dagmapview.windows-1252" if encoding == "utf-8" else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
    parts = []
    for start in range(0, len(data), _CHUNK):
        progress.checkpoint()
        try:
            part = decoder.decode(data[start : start + _CHUNK], final=start + _CHUNK >= len(data))
        except UnicodeError:
            raise InputError(f"{path}: the {encoding.upper()} text is cut off or damaged") from None
        if "\0" in part:
            raise InputError(f"{path}: this is not a text file")
        # Files that were joined have marks inside too, and pasted text has no-break spaces.
        parts.append(part.replace("\ufeff", "").replace("\xa0", " "))
    if parts:
        parts[-1] = parts[-1].removesuffix("\x1a")  # the end-of-file mark of DOS
    return unicodedata.normalize("NFC", "".join(parts))  # macOS writes an accent apart from its letter


def _encoding(start: bytes) -> str:
    for marks, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(marks):
            return encoding
    # UTF-16 without a mark shows by the zero in each Latin letter.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are Windows-1252. Old ontologies mix the two in one file."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("dagmapview.windows-1252", _as_windows_1252)
