"""`Subject`: the hierarchy that is drawn, with its genes, and cut down to a subset."""

from dataclasses import dataclass, replace

import numpy as np

from dagmapview.analysis.membership import Membership
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted, some_of
from dagmapview.model.genes.annotations import Annotations, annotated, with_evidence
from dagmapview.model.genes.matching import matcher_for
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.graph.subsets import reduced_to
from dagmapview.model.view.parts import GeneSettings, GraphSettings
from dagmapview.pipeline.inputs.sources import input_path, kind_of_file, open_hierarchy
from dagmapview.pipeline.steps import Steps
from dagmapview.readers import read_annotations, read_hierarchy
from dagmapview.readers.genes.gene_list import genes_in
from dagmapview.readers.text.decoding import read_text


@dataclass(frozen=True, eq=False)
class Subject:
    file: Hierarchy  # as it was read
    graph: GraphSettings
    annotations: Annotations | None  # all that their file has, whatever their evidence
    hierarchy: Hierarchy  # the file's terms keep their indices
    membership: Membership  # in the DAG below the root, before anything is hidden


def subject_of(
    file: Hierarchy, genes: GeneSettings, graph: GraphSettings, root: str | None, steps: Steps
) -> Subject:
    hierarchy, annotations = file, None
    if name := genes.annotations:
        annotations = steps.reading(name, read_annotations, input_path(name), genes.taxon)
        chosen = steps(with_evidence, annotations, genes.evidence, genes.without_evidence)
        hierarchy = steps(_annotated, file, chosen)
    if graph.subset is not None:
        hierarchy = steps(_reduced, hierarchy, graph.subset, graph.direction)
    dag = steps(choose_dag, hierarchy, graph.relations, graph.direction, root)
    return Subject(file, graph, annotations, hierarchy, steps(Membership, dag))


def _annotated(hierarchy: Hierarchy, annotations: Annotations) -> Hierarchy:
    slims = (terms for name, terms in hierarchy.subsets.items() if name.startswith("goslim"))
    is_slim = any(len(set(terms)) == (~hierarchy.obsolete & ~hierarchy.undefined).sum() for terms in slims)
    return annotated(hierarchy, _lifted(annotations, hierarchy) if is_slim else annotations)


def _lifted(annotations: Annotations, slim: Hierarchy) -> Annotations:
    """A slim does not say which of its terms the others lie in, but the bundled GO does."""
    go = open_hierarchy(None)
    terms = matcher_for(go).terms(slim.ids)
    if annotations.set_names is not None or (terms < 0).all():
        return annotations
    lifted = reduced_to(annotated(go, annotations), terms[terms >= 0], slim.title)
    in_slim = np.zeros(len(go), np.int64)
    in_slim[terms[terms >= 0]] = np.flatnonzero(terms >= 0)
    in_file = {gene.id: at for at, gene in enumerate(annotations.genes)}
    genes = np.array([in_file[name.removeprefix("gene:")] for name in lifted.ids[len(go) :]])
    notice = Notice(f"{slim.source}: genes are placed in this slim through the bundled GO of {go.release}")
    return replace(
        annotations,
        terms=slim.ids,
        codes=[""],
        gene=genes[lifted.annotated_genes - len(go)],
        term=in_slim[lifted.annotated_terms],
        code=np.zeros_like(lifted.annotated_terms),
        notices=(notice, *lifted.notices),
    )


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
