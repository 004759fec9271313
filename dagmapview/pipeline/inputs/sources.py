"""Finds and opens the files that a view names."""

import os
from dataclasses import replace
from pathlib import Path

from dagmapview.base.folders import resource
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view import View
from dagmapview.model.view.choices import BUNDLED
from dagmapview.model.view.options import OPTIONS
from dagmapview.readers import detect, read_hierarchy
from dagmapview.readers.text.decoding import read_text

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
    single = [view.setting(name) for name, each in OPTIONS.items() if each.is_file and not each.repeats]
    names = file and file.path, view.graph.subset, *single, *view.overlay.files
    return [input_path(name) for name in names if name]
