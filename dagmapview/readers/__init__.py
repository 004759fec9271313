"""Files in, hierarchies out. No Qt."""

from dataclasses import replace
from pathlib import Path

from dagmapview.model.hierarchy import Hierarchy
from dagmapview.readers.detect import detect_format
from dagmapview.readers.obo import read_obo
from dagmapview.readers.sif import read_sif
from dagmapview.readers.text import encoding_doubts, read_text

_READERS = {"obo": read_obo, "sif": read_sif}


def read_hierarchy(path: Path) -> Hierarchy:
    text = read_text(path)
    hierarchy = _READERS[detect_format(text, path)](text, path)
    return replace(hierarchy, notices=encoding_doubts(text, path) + hierarchy.notices)
