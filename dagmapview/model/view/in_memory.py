"""Tables and lists that a Python program gives in place of a file."""

from collections.abc import Iterable, Mapping
from typing import Any


class InMemory(str):
    """As text, it is the name that messages use. It equals only itself."""

    columns: dict[str, list[str]]

    def __new__(cls, name: str, columns: dict[str, list[str]]) -> "InMemory":
        made = super().__new__(cls, name)
        made.columns = columns
        return made

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    __hash__ = object.__hash__


def in_memory(value: Any) -> InMemory | None:
    """Of a DataFrame, a Series, a dict of columns or of values, or a list of genes. pandas is not needed."""
    columns: list[tuple[Any, Any]]
    if hasattr(value, "columns") and hasattr(value, "index") and hasattr(value, "items"):
        name, columns = "the DataFrame", [*_index_of(value), *value.items()]
    elif hasattr(value, "columns") and hasattr(value, "to_dict"):  # polars
        name, columns = "the DataFrame", list(value.to_dict().items())
    elif hasattr(value, "index") and hasattr(value, "items"):
        name, columns = "the Series", [*_index_of(value), (value.name or "value", value)]
    elif isinstance(value, Mapping):
        has_columns = all(isinstance(each, Iterable) and not isinstance(each, str) for each in value.values())
        name, columns = (
            "the table",
            [*value.items()] if has_columns else [("", value), ("value", value.values())],
        )
    elif isinstance(value, Iterable) and not isinstance(value, str | bytes):
        name, columns = "the list", [("gene", value)]
    else:
        return None
    cells: dict[str, list[str]] = {}
    for heading, items in columns:
        text = " ".join(map(str, heading)) if isinstance(heading, tuple) else str(heading)
        cells[f"{text} ({len(cells) + 1})" if text in cells else text] = list(map(_cell, items))
    if not (length := max(map(len, cells.values()), default=0)):
        raise ValueError("a table or list that is not empty")
    return InMemory(name, {heading: own + [""] * (length - len(own)) for heading, own in cells.items()})


def _index_of(frame: Any) -> list[tuple[Any, Any]]:
    """An index that only numbers the rows is no column."""
    index = frame.index
    if type(index).__name__ == "RangeIndex":
        return []
    return [(name or "", index.get_level_values(at)) for at, name in enumerate(index.names)]


def _cell(value: Any) -> str:
    text = "" if value is None else str(value).strip()
    return "" if text in ("nan", "<NA>") else text.removesuffix(".0") if isinstance(value, float) else text
