"""The conditions of `--filter`, such as `padj < 0.05`, `abs(log2FC) >= 1` or `cluster = B cells`."""

import math
import operator
import re
from typing import TYPE_CHECKING, NamedTuple

from dagmapview.base.errors import InputError
from dagmapview.base.phrases import exact

if TYPE_CHECKING:  # `--help` needs no numpy
    from dagmapview.base.arrays import Flags, Floats

COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">="}
_CONDITION = re.compile(r"\s*(?:abs\((.+)\)|\|(.+)\||(.+?))\s*(<=|>=|!=|==|[<>=≤≥])\s*([^<>=\s][^<>=]*?)\s*")


class Condition(NamedTuple):
    column: str
    comparison: str
    limit: float | str  # text, only for = and !=
    is_absolute: bool = False

    @classmethod
    def parse(cls, text: str) -> "Condition":
        if match := _CONDITION.fullmatch(text):
            comparison, limit = _SPELLINGS.get(match[4], match[4]), limit_in(match[5])
            if not isinstance(limit, str) or (match[3] and comparison in ("=", "!=")):
                return cls(match[1] or match[2] or match[3], comparison, limit, not match[3])
        raise ValueError("a condition such as padj<0.05, abs(log2FC)>=1 or cluster=B")

    def __str__(self) -> str:
        column = f"abs({self.column})" if self.is_absolute else self.column
        return f"{column} {self.comparison} {self.text}"

    @property
    def text(self) -> str:
        return self.limit if isinstance(self.limit, str) else exact(self.limit)

    def holds_for(self, values: "Floats") -> "Flags":
        """A missing value meets no condition."""
        if isinstance(self.limit, str):
            raise InputError(f"--filter {self}: {self.column} holds numbers, and {self.limit} is none")
        holds: Flags = COMPARISONS[self.comparison](abs(values) if self.is_absolute else values, self.limit)
        holds &= values == values
        return holds


def limit_in(text: str) -> float | str:
    try:
        return text if math.isnan(float(text)) else float(text)
    except ValueError:
        return text[1:-1] if re.fullmatch("([\"']).*\\1", text) else text
