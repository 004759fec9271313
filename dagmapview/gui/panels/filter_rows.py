"""Edits the conditions of a filter, a row each, with an empty row for the next."""

from collections.abc import Callable, Collection, Mapping

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from dagmapview.gui.widgets.controls import Choice, NumberField, lined_up
from dagmapview.model.view.conditions import COMPARISONS, Condition

_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_COMPARISONS = {name: _SIGNS.get(name, name) for name in COMPARISONS}
_COMPARISONS |= {f"abs {name}": f"|x| {_COMPARISONS[name]}" for name in (">", ">=", "<")}


class FilterRow(QWidget):
    def __init__(self, on_change: Callable[[], None]) -> None:
        super().__init__()
        self.column = Choice({}, "The column to filter by", lambda _: self._suit_column(on_change)).narrow(5)
        self.comparison = Choice(_COMPARISONS, "|x| is the size, up or down", lambda _: on_change())
        self.limit = NumberField("limit", "Clear it to drop the condition", on_change)
        self.limit.setMaximumWidth(64)
        self.text_columns: Collection[str] = ()
        lined_up(QHBoxLayout(self), self.column, self.comparison, self.limit, gap=4)

    @property
    def condition(self) -> Condition | None:
        column = self.column.currentData()
        limit = (self.limit.text().strip() or None) if self.limit.takes_text else self.limit.value
        absolute, _, comparison = str(self.comparison.currentData()).rpartition(" ")
        return Condition(column, comparison, limit, bool(absolute)) if column and limit is not None else None

    def show_condition(self, condition: Condition | None) -> None:
        self.column.show_value(condition.column if condition else "")
        self.comparison.show_value(
            "abs " * condition.is_absolute + condition.comparison if condition else "<"
        )
        self.limit.takes_text = self.column.currentData() in self.text_columns
        self.limit.show_value(condition.limit if condition else None)

    def _suit_column(self, on_change: Callable[[], None]) -> None:
        """Text can only be the same or not."""
        takes_text = self.column.currentData() in self.text_columns
        if takes_text != self.limit.takes_text:
            self.limit.takes_text = takes_text
            self.limit.clear()
            self.comparison.show_value("=" if takes_text else "<")
        on_change()


class FilterRows(QWidget):
    def __init__(self, on_change: Callable[[tuple[Condition, ...]], object]) -> None:
        super().__init__()
        self._on_change = on_change
        self._shown: object = None
        self.rows: list[FilterRow] = []
        self._column = lined_up(QVBoxLayout(self), gap=4)

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return tuple(condition for row in self.rows if not row.isHidden() and (condition := row.condition))

    def show_conditions(
        self, columns: Mapping[str, str], texts: Collection[str], conditions: tuple[Condition, ...]
    ) -> None:
        """A row that is half filled in stays as it is."""
        if self._shown == (columns, conditions) and self.conditions == conditions:
            return
        self._shown = dict(columns), conditions
        while len(self.rows) <= len(conditions):
            self.rows.append(FilterRow(lambda: self._report()))
            self._column.addWidget(self.rows[-1])
        for place, row in enumerate(self.rows):
            row.column.offer({"": "Filter by…"} | dict(columns))
            row.text_columns = texts
            row.show_condition(conditions[place] if place < len(conditions) else None)
            row.setVisible(place <= len(conditions))

    def _report(self) -> None:
        self._on_change(self.conditions)
