"""Which terms of a map take room: what `--hide` and the areas leave, and what is told of that."""

import numpy as np

from dagmapview.analysis.enrichment import Enrichment
from dagmapview.analysis.shading import Sieve, Summary
from dagmapview.model.arrays import Flags, Ints
from dagmapview.model.dag import Dag
from dagmapview.model.errors import InputError, Notice, notice_if_any
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.measurements import Column
from dagmapview.model.phrases import counted
from dagmapview.model.room import with_room
from dagmapview.readers.measurements import Measurements

MOSTLY = 0.6  # of the terms; with more of them grey, a map is better without them


def terms_to_keep(
    hierarchy: Hierarchy,
    hide: str,
    table: Measurements | None,
    enrichment: Enrichment | None,
    sieve: Sieve | None,
) -> Flags | None:
    """The terms that `--hide empty` or `unmeasured` leaves, not counting their ancestors. None for all."""
    has_data = table is not None or enrichment is not None
    if not (has_data or len(hierarchy.genes)):
        return None
    wanted = table.rows.has_row.copy() if table else np.zeros(len(hierarchy), np.bool_)
    if hide == "empty" or not has_data:
        return wanted | hierarchy.is_gene
    if enrichment:
        wanted[enrichment.sheet.terms[enrichment.sheet.columns["study_count"] > 0]] = True
    return wanted & ~sieve.fails if sieve else wanted


def share_without(dag: Dag, terms: Ints) -> float:
    """The part of a map's terms that neither are nor hold one of these."""
    holders = dag.leading_to(np.unique(terms[dag.in_use[terms]]))
    return float(1 - holders[: dag.first_room].sum() / dag.term_count)


def drawn_dag(dag: Dag, area: Column | None, wanted: Flags | None) -> tuple[Dag, tuple[Notice, ...]]:
    hierarchy = dag.hierarchy
    own = area.as_area() if area else hierarchy.weights
    if (roomy := with_room(dag, own, wanted)) is None:
        cause = "no term passes --hide and --filter" if wanted is not None else "no term has a weight above 0"
        if area and wanted is None:
            cause = f"no term on the map has a value above 0 in {area.name}"
        raise InputError(
            f"{area.rows.source if area else hierarchy.source}: {cause}, so there is nothing to draw"
        )
    if own is None:
        return roomy, ()
    if area:
        source, name, expected = area.rows.source, area.name, area.rows.has_row
    else:  # an empty category of an outline is no loss
        source, name = hierarchy.source, "their weight"
        expected = dag.is_leaf[:-1] & (own > 0).any()
    cases = [hierarchy.ids[term] for term in np.flatnonzero(expected & (own == 0) & dag.in_use[:-1]).tolist()]
    summary = f"{source}: {counted(len(cases), 'id')} with 0 or nothing for {name}, given no room"
    return roomy, notice_if_any(summary, cases)


def mostly_grey(summary: Summary, dag: Dag) -> tuple[Notice, ...]:
    share = share_without(dag, summary.series.terms)
    advice = f"{share:.0%} of the terms have no value; --hide unmeasured (Data ▸ Hide) leaves them out"
    is_grey = share > MOSTLY and dag.term_count > 1000
    return (Notice(f"{summary.series.columns[0].rows.source}: {advice}"),) if is_grey else ()


def mean_dag(dag: Dag, samples: tuple[Column, ...], wanted: Flags | None) -> Dag | None:
    """With each term's mean share of the samples."""
    areas = (sample.as_area() for sample in samples)
    return with_room(dag, sum((area / (area.sum() or 1) for area in areas), np.zeros(dag.added_root)), wanted)
