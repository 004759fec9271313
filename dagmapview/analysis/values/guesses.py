"""Which columns a user most likely wants to see."""

import re
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from dagmapview.model.genes.columns import (
    ADJUSTED,
    EFFECT,
    ENRICHMENT,
    LOG_ADJUSTED,
    LOG_P,
    SAMPLE,
    STATISTIC,
    Column,
    P,
)

FOLD_CHANGE = re.compile(r"log2?[\W_]*(fold|fc|ratio)|l2?fc$", re.IGNORECASE)
_ADJUSTED = re.compile(r"adj|fdr|benjamini|q[\W_]*val", re.IGNORECASE)
_STATISTIC = re.compile(
    r"(?<![a-z])(stat(istic)?|z?score|size|total|hits|length|pos(ition)?|start|end|rank|weight|ratio|fold)(?![a-z])"
    r"|^(basemean|lfcse|count|column \d+)$|(gene|bg)ratio",
    re.IGNORECASE,
)
_LABEL = re.compile(
    r"entrez|^(.*[\W_])?(id|geneid|chr(om(osome)?)?|start|end|stop|length|time|rep(licate)?)$", re.I
)
_LEAST_SAMPLES = 3
_PREFERRED = (
    EFFECT,
    STATISTIC,
    ADJUSTED,
    LOG_ADJUSTED,
    P,
    LOG_P,
    SAMPLE,
    ENRICHMENT,
)  # where the tool is known


def likely_colors(columns: Sequence[Column]) -> tuple[Column, ...]:
    """A fold change; else a p-value, adjusted if possible; else the samples; else the first column."""
    known = [each for each in columns if each.role in _PREFERRED and each.heading not in ("F", "LR")]
    if known := [each for each in known if not np.isnan(each.values).all()]:
        best = min(known, key=lambda column: (_PREFERRED.index(column.role), column.rank))
        return likely_samples(columns) if best.role == SAMPLE else (best,)
    changes = [column for column in columns if FOLD_CHANGE.search(column.heading)]
    samples = likely_samples(columns)
    significances = [
        column for column in columns if column.is_significance and not column.name.endswith("sig")
    ]
    significances.sort(key=lambda column: not _ADJUSTED.search(column.name))
    if samples and not changes[:1] + significances[:1]:
        return samples
    return tuple(
        [*changes, *significances, *(each for each in columns if not _labels_rows(each)), *columns][:1]
    )


def likely_samples(columns: Sequence[Column]) -> tuple[Column, ...]:
    """The longest run of neighbours that are no statistics, and hold numbers of a similar size."""
    if known := tuple(column for column in columns if column.role == SAMPLE):
        return known
    runs: list[list[Column]] = []
    plain = [
        each
        for each in columns
        if not (each.role or each.is_significance or _STATISTIC.search(each.heading) or _labels_rows(each))
    ]
    for _, neighbours in groupby(enumerate(plain), lambda pair: (pair[1].number - pair[0], pair[1].group)):
        runs.append([])
        for _, column in neighbours:
            if runs[-1] and not column.group and not 0.002 < _size(column) / _size(runs[-1][0]) < 500:
                runs.append([])
            runs[-1].append(column)
    longest = max(runs, key=len, default=[])
    return tuple(longest) if len(longest) >= _LEAST_SAMPLES else ()


def _size(column: Column) -> float:
    sizes = np.abs(column.values[np.isfinite(column.values) & (column.values != 0)])
    return float(np.median(sizes)) if len(sizes) else 1.0


def _labels_rows(column: Column) -> bool:
    may_count = column.number == 1 or (len(column.values) >= 10 and column.values.min() in (0, 1))
    return bool((may_count and (np.diff(np.sort(column.values)) == 1).all()) or _LABEL.search(column.heading))
