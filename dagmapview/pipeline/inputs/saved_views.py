"""Saved views: a `.dagmap` file holds every setting, and names its inputs by relative path."""

import json
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.folders import resource
from dagmapview.base.phrases import flag_of
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view import View
from dagmapview.model.view.choices import BUNDLED
from dagmapview.model.view.in_memory import InMemory
from dagmapview.model.view.options import OPTIONS, with_options
from dagmapview.pipeline.inputs.experiments import suggests_findings
from dagmapview.pipeline.inputs.fingerprints import changes, fingerprint
from dagmapview.pipeline.inputs.sources import input_path, kind_of_file, open_hierarchy, table_at
from dagmapview.pipeline.steps import Steps
from dagmapview.readers import IsATable
from dagmapview.readers.detect import MEASUREMENTS
from dagmapview.readers.profiles import TERMS
from dagmapview.readers.text.decoding import read_text
from dagmapview.readers.text.documents import parse_json

FORMAT = "dagmapview-view"
FORMAT_VERSION = 1
HIERARCHY = "hierarchy"  # in place of an option's name
_BEFORE_GUESSES = {"species": "any", "group_by": "none"}  # for a view that is older than these options


class MissingInput(InputError):
    def __init__(self, saved: Path, option: str, expected: Path, others: Sequence[str] = ()) -> None:
        advice = f"say where it is with {flag_of(option)}" + ", and name the others again" * bool(others)
        super().__init__(f"{saved}: its {option} file {expected} has moved or is gone; {advice}")
        self.option, self.expected = option, expected
        self.others = others  # files of the same option, which an answer must repeat


@dataclass(frozen=True)
class Request:
    """What is to be opened."""

    file: str | None  # None for the bundled GO
    view: View
    notices: tuple[Notice, ...] = ()
    is_saved_view: bool = False
    given: Collection[str] = ()  # the options
    below: str | None = None  # the hierarchy, if the file is a table

    def opened(self, prefers_findings: bool = False) -> tuple[Hierarchy, View]:
        """A table in place of a hierarchy is laid on the one `below`, or on the bundled GO."""
        try:
            return self.hierarchy(), self.view
        except IsATable:
            if self.is_saved_view or self.view.data.table.file:
                raise
        hide = {} if "hide" in self.given else {"hide": "unmeasured"}
        view = with_options(self.view, {"data": self.file, **hide})
        if prefers_findings and suggests_findings(table := table_at(view.data.table, Steps())):
            is_result = table.tool and table.tool.profile.rows == TERMS  # its terms need not be GO's
            view = with_options(view, {"findings": self.file, "data": "" if is_result else None})
        return open_hierarchy(self.below), view

    def hierarchy(self) -> Hierarchy:
        hierarchy = open_hierarchy(self.file, self.view.graph.format)
        return replace(hierarchy, notices=self.notices + hierarchy.notices) if self.notices else hierarchy


def request_for(file: str | os.PathLike[str] | None, options: Mapping[str, Any], base: View) -> Request:
    """`file` is a hierarchy or a saved view. `options` may also say where a saved view's `hierarchy` is."""
    options = dict(options)
    moved = options.pop(HIERARCHY, None)
    if file is None or not is_saved_view(file):
        if moved is not None and (file is None or kind_of_file(file) != MEASUREMENTS):
            raise InputError("--hierarchy is only for a table, or for a saved view whose hierarchy has moved")
        name, below = (None if each is None else os.fspath(each) for each in (file, moved))
        return Request(name, with_options(base, options), given=list(options), below=below)
    path = input_path(file)
    stored, fingerprints, notices = _read(path)
    if options.get("data") == "":  # its columns go with it
        gone = {name for name, option in OPTIONS.items() if option.part in ("data", "coloring")}
        stored = {name: text for name, text in stored.items() if name not in gone}
    if options.get("overlay_data" if stored.get("overlay_data") else "data") == "":
        stored.pop("overlay_color", None)
    if not options.keys() & {"data", "study", "study_genes", "findings", "findings_genes"}:
        stored = _BEFORE_GUESSES | stored
    given = {name for name, value in (options | {HIERARCHY: moved}).items() if value is not None}
    found: dict[str, str] = {}
    for name, text in stored.items():
        if _names_a_file(name, text) and name not in given:
            files = text.split("\n") if name in OPTIONS and OPTIONS[name].repeats else [text]
            found |= {file: _found(path, name, file, files, notices) for file in files}
            stored[name] = "\n".join(found[file] for file in files)
    notices += changes(fingerprints, found)
    hierarchy = stored.pop(HIERARCHY)
    try:
        view = with_options(View(), stored)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    return Request(
        os.fspath(moved) if moved else hierarchy, with_options(view, options), tuple(notices), True
    )


def is_saved_view(file: str | os.PathLike[str]) -> bool:
    path = input_path(file)
    if path.suffix.lower() == ".dagmap":
        return True
    try:  # a pipe can be read only once
        return (
            path.is_file() and path.stat().st_size < 10_000_000 and FORMAT.encode() in path.read_bytes()[:200]
        )
    except OSError:
        return False


def view_json(hierarchy: Hierarchy, view: View, target: Path) -> bytes:
    """Defaults are written too, so that a later change to one leaves the view as it is."""
    folder = Path(os.path.realpath(target)).parent
    options, inputs = {}, {}

    def named(file: str | Path) -> str:
        name = _relative(file, folder)
        if not name.startswith(BUNDLED):
            inputs[name] = fingerprint(input_path(file))
        return name

    for name, option in OPTIONS.items():
        value = hierarchy.format if name == "format" else view.setting(option.name)
        if any(isinstance(each, InMemory) for each in (value if option.repeats else [value])):
            raise InputError(
                f"{target}: a saved view names its files, and {name} is in none; save that first"
            )
        text = None if value is None else option.format(value)
        if _names_a_file(name, text):
            text = "\n".join(map(named, value if option.repeats else [value]))
        options[name] = text
    file = None if hierarchy.path is None else named(hierarchy.path)
    document: dict[str, object] = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        HIERARCHY: file,
        "options": options,
    }
    document["inputs"] = {name: digest for name, digest in inputs.items() if digest}
    return (json.dumps(document, indent=1) + "\n").encode()


def _read(path: Path) -> tuple[dict[str, Any], object, list[Notice]]:
    document = parse_json(read_text(path), path)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{path}: this is not a saved view of DAGmap View")
    version, options, hierarchy = document.get("version"), document.get("options"), document.get(HIERARCHY)
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(f"{path}: its format version {version} needs a newer DAGmap View")
    if version != FORMAT_VERSION or not isinstance(options, dict) or not isinstance(hierarchy, str | None):
        raise InputError(f'{path}: the saved view is damaged: it needs "version", "hierarchy" and "options"')
    unknown = sorted(options.keys() - OPTIONS.keys())
    notices = notice_if_any(f"{path}: settings that this version does not know, left out", unknown)
    known = {name: value for name, value in options.items() if name in OPTIONS}
    return known | {HIERARCHY: hierarchy}, document.get("inputs"), list(notices)


def _names_a_file(name: str, text: object) -> bool:
    """A subset is a file only if it has a folder, which `_relative` always gives it."""
    if not isinstance(text, str) or not text or text.startswith(BUNDLED):
        return False
    return (
        name == HIERARCHY or OPTIONS[name].is_file or (name == "subset" and bool({"/", os.sep} & set(text)))
    )


def _relative(file: str | Path, folder: Path) -> str:
    path = Path(os.path.realpath(Path(file).parent), Path(file).name)
    if path.parent == resource("") and folder != path.parent:
        return BUNDLED + path.name
    try:
        name = Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()
    return name if "/" in name else f"./{name}"


def _found(saved: Path, option: str, name: str, names: list[str], notices: list[Notice]) -> str:
    """Files that were sent by mail end up side by side, so look there too."""
    folder = Path(os.path.realpath(saved)).parent
    expected = Path(os.path.normpath(folder / name))
    if expected.exists():
        return BUNDLED + expected.name if expected.parent == resource("") else str(expected)
    if not (beside := folder / expected.name).is_file():
        raise MissingInput(
            saved,
            option,
            expected,
            [str(folder / each) for each in names if each != name and (folder / each).exists()],
        )
    notices.append(Notice(f"{saved}: {name} is not there, so the {expected.name} beside the view is used"))
    return str(beside)
