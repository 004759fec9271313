"""A sheet of an Excel workbook as tab-separated text, so that every reader of tables reads it."""

import csv
import datetime
import io
import re
import warnings
from pathlib import Path
from typing import Any

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import one_line, some_of

_NUMBER_CELL = re.compile(r"\t-?\d[\d.,e+-]*[\t\n]")


def sheet_as_text(data: bytes, path: Path, sheet: str | None, most_bytes: int) -> str:
    """By default, the first sheet with a number in a cell, or else the first that is not empty."""
    import zipfile

    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except zipfile.BadZipFile:
        raise InputError(f"{path}: the zip archive or workbook is cut off or damaged") from None
    if not any(part.filename.startswith("xl/") for part in parts):
        raise InputError(
            f"{path}: this is a zip archive, not a text file or an .xlsx workbook; unpack it first"
        )
    if sum(part.file_size for part in parts) > most_bytes:
        raise InputError(f"{path}: larger than the limit of {most_bytes / 1e9:g} GB unpacked")
    try:
        sheets = _sheets(io.BytesIO(data))
        chosen = [
            each for name, each in sheets.items() if sheet is None or name.casefold() == sheet.casefold()
        ]
        if not chosen:
            raise InputError(
                f"{path}: there is no sheet {sheet!r}; choose --sheet from {some_of(list(sheets))}"
            )
        if {"Annotation", "Enrichment"} <= sheets.keys() and sheet is None:  # as Metascape writes it
            chosen.insert(0, sheets["Enrichment"])
        worded = ""
        for text in (_text(each, path) for each in chosen):
            if _NUMBER_CELL.search(text):
                return text
            worded = worded if worded.strip() else text
        return worded
    except (InputError, progress.Cancelled, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError(f"{path}: the workbook cannot be read ({error})") from None


def sheet_names(path: Path) -> list[str]:
    """Empty for a file that is no workbook."""
    return list(_sheets(io.BytesIO(path.read_bytes()))) if path.is_file() and _is_zip(path) else []


def _is_zip(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def _sheets(file: io.BytesIO) -> dict[str, Any]:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # about styles
        return {
            sheet.title: sheet for sheet in load_workbook(file, read_only=True, data_only=True).worksheets
        }


def _text(sheet: Any, path: Path) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    sheet.reset_dimensions()  # many programs write them wrongly
    with warnings.catch_warnings(action="ignore"):
        for count, row in enumerate(sheet.iter_rows()):
            if count % 500 == 0:
                progress.report(f"Reading {path.name}")
            writer.writerow(map(_as_typed, row))
    return text.getvalue()


def _as_typed(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if type(value) is int and re.fullmatch("0+", cell.number_format or ""):  # an id with leading zeros
        return str(value).zfill(len(cell.number_format))
    return "" if value is None else one_line(str(value))
