"""Which rows of a table meet a condition."""

import numpy as np

from dagmapview.base.arrays import Flags
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import in_natural_order, some_of
from dagmapview.model.view.conditions import Condition
from dagmapview.readers.text.table import Table


def rows_meeting(table: Table, column: int, condition: Condition, flag: str) -> Flags:
    if column in table.numeric and not (
        isinstance(condition.limit, str) and condition.limit in table.body.columns[column]
    ):
        return condition.holds_for(table.values(column))
    cells, name = table.body.columns[column], table.names[column]
    if condition.comparison not in ("=", "!=") or condition.is_absolute:
        raise InputError(f"{table.source}: {name} holds text, which {flag} compares only by = and !=")
    present = set(cells)
    wanted = {condition.text} & present or {
        cell for cell in present if cell.casefold() == condition.text.casefold()
    }
    if not wanted:
        values = some_of(in_natural_order(present), 12)
        raise InputError(f"{table.source}: {flag} finds no {condition.text!r} in {name}, which has {values}")
    return np.array([(cell in wanted) == (condition.comparison == "=") for cell in cells])
