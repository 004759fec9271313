"""The view options by name: one table for the command line, the Python API and stored settings."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from dagmapview.model import view as choices
from dagmapview.model.view import Depth, Style, View

Parser = Callable[[Any], Any]  # takes text or a Python value; raises ValueError saying what it expects


def _one_of(allowed: tuple[str, ...]) -> Parser:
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


def _pair_of(part: Parser, separators: str, expected: str) -> Parser:
    def parse(value: Any) -> tuple[Any, Any]:
        try:
            first, second = re.split(f"[{separators}]", value) if isinstance(value, str) else value
            return part(first), part(second)
        except (TypeError, ValueError):
            raise ValueError(expected) from None

    return parse


def _names(value: Any) -> tuple[str, ...]:
    """Names between commas; one that holds a comma is put in double quotes."""
    try:
        items = next(csv.reader([value], skipinitialspace=True), []) if isinstance(value, str) else value
        return tuple(name for item in items if (name := str(item).strip()))
    except (TypeError, csv.Error):
        raise ValueError("names separated by commas") from None


def _joined(names: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(names)
    return line.getvalue()


def _groups(value: Any) -> tuple[tuple[str, ...], ...]:
    """As text, a group a line. Otherwise a list of groups, or of the ids of one group."""
    try:
        groups: list[Any] = value.splitlines() if isinstance(value, str) else list(value)
    except TypeError:
        raise ValueError("groups of names") from None
    if not isinstance(value, str) and all(isinstance(item, str) and "," not in item for item in groups):
        groups = [groups]
    return tuple(names for group in groups if (names := _names(group)))


def _joined_groups(groups: Iterable[Iterable[str]]) -> str:
    return "\n".join(map(_joined, groups))


def _depth(value: Any) -> Depth:
    try:
        depth: Depth = value if value in ("auto", "all") else number_between(0, 1e9, whole=True)(value)
    except ValueError:
        raise ValueError("a whole number of levels, all or auto") from None
    return depth


def _color(value: Any) -> str:
    match = re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", str(value).strip().lower())
    if not match:
        raise ValueError("a colour such as #1f77b4")
    return "#" + (match[1] if len(match[1]) == 6 else "".join(digit * 2 for digit in match[1]))


def _color_or_auto(value: Any) -> str | None:
    return None if value == "auto" else _color(value)


def _relation_colors(value: Any) -> tuple[tuple[str, str], ...]:
    try:
        pairs = dict(item.rsplit("=", 1) for item in _names(value)) if isinstance(value, str) else dict(value)
        return tuple(sorted((str(name).strip(), _color(color)) for name, color in pairs.items()))
    except (TypeError, ValueError):
        raise ValueError("pairs such as is_a=#ffffff,part_of=#dfc29b") from None


def _yes_or_no(value: Any) -> bool:
    return value if isinstance(value, bool) else bool(_one_of(("yes", "no"))(value) == "yes")


def _as_yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


@dataclass(frozen=True)
class Option:
    name: str
    parse: Parser
    metavar: str
    help: str
    format: Callable[[Any], str] = str

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def is_style(self) -> bool:
        return self.name in _STYLE_NAMES

    def value_in(self, view: View) -> Any:
        return getattr(view.style if self.is_style else view, self.name)


def _choice(name: str, allowed: tuple[str, ...], help: str) -> Option:
    return Option(name, _one_of(allowed), "|".join(allowed), help)


_STYLE_NAMES = frozenset(field.name for field in fields(Style))
_SIZE = _pair_of(number_between(16, 30_000, whole=True), "xX×", "WIDTHxHEIGHT, each from 16 to 30,000")
_CENTER = _pair_of(number_between(0, 1), ",", "X,Y, each from 0 to 1")

_ALL = (
    _choice("layout", choices.LAYOUTS, "how a region is divided among its children"),
    _choice("duplication", choices.DUPLICATIONS, "how terms with several parents are drawn"),
    Option("together", _groups, "ID,ID", "terms to draw without copies; may be repeated", _joined_groups),
    Option("relations", _names, "A,B", "relations to draw, or all (ontologies: is_a,part_of)", _joined),
    _choice("direction", choices.DIRECTIONS, "for edge lists: down means that a source contains its target"),
    Option("root", str, "ID", "use only this term and its descendants, laid out afresh"),
    Option("focus", str, "ID", "keep the layout, and fill the picture with this term's largest copy"),
    Option("focus_via", _names, "ID,ID", "focus on the copy that lies inside these terms", _joined),
    Option("depth", _depth, "N|all|auto", "levels shown below the root or focus; auto shows what is legible"),
    Option("size", _SIZE, "WxH", "of the picture, in pixels", lambda size: f"{size[0]}x{size[1]}"),
    Option("aspect", number_between(0.001, 1000), "RATIO", "lay out for this width/height, then stretch"),
    Option("border", number_between(0, 50), "PX", "the margin between a region and its children"),
    Option("bars", _yes_or_no, "yes|no", "show the one-dimensional layout as stacked bars", _as_yes_or_no),
    Option("seed", number_between(0, 2**32 - 1, whole=True), "N", "for chance; the rectangles use none"),
    _choice("weight", choices.WEIGHT_RULES, "split a term's weight among its parents, or give each all"),
    Option("select", str, "ID", "highlight a term and its copies"),
    Option("select_via", _names, "ID,ID", "select the copy that lies inside these terms", _joined),
    Option("also_select", _names, "ID,ID", "more terms to highlight", _joined),
    Option("search", str, "TEXT", "light up the terms that match"),
    Option("zoom", number_between(1, choices.MOST_ZOOM), "FACTOR", "magnify the root or focus"),
    Option("center", _CENTER, "X,Y", "the point to magnify, from 0,0 at the top left to 1,1", _joined),
    _choice("color_by", choices.COLORINGS, "what the colours mean"),
    Option(
        "relation_colors",
        _relation_colors,
        "NAME=COLOR,...",
        "colours for --color-by relation",
        lambda pairs: _joined(f"{name}={color}" for name, color in pairs),
    ),
    Option("select_color", _color, "COLOR", "of the selected region"),
    Option("copy_color", _color, "COLOR", "of its other copies"),
    Option("background", _color, "COLOR", "behind the map and its legend"),
    Option("line_color", _color_or_auto, "COLOR|auto", "of outlines; auto is a shade of each region"),
    Option("line_width", number_between(0, 10), "PX", "of outlines"),
    _choice("labels", choices.LABEL_TEXTS, "the text on regions"),
    Option("font", str, "FAMILY", "of labels"),
    Option("font_size", number_between(6, 96, whole=True), "PX", "of labels"),
    Option("text_color", _color_or_auto, "COLOR|auto", "of labels; auto contrasts with each region"),
    Option("legend", _yes_or_no, "yes|no", "explain the colours", _as_yes_or_no),
)
OPTIONS = {option.name: option for option in _ALL}


def with_options(view: View, values: Mapping[str, Any]) -> View:
    """Apply options given as text or as Python values. None leaves a setting as it is."""
    parsed = {}
    for name, value in values.items():
        if name not in OPTIONS:
            raise TypeError(f"there is no view option {name!r}; choose from {', '.join(OPTIONS)}")
        if value is not None:
            try:
                parsed[name] = OPTIONS[name].parse(value)
            except ValueError as expected:
                raise ValueError(f"{name}: expected {expected}, not {value!r}") from None
    style = replace(view.style, **{name: parsed.pop(name) for name in _STYLE_NAMES & parsed.keys()})
    return replace(view, style=style, **parsed)


def changed_options(view: View) -> dict[str, str]:
    """The options, as text, that turn the default view into this one."""
    default = View()
    return {
        name: option.format(option.value_in(view))
        for name, option in OPTIONS.items()
        if option.value_in(view) != option.value_in(default)
    }
