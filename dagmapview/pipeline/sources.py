"""Opens the files that a view is of, and puts the genes and the subset into its hierarchy."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from dagmapview.model.annotations import Annotations, annotated, with_evidence
from dagmapview.model.errors import InputError, Notice, notice_if_any
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.matching import matcher_for
from dagmapview.model.options import OPTIONS
from dagmapview.model.phrases import counted, some_of
from dagmapview.model.subsets import reduced_to
from dagmapview.model.view import BUNDLED, View
from dagmapview.pipeline.resources import resource
from dagmapview.pipeline.steps import Steps
from dagmapview.readers import detect, read_annotations, read_hierarchy
from dagmapview.readers.gene_list import genes_in
from dagmapview.readers.text import read_text

BUNDLED_GO = "go.obo.xz"
GO_DOWNLOADS = "https://geneontology.org/docs/download-ontology/"


def input_path(name: str | os.PathLike[str]) -> Path:
    """A file in or below the present folder gets its short name, for messages."""
    name = os.fspath(name)
    if name.startswith(BUNDLED):
        return resource(Path(name.removeprefix(BUNDLED)).name)
    path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's raises on "~x")
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def open_hierarchy(path: str | os.PathLike[str] | None, kind: str = "auto") -> Hierarchy:
    """With no path, the bundled Gene Ontology."""
    if path is not None:
        return read_hierarchy(input_path(path), kind)
    go = read_hierarchy(resource(BUNDLED_GO))
    credit = f"Gene Ontology release {go.release}, © Gene Ontology Consortium, CC BY 4.0"
    return replace(go, source="the bundled GO", title="Gene Ontology", credit=credit, path=None)


def kind_of_file(path: str | os.PathLike[str]) -> str:
    file = input_path(path)
    return detect.detect_format(read_text(file), file)


def input_files(file: Hierarchy | None, view: View) -> list[Path]:
    single = [option.value_in(view) for option in OPTIONS.values() if option.is_file and not option.repeats]
    names = file and file.path, view.subset, *single, *view.overlay
    return [input_path(name) for name in names if name]


def annotations_of(view: View, steps: Steps) -> Annotations | None:
    """All that the file has, whatever their evidence."""
    if view.annotations is None:
        return None
    return steps(_read_annotations, view.annotations, view.taxon, view.readings.count(view.annotations))


def subject_of(file: Hierarchy, annotations: Annotations | None, view: View, steps: Steps) -> Hierarchy:
    """The hierarchy that is drawn: with its genes, and cut down to the subset."""
    subject = file
    if annotations is not None:
        chosen = steps(with_evidence, annotations, view.evidence, view.without_evidence)
        subject = steps(_annotated, file, chosen)
    return subject if view.subset is None else steps(_reduced, subject, view.subset, view.direction)


def _read_annotations(name: str, taxon: str | None, _reading: int) -> Annotations:
    return read_annotations(input_path(name), taxon)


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
