"""The grammar of the command line."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from dagmapview import __version__
from dagmapview.model.options import OPTIONS, Option
from dagmapview.model.outputs import OUTPUT_KINDS, output_kind, parse_scale
from dagmapview.model.view import View

_COMMANDS = {
    "export": "Write the map to a picture or a geometry file. Needs no display.",
    "info": "Count the terms, edges and regions of a hierarchy. Needs no display.",
}
_USAGE = {
    "window": "dagmapview [FILE] [view options]",
    "export": "dagmapview export [FILE] -o OUT [view options]",
    "info": "dagmapview info [FILE] [view options] [--json]",
}
_OVERVIEW = (
    "See the Gene Ontology, or any DAG, all at once as a space-filling map. With no command, the "
    "window opens. 'export' writes a picture and 'info' prints counts; each has its own --help."
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"dagmapview: error: {message} (see '{self.prog} --help')\n")


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    """The result has `command`, `file`, the view options that were given as `options`, and the rest."""
    command = words[0] if words and words[0] in _COMMANDS else "window"
    arguments = _parser(command).parse_args(words if command == "window" else words[1:])
    arguments.command = command
    arguments.together = arguments.together and "\n".join(arguments.together)
    arguments.options = {name: text for name in OPTIONS if (text := getattr(arguments, name)) is not None}
    return arguments


def _parser(command: str) -> argparse.ArgumentParser:
    is_window = command == "window"
    parser = _Parser(
        prog="dagmapview" if is_window else f"dagmapview {command}",
        usage="\n       ".join(_USAGE.values()) if is_window else _USAGE[command],
        description=_COMMANDS.get(command, _OVERVIEW),
        allow_abbrev=False,  # an abbreviation in a script would break when an option is added
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="OBO or SIF (default: the bundled GO)")
    parser.add_argument("--version", action="version", version=f"DAGmap View {__version__}")
    if command == "export":
        parser.add_argument(
            "-o",
            "--output",
            required=True,
            metavar="OUT",
            type=_checked_by(output_kind),
            help=f"ends in {' '.join(OUTPUT_KINDS)}",
        )
        parser.add_argument(
            "--scale",
            default="1",
            metavar="FACTOR",
            type=_checked_by(parse_scale),
            help="the same PNG or JPEG picture with more pixels; 3.125 gives 300 dpi",
        )
    if command == "info":
        parser.add_argument("--json", action="store_true", help="print JSON")
    groups = (
        parser.add_argument_group("view options"),
        parser.add_argument_group("view options: colours and text"),
    )
    for option in OPTIONS.values():
        groups[option.is_style].add_argument(
            option.flag,
            metavar=option.metavar,
            type=_checked_by(option.parse, "expected {error}, not {text!r}"),
            help=_help(option),
            action="append" if option.name == "together" else "store",
        )
    return parser


def _help(option: Option) -> str:
    default = option.value_in(View())
    return option.help if default in (None, (), "") else f"{option.help} (default: {option.format(default)})"


def _checked_by(parse: Callable[[str], Any], complaint: str = "{error}") -> Callable[[str], str]:
    def check(text: str) -> str:
        try:
            parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(complaint.format(error=error, text=text)) from None
        return text

    return check
