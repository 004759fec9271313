"""Tables in which an id has a row for each cluster or contrast, and filters that judge single rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dagmapview.analysis.values.guesses import likely_colors
from dagmapview.base.arrays import Flags
from dagmapview.base.phrases import in_natural_order
from dagmapview.model.genes.columns import Column
from dagmapview.model.genes.matching import NOTHING
from dagmapview.model.view.conditions import Condition
from dagmapview.readers.genes.measurements import Measurements
from dagmapview.readers.text.filters import rows_meeting
from dagmapview.readers.text.table import Table

_MOST_VALUES = 60  # of a column of text that the window offers to filter by


@dataclass(frozen=True, eq=False)
class Selection:
    table: Measurements  # a term with a row that passes has lost those that fail
    conditions: dict[Condition, Condition]  # that were judged here: as they were given, and by full names
    fails: Flags  # for each term: it has rows, and none passes
    parts: tuple[Column, ...]  # of each column, one for each group
    groups: tuple[str, ...]  # that have a row which passes

    def by_group(
        self, samples: tuple[Column, ...], color: Column | None, saturation: Column | None
    ) -> tuple[tuple[Column, ...], Column | None, Column | None]:
        """The groups are the samples of the colour's column, and the saturation is of the same group."""
        if color is None or not (parts := self._parts_of(color)):
            return samples, color, saturation
        parts = tuple(part for part in parts if part.heading in self.groups) or parts
        named = {sample.heading for sample in samples if sample.whole}
        parts = tuple(part for part in parts if part.heading in named) or parts
        color = color if color in parts else parts[0]
        if saturation:
            saturation = next(
                (p for p in self._parts_of(saturation) if p.heading == color.heading), saturation
            )
        return parts if parts[1:] else (), color, saturation

    def _parts_of(self, column: Column) -> tuple[Column, ...]:
        is_ours = column.whole or column.rows is self.table.rows
        return tuple(part for part in self.parts if is_ours and part.whole == (column.whole or column.name))


def text_columns(table: Measurements) -> list[str]:
    """Those that sort the rows into a few kinds."""
    cells = table.table.body.columns
    others = (at for at in range(len(cells)) if at not in table.table.numeric and at != table.id_column)
    return [table.table.names[at] for at in others if len(set(cells[at][:20_000])) <= _MOST_VALUES]


def conditions_on_rows(table: Measurements, wanted: tuple[Condition, ...]) -> tuple[Condition, ...]:
    """Those about text; and in a long table, all that are about it."""
    found = ((each, _column_of(table.table, each)) for each in wanted)
    return tuple(
        each
        for each, at in found
        if at is not None and (table.group_columns or at not in table.table.numeric)
    )


def select_rows(table: Measurements, wanted: tuple[Condition, ...]) -> Selection:
    rows, passes, conditions = table.rows, table.rows.term >= 0, {}
    for condition in wanted:
        column = _column_of(table.table, condition) or 0
        conditions[condition] = condition._replace(column=table.table.names[column])
        passes = passes & rows_meeting(table.table, column, condition, "--filter")
    fails = rows.has_row.copy()
    fails[rows.term[passes]] = False
    if (is_lost := (rows.term >= 0) & ~passes & ~fails[rows.term]).any():
        rows = replace(rows, term=np.where(is_lost, NOTHING, rows.term))
        table = replace(table, rows=rows, columns=tuple(replace(each, rows=rows) for each in table.columns))
    if not table.group_columns:
        return Selection(table, conditions, fails, (), ())
    kind, taken = table.table.names[table.group_columns[0]], {column.name for column in table.columns}
    captions = {
        label: label if any(map(str.isalpha, label)) and label not in taken else f"{kind} {label}".strip()
        for label in set(table.groups)
    }
    labels = np.array([captions[label] for label in table.groups], object)
    return Selection(table, conditions, fails, tuple(_parts(table, labels)), tuple(set(labels[passes])))


def _parts(table: Measurements, labels: NDArray[Any]) -> Iterator[Column]:
    """Those of the column that would colour the map are named by their group alone."""
    columns = [column for column in table.columns if column.number - 1 not in table.group_columns]
    main, whole = next(iter(likely_colors(columns)), None), table.rows
    columns.sort(key=lambda column: column is not main)
    groups = {}
    for label in in_natural_order(set(labels[whole.term >= 0])):
        own = np.flatnonzero(labels == label)
        ids = [whole.ids[row] for row in own.tolist()]
        groups[label] = own, replace(whole, term=whole.term[own], ids=ids, lines=whole.lines[own])
    for column in columns:
        for label, (own, rows) in groups.items():
            name = label if column is main else f"{column.name}: {label}"
            part = replace(column, name=name, heading=label, group=column.name, whole=column.name, number=0)
            yield replace(part, rows=rows, values=column.values[own])


def _column_of(table: Table, condition: Condition) -> int | None:
    return next(iter(table.columns_named(condition.column)), None)
