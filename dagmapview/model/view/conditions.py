"""The conditions of `--filter`, such as `padj < 0.05` or `abs(log2FC) >= 1`."""

import math
import operator
import re
from typing import TYPE_CHECKING, NamedTuple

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
_CONDITION = re.compile(r"\s*(?:abs\((.+)\)|\|(.+)\||(.+?))\s*(<=|>=|!=|==|[<>=≤≥])\s*([^<>=\s]+)\s*")


class Condition(NamedTuple):
    column: str
    comparison: str
    limit: float
    is_absolute: bool = False

    @classmethod
    def parse(cls, text: str) -> "Condition":
        match = _CONDITION.fullmatch(text)
        try:
            limit = float(match[5]) if match else math.nan
        except ValueError:
            limit = math.nan
        if not match or math.isnan(limit):
            raise ValueError("a condition such as padj<0.05 or abs(log2FC)>=1")
        return cls(match[1] or match[2] or match[3], _SPELLINGS.get(match[4], match[4]), limit, not match[3])

    def __str__(self) -> str:
        column = f"abs({self.column})" if self.is_absolute else self.column
        return f"{column} {self.comparison} {exact(self.limit)}"

    def holds_for(self, values: "Floats") -> "Flags":
        """A missing value meets no condition."""
        holds: Flags = COMPARISONS[self.comparison](abs(values) if self.is_absolute else values, self.limit)
        holds &= values == values
        return holds
