"""`Found`: a study with its view, ready to be read and saved."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from dagmapview.base.errors import Notice
from dagmapview.base.files import refuse_to_replace, write_whole
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view import View
from dagmapview.model.view.in_memory import in_memory
from dagmapview.model.view.options import with_options
from dagmapview.pipeline.figures.building import theme_panels
from dagmapview.pipeline.figures.panel import Panel
from dagmapview.pipeline.inputs.findings import Study, checked_study, study_of
from dagmapview.pipeline.inputs.saved_views import HIERARCHY, is_saved_view, request_for, view_json
from dagmapview.pipeline.inputs.sources import input_files, open_hierarchy
from dagmapview.pipeline.outputs.findings_files import study_file
from dagmapview.pipeline.outputs.findings_report import findings_lines, findings_summary, findings_table
from dagmapview.pipeline.outputs.kinds import output_kind, parse_scale
from dagmapview.pipeline.steps import Steps


class Found:
    """What `dagmapview.findings` returns. It shows itself in Jupyter, and prints as a list of themes."""

    def __init__(self, study: Study, view: View) -> None:
        self._study, self._view = study, view

    @classmethod
    def of(cls, tables: Sequence[Any], options: Mapping[str, Any]) -> "Found":
        """Each table is a path or is held in memory. The first may be a saved view."""
        if isinstance(tables[0], str | os.PathLike) and is_saved_view(tables[0]):
            request = request_for(tables[0], options, View())
            file, view = request.hierarchy(), request.view
        else:
            options = dict(options)
            named = options.pop(HIERARCHY, None)
            view = with_options(View(), options | {"findings": [in_memory(each) or each for each in tables]})
            file = named if isinstance(named, Hierarchy) else open_hierarchy(named, view.graph.format)
        return cls(checked_study(study_of(file, view, Steps()), view.figure, view.arrangement), view)

    @cached_property
    def table(self) -> dict[str, list[Any]]:
        """The columns of the .tsv file, with a row for each group, direction and tested term."""
        columns = findings_table(self._study, self._panels).columns
        return {name: cells.tolist() for name, cells in columns.items()}

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What `--json` prints."""
        return findings_summary(self._study, self._panels)

    @property
    def themes(self) -> list[dict[str, Any]]:
        themes: list[dict[str, Any]] = self.summary["themes"]
        return themes

    @property
    def methods(self) -> str:
        """A paragraph for a paper."""
        return self._study.methods

    def save(self, path: str | os.PathLike[str], *, scale: float = 1.0) -> None:
        """Write a file of the kind that its ending names, whole or not at all.

        A picture is .png, .jpg, .tif, .gif, .svg, .pdf or .eps; .html is a report, .tsv the table, .json the
        geometry, and .dagmap the view. `scale` multiplies the pixels of an image.
        """
        kind, scale, study = output_kind(path), parse_scale(scale), self._study
        target = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's raises on "~x")
        refuse_to_replace(target, input_files(study.subject.file, self._view))
        view = self._view
        if kind == "view":
            write_whole(target, [view_json(study.subject.file, view, target)])
        elif kind == "tsv":
            write_whole(target, findings_table(study, self._panels).tsv())
        elif view.shows_only_findings:
            write_whole(target, study_file(study, view, kind, scale))
        else:
            from dagmapview.pipeline.maps.map import build_map, checked
            from dagmapview.pipeline.outputs.picture import Picture

            Picture(checked(build_map(study.subject.file, view))).save(target, scale=scale)

    def __str__(self) -> str:
        return "\n".join(findings_lines(self._study, self._panels))

    def __repr__(self) -> str:
        return f"<Findings of {self._study.findings.source}>"

    def _repr_png_(self) -> bytes:
        return b"".join(study_file(self._study, self._view, "png", 1.0))

    @property
    def _notices(self) -> tuple[Notice, ...]:
        return self._study.notices

    @cached_property
    def _panels(self) -> list[Panel]:
        return theme_panels(self._study, self._view)
