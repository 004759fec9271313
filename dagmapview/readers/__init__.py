"""Files in; hierarchies, annotations and tables out. No Qt."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from dagmapview.base.errors import ChoiceNeeded, InputError
from dagmapview.model.genes.annotations import Annotations, sets_as_hierarchy
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view.choices import FORMATS
from dagmapview.readers import detect
from dagmapview.readers.genes.annotation_tables import read_annotation_table, read_gpad, read_interproscan
from dagmapview.readers.genes.annotations import read_gaf, read_gene2go, read_gmt
from dagmapview.readers.genes.associations import read_associations
from dagmapview.readers.hierarchies.brite import read_brite_json, read_htext
from dagmapview.readers.hierarchies.edge_table import read_edge_table
from dagmapview.readers.hierarchies.graphs import read_gml, read_graphml
from dagmapview.readers.hierarchies.newick import read_newick
from dagmapview.readers.hierarchies.outline import read_indented
from dagmapview.readers.hierarchies.path_table import read_path_table
from dagmapview.readers.hierarchies.sif import read_sif
from dagmapview.readers.ontologies.obo import read_obo
from dagmapview.readers.ontologies.obographs import read_obographs
from dagmapview.readers.ontologies.owl import read_owl
from dagmapview.readers.text.decoding import encoding_doubts, read_text
from dagmapview.readers.text.documents import parse_json


class IsATable(InputError):
    """Of measurements, where a hierarchy was expected."""


def _read_json(text: str, path: Path) -> Hierarchy:
    document = parse_json(text, path)
    if isinstance(document, dict) and "graphs" in document:
        return read_obographs(document, path)
    if isinstance(document, dict) and "children" in document:
        return read_brite_json(document, path)
    raise InputError(f"{path}: this is JSON, but neither OBO Graphs nor a KEGG hierarchy")


_READERS: dict[str, Callable[[str, Path], Hierarchy]] = {
    "obo": read_obo,
    "owl": read_owl,
    "json": _read_json,
    "keg": read_htext,
    "sif": read_sif,
    "gml": read_gml,
    "graphml": read_graphml,
    "newick": read_newick,
    "edges": read_edge_table,
    "paths": read_path_table,
    "edges+header": partial(read_edge_table, has_header=True),
    "paths+header": partial(read_path_table, has_header=True),
    "indented": read_indented,
    "gmt": lambda text, path: sets_as_hierarchy(read_gmt(text, path)),
    detect.GENE_LIST: read_sif,  # lone nodes
}
_ANNOTATION_READERS = {
    "gaf": read_gaf,
    "gpad": read_gpad,
    "gmt": read_gmt,
    "interproscan": read_interproscan,
    "annotation table": read_annotation_table,
}
_NO_HIERARCHY = {
    **dict.fromkeys(
        detect.ANNOTATION_FORMATS, "these are annotations, not a hierarchy; give them as --annotations"
    ),
    detect.MEASUREMENTS: (
        "this looks like a table of measurements; lay it on a hierarchy with --data, open a matrix or "
        "signals with --matrix, or if it is a hierarchy, add --format edges or --format paths"
    ),
    detect.ID_MAP: "these are other names for genes, not a hierarchy; give them as --id-map",
    detect.KGML: "this is a KEGG pathway (KGML), not a hierarchy; draw it on one with --overlay",
    detect.OPERONS: (
        "this looks like a table of operons; draw it on a hierarchy with --overlay, "
        "or if it is one, add --format edges or --format paths"
    ),
    detect.SAVED_VIEW: "this is a saved view, not a hierarchy; open or draw it",
}


def read_hierarchy(path: Path, kind: str = "auto") -> Hierarchy:
    text = read_text(path)
    found = detect.detect_format(text, path) if kind == "auto" else kind
    if found == detect.UNKNOWN:
        raise ChoiceNeeded(f"{path}: the content does not tell the format", "format", FORMATS[1:])
    if found in _NO_HIERARCHY:
        raise (IsATable if found == detect.MEASUREMENTS else InputError)(f"{path}: {_NO_HIERARCHY[found]}")
    hierarchy = _READERS[found](text, path)
    notices = encoding_doubts(text, path) + hierarchy.notices
    return replace(hierarchy, format=kind, notices=notices)


def read_annotations(path: Path, taxon: str | None = None) -> Annotations:
    text = read_text(path)
    kind = detect.detect_format(text, path)
    if kind == "gene2go":
        annotations = read_gene2go(text, path, taxon)
    elif kind == detect.KGML:
        raise InputError(f"{path}: {_NO_HIERARCHY[kind]}")
    elif kind == detect.ID_MAP:
        raise InputError(f"{path}: this names genes, but no terms; give it as --id-map")
    elif kind in detect.DOCUMENTS:
        raise InputError(f"{path}: this is a hierarchy or a saved view, not annotations; give it as FILE")
    else:
        annotations = _ANNOTATION_READERS.get(kind, read_associations)(text, path)
    return replace(annotations, notices=encoding_doubts(text, path) + annotations.notices)
