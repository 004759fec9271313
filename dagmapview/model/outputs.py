"""The kinds of file that can be exported."""

import os
from pathlib import Path
from typing import Any

from dagmapview.model.option_values import number_between

OUTPUT_KINDS = {
    ".png": "png",
    ".jpg": "jpeg",
    ".jpeg": "jpeg",
    ".svg": "svg",
    ".pdf": "pdf",
    ".gif": "gif",
    ".json": "json",
    ".tsv": "tsv",
    ".dagmap": "view",
}


def output_kind(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in OUTPUT_KINDS:
        raise ValueError(f"{os.fspath(path)}: the name must end in one of {' '.join(OUTPUT_KINDS)}")
    return OUTPUT_KINDS[suffix]


def parse_scale(value: Any) -> float:
    try:
        scale: float = number_between(0.1, 100)(value)
    except ValueError as expected:
        raise ValueError(f"expected a scale that is {expected}, not {value!r}") from None
    return scale
