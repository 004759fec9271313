"""The command line, or the Python program, that draws a map again."""

import re
import shlex
import sys

from dagmapview.model.view.options import OPTIONS, changed_options
from dagmapview.pipeline.maps.map import Map


def export_command(map_: Map) -> str:
    file = [] if map_.subject.file.path is None else [str(map_.subject.file.path)]
    options = [
        f"{OPTIONS[name].flag}={text}"
        for name, lines in _options(map_).items()
        for text in (lines.split("\n") if OPTIONS[name].repeats else [lines])
    ]
    words = ["dagmapview", "export", *file, "-o", "map.pdf", *options]
    return " ".join(map(_quoted_for_windows, words)) if sys.platform == "win32" else shlex.join(words)


def _quoted_for_windows(word: str) -> str:
    """`subprocess.list2cmdline` leaves bare what a shell acts on, such as & and <."""
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'


def python_program(map_: Map) -> str:
    file = "dagmapview.load()" if map_.subject.file.path is None else repr(str(map_.subject.file.path))
    arguments = [file, *(f"{name}={text!r}" for name, text in _options(map_).items())]
    lines = "".join(f"    {argument},\n" for argument in arguments)
    return f"import dagmapview\n\npicture = dagmapview.draw(\n{lines})\npicture.save('map.pdf')\n"


def _options(map_: Map) -> dict[str, str]:
    view = map_.view.changed(format=map_.subject.file.format)
    # Leave out the path to a copy where the id alone leads to it.
    if map_.with_view(bare := view.changed(focus_via=())).focus.route == map_.focus.route:
        view = bare
    if map_.selection is None:
        view = view.changed(select=None, select_via=())
    elif map_.selection.copies.count == 1:
        view = view.changed(select_via=())
    return changed_options(view)
