"""A first look at a table: what was guessed about it, and how well it fits a map."""

from dataclasses import dataclass

from dagmapview.analysis.values.guesses import likely_colors, likely_samples
from dagmapview.model.genes.columns import Column
from dagmapview.model.graph.dag import Dag
from dagmapview.pipeline.maps.pruning import MOSTLY, share_without
from dagmapview.readers.genes.measurements import Measurements, id_candidates, measured_by
from dagmapview.readers.text.table import Table


@dataclass(frozen=True, eq=False)
class Preview:
    measurements: Measurements
    rival_id_columns: list[str]
    color: Column | None
    samples: tuple[Column, ...]
    leaves_most_grey: bool


def preview_of(dag: Dag, table: Table, id_column: str | None) -> Preview:
    """Unlike a map, it takes a table of which nothing matches, so that the user can see why."""
    hierarchy = dag.hierarchy
    column, *rivals = (
        id_candidates(hierarchy, table)
        if id_column is None
        else [table.column_named("--id-column", id_column)]
    )
    measurements = measured_by(hierarchy, table, column)
    colors, terms = likely_colors(measurements.columns), measurements.rows.term
    samples = likely_samples(measurements.columns)
    return Preview(
        measurements,
        [table.names[rival] for rival in rivals],
        colors[0] if colors else None,
        samples if colors and colors[0] in samples else (),
        share_without(dag, terms[terms >= 0]) > MOSTLY,
    )
