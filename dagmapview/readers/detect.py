"""Tells a file's format from its content; the name only settles what the content cannot."""

import re
from collections import Counter
from pathlib import Path

from dagmapview.model.errors import InputError
from dagmapview.model.relations import UPWARD
from dagmapview.readers.sif import field_splitter

_SAMPLE = 200_000
_PACKED = {".gz", ".bz2", ".xz"}
_HTML = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype\s+html|html|head|body|title|h1)\b", re.I | re.S
)
_OBO = re.compile(r"^[ \t]*(\[ *(term|typedef|instance) *\][ \t]*(!.*)?$|format-version *:)", re.I | re.M)
# Nearly any text is legal SIF, so other formats must be told apart or they would be drawn as nonsense.
_OTHERS = {
    "XML (such as OWL, GraphML or KGML)": r"\s*<(\?xml|!|rdf:|graphml|Ontology\b|pathway\b|svg\b)",
    "OWL": r"\s*(@prefix |Prefix\(|Ontology\()",
    "JSON": r'\s*(\{\s*["}]|\[\s*[\[{"\]])',
    "GML": r"\s*((Creator|Version)\b.*\s*)*graph\s*\[",
    "a KEGG hierarchy": r"\+[A-Z]\t|#<h2>",
    "a GO annotation file": r"!\s*gaf-version",
    "a Newick tree": r"\s*\([^\n]*\)[^\n()]*;\s*$",
    "a PDF document": r"%PDF-",
    "a Git LFS pointer, not the file itself": r"version https://git-lfs",
}
_USUAL_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "contains", "has_part", *UPWARD}


def detect_format(text: str, path: Path) -> str:
    sample = text[:_SAMPLE]
    if _HTML.match(sample):
        raise InputError(f"{path}: this is an HTML page, not a hierarchy; the download may have failed")
    for kind, signature in _OTHERS.items():
        if re.match(signature, sample):
            raise InputError(f"{path}: this looks like {kind}; DAGmap View reads OBO and SIF")
    if _OBO.search(sample):
        return "obo"
    suffixes = [suffix for suffix in map(str.lower, path.suffixes) if suffix not in _PACKED]
    suffix = suffixes[-1] if suffixes else ""
    if suffix == ".sif":
        return "sif"
    if _OBO.search(text):  # behind a very long header
        return "obo"
    if _looks_like_sif(sample, lone_nodes_suffice=suffix != ".obo"):
        return "sif"
    raise InputError(f"{path}: neither OBO (it has no [Term]) nor clearly SIF; if it is SIF, name it *.sif")


def _looks_like_sif(sample: str, lone_nodes_suffice: bool) -> bool:
    rows = [row for row in map(field_splitter(sample), sample.split("\n")) if row]
    kinds = Counter(row[1] for row in rows if len(row) > 2)
    if not kinds:
        return lone_nodes_suffice and all(len(row) == 1 and not re.search("[,;]", row[0]) for row in rows)
    if sum(kinds[usual] for usual in _USUAL_INTERACTIONS) * 2 >= kinds.total():
        return True
    # The second column of a table holds numbers, or something new on most rows.
    are_words = all(re.fullmatch(r"[^\W\d][\w ./>-]*|[-=]+[>|]", kind) for kind in kinds)
    is_sparse = len(kinds) <= max(kinds.total() / 2, 3 if "\t" in sample else 0)
    return are_words and is_sparse and len(kinds) <= 50
