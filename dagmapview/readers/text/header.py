"""Finds the header of a table among its title rows, its comments and its data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from dagmapview.base.errors import Notice
from dagmapview.readers.profiles import GENES, TERMS, recognised
from dagmapview.readers.text.delimited import is_comment
from dagmapview.readers.text.grid import Grid
from dagmapview.readers.text.numbers import is_missing, is_number, is_numeric, numbers_in

_SAMPLE = 400  # rows
_MOST_TITLE_ROWS, _MOST_KNOWN = 100, 20
_NAMES = re.compile(r"gene|(gene[\W_]?)?(symbol|name)", re.IGNORECASE)
OPERON_HEADING = re.compile(r"operon|transcription[\W_]*unit|^tu([\W_]*(id|name))?$", re.IGNORECASE)
ID_HEADING = re.compile(
    r"[\W_]*(?:(?:gene|id|identifier|orf|name|symbol|locus|tag|protein|accession|term|time|probe|feature|label"
    r"|go|ko|uniprot|ensembl|entrez|hgnc|systematic|row|query|study|list)s?[\W_]*)+",
    re.IGNORECASE,
)


def find_header(grid: Grid) -> int | None:
    """The row that has words where the rows below it have numbers."""
    rows, first = grid.head(_SAMPLE), first_full_row(grid)
    body = rows[max(len(rows) // 2, min(first + 1, len(rows) - 1)) :]
    numeric = [i for i in range(len(grid.columns)) if is_numeric(row[i] for row in body)]
    if not numeric or _lacks_row_heading(grid, first):
        return first
    worded: list[int] = []
    has_seen_numbers = False
    for at in range(first, min(len(rows), _MOST_TITLE_ROWS)):
        cells = [rows[at][i] for i in numeric if not is_missing(rows[at][i])]
        if cells and is_numeric(cells):
            if worded:
                break
            has_seen_numbers = True
        elif cells and (not has_seen_numbers or _names_its_ids(rows[at])):
            worded.append(at)
    if worded:  # a row of units, or a first row with a word for a value, may follow the header
        return ([at for at in worded if _names_its_ids(rows[at])] or worded)[-1]
    return first if _names_its_ids(rows[first]) or _holds_times(rows[first:], numeric) else None


def known_header(grid: Grid, rows: Sequence[str] = (GENES, TERMS)) -> int | None:
    """The row that has the headings of a well-known tool."""
    return next(
        (at for at, row in enumerate(grid.head(_MOST_KNOWN)) if _may_head(row) and recognised(row, rows)),
        None,
    )


def _may_head(row: list[str]) -> bool:
    return sum(cell[:1].isalpha() for cell in row[:50]) >= 2 and not any(map(is_number, row[:3]))


def first_full_row(grid: Grid) -> int:
    """Title rows and comments fill fewer cells than the others."""
    rows = grid.head(_SAMPLE)
    filled = [sum(map(bool, row)) for row in rows]
    usual = float(np.median(filled[len(filled) // 2 :]))
    for at, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if is_comment(row[0]):
            is_full = filled[at] == usual and not re.match(r"\W+ ", row[0] * (usual < 3))
        else:
            is_full = filled[at] >= max(usual * 0.6, min(usual, 2)) or _lacks_row_heading(grid, at)
        if is_full:
            return at
    return 0


def headings_of(grid: Grid, header: int) -> list[str]:
    row = grid.row(header)
    row[0] = row[0].removeprefix("#").strip()
    return ["", *row[:-1]] if _is_one_short(grid, header) else row


def is_moved_for_an_empty_end(grid: Grid, header: int) -> bool:
    """Whether `headings_of` moves a header that is as long as its rows, which is only a guess."""
    return bool(grid.widths[header] == len(grid.columns)) and _is_one_short(grid, header)


def without_row_names(grid: Grid) -> Grid:
    """R writes the rows' numbers first, or their names. Numbers are dropped, and names go last."""
    first = first_full_row(grid)
    if len(grid.columns) < 3 or first + 1 >= len(grid):
        return grid
    # A short first row with numbers in it is data.
    headings, names = headings_of(grid, first), grid.columns[0][first + 1 :]
    if headings[0] or not all(headings[1:]) or any(map(is_number, headings)) or not all(names):
        return grid
    if len(set(names)) < len(names):
        return grid
    columns = [
        [heading, *column[first + 1 :]] for heading, column in zip(headings, grid.columns, strict=True)
    ]
    columns = columns[1:] if all(map(str.isdigit, names)) else [*columns[1:], ["name", *names]]
    return replace(
        grid, columns=columns, lines=grid.lines[first:], widths=np.full(len(names) + 1, len(columns))
    )


def stray_header(grid: Grid, first: int, kind: str, path: Path) -> tuple[int | None, list[Notice]]:
    """In a table of words alone, a header shows only by sharing no word with the other rows."""
    row, top = grid.row(first), grid.columns[0][first + 1 :]
    if (
        len(top) < 2
        or not all(row)
        or any(cell in column[first + 1 :] for cell in row for column in grid.columns)
    ):
        return None, []
    case = [f"line {grid.lines[first]}: {', '.join(row)}"]
    if len(top) >= 10 and min(Counter(top).values()) > 1:
        return first, [
            Notice(f"{path}: the first row shares no word with the others, and is taken as a header", case)
        ]
    return None, [
        Notice(f"{path}: the first row is drawn; if it is a header, add --format {kind}+header", case)
    ]


def _names_its_ids(row: list[str]) -> bool:
    return any(ID_HEADING.fullmatch(cell) for cell in row[:3])


def _is_one_short(grid: Grid, at: int) -> bool:
    """R leaves out the heading of its row names. A spreadsheet then adds an empty cell at the end."""
    row = grid.row(at)
    count = sum(map(bool, row))
    if not 0 < count < len(row) or not all(row[:count]):
        return False
    below = slice(at + 1, at + _SAMPLE)
    is_filled = np.array([bool(cell) for cell in grid.columns[count][below]])
    if grid.widths[at] == count:
        return bool(is_filled.any() and (grid.widths[below] > count).mean() >= 0.9)
    has_numbers = [is_numeric(cells[below]) for cells in grid.columns[: count + 1]]
    would_move_names = has_numbers[0] and any(
        _NAMES.fullmatch(row[i]) and has_numbers[i + 1] > has_numbers[i] for i in range(count)
    )
    return bool(len(is_filled) and is_filled.all()) and not (ID_HEADING.fullmatch(row[0]) or would_move_names)


def _lacks_row_heading(grid: Grid, at: int) -> bool:
    """Whether a row heads every column but that of the ids, with numbers right below it."""
    if at + 1 >= len(grid) or not any(map(is_number, grid.row(at + 1)[1:])):
        return False
    row = grid.row(at)
    if not row[0]:
        return all(row[1:]) and bool(grid.columns[0][at + 1])
    if len(row) == 2:  # a lone cell could be a title, too
        return _is_one_short(grid, at) and " " not in row[0] and grid.widths[at] == 1
    return _is_one_short(grid, at) and is_number(row[0]) and not is_number(grid.columns[0][at + 1])


def _holds_times(rows: list[list[str]], numeric: list[int]) -> bool:
    """Whether a first row of numbers names the columns, as times or doses do."""

    def rises(row: list[str]) -> bool:
        return all(a < b for a, b in pairwise(numbers_in([row[i] for i in numeric], ".").values))

    def is_whole(row: list[str]) -> bool:
        return all(row[i].isdigit() for i in numeric)

    first, others = rows[0], rows[1:20]
    stands_out = len(numeric) >= 3 and is_whole(first) and not any(map(is_whole, others))
    return (
        bool(others) and rises(first) and (stands_out or (len(numeric) >= 7 and not any(map(rises, others))))
    )
