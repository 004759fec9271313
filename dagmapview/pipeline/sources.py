"""Opens the hierarchy that a view is of."""

import os
from dataclasses import replace
from pathlib import Path

from dagmapview.model.hierarchy import Hierarchy
from dagmapview.pipeline.resources import resource
from dagmapview.readers import read_hierarchy

BUNDLED_GO = "go.obo.xz"
GO_DOWNLOADS = "https://geneontology.org/docs/download-ontology/"


def open_hierarchy(path: str | os.PathLike[str] | None) -> Hierarchy:
    """With no path, the bundled Gene Ontology."""
    if path is not None:
        return read_hierarchy(Path(os.path.expanduser(path)))  # noqa: PTH111 (Path's raises on "~x")
    go = read_hierarchy(resource(BUNDLED_GO))
    credit = f"Gene Ontology release {go.release}, © Gene Ontology Consortium, CC BY 4.0"
    return replace(go, source="the bundled GO", title="Gene Ontology", credit=credit, is_bundled=True)
