"""The command line that draws a map again."""

import shlex
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from dagmapview.model.options import OPTIONS, changed_options
from dagmapview.pipeline.maps import Map, build_map


def export_command(map_: Map) -> str:
    view = map_.view
    # Leave out the path to a copy where the id alone leads to it.
    if build_map(map_.hierarchy, bare := replace(view, focus_via=()), map_).focus.route == map_.focus.route:
        view = bare
    if map_.selection is None:
        view = replace(view, select=None, select_via=())
    elif map_.selection.copies.count == 1:
        view = replace(view, select_via=())
    file = [] if map_.hierarchy.is_bundled else [str(Path(map_.hierarchy.source).absolute())]
    options = [
        f"{OPTIONS[name].flag}={text}"
        for name, lines in changed_options(view).items()
        for text in lines.split("\n")
    ]
    words = ["dagmapview", "export", *file, "-o", "map.pdf", *options]
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
