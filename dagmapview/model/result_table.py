"""A table of results, a row a term: shown in the window, and exported as TSV."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.base.phrases import exact, one_line

_BATCH = 5000


@dataclass(frozen=True, eq=False)
class ResultTable:
    terms: Ints
    columns: Mapping[str, NDArray[Any]]  # of numbers, or of str objects

    def __len__(self) -> int:
        return len(self.terms)

    def take(self, rows: Ints) -> "ResultTable":
        return ResultTable(self.terms[rows], {name: cells[rows] for name, cells in self.columns.items()})

    def sorted_by(self, name: str, descending: bool) -> "ResultTable":
        """Missing values come last either way."""
        cells = self.columns[name]
        if cells.dtype != object:
            return self.take(np.argsort(-cells if descending else cells, kind="stable"))
        keys = [text.casefold() for text in cells]
        return self.take(
            np.array(sorted(range(len(keys)), key=keys.__getitem__, reverse=descending), np.int64)
        )

    def tsv(self) -> Iterator[bytes]:
        yield ("\t".join(map(_as_cell, self.columns)) + "\n").encode()
        for start in range(0, len(self), _BATCH):
            progress.report("Writing the table", start / len(self))
            rows = zip(
                *(cells[start : start + _BATCH].tolist() for cells in self.columns.values()), strict=True
            )
            yield "".join("\t".join(map(_as_cell, row)) + "\n" for row in rows).encode(errors="replace")


def texts(items: list[str]) -> NDArray[Any]:
    return np.array(items, object)


def _as_cell(value: str | float) -> str:
    if not isinstance(value, str):
        return "NA" if math.isnan(value) else exact(value)
    text = value if value.isprintable() else one_line(value)
    if text.lstrip().startswith(("=", "+", "-", "@")):  # a spreadsheet would take it for a formula
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
