"""Columns that share one colour scale, transformed: the samples, or a single column."""

import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.errors import Notice
from dagmapview.base.phrases import counted
from dagmapview.model.genes.columns import Column

_CAPTIONS = {
    "log2": "log2 of {}",
    "log10": "log10 of {}",
    "neg-log10": "\u2212log10 of {}",
    "z-score": "z-score of {}",
}


@dataclass(frozen=True, eq=False)
class Series:
    columns: tuple[Column, ...]
    transform: str
    terms: Ints  # those with a row
    values: Floats  # a row a term, a column a sample; finite or NaN
    notices: tuple[Notice, ...]

    @property
    def are_p_values(self) -> bool:
        return self.transform == "none" and all(column.is_p_value for column in self.columns)

    @property
    def subject(self) -> str:
        """What all the columns are of."""
        return self.columns[0].group or Path(self.columns[0].rows.source).name.partition(".")[0]

    def caption(self, name: str) -> str:
        return _CAPTIONS.get(self.transform, "{}").format(name)


def series_of(columns: tuple[Column, ...], transform: str) -> Series:
    """A z-score is taken across the samples of each row, or down a single column."""
    terms = np.flatnonzero(np.any([column.rows.has_row for column in columns], axis=0))
    values = np.column_stack([column.by_term()[terms] for column in columns])
    source, notices = columns[0].rows.source, []
    if transform in ("log2", "log10", "neg-log10"):
        # A p-value of 0 was too small to be written, and is the strongest, not missing.
        has_none = (values < 0) | ((values == 0) & (transform != "neg-log10"))
        if count := int(has_none.sum()):
            notices.append(Notice(f"{source}: {counted(count, 'value')} with no logarithm, taken as missing"))
        with np.errstate(all="ignore"):
            logs = np.log2(values) if transform == "log2" else np.log10(values)
        values = np.where(has_none, np.nan, 0.0 - logs if transform == "neg-log10" else logs)
    if count := int(np.isinf(values).sum()):
        finite = values[np.isfinite(values)]
        low, high = (finite.min(), finite.max()) if len(finite) else (-1.0, 1.0)
        values = np.nan_to_num(values, nan=np.nan, posinf=high, neginf=low)
        notices.append(
            Notice(f"{source}: {counted(count, 'infinite value')}, taken as the farthest finite one")
        )
    if transform == "z-score":
        values = _standardized(values, axis=1 if len(columns) > 1 else 0)
    return Series(columns, transform, terms, values, tuple(notices))


def _standardized(values: Floats, axis: int) -> Floats:
    with warnings.catch_warnings(action="ignore"):  # about rows that are all missing
        centred = values - np.nanmean(values, axis, keepdims=True)
        spread = np.nanstd(values, axis, ddof=1, keepdims=True)
        varies = np.nanmax(values, axis, keepdims=True) > np.nanmin(values, axis, keepdims=True)
        scores: Floats = np.where(varies, centred / spread, centred * 0 + 0.0)
    return scores
