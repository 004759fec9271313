"""Places genes in a hierarchy that may be a GO slim, which lacks most of their terms."""

from dataclasses import replace

import numpy as np

from dagmapview.base.errors import Notice
from dagmapview.model.genes.annotations import Annotations, annotated
from dagmapview.model.genes.matching import matcher_for
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.graph.subsets import reduced_to
from dagmapview.pipeline.inputs.sources import open_hierarchy


def with_genes(hierarchy: Hierarchy, annotations: Annotations) -> Hierarchy:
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
        are_pairs=False,
        gene=genes[lifted.annotated_genes - len(go)],
        term=in_slim[lifted.annotated_terms],
        code=np.zeros_like(lifted.annotated_terms),
        notices=(notice, *lifted.notices),
    )
