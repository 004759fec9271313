"""The table of what a map shows: a row for each term in the focus, down to the view's depth."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dagmapview.base import progress
from dagmapview.model.result_table import ResultTable, texts
from dagmapview.pipeline.maps.map import Map


def term_table(map_: Map) -> ResultTable:
    """Upper levels and larger terms come first. What a filter has faded is left out."""
    dag, hierarchy, data, depth = map_.dag, map_.hierarchy, map_.data, map_.view.canvas.depth
    level = dag.levels_below(map_.focus.term)[: dag.term_stop]
    is_shown = (level >= 0) & (level <= (depth if isinstance(depth, int) else np.inf))
    terms = np.flatnonzero(is_shown & ~data.sieve.fails if data.sieve else is_shown)
    weight = map_.layout.weights.total
    terms = terms[np.lexsort((-weight[terms], level[terms]))]
    columns: dict[str, NDArray[Any]] = {
        "id": texts([hierarchy.ids[term] for term in terms.tolist()]),
        "name": texts([hierarchy.names[term] for term in terms.tolist()]),
        "level": level[terms],
        "copies": map_.layout.plan.copies_of_terms(len(dag.in_use))[terms],
    }
    if len(hierarchy.genes):
        columns["genes"] = map_.subject.membership.gene_counts[terms]
    columns["weight"] = weight[terms]

    def add(name: str, values: NDArray[Any]) -> None:
        while name in columns:
            name += "_"
        columns[name] = values[terms]

    if shading := map_.shading:
        series = shading.summary.series
        for sample, column in enumerate(series.columns):
            progress.report("Filling the table", sample / len(series.columns))
            add(series.caption(column.name), shading.summary.values(sample))
        if shading.doubt:
            add(shading.doubt.name, shading.doubt.values)
    return ResultTable(terms, columns)
