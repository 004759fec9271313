"""Numbers as people and programs write them in tables."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats

_MISSING = re.compile(
    r"|[-–—.?*/]+|n[./]?[ads]\.?|<na>|[+-]?nan|null|none|missing|filtered|#[a-z/0]+[!?]?|#nv", re.IGNORECASE
)
_NUMBER = re.compile(
    r"[<>≤≥]?=? *([+-]? ?(?:[.,]?\d[\d.,' ]*(?:e[+-]?\d+)?|inf(?:inity)?)) *%?", re.IGNORECASE
)
_BOOKKEEPING = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")  # negatives, as spreadsheets can show them
_RATIO = re.compile(r"(\d+)/([1-9]\d*)")  # as in GeneRatio and Overlap
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_SIGNS = str.maketrans({"\u2212": "-", "–": "-", "∞": "inf", "\u202f": " ", "\u2009": " ", "\u2019": "'"})


class Numbers(NamedTuple):
    values: Floats  # NaN where missing or unread
    unread: list[int]  # the rows that hold something else


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_number(cell: str) -> bool:
    return number_in(cell, ".") is not None or number_in(cell, ",") is not None


def is_numeric(cells: Iterable[str]) -> bool:
    """Whether most of the cells that hold anything hold a number."""
    kinds = [is_number(cell) for cell in cells if not is_missing(cell)]
    return sum(kinds) * 2 > len(kinds)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that most of the numbers need. None, if all with a comma are like 1,234."""
    votes, is_open = {".": 0, ",": 0}, False
    for cell in cells:
        if "," in cell or "." in cell:
            fits = [mark for mark in votes if number_in(cell, mark) is not None]
            if len(fits) == 1:
                votes[fits[0]] += 1
            is_open |= len(fits) == 2 and "," in cell
    if is_open and not any(votes.values()):
        return None
    return max(votes, key=votes.__getitem__)


def numbers_in(cells: Sequence[str], mark: str) -> Numbers:
    if mark == "." and not any("_" in cell for cell in cells):  # Python would read 1_000
        try:
            return Numbers(_with_infinities(np.fromiter(map(float, cells), float, len(cells))), [])
        except ValueError:
            pass
    known = {cell: math.nan if is_missing(cell) else number_in(cell, mark) for cell in set(cells)}
    found = [known[cell] for cell in cells]
    return Numbers(
        _with_infinities(np.array(found, float)), [row for row, value in enumerate(found) if value is None]
    )


def _with_infinities(values: Floats) -> Floats:
    """Cuffdiff writes the largest number for infinity."""
    return np.where(np.abs(values) > 1.79e308, np.copysign(np.inf, values), values)


def number_in(cell: str, mark: str) -> float | None:
    """`mark` is the decimal one. The other may group thousands, as may spaces and apostrophes."""
    if ratio := _RATIO.fullmatch(cell):
        return float(ratio[1]) / float(ratio[2])
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.translate(_SIGNS))
    if negative := _BOOKKEEPING.fullmatch(cell):
        cell = f"-{negative[1] or negative[2]}"
    if not (match := _NUMBER.fullmatch(cell)):
        return None
    other = "," if mark == "." else "."
    whole, _, fraction = re.sub(r"^([+-]) ", r"\1", match[1]).rstrip().partition(mark)
    whole = whole.replace(" ", other).replace("'", other)
    if other in whole and not _GROUPED[other].fullmatch(whole):
        return None
    try:
        return float(whole.replace(other, "") + ("." + fraction if fraction else ""))
    except ValueError:
        return None
