"""A study as the content of a file."""

from collections.abc import Iterable

from dagmapview.model.view import View
from dagmapview.pipeline.figures.building import study_layers, theme_panels
from dagmapview.pipeline.inputs.findings import Study
from dagmapview.pipeline.outputs.findings_report import findings_table
from dagmapview.pipeline.outputs.report import findings_report
from dagmapview.render.startup import start_painting


def study_file(study: Study, view: View, kind: str, scale: float) -> Iterable[bytes]:
    """Of any kind but a view."""
    size, scale = view.canvas.size, scale * view.canvas.image_scale
    if kind == "tsv":
        return findings_table(study, theme_panels(study, view)).tsv()
    if kind == "json":
        from dagmapview.pipeline.outputs.findings_geometry import findings_geometry

        return [findings_geometry(study, theme_panels(study, view), getattr(size, "sides", size))]
    start_painting()
    from dagmapview.render.formats import encode, encode_film

    if kind == "html":
        from dagmapview.render.svg import svg_of

        title, view = view.canvas.title, view.changed(title="")  # the page has it
        table, svg = (
            findings_table(study, theme_panels(study, view)),
            svg_of(study_layers(study, view), size, ""),
        )
        return [findings_report(study, table, svg, title)]
    if kind == "gif":
        return [encode_film([(study_layers(study, view), 1000)], size, scale)]
    return [
        encode(study_layers(study, view), size, kind, scale, study.subject.hierarchy.credit or "Findings")
    ]
