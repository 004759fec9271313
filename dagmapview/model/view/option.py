"""`Option`: one setting of a view, as a flag, a keyword and text; and the kinds of value that it can have."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dagmapview.base.phrases import flag_of
from dagmapview.model.view import PATHS
from dagmapview.model.view import option_values as values


class Option(NamedTuple):
    """Without a name and help, it is a kind of value."""

    parse: values.Parser
    metavar: str
    format: Callable[[Any], str] = str
    repeats: bool = False  # its flag does; as text, it has a line for each
    name: str = ""
    help: str = ""

    def __call__(self, name: str, help: str) -> "Option":
        return self._replace(name=name, help=help)

    @property
    def is_file(self) -> bool:
        return self.parse in (values.file_in, values.files_in, values.table_in)

    @property
    def flag(self) -> str:
        return flag_of(self.name)

    @property
    def part(self) -> str:
        """The field of a view that holds it."""
        return PATHS[self.name][0]


switch = Option(values.yes_or_no, "yes|no", values.as_yes_or_no)
file = Option(values.file_in, "FILE")
column = Option(values.optional_text, "COLUMN")
optional_name = Option(values.optional_text, "NAME")


def choice(name: str, allowed: tuple[str, ...], help: str) -> Option:
    return Option(values.one_of(allowed), "|".join(allowed))(name, help)


def listing(name: str, metavar: str, help: str) -> Option:
    return Option(values.names_in, metavar, values.joined)(name, help)


def count(name: str, least: int, most: int, help: str) -> Option:
    return Option(values.number_between(least, most, whole=True), "N")(name, help)
