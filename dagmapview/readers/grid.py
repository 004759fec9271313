"""Delimited text as columns of cells, before anything is known about a header."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path

import numpy as np

from dagmapview.model.arrays import Ints
from dagmapview.model.errors import InputError
from dagmapview.readers.text import lines_of

_MOST_CELLS = 200_000_000
_BATCH = 400  # rows die young in small batches, and the garbage collector never walks them twice
_SAMPLE = 1_000_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n')  # Excel's
_COMMENT = re.compile(r"(#(?![A-Z/0]+[!?]?$)|!|//)")  # but not #N/A

csv.field_size_limit(2**31 - 1)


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
        comments = {i for i in marked if not all(grid.row(i)[1:]) or grid.columns[0][i][1:2] in " #"}
        return grid.take(i for i in range(len(grid)) if i not in comments) if comments else grid


def is_comment(cell: str) -> bool:
    return bool(_COMMENT.match(cell))


def read_grid(text: str, path: Path, delimiter: str | None = None) -> Grid:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    delimiter = delimiter or delimiter_of(text)
    try:
        return _parse(text, path, delimiter, heeds_quotes=True)
    except csv.Error:  # a stray quote would swallow the rows after it
        return _parse(text, path, delimiter, heeds_quotes=False)


def delimiter_of(text: str) -> str:
    """Tabs win, then whatever cuts the rows most evenly. A semicolon wins a tie with decimal commas."""
    lines = [line for line in text[:_SAMPLE].split("\n", 500)[:500] if line.strip() and not is_comment(line)]
    body = lines[len(lines) // 2 :]
    if sum("\t" in line for line in body) * 2 > len(body):
        return "\t"

    def evenness(delimiter: str) -> tuple[int, int]:
        widths = [len(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))) for line in lines]
        cut = Counter(width for width in widths if width > 1)
        return cut.total(), max(cut.values(), default=0)

    scores = {delimiter: evenness(delimiter) for delimiter in ";,"}
    if scores[";"][1] >= 0.8 * len(lines) and scores[";"][1] >= scores[","][1]:
        return ";"
    best = max(scores, key=scores.__getitem__)
    return best if scores[best][0] * 2 >= len(lines) else "\t"


def _parse(text: str, path: Path, delimiter: str, heeds_quotes: bool) -> Grid:
    columns: list[list[str]] = []
    lines: list[int] = []
    widths: list[int] = []
    source = lines_of(text, f"Reading {path.name}")
    reader = csv.reader(
        (line + "\n" for line in source) if '"' in text else source,  # a quoted cell may go on
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
        quoting=csv.QUOTE_MINIMAL if heeds_quotes else csv.QUOTE_NONE,
    )

    def filled_rows() -> Iterator[list[str]]:
        for row in reader:
            if row and (row[0].strip() or "".join(row).strip()):
                lines.append(reader.line_num)
                yield row

    rows, trim = filled_rows(), str.strip if heeds_quotes else _unquoted
    while batch := list(islice(rows, _BATCH)):
        before = len(widths)
        widths += map(len, batch)
        width = max(len(columns), *widths[before:])
        if width * len(widths) > _MOST_CELLS:
            raise InputError(f"{path}: more than the limit of {_MOST_CELLS:,} cells in a table")
        columns += [[""] * before for _ in range(width - len(columns))]
        for column, cells in zip_longest(columns, zip_longest(*batch, fillvalue="")):
            column.extend(map(trim, cells) if cells else [""] * len(batch))
    while columns and not any(columns[-1]):
        columns.pop()
    if not columns:
        raise InputError(f"{path}: the table is empty")
    return Grid(columns, np.array(lines), np.array(widths), delimiter)


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1].replace('\\"', '"').replace('""', '"') if re.fullmatch('".*"', cell) else cell
