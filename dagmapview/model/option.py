"""`Option`: one setting of a view, as a flag, a keyword and text."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from dagmapview.model import option_values as values
from dagmapview.model.network_view import NetworkView
from dagmapview.model.phrases import flag_of
from dagmapview.model.view import Style, View

PARTS = {"style": Style, "network": NetworkView}  # of a view, with settings of their own
_PART_OF = {field.name: part for part, kind in PARTS.items() for field in fields(kind)}


@dataclass(frozen=True)
class Option:
    name: str
    parse: values.Parser
    metavar: str
    help: str
    format: Callable[[Any], str] = str
    repeats: bool = False  # its flag does; as text, it has a line for each

    @property
    def is_file(self) -> bool:
        return self.parse in (values.file_in, values.files_in)

    @property
    def flag(self) -> str:
        return flag_of(self.name)

    @property
    def part(self) -> str | None:
        return _PART_OF.get(self.name)

    def value_in(self, view: View) -> Any:
        return getattr(getattr(view, self.part) if self.part else view, self.name)


def choice(name: str, allowed: tuple[str, ...], help: str) -> Option:
    return Option(name, values.one_of(allowed), "|".join(allowed), help)


def switch(name: str, help: str) -> Option:
    return Option(name, values.yes_or_no, "yes|no", help, values.as_yes_or_no)


def file(name: str, help: str) -> Option:
    return Option(name, values.file_in, "FILE", help)


def column(name: str, help: str) -> Option:
    return Option(name, values.optional_text, "COLUMN", help)


def listing(name: str, metavar: str, help: str) -> Option:
    return Option(name, values.names_in, metavar, help, values.joined)
