"""Messages are written for the command line. This gives them the words of the window."""

import os
import re

from dagmapview.base.errors import Notice
from dagmapview.base.folders import resource
from dagmapview.gui.state.setting_names import name_of_setting
from dagmapview.model.view.choices import BUNDLED
from dagmapview.model.view.options import OPTIONS
from dagmapview.pipeline.inputs.sources import input_path
from dagmapview.pipeline.maps.map import Map

_INPUTS = {
    "annotations": "annotations (Data ▸ Add Annotations)",
    "data": "a table (Data ▸ Add a Table)",
    "id_map": "gene ids (Data ▸ Add Gene Ids)",
    "overlay": "an overlay (Data ▸ Add an Overlay)",
    "study": "a list of genes (Data ▸ Test a List of Genes)",
    "matrix": "Data ▸ Network",
    "signals": "signals (Data ▸ Network)",
    "hierarchy": "a hierarchy (File ▸ Open)",
    "select": "a selection",
}
_PHRASES = {
    r"`dagmapview download gaf \w+` fetches today's, for --annotations": "File ▸ Download has today's",
    r"--hide unmeasured \(Data ▸ Hide\)": "Data ▸ Hide",
    r"is not a tree, series-parallel or one-dimensional|has no one-dimensional DAGmap": "is too tangled",
    r"--study, or ": "",
    r"(add|a hierarchy) --format [\w+]+( or (--format )?\w+)?": "use File ▸ Open As",
    r" \((Copies, in the window|At most)\)": "",
    r", or `dagmapview [^`]*` and --species \w+": "",
    r"; [^;]*(`|run: )dagmapview [^;]*": "",
}
_FLAG = re.compile(r"(?<![^\s(])(?:(add|use|choose) )?--([a-z][a-z-]*)(?![\w/-]|\.\w)( [\w-]+)?")


def in_plain_words(text: str) -> str:
    for pattern, plain in _PHRASES.items():
        text = re.sub(pattern, plain, text)
    return re.sub(rf"(?<!\S){_own_folder()}", "the bundled ", _FLAG.sub(_named, text))


def notices_to_show(map_: Map) -> list[Notice]:
    """The user can do nothing about the program's own files."""
    is_example = map_.study and all(name.startswith(BUNDLED) for name in map_.view.findings.findings or ("",))
    of_example = map_.study.notices if map_.study and is_example else ()
    own = re.compile(_own_folder())
    return [each for each in map_.notices if each not in of_example and not own.match(each.summary)]


def _own_folder() -> str:
    """A pattern, since a path is shortened where it lies below the present folder."""
    spellings = resource(""), input_path(resource(""))
    return f"(?:{'|'.join(re.escape(f'{folder}{os.sep}') for folder in spellings)})"


def _named(found: re.Match[str]) -> str:
    verb, flag, after = found.groups("")
    setting = flag.replace("-", "_")
    if setting in _INPUTS:
        return f"{verb} {_INPUTS[setting]}{after}".lstrip()
    name, word = f"“{name_of_setting(setting)}”", after.strip()
    is_value = word.isdigit() or (setting in OPTIONS and word in OPTIONS[setting].metavar.split("|"))
    if verb and is_value:
        return f"set {name} to {word}"
    return f"{'set' if verb == 'add' else verb} {name}{after}".lstrip()
