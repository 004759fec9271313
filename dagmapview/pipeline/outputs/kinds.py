"""The kinds of file that can be exported."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

from dagmapview.model.view.option_values import number_between

OUTPUT_KINDS = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".svg": "svg", ".pdf": "pdf", ".gif": "gif"}
OUTPUT_KINDS |= {".tif": "tiff", ".tiff": "tiff", ".eps": "eps", ".html": "html"}
OUTPUT_KINDS |= {".json": "json", ".tsv": "tsv", ".dagmap": "view"}  # these are no pictures


def output_kind(path: str | os.PathLike[str], allowed: Collection[str] = ()) -> str:
    suffix = Path(path).suffix.lower()
    suffixes = [each for each, kind in OUTPUT_KINDS.items() if kind in allowed or not allowed]
    if suffix not in suffixes:
        raise ValueError(f"{os.fspath(path)}: the name must end in one of {' '.join(suffixes)}")
    return OUTPUT_KINDS[suffix]


def parse_scale(value: Any) -> float:
    try:
        scale: float = number_between(0.1, 100)(value)
    except ValueError as expected:
        raise ValueError(f"expected a scale that is {expected}, not {value!r}") from None
    return scale
