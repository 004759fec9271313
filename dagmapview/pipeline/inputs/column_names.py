"""Finds the columns that a view names."""

from collections.abc import Sequence

from dagmapview.base.errors import InputError, Notice
from dagmapview.model.genes.columns import Column, find_column, no_such_column
from dagmapview.model.view.choices import NO_COLUMN
from dagmapview.readers.genes.measurements import Measurements


class ColumnNames:
    """Looks columns up, and notes where a name could have meant another."""

    def __init__(
        self, columns: tuple[Column, ...], table: Measurements | None, parts: tuple[Column, ...] = ()
    ) -> None:
        """`parts` are those of a long table's columns. They are found too, but are not offered."""
        self._offered, self._columns, self._table = columns, columns + parts, table
        self.notices: list[Notice] = []

    def column(self, option: str, name: str | None) -> Column | None:
        return None if name is None or name == NO_COLUMN else self.required(option, name)

    def required(self, option: str, name: str) -> Column:
        if not self._columns:
            raise InputError(f"{option} names a column, so it needs --data")
        found, source = self._find(name), self._columns[0].rows.source
        if not found:
            raise no_such_column(
                source, option, name, [each.name for each in self._offered], "column of numbers"
            )
        if found[1:] and not found[0].whole:
            summary = f"{source}: several columns are headed {name}; {option} takes the first of"
            self.notices.append(Notice(summary, [column.name for column in found]))
        return found[0]

    def samples(self, names: Sequence[str]) -> tuple[Column, ...]:
        """Each is a column, a range `first..last`, or `all`."""
        chosen: list[Column] = []
        for name in names:
            if name == "all" and self._table and not self._find(name):
                chosen += self._table.columns
            elif ".." in name and not self._find(name):
                first, last = (
                    self._columns.index(self.required("--samples", end)) for end in name.split("..", 1)
                )
                chosen += self._columns[first : last + 1] or self._columns[last : first + 1][::-1]
            else:
                chosen.append(self.required("--samples", name))
        return tuple(dict.fromkeys(chosen))

    def _find(self, name: str) -> list[Column]:
        columns = self._columns
        keys = [c.name for c in columns], [c.heading for c in columns], [c.number for c in columns]
        return [columns[at] for at in find_column(name, *keys)]
