"""`Subject`: the hierarchy that is drawn, with its genes, and cut down to a subset."""

from dataclasses import dataclass, replace

import numpy as np

from dagmapview.analysis.membership import Membership
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted, some_of
from dagmapview.model.genes.matching import matcher_for
from dagmapview.model.genes.species import ANY
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.graph.pruning import without
from dagmapview.model.graph.subsets import reduced_to
from dagmapview.model.view.parts import GraphSettings
from dagmapview.pipeline.inputs.genes import GeneChoice
from dagmapview.pipeline.inputs.sources import input_path, kind_of_file
from dagmapview.pipeline.steps import Steps
from dagmapview.readers import read_hierarchy
from dagmapview.readers.genes.gene_list import genes_in
from dagmapview.readers.text.decoding import read_text


@dataclass(frozen=True, eq=False)
class Subject:
    file: Hierarchy  # as it was read
    genes: GeneChoice
    graph: GraphSettings
    hierarchy: Hierarchy  # the file's terms keep their indices
    membership: Membership  # in the DAG below the root, before anything is hidden

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.genes.notices + self.hierarchy.notices

    @property
    def trusts_ids(self) -> bool:
        return self.genes.settings.species == ANY


def subject_of(
    file: Hierarchy, genes: GeneChoice, graph: GraphSettings, root: str | None, steps: Steps
) -> Subject:
    hierarchy = genes.hierarchy
    if graph.subset is not None:
        hierarchy = steps(_reduced, hierarchy, graph.subset, graph.direction)
    dag = steps(choose_dag, hierarchy, graph.relations, graph.direction, root)
    if graph.leave_out:
        dag = steps(without, dag, graph.leave_out)
    return Subject(file, genes, graph, hierarchy, steps(Membership, dag))


def _reduced(hierarchy: Hierarchy, subset: str, direction: str) -> Hierarchy:
    """`subset` is the name of one that the ontology has, or a file: a slim, or a list of ids."""
    if subset in hierarchy.subsets:
        return reduced_to(hierarchy, np.array(hierarchy.subsets[subset]), subset, direction)
    path = input_path(subset)
    if not path.exists():
        named = f"it has {some_of(sorted(hierarchy.subsets), 30)}" if hierarchy.subsets else "it has none"
        raise InputError(
            f"{hierarchy.source}: --subset {subset} is neither a file nor one of its subsets; {named}"
        )
    if kind_of_file(path) in ("obo", "owl", "json"):
        slim = read_hierarchy(path)
        ids = [slim.ids[term] for term in np.flatnonzero(~slim.obsolete & ~slim.undefined).tolist()]
    else:
        ids = list(genes_in(read_text(path)))
    terms = matcher_for(hierarchy).terms(ids)
    reduced = reduced_to(hierarchy, terms[terms >= 0], path.name, direction)
    lost = [name for name, term in zip(ids, terms.tolist(), strict=True) if term < 0]
    summary = f"{path}: {counted(len(lost), 'term')} obsolete or unknown in {hierarchy.source}"
    return replace(reduced, notices=reduced.notices + notice_if_any(summary, lost))
