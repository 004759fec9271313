"""Files in, hierarchies out. No Qt."""

from pathlib import Path

from dagmapview.model.hierarchy import Hierarchy
from dagmapview.readers.detect import detect_format
from dagmapview.readers.obo import read_obo
from dagmapview.readers.sif import read_sif
from dagmapview.readers.text import read_text

_READERS = {"obo": read_obo, "sif": read_sif}


def read_hierarchy(path: Path) -> Hierarchy:
    text = read_text(path)
    return _READERS[detect_format(text, path)](text, path)
