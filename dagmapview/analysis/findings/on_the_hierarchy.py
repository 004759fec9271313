"""Findings as an `Enrichment`, which colours and filters the whole hierarchy."""

import numpy as np

from dagmapview.analysis.statistics.enrichment import Enrichment
from dagmapview.model.findings import Findings
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.result_table import ResultTable, texts


def as_enrichment(findings: Findings, hierarchy: Hierarchy) -> Enrichment | None:
    """Each term has its best result, of any group and direction. None if the hierarchy has none of them."""

    def joined(name: str) -> np.ndarray:
        return np.concatenate([getattr(tests, name) for tests in findings.groups])

    terms, p_value = joined("terms"), joined("p_value")
    fdr = joined("fdr") if findings.measure == "FDR" else p_value
    order = np.lexsort((p_value, fdr))
    rows = order[np.sort(np.unique(terms[order], return_index=True)[1])]
    if not len(rows := rows[terms[rows] >= 0]) or np.isnan(fdr).all():
        return None
    is_hit = np.zeros(len(hierarchy), np.bool_)
    for contrast in filter(None, (tests.contrast for tests in findings.groups)):
        is_hit[contrast.genes[contrast.is_hit & (contrast.genes >= 0)]] = True
    columns = {
        "id": texts([hierarchy.ids[term] for term in terms[rows].tolist()]),
        "study_count": joined("hits")[rows],
        "effect": joined("effect")[rows],
        "p_value": p_value[rows],
        "fdr": fdr[rows],
    }
    background = max(tests.background for tests in findings.groups)
    table = ResultTable(terms[rows], columns)
    return Enrichment(table, findings.source, is_hit, int(is_hit.sum()), background, 0, (), findings.measure)
