"""`IdMap`: other names for genes, and the hierarchy whose genes also go by those."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.errors import InputError, Notice
from dagmapview.base.phrases import some_of
from dagmapview.model.genes.matching import OTHER_ID, OWN, matcher_for
from dagmapview.model.genes.species import species_of_taxon
from dagmapview.model.graph.hierarchy import Description, Hierarchy, ListedDescriptions


class Names(NamedTuple):
    """Of one gene."""

    ids: Sequence[str]  # the most telling first
    symbol: str = ""
    name: str = ""
    synonyms: Sequence[str] = ()
    taxon: str = ""


@dataclass(frozen=True, eq=False)
class IdMap:
    source: str
    genes: Sequence[Names]
    is_official: bool  # its symbols are, so none of them is a synonym of another gene
    notices: tuple[Notice, ...] = ()


def with_id_maps(hierarchy: Hierarchy, id_maps: Sequence[IdMap]) -> Hierarchy:
    """In any order: one that leads only to another's names waits for that one."""
    waiting = sorted(id_maps, key=lambda id_map: (not id_map.is_official, -len(id_map.genes), id_map.source))
    while waiting:
        for id_map in waiting:
            if linked := _linked(hierarchy, id_map):
                hierarchy = _with_names(hierarchy, id_map, linked)
                waiting.remove(id_map)
                break
        else:
            examples = some_of(
                [names.ids[0] if names.ids else names.symbol for names in waiting[0].genes[:3]]
            )
            advice = "check the species" if len(hierarchy.genes) else "add --annotations or --species"
            raise InputError(f"{waiting[0].source}: its ids ({examples}) are not those of the map; {advice}")
    return hierarchy


def _linked(hierarchy: Hierarchy, id_map: IdMap) -> dict[int, int]:
    """The gene of each entry that has one: by an id, or else by its official symbol."""
    progress.report("Linking the ids")
    matcher, ours = matcher_for(hierarchy), species_of_taxon(hierarchy.gene_facts.taxon)
    may_be_named = (hierarchy.is_gene | (not len(hierarchy.genes) and not hierarchy.is_ontology)).tolist()

    def gene_of(texts: Sequence[str]) -> int | None:
        for text in texts:
            term, trust, _ = matcher.lookup(text)
            is_by_chance = (
                term >= 0 and id_map.is_official and text.isdigit() and matcher.has_foreign_number(term)
            )
            if term >= 0 and trust in (OWN, OTHER_ID) and may_be_named[term] and not is_by_chance:
                return term
        return None

    genes = id_map.genes
    linked = {at: gene for at, names in enumerate(genes) if (gene := gene_of(names.ids)) is not None}
    # Many species share a symbol. Of a file with several, only the map's own counts.
    taxa = Counter(genes[at].taxon for at in linked or range(len(genes)))
    fitting = {names.taxon for names in genes if ours and species_of_taxon(names.taxon) == ours}
    fitting = fitting or {taxon for taxon, _ in taxa.most_common(1) if not (ours and species_of_taxon(taxon))}
    taken = set(linked.values()) if id_map.is_official else set()
    for at, names in enumerate(genes):
        may_link = at not in linked and names.symbol and names.taxon in fitting
        if may_link and (gene := gene_of([names.symbol])) is not None and gene not in taken:
            linked[at] = gene
    return linked if len(linked) >= 0.05 * min(len(genes), sum(may_be_named)) else {}


def _with_names(hierarchy: Hierarchy, id_map: IdMap, linked: dict[int, int]) -> Hierarchy:
    facts, symbols, described = hierarchy.gene_facts, list(hierarchy.names), dict[int, Description]()
    other_ids = defaultdict(list, {gene: list(texts) for gene, texts in facts.other_ids.items()})
    for at, gene in linked.items():
        names, about = id_map.genes[at], described.get(gene) or hierarchy.descriptions.of(gene)
        if (
            names.symbol
            and symbols[gene] == hierarchy.ids[gene] != names.symbol
            and symbols[gene] in names.ids
        ):
            symbols[gene] = names.symbol
        own = hierarchy.ids[gene], symbols[gene], "", *other_ids[gene]
        other_ids[gene] += [text for text in (*names.ids, names.symbol) if text not in own]
        synonyms = tuple(dict.fromkeys((*about.synonyms, *names.synonyms)))
        described[gene] = replace(about, definition=about.definition or names.name, synonyms=synonyms)
    taxa = Counter(id_map.genes[at].taxon for at in linked)
    strangers = (names for at, names in enumerate(id_map.genes) if at not in linked and names.taxon in taxa)
    others = (
        {text for names in strangers for text in (*names.ids, names.symbol)} if id_map.is_official else ()
    )
    facts = replace(
        facts,
        taxon=facts.taxon or taxa.most_common(1)[0][0],
        other_ids=dict(other_ids),
        other_genes=facts.other_genes.union(others),
    )
    notices = id_map.notices + _gaps(hierarchy, id_map, set(linked.values()))
    return replace(
        hierarchy,
        names=symbols,
        descriptions=ListedDescriptions(described, hierarchy.descriptions),
        gene_facts=facts,
        notices=hierarchy.notices + notices,
    )


def _gaps(hierarchy: Hierarchy, id_map: IdMap, named: set[int]) -> tuple[Notice, ...]:
    """A map of some genes only is no fault. One that fits neither side is."""
    count = int(np.isin(hierarchy.genes, list(named)).sum())
    summary = f"{id_map.source}: it names only {count:,} of the map's {len(hierarchy.genes):,} genes"
    return (Notice(summary),) if count * 2 < min(len(hierarchy.genes), len(id_map.genes) / 2) else ()
