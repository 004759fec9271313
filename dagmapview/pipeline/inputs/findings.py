"""`Study`: a table's genes and species, a test for each group, its findings and their themes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from dagmapview.analysis.findings.experiment import findings_in
from dagmapview.analysis.findings.gene_sets import gene_sets_of
from dagmapview.analysis.findings.likeness import Meanings
from dagmapview.analysis.findings.methods import methods_of
from dagmapview.analysis.findings.results import findings_given, results_in
from dagmapview.analysis.findings.themes import themes_of
from dagmapview.analysis.statistics.enrichment import population_of
from dagmapview.base.errors import InputError, Notice
from dagmapview.model.findings import GIVEN, Findings, Theme
from dagmapview.model.genes.species import SPECIES, species_of_taxon
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view import View
from dagmapview.model.view.parts import Arrangement, FindingsSettings, GeneListFile, TableFile, ThemeSettings
from dagmapview.pipeline.inputs.data import gene_list_of
from dagmapview.pipeline.inputs.experiments import (
    experiment_of,
    experiment_table,
    is_of_terms,
    measured,
    titles_of,
)
from dagmapview.pipeline.inputs.genes import BUNDLED_HUMAN, genes_for
from dagmapview.pipeline.inputs.sources import list_at
from dagmapview.pipeline.inputs.subject import Subject, subject_of
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.text.table import Table


@dataclass(frozen=True, eq=False)
class Study:
    subject: Subject  # the whole hierarchy
    findings: Findings
    themes: tuple[Theme, ...]
    meanings: Meanings
    settings: FindingsSettings
    methods: str
    notices: tuple[Notice, ...]

    @property
    def species(self) -> str | None:
        named = self.subject.genes.settings.species
        return species_of_taxon(self.subject.hierarchy.gene_facts.taxon) or (
            named if named in SPECIES else None
        )

    def places_of(self, term: str | None) -> list[tuple[int, int]]:
        """The groups and rows in which a term, by its id or name, is a finding."""
        groups, wanted = self.findings.groups, (term or "").casefold()
        return sorted(
            (theme.group, row)
            for theme in (self.themes if term else ())
            for row in theme.members
            if wanted in (groups[theme.group].ids[row].casefold(), groups[theme.group].names[row].casefold())
        )

    def themes_of(self, term: str | None) -> list[Theme]:
        places = self.places_of(term)
        return [
            each for each in self.themes if any(g == each.group and row in each.members for g, row in places)
        ]


def study_of(file: Hierarchy, view: View, steps: Steps) -> Study:
    wanted, seed = view.findings, view.arrangement.seed
    is_ours = view.data.table.file in (None, *wanted.findings) and not wanted.findings_genes
    source, group_by = (view.data.table, view.data.group_by) if is_ours else (TableFile(), None)
    if listed_genes := list_at(GeneListFile(None, wanted.findings_genes), "list", steps):
        tables: tuple[Table, ...] = (listed_genes,)
    elif not (
        tables := tuple(experiment_table(replace(source, file=name), steps) for name in wanted.findings)
    ):
        raise InputError("this view has no findings; give a table, or draw it with export")
    genes = genes_for(file, view.genes, [(table, source.id_column) for table in tables], None, steps)
    subject = subject_of(file, genes, view.graph, None, steps)
    hierarchy, reading = subject.hierarchy, (source.id_column, group_by, subject.trusts_ids)
    notices = subject.notices
    if steps(is_of_terms, hierarchy, tables[0], source.id_column):
        findings = steps(_given, hierarchy, tables, *reading, wanted.namespace)
        if (wanted.test, wanted.hits, wanted.rank, wanted.term_size) != _UNTESTED:
            ignored = "--test, --hits, --rank and --term-size are ignored"
            notices += (Notice(f"{findings.source}: its terms are tested already, so {ignored}"),)
    else:
        experiment = steps(experiment_of, hierarchy, tables, *reading, wanted.hits, wanted.rank)
        whole = steps(choose_dag, hierarchy, view.graph.relations, view.graph.direction, None)
        sets = steps(gene_sets_of, whole, wanted.namespace, subject.membership.dag.in_use)
        listed = gene_list_of(subject, view.enrichment.population, "population", steps)
        population, doubts = steps(
            population_of, hierarchy, listed or experiment.population, subject.trusts_ids
        )
        findings = steps(findings_in, experiment, sets, wanted.test, population, wanted.term_size, seed)
        notices += (*doubts, *_age_doubts(subject))
    terms = file if hierarchy.ids[:1] == file.ids[:1] else hierarchy  # gene sets may have taken its place
    meanings = steps(Meanings, terms, view.graph.direction)
    themes = steps(themes_of, findings, wanted.fdr, meanings)
    methods = methods_of(findings, wanted, seed, _sources(subject, findings.test != GIVEN))
    return Study(subject, findings, themes, meanings, wanted, methods, notices + findings.notices)


def checked_study(study: Study, wanted: ThemeSettings, arrangement: Arrangement) -> Study:
    """Refuses a view that opens a term which is no finding. A figure would pass over that."""
    for flag, term in (("--theme", wanted.theme), ("--genes-of", wanted.genes_of)):
        if term and not study.places_of(term):
            raise InputError(f"{study.findings.source}: {flag} {term} is none of its findings")
    if arrangement.layout in ("squarified", "voronoi") or wanted.show != "findings":
        return study
    notice = Notice(f"Findings are drawn squarified or as voronoi; --layout {arrangement.layout} gives way")
    return replace(study, notices=(*study.notices, notice))


_UNTESTED = tuple(getattr(FindingsSettings(), name) for name in ("test", "hits", "rank", "term_size"))


def _given(
    hierarchy: Hierarchy,
    tables: tuple[Table, ...],
    id_column: str | None,
    group_by: str | None,
    is_trusted: bool,
    namespace: str | None,
) -> Findings:
    """Each of several results gives its name to its groups."""
    symbols: dict[str, int] = {}
    groups, parts = [], []
    for title, table in zip(titles_of(tables), tables, strict=True):
        if not is_of_terms(hierarchy, table, id_column):
            raise InputError(f"{table.source}: its rows are genes, and those of {tables[0].source} are terms")
        for name, found in results_in(measured(hierarchy, table, id_column, group_by, is_trusted)).items():
            parts.append(part := findings_given(hierarchy, found, namespace))
            index = np.array([symbols.setdefault(symbol, len(symbols)) for symbol in part.symbols], np.int64)
            for each in part.groups:
                label = ": ".join(filter(None, (title, name, each.group)))
                groups.append(replace(each, group=label, genes=[index[own] for own in each.genes]))
    notices = tuple(dict.fromkeys(notice for part in parts for notice in part.notices))
    return replace(parts[0], groups=tuple(groups), symbols=list(symbols), notices=notices)


def _age_doubts(subject: Subject) -> Iterator[Notice]:
    made = subject.hierarchy.gene_facts.date
    if made and made < str(date.today() - timedelta(days=365)):
        species = species_of_taxon(subject.hierarchy.gene_facts.taxon)
        advice = f"; `dagmapview download gaf {species}` fetches today's, for --annotations" * bool(species)
        yield Notice(f"The annotations of {made} are more than a year old{advice}")


def _sources(subject: Subject, has_genes: bool) -> str:
    hierarchy, settings = subject.hierarchy, subject.genes.settings
    is_go = any(identifier.startswith("GO:") for identifier in hierarchy.ids[:1000])
    text = "the Gene Ontology" if is_go else hierarchy.title
    text += f" (release {hierarchy.release})" * bool(hierarchy.release)
    text += f", cut down to {Path(subject.graph.subset).name}," if subject.graph.subset else ""
    text += f", without {' and '.join(subject.graph.leave_out)}," * bool(
        subject.graph.leave_out and has_genes
    )
    if not (has_genes and settings.annotations and subject.genes.hierarchy.title == subject.file.title):
        return text
    species, made = species_of_taxon(hierarchy.gene_facts.taxon), hierarchy.gene_facts.date
    details = [
        "org.Hs.eg.db" if settings.annotations == BUNDLED_HUMAN else Path(settings.annotations).name,
        f"evidence {', '.join(settings.evidence)}" * bool(settings.evidence),
        f"without evidence {', '.join(settings.without_evidence)}" * bool(settings.without_evidence),
        "propagated along " + " and ".join(subject.membership.passing) if hierarchy.is_ontology else "",
    ]
    annotations = " ".join(filter(None, (species, "annotations", f"of {made}" if made else "")))
    return f"{text} with the {annotations} ({'; '.join(filter(None, details))})"
