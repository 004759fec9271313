"""Over-representation of terms in a list of genes: one-sided hypergeometric test, Benjamini-Hochberg."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dagmapview.analysis.membership import Membership
from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted, some_of
from dagmapview.model.genes.annotations import COMPLEX
from dagmapview.model.genes.columns import WHOLE_TABLE, Column, GeneList, Rows
from dagmapview.model.genes.fit import advice_on, fit_of, species_doubts, too_poor
from dagmapview.model.genes.matching import NOTHING, matcher_for, why_unmatched
from dagmapview.model.genes.spellings import date_doubts
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.result_table import ResultTable, texts

FDR = "enrichment FDR"
SIGNIFICANT = 0.05
_RARE = 0.05  # of a study
_SMALL = 1000  # genes of a population


@dataclass(frozen=True, eq=False)
class Enrichment:
    table: ResultTable  # a row for each term that holds a gene of the population, the least p-value first
    source: str
    is_in_study: Flags  # for each term of the hierarchy
    study_size: int
    population_size: int
    left_out: int  # of the study's genes
    notices: tuple[Notice, ...]
    measure: str = "FDR"  # what its column fdr holds

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The results as measurements, so that they colour and filter a map as any others do."""
        cells, terms = self.table.columns, self.table.terms
        rows = Rows(
            self.source, terms, cells["id"].tolist(), np.arange(len(terms)) + 2, len(self.is_in_study)
        )
        if "effect" in cells:  # of findings
            effect = Column("enrichment effect", rows, cells["effect"], "effect")
        else:
            shares = cells["population_count"] / self.population_size
            effect = Column(
                "fold enrichment", rows, cells["study_count"] / self.study_size / shares, "fold_enrichment"
            )
        return (
            Column(f"enrichment {self.measure}", rows, cells["fdr"], "fdr"),
            Column("enrichment p-value", rows, cells["p_value"], "p_value"),
            effect,
            Column("study genes", rows, cells["study_count"].astype(float), "study_count"),
        )


def enrich(
    membership: Membership, study: GeneList, population: GeneList | None, is_trusted: bool = False
) -> Enrichment:
    """A population that is given counts in full. Otherwise it is the genes of the study's kinds."""
    progress.report("Testing for enrichment")
    hierarchy = membership.dag.hierarchy
    is_gene = testable_genes(membership)
    known, identified, doubts = _identified(
        hierarchy, is_gene, population or GeneList("", ()), is_trusted, {}
    )
    _, listed, notices = _identified(hierarchy, is_gene, study, is_trusted, known)
    if population is None:
        annotated = np.array([key for key in listed if isinstance(key, int)], np.int64)
        is_counted, doubts = of_usual_kinds(hierarchy, is_gene, annotated, study.source)
        everyone: set[int | str] = set(np.flatnonzero(is_counted).tolist())
        outside = "with no annotation" + " or of another kind" * bool(doubts)
        notices += doubts
    else:
        everyone, outside = set(identified), "outside the population"
        # A gene without annotations is known only by its spelling, and the population may have another.
        ids = {symbol: text.casefold() for symbol, text in (population.by_symbol or {}).items()}
        listed = {
            key if key in everyone or isinstance(key, int) else ids.get(key, key): text
            for key, text in listed.items()
        }
        notices += doubts + _unannotated(identified, population.source)
    chosen = {key: text for key, text in listed.items() if key in everyone}
    if lost := [text for key, text in listed.items() if key not in chosen]:
        notices.append(
            Notice(f"{study.source}: {len(lost):,} of {len(listed):,} genes {outside}, left out", lost)
        )
    notices += _unannotated(chosen, study.source)
    studied = np.array([key for key in chosen if isinstance(key, int)], np.int64)
    if not len(studied):
        where = "annotated" if population is None else "both annotated and in the population"
        raise InputError(
            f"{study.source}: none of its genes ({some_of(study.ids, 3)}) is {where}; "
            f"{advice_on(hierarchy, study.ids)}; or clear the list"
        )

    if len(chosen) * 2 > len(everyone) > _SMALL and not any(WHOLE_TABLE in each.summary for each in notices):
        notices.append(Notice(f"{study.source}: {WHOLE_TABLE}"))
    in_population = membership.count(np.array([key for key in everyone if isinstance(key, int)], np.int64))
    terms = np.flatnonzero((in_population > 0) & ~is_gene)
    members, spellings = defaultdict(list), [chosen[gene] for gene in studied.tolist()]
    symbols = [hierarchy.names[gene] for gene in studied.tolist()]
    for holders, held in membership.pairs(studied):
        for term, place in zip(holders.tolist(), held.tolist(), strict=True):
            members[term].append(place)
    in_study = np.array([len(members.get(term, ())) for term in terms.tolist()], np.int64)
    p_values = hypergeometric_tail(in_study, len(chosen), in_population[terms], len(everyone))
    columns = {
        "id": texts([hierarchy.ids[term] for term in terms.tolist()]),
        "name": texts([hierarchy.names[term] for term in terms.tolist()]),
        "study_count": in_study,
        "study_size": np.full(len(terms), len(chosen)),
        "population_count": in_population[terms],
        "population_size": np.full(len(terms), len(everyone)),
        "p_value": p_values,
        "fdr": benjamini_hochberg(p_values),
    }
    for heading, names in (("genes", spellings), ("symbols", symbols)):
        places = (members.get(term, ()) for term in terms.tolist())
        columns[heading] = texts([",".join(sorted(map(names.__getitem__, own))) for own in places])
    is_in_study = np.zeros(membership.size, np.bool_)
    is_in_study[studied] = True
    table = ResultTable(terms, columns).sorted_by("p_value", descending=False)
    return Enrichment(table, study.source, is_in_study, len(chosen), len(everyone), len(lost), tuple(notices))


def hypergeometric_tail(hits: Ints, draws: int, marked: Ints, population: int) -> Floats:
    """The chance of at least so many hits, where `marked` of the population are hits.

    Each distribution is built from the ratios of neighbouring terms, and scaled to a sum of 1. That is as
    exact as scipy.stats, whose import alone takes longer than a whole test.
    """
    tails = np.ones(len(hits))
    for size in set(marked[hits > 0].tolist()):
        least = max(draws + size - population, 0)
        k = np.arange(least, min(size, draws), dtype=float)
        ratios = (size - k) * (draws - k) / ((k + 1) * (population - size - draws + k + 1))
        logs = np.append(0.0, np.cumsum(np.log(ratios)))
        above = np.cumsum(np.exp(logs - logs.max())[::-1])[::-1]
        rows = np.flatnonzero(marked == size)
        tails[rows] = above[(hits[rows] - least).clip(0)] / above[0]
    return tails


def benjamini_hochberg(p_values: Floats) -> Floats:
    falling = np.argsort(-p_values)
    rates = np.empty(len(p_values))
    rates[falling] = np.minimum.accumulate(
        p_values[falling] * len(p_values) / np.arange(len(p_values), 0, -1)
    )
    return rates


def testable_genes(membership: Membership) -> Flags:
    """The genes; or the leaves of a hierarchy that does not say which its genes are."""
    dag, hierarchy = membership.dag, membership.dag.hierarchy
    if len(hierarchy.genes):
        return hierarchy.is_gene
    if hierarchy.is_ontology:
        raise InputError(f"{hierarchy.source} has no genes to test; add them with --annotations")
    return (dag.in_use & dag.is_leaf)[:-1]


def _identified(
    hierarchy: Hierarchy, is_gene: Flags, genes: GeneList, is_trusted: bool, known: Mapping[str, int]
) -> tuple[dict[str, int], dict[int | str, str], list[Notice]]:
    """The term of each id; and each distinct gene as the list spells it, by its index or else by its text.

    An id means what it does among the `known`, so that a study and its population agree.
    """
    ids, source = [text for text in genes.ids if text], genes.source
    if not is_trusted and (fit := fit_of(hierarchy, ids)).matched and fit.is_poor:
        raise too_poor(hierarchy, ids, fit, source)
    terms = dict(zip(ids, matcher_for(hierarchy).listed(ids).tolist(), strict=True))
    found: dict[int | str, str] = {}
    for text in terms:
        if (term := known.get(text, terms[text])) != NOTHING:
            found.setdefault(
                term if term >= 0 and is_gene[term] else text.casefold(), text + why_unmatched(term)
            )
    unknown = (text for key, text in found.items() if isinstance(key, str))
    return (
        terms,
        found,
        [*genes.notices, *date_doubts(unknown, source), *species_doubts(hierarchy, ids, source)],
    )


def of_usual_kinds(
    hierarchy: Hierarchy, is_gene: Flags, studied: Ints, source: str
) -> tuple[Flags, list[Notice]]:
    """The genes of the kinds that a study has, and never complexes: others could not have been found.

    A stray RNA among proteins does not count, or it would bring in thousands.
    """
    kinds, kept = hierarchy.gene_facts.kinds, is_gene.copy()
    counts = Counter(kinds.get(gene, "") for gene in studied.tolist())
    wanted = {kind for kind, count in counts.items() if count >= _RARE * len(studied)} - {COMPLEX}
    kept &= "" in wanted or not wanted
    kept[list(kinds)] = [kind in wanted for kind in kinds.values()]
    kept &= is_gene
    lost = Counter(kinds.get(gene, "protein") for gene in np.flatnonzero(is_gene & ~kept).tolist())
    summary = (
        f"{source}: the background is the {int(kept.sum()):,} annotated genes of the study's kinds; left out"
    )
    return kept, [*notice_if_any(summary, [f"{kind} ({count:,})" for kind, count in lost.most_common()])]


def _unannotated(genes: dict[int | str, str], source: str) -> list[Notice]:
    cases = [text for key, text in genes.items() if isinstance(key, str)]
    return [
        *notice_if_any(f"{source}: {counted(len(cases), 'gene')} with no annotation, still counted", cases)
    ]


def population_of(
    hierarchy: Hierarchy, listed: GeneList | None, is_trusted: bool
) -> tuple[Ints | None, list[Notice]]:
    """Those of its genes that the hierarchy has."""
    if listed is None:
        return None, []
    _, found, notices = _identified(hierarchy, np.ones(len(hierarchy), np.bool_), listed, is_trusted, {})
    if not (genes := [key for key in found if isinstance(key, int)]):
        raise InputError(
            f"{listed.source}: none of its genes ({some_of(listed.ids, 3)}) is annotated; "
            f"{advice_on(hierarchy, listed.ids)}"
        )
    unknown = [text for key, text in found.items() if isinstance(key, str)]
    summary = f"{listed.source}: {counted(len(unknown), 'gene')} with no annotation, left out"
    return np.array(genes), [*notices, *notice_if_any(summary, unknown)]
