"""Networks of a map's terms, by the genes that they share, and of its genes, by their samples."""

from collections.abc import Sequence

import numpy as np

from dagmapview.analysis.findings.likeness import Likeness, Meanings
from dagmapview.analysis.membership import Membership
from dagmapview.analysis.network.similarity import correlation, set_similarity
from dagmapview.analysis.statistics.enrichment import SIGNIFICANT, Enrichment
from dagmapview.analysis.values.series import Series
from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.errors import InputError, Notice
from dagmapview.model.findings import GIVEN, Findings, Tests
from dagmapview.model.network import Network, check_size, tidy


def of_enriched(membership: Membership, enrichment: Enrichment | None, index: str, top: int) -> Network:
    if enrichment is None:
        raise InputError(
            "a network of enriched terms needs a list of genes: --study, or Data ▸ Test a List of Genes"
        )
    fdr = enrichment.table.columns["fdr"]
    if (count := int((fdr < SIGNIFICANT).sum())) < 2:
        raise InputError(f"{enrichment.source}: fewer than two terms have an FDR below {SIGNIFICANT}")
    rows = np.flatnonzero(fdr < SIGNIFICANT)[:top]
    attributes = {"significance": -np.log10(fdr[rows].clip(1e-320))}
    return _of_terms(
        membership, enrichment.table.terms[rows], index, attributes, _cut(count, top, "most enriched terms")
    )


def of_findings(
    membership: Membership, findings: Findings, limit: float, meanings: Meanings, index: str, top: int
) -> Network:
    """Where the hierarchy has no genes, terms are as alike as themes find them."""
    best: dict[int, tuple[Tests, int]] = {}
    places = ((tests, row) for tests in findings.groups for row in tests.passing(limit).tolist())
    for tests, row in sorted(places, key=lambda place: -place[0].strength[place[1]]):
        if (term := int(tests.terms[row])) >= 0 and membership.dag.in_use[term]:
            best.setdefault(term, (tests, row))
    if len(best) < 2:
        raise InputError(f"{findings.source}: fewer than two of its findings are on the map")
    terms, chosen = np.array(list(best)[:top]), list(best.values())[:top]
    attributes = {"significance": np.array([tests.strength[row] for tests, row in chosen])}
    notices = _cut(len(best), top, "strongest terms")
    if len(membership.genes) or findings.test != GIVEN:
        return _of_terms(membership, terms, index, attributes, notices)
    likeness = Likeness(meanings, terms, [tests.genes[row] for tests, row in chosen])
    matrix = np.array([likeness.to(at) for at in range(len(terms))])
    return _network(membership, terms, "Likeness", (matrix + matrix.T) / 2, attributes, notices)


def of_selected(membership: Membership, selected: Sequence[int], index: str, top: int) -> Network:
    """Of one term, its largest children."""
    dag, terms, notices = membership.dag, np.array(selected, np.int64), tuple[Notice, ...]()
    if len(terms) == 1:
        terms = np.array([child for child in dag.children(selected[0]) if dag.child_count(child)], np.int64)
        notices = _cut(len(terms), top, "largest children")
        terms = terms[np.argsort(-membership.count(membership.items)[terms], kind="stable")[:top]]
    if len(terms) < 2:
        raise InputError("a network of selected terms needs two or more, or one with several terms in it")
    check_size(len(terms), dag.hierarchy.source, "select fewer terms")
    return _of_terms(membership, terms, index, {}, notices)


def of_coexpression(
    membership: Membership, selected: Sequence[int], series: Series | None, top: int
) -> Network:
    """The selected genes and those in the selected terms; of too many, those that vary most."""
    if series is None or len(series.columns) < 3:
        raise InputError("co-expression needs a table with three or more samples: --data and --samples")
    is_inside = np.any([membership.inside(term) for term in selected], axis=0) if selected else None
    is_wanted = np.isfinite(series.values).sum(axis=1) >= 3
    rows = np.flatnonzero(is_wanted if is_inside is None else is_wanted & is_inside[series.terms])
    if len(rows) < 2:
        raise InputError("the selection holds fewer than two genes with three or more samples")
    most = max(top, len(selected))
    notices = _cut(len(rows), most, "genes that vary most")
    rows = rows[np.argsort(-np.nanvar(series.values[rows], axis=1), kind="stable")[:most]]
    check_size(len(rows), membership.dag.hierarchy.source, "select fewer genes")
    terms, matrix = series.terms[rows], np.abs(correlation(series.values[rows]))
    return _network(membership, terms, "Absolute correlation", matrix, {}, notices)


def _of_terms(
    membership: Membership,
    terms: Ints,
    index: str,
    attributes: dict[str, Floats],
    notices: tuple[Notice, ...],
) -> Network:
    items, rows = membership.items, []
    for term in terms.tolist():
        progress.checkpoint()
        rows.append(membership.inside(term)[items])
    holds = np.array(rows)
    holds = holds[:, holds.any(axis=0)].astype(np.float32)
    shared, unit = (holds @ holds.T).astype(float), "genes" if len(membership.genes) else "leaves"
    attributes = attributes | {unit: np.diag(shared)}
    subject = f"{index.capitalize()} index of the {unit}"
    return _network(membership, terms, subject, set_similarity(shared, index), attributes, notices)


def _network(
    membership: Membership,
    terms: Ints,
    subject: str,
    matrix: Floats,
    attributes: dict[str, Floats],
    notices: tuple[Notice, ...],
) -> Network:
    dag = membership.dag
    labels, names = [dag.hierarchy.ids[term] for term in terms], [dag.name(term) for term in terms]
    return Network(dag.hierarchy.source, subject, labels, tidy(matrix), attributes, terms, names, notices)


def _cut(count: int, top: int, which: str) -> tuple[Notice, ...]:
    summary = f"The network has the {top:,} {which}, of {count:,}; --top (At most) takes more"
    return (Notice(summary),) if count > top else ()
