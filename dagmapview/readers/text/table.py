"""A table with its header found: named columns of text, and the numbers in them."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.model.genes.columns import (
    ADJUSTED,
    EFFECT,
    ENRICHMENT,
    LOG_ADJUSTED,
    LOG_P,
    OTHER,
    SAMPLE,
    STATISTIC,
    P,
    find_column,
    no_such_column,
)
from dagmapview.readers.profiles import RANKED, TERMS, Recognised, plain_heading, recognised
from dagmapview.readers.text.decoding import encoding_doubts, read_text
from dagmapview.readers.text.grid import Grid, read_grid
from dagmapview.readers.text.header import (
    find_header,
    first_full_row,
    headings_of,
    is_moved_for_an_empty_end,
    known_header,
)
from dagmapview.readers.text.numbers import Numbers, decimal_mark, is_numeric, numbers_in
from dagmapview.readers.text.workbook import sheet_names

_SAMPLE = 400  # rows
_SYMBOLS = re.compile(r"(gene|hgnc|mgi)?symbol|(external)?genename")


@dataclass(frozen=True, eq=False)
class Table:
    source: str
    names: list[str]  # all different
    headings: list[str]  # as written
    groups: list[str]  # from a second header row, above
    body: Grid
    header_line: int  # 0 for none
    title: str  # the rows above the header
    decimal: str  # auto, point or comma
    sheets: list[str]
    notices: tuple[Notice, ...]
    tool: Recognised | None = None

    @classmethod
    def of_columns(cls, source: str, columns: Mapping[str, Sequence[str]]) -> "Table":
        """One that is in no file."""
        headings, cells = list(columns), [list(column) for column in columns.values()]
        lines, blank = np.arange(1, len(cells[0]) + 1), [""] * len(cells)
        body = Grid(cells, lines, np.full(len(lines), len(cells)), "\t")
        return cls(
            source,
            _names(headings, blank),
            headings,
            blank,
            body,
            0,
            "",
            "point",
            [],
            (),
            recognised(headings),
        )

    @cached_property
    def roles(self) -> dict[int, tuple[str, int]]:
        """What its tool means by a column of numbers, and the column's rank among those of that role."""
        if self.tool is None:
            return {}
        is_of_terms, roles = self.tool.profile.rows == TERMS, {}
        ids = self.tool.columns["id"]
        for column in (
            self.numeric if is_of_terms or self.tool.columns["sample"] else self.tool.columns["marks"]
        ):
            if column in self.numeric and column not in ids:
                roles[column] = OTHER, 0
        for role in (SAMPLE, STATISTIC, EFFECT, P, ADJUSTED, LOG_P, LOG_ADJUSTED):
            for rank, column in enumerate(self.tool.columns[role]):
                if column in self.numeric:
                    roles[column] = ENRICHMENT if is_of_terms and role == EFFECT else role, rank
        return roles

    @cached_property
    def symbols(self) -> list[str] | None:
        """The cells of a column that is headed as the genes' symbols."""
        headed = [at for at, text in enumerate(self.headings) if _SYMBOLS.fullmatch(plain_heading(text))]
        best = min(
            headed,
            key=lambda at: ("symbol" not in self.headings[at].lower(), self.headings[at]),
            default=None,
        )
        return None if best is None else self.body.columns[best]

    @cached_property
    def numeric(self) -> list[int]:
        """The columns that hold numbers."""
        return [i for i, column in enumerate(self.body.columns) if is_numeric(_spread(column))]

    def columns_named(self, name: str) -> list[int]:
        return find_column(name, self.names, self.headings, range(1, len(self.names) + 1))

    def column_named(self, option: str, name: str) -> int:
        """`option` is the flag that gave the name."""
        found = self.columns_named(name)
        if not found:
            raise no_such_column(self.source, option, name, self.names)
        return found[0]

    def values(self, column: int) -> Floats:
        return self.numbers(column)[0].values

    def numbers(self, column: int) -> tuple[Numbers, list[Notice]]:
        cells, name, notices = self.body.columns[column], self.names[column], []
        mark = {"point": ".", "comma": ","}.get(self.decimal) or self._mark_of(cells)
        if mark is None:
            mark = "." if self.body.delimiter == "," else ","
            example = next(cell for cell in cells if "," in cell)
            meaning = "groups thousands" if mark == "." else "is the decimal mark"
            advice = f"if not, add --decimal {'comma' if mark == '.' else 'point'}"
            notices.append(Notice(f"{self.source}: in {name}, the comma of {example} {meaning}; {advice}"))
        numbers = numbers_in(cells, mark)
        if numbers.unread:
            cases = [f"line {self.body.lines[row]}: {cells[row]}" for row in numbers.unread]
            summary = f"{self.source}: cells of {name} that are no number, taken as missing ({len(cases):,})"
            notices.append(Notice(summary, cases))
        return numbers, notices

    def _mark_of(self, cells: list[str]) -> str | None:
        with_comma = [cell for cell in cells if "," in cell]
        if not with_comma:  # 1.234 has thousands only where the other columns have decimal commas
            return "," if self._mark == "," and not numbers_in(cells, ",").unread else "."
        return decimal_mark(with_comma[:_SAMPLE] + _spread(cells)) or self._mark

    @cached_property
    def _mark(self) -> str | None:
        mark = decimal_mark(cell for i in self.numeric for cell in self.body.columns[i][:50])
        return mark or ("," if self.body.delimiter == ";" else None)


def read_table(
    path: Path, sheet: str | None = None, header_line: int | None = None, decimal: str = "auto"
) -> Table:
    """`header_line` is 0 for a table without a header, and None to look for it."""
    text = read_text(path, sheet)
    if re.match(r"\s*<(!doctype|html|\?xml)", text[:1000], re.IGNORECASE):
        raise InputError(f"{path}: this is an HTML or XML page, not a table")
    grid = read_grid(text, path)
    if len(grid.columns) == 1 and " " in grid.columns[0][-1]:  # as R writes by default
        grid = read_grid(text, path, " ")
    header = known_header(grid) if header_line is None else _row_at(grid, header_line, path)
    header = find_header(grid) if header is None and header_line is None else header
    above = grid.head(first_full_row(grid) if header is None else header)
    body = grid.after(len(above) - (header is None))
    if not len(body):
        raise InputError(f"{path}: the table has no rows below its header")

    headings = [""] * len(grid.columns) if header is None else headings_of(grid, header)
    groups = _groups(above.pop()) if above and _heads_groups(above[-1], headings) else [""] * len(headings)
    notices, sheets = encoding_doubts(text, path), sheet_names(path)
    if header is not None:
        notices += _overlong_rows(
            body, max(grid.widths[header], len(list(filter(None, headings))) + (not headings[0])), path
        )
    if header is not None and is_moved_for_an_empty_end(grid, header):
        notices += (
            Notice(f"{path}: its header ends in an empty cell, so it is moved one column to the right"),
        )
    if sheet is None and len(sheets) > 1:
        notices += (Notice(f"{path}: only one sheet is read; --sheet chooses from", sheets),)
    return Table(
        source=str(path),
        names=_names(headings, groups),
        headings=headings,
        groups=groups,
        body=body,
        header_line=0 if header is None else int(grid.lines[header]),
        title=" ".join(f"{grid.delimiter} ".join(filter(None, row)).lstrip("#!/ ") for row in above),
        decimal=decimal,
        sheets=sheets,
        notices=notices,
        tool=_tool_of(headings, path),
    )


def _tool_of(headings: list[str], path: Path) -> Recognised | None:
    if ".rnk" in path.name.lower() and len(headings) == 2:
        return Recognised(RANKED, defaultdict(list, id=[0], statistic=[1]))
    return recognised(headings)


def _overlong_rows(body: Grid, width: int, path: Path) -> tuple[Notice, ...]:
    rows = [row for row in np.flatnonzero(body.widths > width).tolist() if any(body.row(row)[width:])]
    summary = f"{path}: rows with more cells than the header, whose values may be shifted ({len(rows):,})"
    return notice_if_any(summary, [f"line {body.lines[row]}" for row in rows])


def _row_at(grid: Grid, line: int, path: Path) -> int | None:
    if line == 0:
        return None
    if line not in grid.lines:
        raise InputError(f"{path}: --header-line {line} is empty or past the end")
    return int(np.searchsorted(grid.lines, line))


def _heads_groups(row: list[str], headings: list[str]) -> bool:
    """A title starts in the first column."""
    named = [heading for heading in headings if heading]
    return any(row[1:]) and (not row[0] or len(set(named)) < len(named))


def _groups(row: list[str]) -> list[str]:
    """A merged cell stands only in its first column."""
    groups = list(row)
    for i in range(1, len(groups)):
        groups[i] = groups[i] or groups[i - 1]
    return groups


def _names(headings: list[str], groups: list[str]) -> list[str]:
    uses = Counter(headings)
    names = [
        f"{group}: {heading}" if heading and group and uses[heading] > 1 else heading or f"column {number}"
        for number, (heading, group) in enumerate(zip(headings, groups, strict=True), 1)
    ]
    seen: set[str] = set()
    for i, name in enumerate(names):
        if name in seen:
            names[i] = f"{name} (column {i + 1})"
        seen.add(names[i])
    return names


def _spread(cells: list[str]) -> list[str]:
    """Some of the cells that hold anything, from all over the column."""
    filled = [cell for cell in cells[:: max(len(cells) // 5000, 1)] if cell and cell != "NA"]
    return filled[:: max(len(filled) // 100, 1)]
