"""Which terms of a map take room: what `--hide` and the areas leave, and what is told of that."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dagmapview.analysis.statistics.enrichment import Enrichment
from dagmapview.analysis.values.shading import Shading, Sieve, Summary
from dagmapview.base.arrays import Flags, Ints
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted
from dagmapview.model.genes.columns import Column
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.graph.pruning import around, pruned
from dagmapview.pipeline.inputs.data import Data
from dagmapview.pipeline.inputs.subject import Subject
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.genes.measurements import Measurements

MOSTLY = 0.6  # of the terms; with more of them grey, a map is better without them


class Drawn(NamedTuple):
    hierarchy: Hierarchy  # the DAG's own also has the own leaves
    dag: Dag
    mean: Dag | None  # with the samples' mean areas, if those of `dag` are one sample's
    notices: tuple[Notice, ...]


def drawn_of(subject: Subject, data: Data, steps: Steps) -> Drawn:
    whole, hide, wanted = subject.membership.dag, subject.graph.hide, None
    if hide != "nothing":
        # Neither bears on what is empty, so a test or a filter then keeps the layout.
        enrichment, sieve = (data.enrichment, data.sieve) if hide == "unmeasured" else (None, None)
        wanted = steps(_terms_to_keep, subject.hierarchy, hide, data.table, enrichment, sieve)
        judged = {each.column for each in sieve.conditions} if sieve else set()
        if enrichment and sieve and judged & {column.name for column in enrichment.columns}:
            whole, wanted = steps(_significant, whole, wanted, data.table is not None, enrichment, sieve)
    dag, notices = steps(_with_areas, whole, data.area, data.is_area_strength, wanted)
    mean = (
        steps(_with_mean_areas, whole, data.samples, data.is_area_strength, wanted)
        if data.areas_vary
        else None
    )
    return Drawn(subject.hierarchy, dag, mean, notices)


def _terms_to_keep(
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
        wanted[enrichment.table.terms[enrichment.table.columns["study_count"] != 0]] = True
    return wanted & ~sieve.fails if sieve else wanted


def _significant(
    dag: Dag, wanted: Flags | None, has_table: bool, enrichment: Enrichment, sieve: Sieve
) -> tuple[Dag, Flags | None]:
    """For a filter on a test's results: genes must not bring back the terms that fail it."""
    tested = enrichment.table.terms[enrichment.table.columns["study_count"] != 0]
    passing = tested[~sieve.fails[tested] & dag.in_use[tested]]
    if wanted is None or not len(passing):
        return dag, np.zeros(dag.added_root, np.bool_)
    own = dag.hierarchy.weights
    if has_table:
        return around(dag, passing), wanted
    if own is not None and (own[passing] == 0).any():  # a category has room only through its genes
        return around(dag, passing), wanted | enrichment.is_in_study
    return dag, wanted


def share_without(dag: Dag, terms: Ints) -> float:
    """The part of a map's terms that neither are nor hold one of these."""
    holders = dag.leading_to(np.unique(terms[dag.in_use[terms]]))
    return float(1 - holders[: dag.term_stop].sum() / dag.term_count)


def _with_areas(
    dag: Dag, area: Column | None, as_strength: bool, wanted: Flags | None
) -> tuple[Dag, tuple[Notice, ...]]:
    hierarchy = dag.hierarchy
    own = area.as_area(as_strength) if area else hierarchy.weights
    if area and hierarchy.link_parts is not None:  # they were parts of the file's weights
        dag = replace(dag, hierarchy=replace(hierarchy, link_parts=None))
    if (kept := pruned(dag, own, wanted)) is None:
        cause = "no term passes --hide and --filter" if wanted is not None else "no term has a weight above 0"
        if area and wanted is None:
            cause = f"no term on the map has a value above 0 in {area.name}"
        raise InputError(
            f"{area.rows.source if area else hierarchy.source}: {cause}, so there is nothing to draw"
        )
    if own is None:
        return kept, ()
    if area:
        source, name, expected = area.rows.source, area.name, area.rows.has_row
    else:  # an empty category of an outline is no loss
        source, name = hierarchy.source, "their weight"
        expected = dag.is_leaf[:-1] & (own > 0).any()
    cases = list(map(hierarchy.label, np.flatnonzero(expected & (own == 0) & dag.in_use[:-1]).tolist()))
    summary = f"{source}: {counted(len(cases), 'id')} with 0 or nothing for {name}, given no room"
    return kept, notice_if_any(summary, cases)


def shading_notices(shading: Shading | None, dag: Dag, steps: Steps) -> tuple[Notice, ...]:
    if shading is None:
        return ()
    return shading.notices + (steps(_mostly_grey, shading.summary, dag) if shading.is_marked is None else ())


def _mostly_grey(summary: Summary, dag: Dag) -> tuple[Notice, ...]:
    share = share_without(dag, summary.series.terms)
    advice = f"{share:.0%} of the terms have no value; --hide unmeasured (Data ▸ Hide) leaves them out"
    is_grey = share > MOSTLY and dag.term_count > 1000
    return (Notice(f"{summary.series.columns[0].rows.source}: {advice}"),) if is_grey else ()


def _with_mean_areas(
    dag: Dag, samples: tuple[Column, ...], as_strength: bool, wanted: Flags | None
) -> Dag | None:
    """With each term's mean share of the samples."""
    areas = (sample.as_area(as_strength) for sample in samples)
    return pruned(dag, sum((area / (area.sum() or 1) for area in areas), np.zeros(dag.added_root)), wanted)
