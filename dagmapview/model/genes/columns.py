"""Columns of numbers whose rows belong to terms or genes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.errors import InputError, Notice
from dagmapview.base.phrases import some_of

P_VALUE = re.compile(
    r"(?<![a-z])([pq][\W_]*(val|adj|corr(?!el))|adj[a-z]*[\W_]*p|fdr|benjamini|bonferroni|[pq]\)?$|elim|weight01)|fisher|sig$",
    re.IGNORECASE,
)

_MOST_STRENGTH = 300.0
WHOLE_TABLE = (
    "this looks like a whole table, not a list of hits, yet all its genes are taken as the study; "
    "`dagmapview findings` tests the hits of a table against the rest"
)

# What a column is, where its tool is known. The names are fields of a tool's profile.
EFFECT, STATISTIC, SAMPLE = "effect", "statistic", "sample"
P, ADJUSTED, LOG_P, LOG_ADJUSTED = "p", "adjusted", "log_p", "log_adjusted"
ENRICHMENT, OTHER = "enrichment", "other"  # the effect of a term; and a column that is no measurement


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
    role: str = ""
    rank: int = 0  # among the columns of its role
    whole: str = ""  # the name of the column of a long table, if this is one group's part of it

    @cached_property
    def is_p_value(self) -> bool:
        known = self.values[~np.isnan(self.values)]
        name = self.whole or self.name
        is_named = P_VALUE.search(name) and "log" not in name.lower()
        return bool((is_named or self.role in (P, ADJUSTED)) and ((known >= 0) & (known <= 1)).all())

    @property
    def is_log_p(self) -> bool:
        """With either sign."""
        name = self.whole or self.name
        is_named = "log" in name.lower() and bool(P_VALUE.search(name))
        return is_named or self.role in (LOG_P, LOG_ADJUSTED)

    @property
    def is_significance(self) -> bool:
        return self.is_p_value or self.is_log_p

    def by_term(self) -> Floats:
        """For each term the mean of its rows, or the least p-value; NaN if it has none."""
        if self.is_significance:
            best, is_matched = np.full(self.rows.term_count, np.nan), self.rows.term >= 0
            stronger = np.fmin if self.is_p_value or (self.values < 0).any() else np.fmax
            stronger.at(best, self.rows.term[is_matched], self.values[is_matched])
            return best
        total, count = self._sums()
        with np.errstate(invalid="ignore"):
            return total / count

    def as_area(self, as_strength: bool = False) -> Floats:
        """For each term, the sum of its rows. `as_strength` takes -log10 of a p-value; 0 is the strongest."""
        if self.is_log_p and not (self.values > 0).any():
            return np.abs(np.nan_to_num(self.by_term(), neginf=-_MOST_STRENGTH))
        check_areas(self.values, self.rows.lines, self.rows.ids, self.rows.source, self.name)
        if as_strength and self.is_p_value:
            least = self.values[self.values > 0].min(initial=1)
            floor = least if least < 1 else 10**-_MOST_STRENGTH
            strengths: Floats = np.abs(np.nan_to_num(np.log10(np.maximum(self.by_term(), floor))))
            return strengths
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


class GeneList(NamedTuple):
    source: str
    ids: tuple[str, ...]
    notices: tuple[Notice, ...] = ()
    by_symbol: Mapping[str, str] | None = None  # the id of each symbol in lower case, if its table has both
