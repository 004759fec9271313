"""A slim: some terms as the map, each inside its nearest ancestors among them, and the genes likewise."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.base.errors import InputError, notice_if_any
from dagmapview.base.phrases import counted
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.graph.hierarchy import Hierarchy, Links
from dagmapview.model.graph.relations import CONTAINS

_MOST_TERMS = 20_000  # each term holds a bit for each of them


def reduced_to(hierarchy: Hierarchy, terms: Ints, name: str, direction: str = "auto") -> Hierarchy:
    """Terms keep their indices. In an ontology, an edge is part_of unless a path of is_a leads there."""
    dag = choose_dag(hierarchy, direction=direction)
    kept = [term for term in np.unique(terms).tolist() if dag.in_use[term] and not hierarchy.is_gene[term]]
    if not 0 < len(kept) <= _MOST_TERMS:
        raise InputError(
            f"{name}: a subset needs 1 to {_MOST_TERMS:,} terms of {hierarchy.source}, and has {len(kept):,}"
        )
    # The roots keep the aspects of GO apart, but take no genes unless the subset has them.
    holds_kept = dag.leading_to(np.array(kept))
    frames = {root for root in dag.roots if holds_kept[root] and hierarchy.is_ontology}.difference(kept)
    kept += sorted(frames)
    bit = dict(zip(kept, (1 << place for place in range(len(kept))), strict=True))
    # Sets of kept terms, as bits: all above a term, those above another of these, and those by is_a alone.
    above, covered, by_is_a = ([0] * len(dag.in_use) for _ in range(3))
    is_a = (np.array([*hierarchy.links.relations, ""]) == "is_a")[dag.relation].tolist()
    first, child = dag.first_child.tolist(), dag.child.tolist()
    for count, parent in enumerate(dag.order.tolist()):
        if count % 8192 == 0:
            progress.report("Mapping to the subset", count / len(dag.order))
        own = bit.get(parent, 0)
        handed_on, hidden = above[parent] | own, above[parent] if own else covered[parent]
        for edge in range(first[parent], first[parent + 1]):
            below = child[edge]
            above[below] |= handed_on
            covered[below] |= hidden
            if is_a[edge]:
                by_is_a[below] |= by_is_a[parent] | own

    def nearest(term: int) -> Iterator[int]:
        bits = above[term] & ~covered[term]
        while bits:
            yield kept[(bits & -bits).bit_length() - 1]
            bits &= bits - 1

    edges = [(term, parent) for term in kept for parent in nearest(term)]
    relations = [
        CONTAINS if not hierarchy.is_ontology else "is_a" if by_is_a[term] & bit[parent] else "part_of"
        for term, parent in edges
    ]
    placed = [
        (parent, gene)
        for gene in hierarchy.genes.tolist()
        for parent in nearest(gene)
        if parent not in frames
    ]
    holders, genes = np.array(placed, np.int64).reshape(-1, 2).T
    lost = [hierarchy.names[gene] for gene in np.setdiff1d(hierarchy.genes, genes).tolist()]
    summary = f"{name}: {counted(len(lost), 'gene')} in none of its terms, left out"
    return replace(
        hierarchy,
        title=f"{hierarchy.title}: {name}",
        links=Links.collect([term for term, _ in edges], [parent for _, parent in edges], relations),
        direction="up",
        link_parts=None,
        left_out=np.setdiff1d(np.arange(len(hierarchy)), np.append(kept, genes)),
        annotated_terms=holders,
        annotated_genes=genes,
        notices=hierarchy.notices + notice_if_any(summary, lost),
    )
