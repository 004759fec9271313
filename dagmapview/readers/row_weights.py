"""The weight column of a parent-child table or a path table."""

import re
from pathlib import Path

import numpy as np

from dagmapview.model.arrays import Floats
from dagmapview.model.errors import Notice
from dagmapview.model.measurements import check_room
from dagmapview.readers.grid import Grid
from dagmapview.readers.numbers import decimal_mark, numbers_in

_TOTAL = re.compile(r"(grand )?(total|sum)s?:?", re.IGNORECASE)


def weighed_rows(grid: Grid, column: int, id_column: int, path: Path) -> tuple[Grid, Floats, list[Notice]]:
    """The rows without a last one that adds up the others, and their weights."""
    cells, notices = grid.columns[column], []
    mark = decimal_mark(cells[:2000]) or ("," if grid.delimiter == ";" else ".")
    values, unread = numbers_in(cells, mark)
    check_room(values, grid.lines, grid.columns[id_column], str(path), "the weight")
    if cases := [f"line {grid.lines[row]}: {cells[row]}" for row in unread]:
        notices.append(
            Notice(f"{path}: weights that are no number, taken as missing ({len(cases):,})", cases)
        )
    is_named_total = len(grid) > 2 and any(map(_TOTAL.fullmatch, grid.row(-1)))
    if is_named_total and np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-3):
        notices.append(Notice(f"{path}: line {grid.lines[-1]} is the total of the others, and is left out"))
        return grid.take(range(len(grid) - 1)), values[:-1], notices
    return grid, values, notices
