"""A table of places: a label and x and y on a plane, or x, y and z on a head."""

from pathlib import Path

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.base.errors import InputError
from dagmapview.readers.text.table import read_table


def read_positions(path: Path) -> dict[str, Floats]:
    """By labels in lower case. x leads to the right, y to the nose or the top, and z upwards."""
    table = read_table(path)
    headings = [heading.casefold() for heading in table.headings]
    axes = [headings.index(axis) for axis in "xyz" if axis in headings]
    label = next((c for c in range(len(headings)) if c not in table.numeric), 0)
    axes = axes if len(axes) > 1 else [c for c in table.numeric if c > label][:3]
    if len(axes) < 2 or label in axes:
        raise InputError(f"{path}: positions need a column of labels, and columns x and y")
    points = np.column_stack([table.values(axis) for axis in axes])
    is_whole = (np.abs(points) < 1e100).all(axis=1)
    labels = table.body.columns[label]
    return {labels[row].casefold(): points[row] for row in np.flatnonzero(is_whole).tolist()}
