"""Whether some ids fit a map well enough to be of the right species, and from the right column."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Ints
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted, some_of
from dagmapview.model.genes.matching import NOTHING, OTHER_CASE, OTHER_ID, OWN, SYNONYM, matcher_for
from dagmapview.model.genes.species import (
    RODENTS,
    is_database_id,
    rodents_by_symbols,
    species_by_ids,
    species_of_taxon,
)
from dagmapview.model.graph.hierarchy import Hierarchy

_FEW = 10  # ids; with fewer, the user sees each one that is not found
# Of the ids, or of the map. Between far species, up to a fifth of the symbols agree by chance or by descent.
_ENOUGH_GENES, _ENOUGH_TERMS = 0.3, 0.1


class PoorFit(InputError):
    """Some genes match, but too few."""


class Fit(NamedTuple):
    ids: int  # distinct ones
    matched: int
    exact: int  # of those, by an id or the official symbol, letter for letter
    cover: float  # the part of the map's genes, or terms, that they name
    is_of_genes: bool
    is_by_database_ids: bool
    is_by_symbols: bool

    @property
    def is_poor(self) -> bool:
        enough = _ENOUGH_GENES if self.is_of_genes else _ENOUGH_TERMS
        is_sure = self.is_by_database_ids or self.ids < _FEW
        return not self.matched or (not is_sure and max(self.matched / self.ids, self.cover) < enough)

    @property
    def tells_the_species(self) -> bool:
        return (
            self.is_of_genes
            and self.exact > 0
            and (self.exact * 2 >= self.ids or self.cover * self.exact >= 0.4 * self.matched)
        )


def fit_of(hierarchy: Hierarchy, cells: Sequence[str]) -> Fit:
    ids = list(set(cells))
    terms, trust, is_by_name = matcher_for(hierarchy).matches(ids)
    rows, named = np.flatnonzero(terms >= 0).tolist(), np.unique(terms[terms >= 0])
    is_of_genes = bool(hierarchy.is_gene[named].sum() * 2 > len(named))
    return Fit(
        ids=int((terms != NOTHING).sum()),
        matched=len(rows),
        exact=int(np.isin(trust[rows], (OWN, OTHER_ID)).sum()),
        cover=len(named) / (len(hierarchy.genes) if is_of_genes else len(hierarchy)),
        is_of_genes=is_of_genes,
        is_by_database_ids=sum(is_database_id(ids[row]) for row in rows) * 2 > len(rows),
        is_by_symbols=bool(is_by_name[rows].sum() * 2 > len(rows)),
    )


def too_poor(hierarchy: Hierarchy, cells: Sequence[str], fit: Fit, source: str) -> PoorFit:
    advice = f"{advice_on(hierarchy, cells)}. If they are right as they are, add --species any"
    return PoorFit(
        f"{source}: only {fit.matched:,} of its {fit.ids:,} ids are on the map, "
        f"too few for the right species and column; {advice}"
    )


def advice_on(hierarchy: Hierarchy, cells: Sequence[str]) -> str:
    """For ids that are not found."""
    if not len(hierarchy.genes):
        return "for genes, add --annotations"
    theirs, ours = species_by_ids(cells), species_of_taxon(hierarchy.gene_facts.taxon)
    if theirs and ours and theirs != ours:
        return f"they look like {theirs} genes, and the annotations are of {ours}"
    examples = some_of([hierarchy.ids[gene] for gene in hierarchy.genes[:2].tolist()])
    fetch = f", or `dagmapview download ids {theirs}` and --species {theirs}" * bool(theirs)
    return f"check the species, and if the map knows its genes by other ids ({examples}), use --id-map{fetch}"


def species_doubts(hierarchy: Hierarchy, cells: Sequence[str], source: str) -> tuple[Notice, ...]:
    """Mouse symbols find the human genes of the same name, and the other way round."""
    ids = sorted(set(cells))
    terms, trust, _ = matcher_for(hierarchy).matches(ids)
    rows = np.flatnonzero((terms >= 0) & (trust == OTHER_CASE) & hierarchy.is_gene[terms.clip(0)]).tolist()
    if len(rows) < 2 or len(rows) * 2 <= (terms >= 0).sum():
        return ()
    ours, symbols = (
        species_of_taxon(hierarchy.gene_facts.taxon),
        [hierarchy.names[terms[row]] for row in rows],
    )
    if ours in (None, "human") and all(map(str.isupper, symbols[:3])):
        is_lower = len(rows) >= _FEW and all(ids[row].islower() for row in rows[:20])
        theirs = "zebrafish" if is_lower else " or ".join(rodents_by_symbols(ids))
    else:
        theirs = "human" * (ours in (*RODENTS, "zebrafish") and all(ids[row].isupper() for row in rows[:20]))
    summary = (
        f"{source}: these look like {theirs} symbols, but the map's genes are {ours or 'written otherwise'}; "
        "they were matched by ignoring the letter case"
    )
    cases = [f"{ids[row]} as {symbol}" for row, symbol in zip(rows, symbols, strict=True)]
    return (Notice(summary, cases),) if theirs else ()


def synonym_doubts(
    hierarchy: Hierarchy, cells: Sequence[str], terms: Ints, source: str
) -> tuple[Notice, ...]:
    """`terms` are those that the cells were given."""
    rows = np.flatnonzero((terms >= 0) & (matcher_for(hierarchy).matches(cells).trust >= SYNONYM)).tolist()
    cases = sorted(
        {f"{cells[row]} as {hierarchy.names[terms[row]]}" for row in rows if hierarchy.is_gene[terms[row]]}
    )
    return notice_if_any(f"{source}: {counted(len(cases), 'gene')} found by a synonym", cases)
