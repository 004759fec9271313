"""A table as a matrix: its labels and its numbers."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.errors import InputError, Notice
from dagmapview.readers.text.numbers import is_missing, is_number
from dagmapview.readers.text.table import Table, read_table


class Matrix(NamedTuple):
    rows: Sequence[str]
    columns: Sequence[str]
    values: Floats  # NaN where missing
    lines: Ints  # of each cell in the file
    notices: tuple[Notice, ...]


def read_labelled(path: Path) -> Table:
    """Labels that are numbers, such as Entrez ids, do not show that the first row is a header."""
    table = read_table(path)
    body = table.body
    top, side = body.row(0)[1:], body.columns[0][1:]
    if not table.header_line and len(body) > 2 and sorted(top) == sorted(side):
        are_whole = all(map(str.isdigit, top)) and len(set(top)) == len(top) and set(top) != {"0", "1"}
        if are_whole or not is_number(body.columns[0][0]):
            return read_table(path, header_line=int(body.lines[0]))
    return table


def matrix_as_written(table: Table) -> Matrix:
    """As they stand, whatever their shape and range. A side without labels takes those of the other."""
    body, notices = table.body, list(table.notices)
    is_worded = [_is_worded(table, c) for c in range(len(body.columns))]
    label = _label_column(table, is_worded)
    data = [c for c in range(len(body.columns)) if c != label and not is_worded[c]]
    if not data:
        raise InputError(f"{table.source}: it has no column of numbers")
    if worded := [name for c, name in enumerate(table.names) if is_worded[c] and c != label]:
        notices.append(Notice(f"{table.source}: columns of words, left out", worded))
    values = np.empty((len(body), len(data)))
    for at, column in enumerate(data):
        numbers, doubts = table.numbers(column)
        for row in numbers.unread[:1]:
            place = f"line {body.lines[row]}, column {table.names[column]}"
            raise InputError(f"{table.source}: {place}: {body.columns[column][row]!r} is no number")
        values[:, at] = numbers.values
        notices += doubts[: not notices]
    rows = None if label is None else body.columns[label]
    columns = [table.headings[column] for column in data] if table.header_line else None
    if rows and columns:  # a header is often in capitals
        exact, folded = set(rows), {row.casefold(): row for row in rows}
        columns = [name if name in exact else folded.get(name.casefold(), name) for name in columns]
    if len(body) == len(data):
        rows, columns = rows or columns, columns or rows
    numbered = [str(n + 1) for n in range(max(values.shape))]
    lines = np.broadcast_to(body.lines[:, None], values.shape)
    return Matrix(
        rows or numbered[: len(body)], columns or numbered[: len(data)], values, lines, tuple(notices)
    )


def _is_worded(table: Table, column: int) -> bool:
    return column not in table.numeric and not all(map(is_missing, table.body.columns[column]))


def _label_column(table: Table, is_worded: list[bool]) -> int | None:
    """The first with words, or else the first, unless it is needed to make the matrix square."""
    if any(is_worded):
        return is_worded.index(True)
    is_bare = not table.header_line or (len(table.body) == len(table.body.columns) and table.headings[0])
    return None if is_bare else 0
