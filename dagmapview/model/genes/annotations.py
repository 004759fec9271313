"""Genes and the terms that they are annotated to, and the hierarchy that has them as leaves."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Ints, distinct
from dagmapview.base.errors import InputError, Notice
from dagmapview.base.phrases import counted, some_of
from dagmapview.model.genes.matching import OBSOLETE, RESPELLED, UNKNOWN, matcher_for
from dagmapview.model.genes.spellings import TERM_ID
from dagmapview.model.graph.hierarchy import (
    Description,
    GeneFacts,
    Hierarchy,
    Links,
    ListedDescriptions,
    check_term_count,
)

COMPLEX = "complex"
EXPERIMENTAL = ("EXP", "IDA", "IPI", "IMP", "IGI", "IEP", "HTP", "HDA", "HMP", "HGI", "HEP")


class Gene(NamedTuple):
    id: str
    symbol: str
    name: str = ""
    synonyms: tuple[str, ...] = ()
    kind: str = ""  # an RNA's type, or COMPLEX
    alt_ids: tuple[str, ...] = ()  # of its other products


@dataclass(frozen=True, eq=False)
class Annotations:
    """As the file has them. A row is an index into each of `genes`, `terms` and `codes`."""

    source: str
    genes: Sequence[Gene]
    terms: Sequence[str]
    codes: Sequence[str]  # of evidence; "" for none
    gene: Ints
    term: Ints
    code: Ints
    set_names: Mapping[str, str] | None = None  # where the terms are the gene sets of a GMT file
    credit: str = ""
    taxon: str = ""
    date: str = ""
    are_pairs: bool = False  # of plain words, so that either column could be the genes'
    is_mixed: bool = False  # it has terms of several hierarchies, and only those of one are wanted
    notices: tuple[Notice, ...] = ()

    def where(self, keep: Flags) -> "Annotations":
        return replace(self, gene=self.gene[keep], term=self.term[keep], code=self.code[keep])

    @cached_property
    def evidence_counts(self) -> dict[str, int]:
        counts: dict[str, int] = {}
        for code, count in zip(self.codes, np.bincount(self.code, minlength=len(self.codes)), strict=True):
            if code:
                counts[code] = counts.get(code, 0) + int(count)
        return dict(sorted(counts.items()))


def with_evidence(annotations: Annotations, only: Sequence[str], without: Sequence[str]) -> Annotations:
    """With no codes in `only`, all count. "experimental" stands for all of that kind."""
    if not (only or without):
        return annotations
    source, present = annotations.source, list(annotations.evidence_counts)
    if not present:
        notice = Notice(f"{source}: the file has no evidence codes, so all annotations are used")
        return replace(annotations, notices=(*annotations.notices, notice))
    wanted = evidence_wanted(present, only, without)
    keep = np.array([code in wanted for code in annotations.codes])[annotations.code]
    if not keep.any():
        raise InputError(f"{source}: no annotation has such evidence; the file has {some_of(present, 30)}")
    notices = annotations.notices
    if absent := [code for code in (*only, *without) if not _codes([code]) & set(present)]:
        notices += (Notice(f"{source}: no annotation has the evidence code", absent),)
    return replace(annotations.where(keep), notices=notices)


def evidence_wanted(present: Iterable[str], only: Sequence[str], without: Sequence[str]) -> set[str]:
    """Among them is "" if annotations without a code are wanted too."""
    return (_codes(only).intersection(present) if only else {*present, ""}) - _codes(without)


def annotated(hierarchy: Hierarchy, annotations: Annotations) -> Hierarchy:
    """Terms keep their indices. Gene sets that name no term take the hierarchy's place."""
    progress.report("Placing the genes")
    if annotations.are_pairs:
        annotations = _in_order(annotations, hierarchy)
    found, trust, _ = matcher_for(hierarchy).matches(annotations.terms)
    if annotations.set_names is not None:  # MSigDB's sets are named like GO's terms, but differ from them
        found = np.where(trust == RESPELLED, UNKNOWN, found)
    terms = found[annotations.term]
    is_placed, source = terms >= 0, annotations.source
    if annotations.set_names is not None and not _are_terms(annotations, terms, hierarchy):
        notice = Notice(f"{source}: its sets are no terms of {hierarchy.source}, so they are the map")
        sets = sets_as_hierarchy(annotations)
        return replace(sets, notices=sets.notices if hierarchy.is_bundled else (notice, *sets.notices))
    if not is_placed.any():
        examples = some_of(annotations.terms, 3)
        raise InputError(f"{source}: none of its terms ({examples}) is a live term of {hierarchy.source}")
    notices = annotations.notices + _losses(annotations, terms)
    return _with_genes(hierarchy, annotations.where(is_placed), terms[is_placed], notices)


def _in_order(pairs: Annotations, hierarchy: Hierarchy) -> Annotations:
    """The terms are the column that the hierarchy knows; or else they are sets, the fewer of the two."""
    ids, matcher = [gene.id for gene in pairs.genes], matcher_for(hierarchy)
    first, second = ((matcher.terms(names) >= 0).mean() for names in (ids, pairs.terms))
    if len(hierarchy.genes):  # it may know both
        first *= not hierarchy.is_gene[matcher.terms(ids).clip(0)].any() or not second
    are_sets = max(first, second) < 0.1 and not any(TERM_ID.fullmatch(each[0]) for each in (ids, pairs.terms))
    if len(ids) < len(pairs.terms) if are_sets else first > second:
        genes = [Gene(name, name) for name in pairs.terms]
        pairs = replace(pairs, genes=genes, terms=ids, gene=pairs.term, term=pairs.gene)
    if not are_sets:
        return pairs
    notice = Notice(f"{pairs.source}: the column with fewer names is taken as the sets", pairs.terms)
    return replace(pairs, set_names={}, notices=(*pairs.notices, notice))


def sets_as_hierarchy(annotations: Annotations) -> Hierarchy:
    names = [(annotations.set_names or {}).get(name, name) for name in annotations.terms]
    sets = Hierarchy.plain(Path(annotations.source), annotations.terms, names, Links.containing([], []))
    return _with_genes(sets, annotations, annotations.term, annotations.notices)


def _are_terms(annotations: Annotations, terms: Ints, hierarchy: Hierarchy) -> bool:
    """A few pathways are named like a GO term by chance."""
    matched = len(distinct(annotations.term[terms >= 0]))
    return matched * 2 >= len(annotations.terms) or any(
        hierarchy.find(name) is not None for name in annotations.terms
    )


def _codes(names: Sequence[str]) -> set[str]:
    return {
        code
        for name in names
        for code in (EXPERIMENTAL if name.lower() == "experimental" else [name.upper()])
    }


def _losses(annotations: Annotations, terms: Ints) -> tuple[Notice, ...]:
    notices = []
    for kind, is_lost in (("obsolete", terms == OBSOLETE), ("unknown", (terms < 0) & (terms != OBSOLETE))):
        if annotations.is_mixed:
            families = np.array([re.sub(r"\d.*", "", name) for name in annotations.terms])[annotations.term]
            is_lost = is_lost & np.isin(families, np.unique(families[terms >= 0]))
        if cases := [annotations.terms[term] for term in distinct(annotations.term[is_lost]).tolist()]:
            lost = f"{counted(int(is_lost.sum()), 'annotation')} to {counted(len(cases), f'{kind} term')}"
            notices.append(Notice(f"{annotations.source}: {lost} left out", cases))
    return tuple(notices)


def _with_genes(
    hierarchy: Hierarchy, annotations: Annotations, terms: Ints, notices: tuple[Notice, ...]
) -> Hierarchy:
    """A gene that the hierarchy has already gets further parents."""
    index, ids, names, described = [-1] * len(annotations.genes), list[str](), [], {}
    first, holders = len(hierarchy), set(distinct(terms).tolist())
    alt_ids, kinds, foreign = dict(hierarchy.alt_ids), dict(hierarchy.gene_facts.kinds), set()
    for at in distinct(annotations.gene).tolist():
        gene = annotations.genes[at]
        known = hierarchy.find(gene.id)
        if known is not None and hierarchy.is_gene[known] and known not in holders:
            index[at] = known
            continue
        index[at] = term = first + len(ids)
        ids.append(gene.id if known is None else f"gene:{gene.id}")
        names.append(gene.symbol)
        if gene.name or gene.synonyms:
            described[term] = Description(gene.name, synonyms=gene.synonyms)
        alt_ids.update(dict.fromkeys(gene.alt_ids, term))
        if gene.kind:
            kinds[term] = gene.kind
        if gene.id.isdigit() and f"RGD:{gene.id}" in gene.synonyms:
            foreign.add(term)
    size = len(hierarchy) + len(ids)
    check_term_count(size, annotations.source)
    pairs = distinct(terms * size + np.array(index)[annotations.gene])
    # Genes that are placed in a file's own entries, such as KEGG's orthologs, take their place as the genes.
    kept = hierarchy.genes[~np.isin(hierarchy.genes, terms)]
    kept = kept if len(ids) * 2 < len(distinct(annotations.gene)) else np.intersect1d(kept, index)
    facts = GeneFacts(annotations.taxon, annotations.date, kinds, foreign_numbers=frozenset(foreign))
    return hierarchy.with_leaves(
        ids,
        names,
        descriptions=ListedDescriptions(described, hierarchy.descriptions),
        genes=np.append(kept, np.arange(len(hierarchy), size)),
        alt_ids=alt_ids,
        gene_facts=facts,
        annotated_terms=np.append(hierarchy.annotated_terms, pairs // size),
        annotated_genes=np.append(hierarchy.annotated_genes, pairs % size),
        credit=". ".join(filter(None, [hierarchy.credit, annotations.credit])),
        notices=hierarchy.notices + notices,
    )
