"""The weights that a hierarchy's own file gives its terms."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.base.errors import Notice
from dagmapview.model.genes.columns import check_areas
from dagmapview.model.graph.hierarchy import Hierarchy, Links
from dagmapview.readers.hierarchies.identifiers import distinct_ids
from dagmapview.readers.text.grid import Grid
from dagmapview.readers.text.numbers import decimal_mark, numbers_in

_TOTAL = re.compile(r"(grand )?(total|sum)s?:?", re.IGNORECASE)


def weighed_rows(grid: Grid, column: int, id_column: int, path: Path) -> tuple[Grid, Floats, list[Notice]]:
    """The rows without a last one that adds up the others, and their weights."""
    cells, notices = grid.columns[column], []
    mark = decimal_mark(cells[:2000]) or ("," if grid.delimiter == ";" else ".")
    values, unread = numbers_in(cells, mark)
    check_areas(values, grid.lines, grid.columns[id_column], str(path), "the weight")
    if cases := [f"line {grid.lines[row]}: {cells[row]}" for row in unread]:
        notices.append(
            Notice(f"{path}: weights that are no number, taken as missing ({len(cases):,})", cases)
        )
    is_named_total = len(grid) > 2 and any(map(_TOTAL.fullmatch, grid.row(-1)))
    if is_named_total and np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-3):
        notices.append(Notice(f"{path}: line {grid.lines[-1]} is the total of the others, and is left out"))
        return grid.take(range(len(grid) - 1)), values[:-1], notices
    return grid, values, notices


def weighted_tree(
    parents: Sequence[int], names: Sequence[str], weights: Floats, path: Path, notices: Sequence[Notice] = ()
) -> Hierarchy:
    """Parents come before their children, and a root's is -1."""
    children = [node for node, parent in enumerate(parents) if parent >= 0]
    links = Links.containing([parents[node] for node in children], children)
    tree = Hierarchy.plain(
        path, distinct_ids(names, parents), names, links, direction="down", notices=tuple(notices)
    )
    return with_weights(tree, weights)


def with_weights(hierarchy: Hierarchy, weights: Floats) -> Hierarchy:
    """Where every inner term's weight is just the sum of its children's, they are totals, not its own."""
    parent, child = hierarchy.links.source, hierarchy.links.target
    inner = np.unique(parent)
    parts = 1 if hierarchy.link_parts is None else hierarchy.link_parts
    sums = np.bincount(parent, weights[child] * parts, len(weights))[inner]
    is_stated = weights[inner] > 0
    if (
        len(parent) < 2
        or not is_stated.any()
        or not np.allclose(weights[inner][is_stated], sums[is_stated], rtol=1e-3, atol=0)
    ):
        return replace(hierarchy, weights=weights)
    own = weights.copy()
    own[inner] = 0
    notice = Notice(
        f"{hierarchy.source}: the inner terms' weights are their children's totals, and count once"
    )
    return replace(hierarchy, weights=own, notices=(*hierarchy.notices, notice))
