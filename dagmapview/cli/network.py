"""The `network` command."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from dagmapview.analysis.values.scales import rounded
from dagmapview.base.errors import InputError
from dagmapview.base.files import refuse_to_replace, write_whole
from dagmapview.base.phrases import one_line, shortened
from dagmapview.cli.report import tell
from dagmapview.model.view import View
from dagmapview.pipeline.inputs.sources import input_files, input_path
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.network.analysis import Analysis, analysis_of
from dagmapview.pipeline.network.tables import comparison_line, network_json, table_of
from dagmapview.pipeline.outputs.kinds import output_kind, parse_scale
from dagmapview.pipeline.steps import Steps
from dagmapview.render.startup import start_painting

_PRINTED = ("strength", "efficiency", "betweenness", "eigenvector", "clustering")


def run(arguments: argparse.Namespace, view: View, map_: Map | None) -> None:
    outputs = [input_path(name) for name in (arguments.output, arguments.plot) if name]
    for output in outputs:
        refuse_to_replace(output, input_files(map_.subject.file if map_ else None, view))
    analysis = analysis_of(view.network, view.arrangement.seed, map_, Steps())
    for notice in analysis.notices:
        tell("warning", notice)
    if arguments.plot and analysis.comparison is None:
        raise InputError("--plot needs --compare, the measure on which two groups are compared")
    if arguments.output:
        _write(outputs[0], arguments, analysis, view, map_)
    if arguments.plot and analysis.comparison:
        start_painting()
        from dagmapview.render.diagrams.plots import SAVED_PLOT, comparison_plot

        plot = comparison_plot(analysis.comparison, SAVED_PLOT, output_kind(outputs[-1]))
        write_whole(outputs[-1], [plot])
    if arguments.json:
        print(json.dumps(network_json(analysis)), flush=True)
    elif arguments.table and not arguments.output:
        print(b"".join(table_of(analysis, arguments.table).tsv()).decode(), end="", flush=True)
    elif not outputs:
        print("\n".join(_report(analysis)), flush=True)
    elif analysis.comparison:
        print(comparison_line(analysis), flush=True)


def _write(
    path: Path, arguments: argparse.Namespace, analysis: Analysis, view: View, map_: Map | None
) -> None:
    kind = output_kind(path)
    if kind == "tsv":
        write_whole(path, table_of(analysis, arguments.table or "vertices").tsv())
    elif kind == "json":
        write_whole(path, [json.dumps(network_json(analysis)).encode(), b"\n"])
    else:
        start_painting()
        from dagmapview.pipeline.frames.titles import titled
        from dagmapview.pipeline.network.drawing import exported
        from dagmapview.render.diagrams.page import Page
        from dagmapview.render.formats import encode

        drawn = view.in_pixels()
        page = Page(drawn.canvas.size, drawn.style, view.canvas.is_paper)
        layers = titled(
            drawn.canvas, drawn.style, lambda size: exported(analysis, page._replace(size=size), map_)
        )
        scale = parse_scale(arguments.scale) * view.canvas.image_scale
        write_whole(path, [encode(layers, view.canvas.size, kind, scale, analysis.given.subject)])


def _report(analysis: Analysis) -> Iterator[str]:
    measures, network = analysis.measures, analysis.network
    yield f"{'directed':<28}{'yes' if network.is_directed else 'no'}"
    for name in measures.network_names:
        yield f"{name:<28}{rounded(measures.of_network(name)).replace('nan', 'NA')}"
    names = [shortened(one_line(name), 44) for name in network.names or network.labels]
    width = max(map(len, names))
    yield "\n" + " " * width + "".join(f"{name:>13}" for name in _PRINTED)
    for at, name in enumerate(names):
        yield f"{name:<{width}}" + "".join(f"{measures.of_vertices(each)[at]:>13.4f}" for each in _PRINTED)
    if analysis.comparison:
        yield "\n" + comparison_line(analysis)
