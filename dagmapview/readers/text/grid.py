"""Delimited text as columns of cells, before anything is known about a header."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path

import numpy as np

from dagmapview.base.arrays import Ints
from dagmapview.base.errors import InputError
from dagmapview.model.graph import hierarchy
from dagmapview.readers.text.delimited import delimiter_of, is_comment, rows_of

_MOST_CELLS = 200_000_000
_MOST_TITLES = 1000  # cells that name no term
_BATCH = 400  # rows die young in small batches, and the garbage collector never walks them twice
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n')  # Excel's


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells are trimmed, short rows are filled up, and empty rows are left out."""

    columns: list[list[str]]
    lines: Ints  # of each row in the file
    widths: Ints  # as written
    delimiter: str

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def head(self, count: int) -> list[list[str]]:
        return [self.row(index) for index in range(min(count, len(self)))]

    def take(self, rows: Iterable[int]) -> "Grid":
        kept = list(rows)
        columns = [[column[row] for row in kept] for column in self.columns]
        return Grid(columns, self.lines[kept], self.widths[kept], self.delimiter)

    def after(self, row: int) -> "Grid":
        """The rows below one, without comments."""
        rest = slice(row + 1, None)
        grid = Grid(
            [column[rest] for column in self.columns], self.lines[rest], self.widths[rest], self.delimiter
        )
        marked = {i for i, cell in enumerate(grid.columns[0]) if cell[:1] == "#" and is_comment(cell)}
        comments = {i for i in marked if not all(grid.row(i)[1:]) or grid.columns[0][i][1:2] in " #!"}
        return grid.take(i for i in range(len(grid)) if i not in comments) if comments else grid


def read_grid(
    text: str,
    path: Path,
    delimiter: str | None = None,
    term_columns: Callable[[Grid], list[int]] | None = None,
) -> Grid:
    """`term_columns` tells from the first rows which cells name terms, so that too many are refused early."""
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    delimiter = delimiter or delimiter_of(text)
    columns: list[list[str]] = []
    lines: list[int] = []
    widths: list[int] = []
    watched, terms = list[int](), set[str]()
    all_rows = rows_of(text, delimiter, f"Reading {path.name}")
    rows = ((line, row) for line, row in all_rows if row and (row[0].strip() or "".join(row).strip()))
    while numbered := list(islice(rows, _BATCH)):
        before, batch = len(lines), [row for _, row in numbered]
        lines += [line for line, _ in numbered]
        widths += map(len, batch)
        width = max(len(columns), *widths[before:])
        if width * len(widths) > _MOST_CELLS or (not before and _has_too_many(text, delimiter, width)):
            raise InputError(f"{path}: more than the limit of {_MOST_CELLS:,} cells in a table")
        columns += [[""] * before for _ in range(width - len(columns))]
        for column, cells in zip_longest(columns, zip_longest(*batch, fillvalue="")):
            column.extend(map(str.strip, cells) if cells else [""] * len(batch))
        if term_columns and not before and text.count("\n") * width > hierarchy.MOST_TERMS:
            watched = term_columns(Grid(columns, np.array(lines), np.array(widths), delimiter))
        for at in watched:
            terms.update(columns[at][before:])
            hierarchy.check_term_count(len(terms) - _MOST_TITLES, str(path))
    while columns and not any(columns[-1]):
        columns.pop()
    if not columns:
        raise InputError(f"{path}: the table is empty")
    return Grid(columns, np.array(lines), np.array(widths), delimiter)


def _has_too_many(text: str, delimiter: str, width: int) -> bool:
    """Counting takes a second, where cutting the cells would take a minute."""
    if len(text) <= _MOST_CELLS:
        return False
    rows = text.count("\n")
    return min(width * rows, text.count(delimiter) + rows) > _MOST_CELLS
