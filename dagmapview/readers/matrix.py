"""A labelled square matrix of values from 0 to 1, and the conversions that make one of other tables."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dagmapview.model.arrays import Floats, Ints
from dagmapview.model.errors import ChoiceNeeded, InputError, Notice
from dagmapview.model.greyscale import check_size
from dagmapview.model.network_view import RANGE_CONVERSIONS, SHAPE_CONVERSIONS
from dagmapview.readers.numbers import is_missing, is_number
from dagmapview.readers.table import Table, read_table

_SLACK = 1e-9  # a correlation can be 1.0000000000000002
_TOO_LARGE = "cut the table down to the rows and columns that matter"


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


def cells_of(table: Table) -> Matrix:
    """As they stand, whatever their shape and range. A side without labels takes those of the other."""
    body, notices = table.body, list(table.notices)
    label = _label_column(table)
    is_worded = [
        c not in table.numeric and not all(map(is_missing, cells)) for c, cells in enumerate(body.columns)
    ]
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


def _label_column(table: Table) -> int | None:
    """The first with words, or else the first, unless it is needed to make the matrix square."""
    columns = table.body.columns
    worded = (
        c for c in range(len(columns)) if c not in table.numeric and not all(map(is_missing, columns[c]))
    )
    is_bare = not table.header_line or (len(table.body) == len(columns) and bool(table.headings[0]))
    return next(worded, None if is_bare else 0)


def squared(table: Table, convert: Sequence[str]) -> Matrix:
    """With the same labels in the same order on both sides. `correlate` is left to the caller."""
    if "pairs" in convert or _lists_pairs(table):
        if "pairs" not in convert:
            raise _choose(f"{table.source}: this is a list of pairs, not a square matrix", convert, ["pairs"])
        return _of_pairs(table)
    cells = cells_of(table)
    rows, is_square = cells.rows, len(cells.rows) == len(cells.columns)
    columns = rows if is_square and "in-order" in convert else cells.columns
    for side, labels in (("rows", rows), ("columns", columns)):
        if "" in labels:
            raise InputError(f"{table.source}: number {labels.index('') + 1} of the {side} has no label")
        for label, count in Counter(labels).most_common(1):
            if count > 1:
                raise InputError(f"{table.source}: {count} {side} are labelled {label}")
    shared = set(rows) & set(columns)
    if len(shared) < max(len(rows), len(columns)) and not {"common", "pad"} & set(convert):
        odd = [
            f"line {cells.lines[at, 0]}: the row {row} has no column"
            for at, row in enumerate(rows)
            if row not in shared
        ]
        odd += [
            f"line {table.header_line or 1}: the column {name} has no row"
            for name in columns
            if name not in shared
        ]
        problem = f"{table.source}: {odd[0]}, so the matrix ({len(rows):,} by {len(columns):,}) is not square"
        problem = f"{table.source}: {odd[0]}" if is_square else problem
        raise _choose(
            problem, convert, ["in-order"] * is_square + ["common"] * (len(shared) > 1) + ["pad", "correlate"]
        )
    labels = (
        list(dict.fromkeys([*rows, *columns])) if "pad" in convert else [row for row in rows if row in shared]
    )
    check_size(len(labels), table.source, _TOO_LARGE)
    places = ({label: at for at, label in enumerate(side)} for side in (rows, columns))
    taken = np.ix_(*([place.get(label, -1) for label in labels] for place in places))
    values = np.pad(cells.values, (0, 1), constant_values=np.nan)[taken]
    return _filled(
        Matrix(labels, labels, values, np.pad(cells.lines, (0, 1))[taken], cells.notices), table.source
    )


def in_range(matrix: Matrix, convert: Sequence[str], source: str) -> Floats:
    """The diagonal is passed over."""
    values, is_edge = matrix.values.copy(), ~np.eye(len(matrix.rows), dtype=bool) & ~np.isnan(matrix.values)
    for step in convert if np.isfinite(values[is_edge]).all() and is_edge.any() else ():
        low, high = min(values[is_edge].min(), 0), values[is_edge].max()
        scaled = (values / 2 - low / 2) / ((high / 2 - low / 2) or 1)
        values = {
            "absolute": np.abs(values),
            "clip": values.clip(0, 1),
            "rescale": scaled,
            "distance": 1 - scaled,
        }.get(step, values)
    for row, column in np.argwhere(is_edge & ~((values >= -_SLACK) & (values <= 1 + _SLACK)))[:1]:
        place = f"line {matrix.lines[row, column]}, row {matrix.rows[row]}, column {matrix.columns[column]}"
        problem = f"{source}: {place}: {matrix.values[row, column]:g} is not from 0 to 1"
        if not np.isfinite(values[is_edge]).all():
            raise InputError(f"{problem}, and with an infinite value nothing can be converted")
        is_signed = np.abs(values[is_edge]).max() <= 1 + _SLACK
        raise _choose(
            problem, convert, RANGE_CONVERSIONS[:3] if is_signed else ["rescale", "distance", "clip"]
        )
    return values


def _choose(problem: str, convert: Sequence[str], steps: Sequence[str]) -> ChoiceNeeded:
    kept = [step for step in convert if step not in SHAPE_CONVERSIONS or steps[0] not in SHAPE_CONVERSIONS]
    return ChoiceNeeded(problem, "convert", [",".join([*kept, step]) for step in steps])


def _pair_columns(table: Table) -> tuple[int, int | None]:
    """The first of the two ends, perhaps after R's row numbers, and the next column with numbers."""
    first = int(table.numeric[:1] == [0] and not table.headings[0] and len(table.headings) > 3)
    return first, next((c for c in table.numeric if c >= first + 2), None)


def _lists_pairs(table: Table) -> bool:
    (first, value), columns = _pair_columns(table), table.body.columns
    if value is None or {first, first + 1} & set(table.numeric) or is_missing(columns[first + 1][0]):
        return False
    return len(columns) == first + 3 or not set(columns[first]).isdisjoint(columns[first + 1])


def _of_pairs(table: Table) -> Matrix:
    first, column = _pair_columns(table)
    if column is None:
        raise InputError(
            f"{table.source}: --convert pairs needs two columns of labels, and then one of numbers"
        )
    (numbers, notices), ends = table.numbers(column), table.body.columns[first : first + 2]
    place = {
        label: at
        for at, label in enumerate(dict.fromkeys(label for pair in zip(*ends, strict=True) for label in pair))
    }
    check_size(len(place), table.source, _TOO_LARGE)
    cells = tuple([place[label] for label in side] for side in ends)
    values, lines = np.full((len(place),) * 2, np.nan), np.zeros((len(place),) * 2, np.int64)
    values[cells], lines[cells] = numbers.values, table.body.lines
    if again := table.body.lines[lines[cells] != table.body.lines].tolist():
        notices.append(
            Notice(f"{table.source}: pairs that a later line replaces", [f"line {line}" for line in again])
        )
    return _filled(Matrix(list(place), list(place), values, lines, (*table.notices, *notices)), table.source)


def _filled(matrix: Matrix, source: str) -> Matrix:
    """If no pair is given both ways, as in a triangle, each value holds for both."""
    is_given = ~np.isnan(matrix.values) & ~np.eye(len(matrix.rows), dtype=bool)
    if not (is_given & is_given.T).any():
        values, lines = (np.where(is_given, each, each.T) for each in (matrix.values, matrix.lines))
        return matrix._replace(values=values, lines=lines)
    gaps = np.argwhere(~is_given & (matrix.lines > 0) & ~np.eye(len(matrix.rows), dtype=bool))
    cases = [
        f"line {matrix.lines[row, column]}, column {matrix.columns[column]}" for row, column in gaps[:1000]
    ]
    notice = Notice(f"{source}: cells without a value, taken as no edge ({len(gaps):,})", cases)
    return matrix._replace(notices=matrix.notices + (notice,) * bool(cases))
