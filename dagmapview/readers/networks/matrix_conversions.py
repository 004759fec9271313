"""Makes a matrix square and brings it between 0 and 1, or says which `--convert` would."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.base.errors import ChoiceNeeded, InputError, notice_if_any
from dagmapview.model.network import check_size
from dagmapview.model.view.network import RANGE_CONVERSIONS, SHAPE_CONVERSIONS
from dagmapview.readers.networks.matrix import Matrix, matrix_as_written
from dagmapview.readers.text.numbers import is_missing
from dagmapview.readers.text.table import Table

_SLACK = 1e-9  # a correlation can be 1.0000000000000002
_TOO_LARGE = "cut the table down to the rows and columns that matter"


def squared(table: Table, convert: Sequence[str]) -> Matrix:
    """With the same labels in the same order on both sides. `correlate` is left to the caller."""
    if "pairs" in convert or _lists_pairs(table):
        if "pairs" not in convert:
            raise _choose(f"{table.source}: this is a list of pairs, not a square matrix", convert, ["pairs"])
        return _of_pairs(table)
    cells = matrix_as_written(table)
    rows, is_square = cells.rows, len(cells.rows) == len(cells.columns)
    columns = rows if is_square and "in-order" in convert else cells.columns
    _check_labels(rows, "rows", table.source)
    _check_labels(columns, "columns", table.source)
    shared = set(rows) & set(columns)
    if len(shared) < max(len(rows), len(columns)) and not {"common", "pad"} & set(convert):
        ways = ["in-order"] * is_square + ["common"] * (len(shared) > 1) + ["pad", "correlate"]
        raise _choose(_mismatch(table, cells, shared), convert, ways)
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


def _check_labels(labels: Sequence[str], side: str, source: str) -> None:
    if "" in labels:
        raise InputError(f"{source}: number {labels.index('') + 1} of the {side} has no label")
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise InputError(f"{source}: {count} {side} are labelled {label}")


def _mismatch(table: Table, cells: Matrix, shared: set[str]) -> str:
    """Names the first row or column that the other side lacks."""
    if (row := next((at for at, name in enumerate(cells.rows) if name not in shared), None)) is not None:
        odd = f"line {cells.lines[row, 0]}: the row {cells.rows[row]} has no column"
    else:
        column = next(name for name in cells.columns if name not in shared)
        odd = f"line {table.header_line or 1}: the column {column} has no row"
    height, width = len(cells.rows), len(cells.columns)
    shape = "" if height == width else f", so the matrix ({height:,} by {width:,}) is not square"
    return f"{table.source}: {odd}{shape}"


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
    labels = dict.fromkeys(label for pair in zip(*ends, strict=True) for label in pair)
    place = {label: at for at, label in enumerate(labels)}
    check_size(len(place), table.source, _TOO_LARGE)
    cells = tuple([place[label] for label in side] for side in ends)
    values, lines = np.full((len(place),) * 2, np.nan), np.zeros((len(place),) * 2, np.int64)
    values[cells], lines[cells] = numbers.values, table.body.lines
    again = [f"line {line}" for line in table.body.lines[lines[cells] != table.body.lines].tolist()]
    notices += notice_if_any(f"{table.source}: pairs that a later line replaces", again)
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
    summary = f"{source}: cells without a value, taken as no edge ({len(gaps):,})"
    return matrix._replace(notices=matrix.notices + notice_if_any(summary, cases))
