"""A map's quality as tables of text, for the window and the command line alike."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dagmapview.base.phrases import counted

Table = list[list[str]]  # the first row has the title and the headings

_RATIOS = {"circle": "circle / area", "square": "square / area", "diameter": "diameter² / area"}
_COLUMNS = ["mean", "median", "worst"]


def quality_tables(facts: dict[str, Any]) -> Iterator[Table]:
    extent = counted(facts["regions"], "region") + ("" if facts["is_whole"] else " of the upper levels")
    yield [["Area error", *_COLUMNS], [extent, *(_error(facts["area_error"][each]) for each in _COLUMNS)]]
    for kind, ratios in facts["aspect_ratio"].items():
        rows = [
            [_RATIOS[name], *(_ratio(found[each]) for each in _COLUMNS)] for name, found in ratios.items()
        ]
        yield [[f"Shape of {kind}", *_COLUMNS], *rows]
    if counts := facts.get("networks"):
        yield [
            ["Networks", "count"],
            *([name.replace("_", " "), f"{count:,}"] for name, count in counts.items()),
        ]
    for kind, found in facts.get("displacement", {}).items():
        free = facts["displacement_if_free"].get(kind, {})
        title = f"Displacement of {found['regions']:,} {kind} from {Path(facts['compared_with']).name}"
        rows = [[name, _part(found[name]), _part(free.get(name))] for name in ("spatial", "angular")]
        yield [[title, "now", "if free"], *rows]


def _error(value: float) -> str:
    return f"{value:.2%}" if value >= 1e-4 else f"{value:.0e}" if value else "0"


def _ratio(value: float) -> str:
    return f"{value:.2f}" if value < 100 else f"{value:.3g}"


def _part(value: float | None) -> str:
    return "–" if value is None else f"{value:.3f}"
