"""The facts that `dagmapview info` reports."""

from typing import Any

import numpy as np

from dagmapview.layout.dagmap.planners.classes import class_of
from dagmapview.model.genes.species import species_of_taxon
from dagmapview.pipeline.maps.map import Map


def summarize(map_: Map) -> dict[str, Any]:
    dag, hierarchy = map_.dag, map_.hierarchy
    links = hierarchy.links
    uses = np.bincount(links.relation, minlength=len(links.relations)).tolist()
    facts: dict[str, Any] = {
        "release": hierarchy.release or None,
        "terms": dag.term_count,
        "obsolete": int(hierarchy.obsolete.sum()),
        "edges": dag.edge_count,
        "roots": [hierarchy.ids[root] for root in dag.roots],
        "depth": dag.depth,
        "regions": map_.region_count,
        "regions_as_tree": map_.tree_region_count,
        "class": class_of(dag),
        "relations": list(dag.relations),
        "relations_in_file": dict(zip(links.relations, uses, strict=True)),
        "set_aside": [list(statement) for statement in dag.set_aside],
        "warnings": [str(notice) for notice in map_.notices],
    }
    if len(hierarchy.genes):
        is_drawn = hierarchy.is_gene & dag.in_use[: dag.term_stop]
        facts["genes"] = int(is_drawn.sum())
        facts["gene_places"] = int(dag.parent_counts[: dag.term_stop][is_drawn].sum())
    if species := species_of_taxon(hierarchy.gene_facts.taxon):
        facts["species"] = species
    if hierarchy.gene_facts.date:
        facts["annotated_on"] = hierarchy.gene_facts.date
    if hierarchy.subsets:
        facts["subsets"] = sorted(hierarchy.subsets)
    if table := map_.data.table:
        facts["data"] = {
            "tool": table.table.tool and table.table.tool.profile.tool,
            "id_column": table.table.names[table.id_column],
            "ids": table.matched + len(table.unmatched),
            "matched": table.matched,
            "unmatched": table.unmatched,
            "columns": [column.name for column in table.columns],
            "color": map_.data.color and map_.data.color.name,
            "samples": [column.name for column in map_.data.samples],
        }
    if map_.overlay:
        facts["overlays"] = [tally._asdict() for tally in map_.overlay.wiring.tallies]
    if selection := map_.selection:
        facts["selection"] = {
            "id": hierarchy.ids[selection.term],
            "name": hierarchy.names[selection.term],
            "copies": selection.copies.count,
            "ancestors": selection.ancestor_count,
        }
    if map_.places.hits:
        facts["hits"] = [
            {"id": hierarchy.ids[term], "name": hierarchy.names[term]} for term in map_.places.hits.terms
        ]
    return facts
