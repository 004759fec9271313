"""The values of options: parsed from text or from Python values, and written as text."""

import csv
import io
import math
import os
import re
from collections.abc import Callable, Iterable
from typing import Any

from dagmapview.model.genes.species import ANY, SPECIES
from dagmapview.model.view.choices import BUNDLED, TRANSFORMS, Depth
from dagmapview.model.view.conditions import Condition
from dagmapview.model.view.in_memory import InMemory, in_memory
from dagmapview.model.view.paper import PaperSize
from dagmapview.model.view.penalties import penalty_in

Parser = Callable[[Any], Any]  # takes text or a Python value; raises ValueError saying what it expects


def one_of(allowed: tuple[str, ...]) -> Parser:
    def parse(value: Any) -> Any:
        if value not in allowed:
            raise ValueError(f"one of {', '.join(allowed)}")
        return value

    return parse


def number_between(low: float, high: float, whole: bool = False) -> Parser:
    def parse(value: Any) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = float("nan")
        if not low <= number <= high or (whole and not number.is_integer()):
            raise ValueError(f"a {'whole ' * whole}number from {low:,.10g} to {high:,.10g}")
        return int(number) if whole else number

    return parse


def pair_of(part: Parser, separators: str, expected: str) -> Parser:
    def parse(value: Any) -> tuple[Any, Any]:
        try:
            first, second = re.split(f"[{separators}]", value) if isinstance(value, str) else value
            return part(first), part(second)
        except (TypeError, ValueError):
            raise ValueError(expected) from None

    return parse


def names_in(value: Any) -> tuple[str, ...]:
    """Names between commas; one that holds a comma is put in double quotes."""
    try:
        items = next(csv.reader([value], skipinitialspace=True), []) if isinstance(value, str) else value
        return tuple(name for item in items if (name := str(item).strip()))
    except (TypeError, csv.Error):
        raise ValueError("names separated by commas") from None


def joined(names: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(names)
    return line.getvalue()


def groups_in(value: Any) -> tuple[tuple[str, ...], ...]:
    """As text, a group a line. Otherwise a list of groups, or of the ids of one group."""
    try:
        groups: list[Any] = value.splitlines() if isinstance(value, str) else list(value)
    except TypeError:
        raise ValueError("groups of names") from None
    if not isinstance(value, str) and all(isinstance(item, str) and "," not in item for item in groups):
        groups = [groups]
    return tuple(names for group in groups if (names := names_in(group)))


def joined_groups(groups: Iterable[Iterable[str]]) -> str:
    return "\n".join(map(joined, groups))


def depth_in(value: Any) -> Depth:
    try:
        depth: Depth = value if value in ("auto", "all") else number_between(0, 1e9, whole=True)(value)
    except ValueError:
        raise ValueError("a whole number of levels, all or auto") from None
    return depth


def color_in(value: Any) -> str:
    match = re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", str(value).strip().lower())
    if not match:
        raise ValueError("a colour such as #1f77b4")
    return "#" + (match[1] if len(match[1]) == 6 else "".join(digit * 2 for digit in match[1]))


def color_or_auto(value: Any) -> str | None:
    return None if value == "auto" else color_in(value)


def relation_colors(value: Any) -> tuple[tuple[str, str], ...]:
    try:
        pairs = (
            dict(item.rsplit("=", 1) for item in names_in(value)) if isinstance(value, str) else dict(value)
        )
        return tuple(sorted((str(name).strip(), color_in(color)) for name, color in pairs.items()))
    except (TypeError, ValueError):
        raise ValueError("pairs such as is_a=#ffffff,part_of=#dfc29b") from None


def yes_or_no(value: Any) -> bool:
    return value if isinstance(value, bool) else bool(one_of(("yes", "no"))(value) == "yes")


def as_yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


def optional_text(value: Any) -> str | None:
    return str(value) or None


def file_in(value: Any) -> str | None:
    """Absolute, so that a view outlasts a change of folder. Empty text stands for no file."""
    if isinstance(value, InMemory):
        return value
    try:
        name: str = os.fsdecode(value)
    except TypeError:
        raise ValueError("the name of a file") from None
    if not name or name.startswith(BUNDLED):
        return name or None
    return os.path.abspath(os.path.expanduser(name))  # noqa: PTH100, PTH111 (Path's keep "..", raise on "~x")


def table_in(value: Any) -> str | None:
    """A file, or a table that a Python program holds."""
    return in_memory(value) or file_in(value)


def size_in(value: Any) -> tuple[int, int]:
    expected = "WIDTHxHEIGHT, each from 16 to 30,000 pixels, or with a unit, as in 180x120mm"
    try:
        paper = value if isinstance(value, PaperSize) else PaperSize.parse(str(value))
    except (ValueError, OverflowError):
        raise ValueError(expected) from None
    pixels = pair_of(number_between(16, 30_000, whole=True), "xX×", expected)(paper or value)
    size: tuple[int, int] = paper or pixels
    return size


def as_size(size: tuple[int, int]) -> str:
    return str(size) if isinstance(size, PaperSize) else f"{size[0]}x{size[1]}"


def sizes_in(value: Any) -> tuple[int, int]:
    expected = "two whole numbers, the lesser first, such as 10,500"
    least, most = pair_of(number_between(1, 1e9, whole=True), ",", expected)(value)
    if least > most:
        raise ValueError(expected)
    return least, most


def files_in(value: Any) -> tuple[str, ...]:
    """One, several, or text with a line for each."""
    names = (
        value.split("\n") if isinstance(value, str) else value if isinstance(value, list | tuple) else [value]
    )
    return tuple(dict.fromkeys(filter(None, map(file_in, names))))


def penalty_text(value: Any) -> str:
    if isinstance(value, dict):
        value = [f"{name}={weight}" for name, weight in value.items()]
    if isinstance(value, list | tuple):
        value = ",".join(map(str, value))
    if value != "auto":
        penalty_in(str(value))
    return str(value)


def name_or_file(value: Any) -> str | None:
    file = file_in(value)
    return file if file is None or os.path.isfile(file) else os.fsdecode(value)  # noqa: PTH113 (long names)


def or_auto(parse: Parser) -> Parser:
    return lambda value: None if isinstance(value, str) and value == "auto" else parse(value)


def range_in(value: Any) -> tuple[float, float]:
    expected = "two different numbers, such as -2,2"
    low, high = pair_of(float, ",", expected)(value)
    if low == high or not math.isfinite(low + high):
        raise ValueError(expected)
    return low, high


def species_in(value: Any) -> str:
    names = {text.lower(): name for name, each in SPECIES.items() for text in (name, each.latin, *each.taxa)}
    return str(one_of((*SPECIES, ANY))(names.get(str(value).lower().replace("_", " "), value)))


def transform_in(value: Any) -> str:
    other_names = {"-log10": "neg-log10", "log": "log2", "zscore": "z-score"}
    return str(one_of(TRANSFORMS)(other_names.get(str(value), value)))


def conditions_in(value: Any) -> tuple[Condition, ...]:
    """As text, a condition a line, or between "&"."""
    lines = (
        value.splitlines() if isinstance(value, str) else value if isinstance(value, Iterable) else [value]
    )
    joined = r"(?m)^([^<>=≤≥\n]*[<>=≤≥].*?)\s*(?:&+|\sand\s)(?=.*[<>=≤≥])"
    text, count = "\n".join(map(str, lines)), 1
    while count:
        text, count = re.subn(joined, r"\1\n", text)
    return tuple(Condition.parse(line) for line in text.split("\n") if line.strip())


def as_lines(items: Iterable[object]) -> str:
    return "\n".join(map(str, items))
