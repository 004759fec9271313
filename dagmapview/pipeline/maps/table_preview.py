"""A first look at a table: what was guessed about it, and how well it fits a map."""

from dataclasses import dataclass, replace

from dagmapview.analysis.values.guesses import likely_colors, likely_samples
from dagmapview.base.errors import InputError
from dagmapview.model.genes.columns import Column
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view.parts import GeneListFile, GeneSettings, GraphSettings, TableFile
from dagmapview.pipeline.inputs.experiments import is_of_terms, suggests_findings
from dagmapview.pipeline.inputs.genes import GeneChoice, choose_genes
from dagmapview.pipeline.inputs.sources import table_at
from dagmapview.pipeline.inputs.subject import subject_of
from dagmapview.pipeline.maps.pruning import MOSTLY, share_without
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.genes.id_columns import id_candidates
from dagmapview.readers.genes.measurements import AVERAGED, STRONGEST, Measurements, check_fit, measured_by


@dataclass(frozen=True, eq=False)
class Preview:
    measurements: Measurements
    genes: GeneChoice
    obstacle: InputError | None  # why it cannot go on the map as it is
    rival_id_columns: list[str]
    color: Column | None
    samples: tuple[Column, ...]
    leaves_most_grey: bool
    is_of_terms: bool
    has_findings: bool  # it looks like the result of a test


def preview_of(
    file: Hierarchy, wanted: GeneSettings, graph: GraphSettings, source: TableFile, steps: Steps
) -> Preview:
    """Unlike a map, it takes a table that does not fit, so that the user can see why."""
    table, obstacle = table_at(source, steps), None
    try:
        genes = choose_genes(file, wanted, [source], GeneListFile(), steps)
    except InputError as error:
        genes, obstacle = GeneChoice(wanted, None, file), error
    subject = subject_of(file, genes, graph, None, steps)
    hierarchy, name = subject.hierarchy, source.id_column
    column, *rivals = (
        id_candidates(hierarchy, table) if name is None else [table.column_named("--id-column", name)]
    )
    found = measured_by(hierarchy, table, column)
    try:
        check_fit(hierarchy, found, "id_column", name is not None, subject.trusts_ids)
    except InputError as error:
        obstacle = obstacle or error
    colors, samples, terms = likely_colors(found.columns), likely_samples(found.columns), found.rows.term
    has_findings = suggests_findings(table) and bool(hierarchy.is_ontology or len(hierarchy.genes))
    if has_findings:
        both = f"for findings {STRONGEST}; on the map {AVERAGED}"
        notices = (replace(each, summary=each.summary.replace(AVERAGED, both)) for each in found.notices)
        found = replace(found, notices=tuple(notices))
    return Preview(
        found,
        genes,
        obstacle,
        [table.names[rival] for rival in rivals],
        colors[0] if colors else None,
        samples if colors and colors[0] in samples else (),
        share_without(subject.membership.dag, terms[terms >= 0]) > MOSTLY,
        is_of_terms(hierarchy, table, name),
        has_findings,
    )
