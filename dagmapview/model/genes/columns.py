"""Columns of numbers whose rows belong to terms or genes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.errors import InputError, Notice
from dagmapview.base.phrases import some_of

P_VALUE = re.compile(
    r"(?<![a-z])([pq][\W_]*(val|adj)|adj[a-z]*[\W_]*p|fdr|benjamini|bonferroni|[pq]\)?$|elim|weight01)|fisher|sig$",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Rows:
    source: str
    term: Ints  # negative where the id was not matched
    ids: Sequence[str]
    lines: Ints
    term_count: int  # in the hierarchy

    @cached_property
    def has_row(self) -> Flags:
        has_row = np.zeros(self.term_count, np.bool_)
        has_row[self.term[self.term >= 0]] = True
        return has_row


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    rows: Rows
    values: Floats  # NaN where missing
    heading: str = ""  # as written, which several columns may share
    group: str = ""
    number: int = 0  # from 1
    notices: tuple[Notice, ...] = ()  # told only if the column is used

    @cached_property
    def is_p_value(self) -> bool:
        known = self.values[~np.isnan(self.values)]
        return (
            bool(P_VALUE.search(self.name))
            and "log" not in self.name.lower()
            and bool(((known >= 0) & (known <= 1)).all())
        )

    @property
    def is_significance(self) -> bool:
        """A p-value, or its logarithm."""
        return self.is_p_value or ("log" in self.name.lower() and bool(P_VALUE.search(self.name)))

    def by_term(self) -> Floats:
        """For each term the mean of its rows, or the least p-value; NaN if it has none."""
        if self.is_p_value:
            least, is_matched = np.full(self.rows.term_count, np.nan), self.rows.term >= 0
            np.fmin.at(least, self.rows.term[is_matched], self.values[is_matched])
            return least
        total, count = self._sums()
        with np.errstate(invalid="ignore"):
            return total / count

    def as_area(self) -> Floats:
        """For each term, the sum of its rows."""
        check_areas(self.values, self.rows.lines, self.rows.ids, self.rows.source, self.name)
        return self._sums()[0]

    def _sums(self) -> tuple[Floats, Ints]:
        known = (self.rows.term >= 0) & ~np.isnan(self.values)
        terms, size = self.rows.term[known], self.rows.term_count
        return np.bincount(terms, self.values[known], size).astype(float), np.bincount(terms, minlength=size)


def check_areas(values: Floats, lines: Ints, ids: Sequence[str], source: str, name: str) -> None:
    for row in np.flatnonzero((values < 0) | np.isinf(values))[:1]:
        raise InputError(
            f"{source}: line {lines[row]} ({ids[row]}): {name} is {values[row]:g}, "
            "and an area cannot be negative or infinite"
        )


def find_column(
    wanted: str, names: Sequence[str], headings: Sequence[str], numbers: Sequence[int]
) -> list[int]:
    """The columns that a user may mean: by name, by heading, in another letter case, or by number."""
    folded = wanted.strip().casefold()
    for keys, key in (
        (names, wanted),
        (headings, wanted),
        ([name.casefold() for name in names], folded),
        ([heading.casefold() for heading in headings], folded),
        ([str(number) if number else None for number in numbers], folded),
    ):
        if key and (found := [i for i, each in enumerate(keys) if each == key]):
            return found
    return []


def no_such_column(
    source: str, option: str, wanted: str, names: Sequence[str], kind: str = "column"
) -> InputError:
    return InputError(f"{source}: there is no {kind} {wanted!r}; choose {option} from {some_of(names, 30)}")
