"""The command line: arguments in, one call out."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from dagmapview.cli.arguments import parse_arguments
from dagmapview.cli.report import report_lines
from dagmapview.model.errors import InputError
from dagmapview.model.options import with_options
from dagmapview.model.phrases import one_line
from dagmapview.model.view import View
from dagmapview.render.startup import QtUnavailable, require_display, require_qt

if TYPE_CHECKING:  # each command imports what it needs, so that `--help` is instant
    from dagmapview.pipeline.maps import Map


def main(words: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(sys.argv[1:] if words is None else words)
    try:
        return {"window": _window, "export": _export, "info": _info}[arguments.command](arguments)
    except (InputError, QtUnavailable) as error:
        _tell("error", error)
    except MemoryError:
        _tell("error", "there is not enough memory")
    except BrokenPipeError:  # as with `| head`; Python would complain once more at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return 1


def _window(arguments: argparse.Namespace) -> int:
    if arguments.file is not None and not os.path.lexists(os.path.expanduser(arguments.file)):  # noqa: PTH111
        raise InputError(f"{arguments.file}: there is no such file, and the commands are export and info")
    require_display()
    require_qt()
    from dagmapview.gui.app import run

    return run(arguments.file, arguments.options)


def _export(arguments: argparse.Namespace) -> int:
    from dagmapview.pipeline.picture import Picture

    Picture(_map(arguments)).save(arguments.output, scale=arguments.scale)
    return 0


def _info(arguments: argparse.Namespace) -> int:
    from dagmapview.pipeline.summary import summarize

    facts = summarize(_map(arguments))
    sys.set_int_max_str_digits(0)  # the number of regions is exact, however large
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    print(json.dumps(facts, indent=1) if arguments.json else "\n".join(report_lines(facts)), flush=True)
    return 0


def _map(arguments: argparse.Namespace) -> "Map":
    from dagmapview.pipeline.maps import build_map, checked
    from dagmapview.pipeline.sources import open_hierarchy

    map_ = checked(build_map(open_hierarchy(arguments.file), with_options(View(), arguments.options)))
    for notice in map_.notices:
        _tell("warning", notice)
    if map_.view.bars and not map_.view.is_flat:
        _tell("warning", "--bars is for --layout one-dimensional, and is ignored")
    if map_.selection and not map_.dag.paths_to(map_.selection.term).leads_there[map_.focus.term]:
        _tell("warning", f"--select {map_.view.select} has no copy inside --focus {map_.view.focus}")
    return map_


def _tell(kind: str, message: object) -> None:
    print(f"dagmapview: {kind}: {one_line(str(message))}", file=sys.stderr)
