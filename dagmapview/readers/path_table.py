"""Path tables: a row a path, a column a level, and a weight first (Krona) or last."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from dagmapview.model import progress
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.hierarchy import Hierarchy, Links
from dagmapview.readers.grid import Grid, is_comment, read_grid
from dagmapview.readers.header import find_header, first_full_row
from dagmapview.readers.identifiers import distinct_ids
from dagmapview.readers.numbers import is_numeric
from dagmapview.readers.row_weights import weighed_rows

_UNASSIGNED = "unassigned"
_REMARKS = re.compile(r"(remark|note|comment|description|colou?r|link|url)s?", re.IGNORECASE)
_LEVEL_HEADING = re.compile(
    r"(sub|super|top|main)*[\W_]*(level|lvl|l|rank|tier|category|group|domain|kingdom|phylum|class|order|family"
    r"|genus|species|pathway|gene|protein|name|item|leaf|function|system)[\W_]*\d?",
    re.IGNORECASE,
)


def read_path_table(text: str, path: Path) -> Hierarchy:
    grid = read_grid(text, path)
    numeric = [i for i, column in enumerate(grid.columns) if is_numeric(column[-300:])]
    ends_first = [i for i in (len(grid.columns) - 1, 0) if i in numeric]
    weight = next(iter(numeric if len(numeric) == 1 else ends_first), None)
    above, values, notices = _last_row_above(grid, weight), None, list[Notice]()
    levels = [i for i in range(len(grid.columns)) if i != weight]
    if above >= 0 and has_level_headings(headings := grid.row(above)):
        last = max(i for i in levels if _LEVEL_HEADING.fullmatch(headings[i].lstrip("# ")))
        # Of the columns after the last that is headed as a level, only the next may be the leaves'.
        if others := [i for i in levels if i > last + 1 or (i > last and _REMARKS.fullmatch(headings[i]))]:
            notices.append(
                Notice(f"{path}: columns that are no level, left out", [headings[i] for i in others])
            )
            levels = [i for i in levels if i not in others]
    if not levels:
        raise InputError(f"{path}: a path table needs a column for each level")
    grid = grid.after(above)
    if weight is not None:
        grid, values, doubts = weighed_rows(grid, weight, levels[0], path)
        notices += doubts

    nodes: dict[tuple[int, str], int] = {}  # by parent and name
    ends = []
    for count, row in enumerate(zip(*(grid.columns[i] for i in levels), strict=True)):
        if count % 8192 == 0:
            progress.report(f"Reading {path.name}", count / len(grid))
        node = -1
        for name in [cell for cell in row if cell and cell != "NA"] or [_UNASSIGNED]:
            node = nodes.setdefault((node, name), len(nodes))
        ends.append(node)
    parents, names = [parent for parent, _ in nodes], [name for _, name in nodes]
    if values is None:
        return replace(_with_shared_leaves(parents, names, path), notices=tuple(notices))
    if repeats := [names[node] for node, uses in Counter(ends).items() if uses > 1]:
        summary = f"{path}: paths in several rows, whose weights are added ({len(repeats):,})"
        notices.append(Notice(summary, repeats))
    children = [node for node, parent in enumerate(parents) if parent >= 0]
    return Hierarchy.plain(
        path,
        distinct_ids(names, parents),
        names,
        Links.containing([parents[node] for node in children], children),
        direction="down",
        weights=np.bincount(ends, np.nan_to_num(values), len(names)).astype(float),
        notices=tuple(notices),
    )


def has_level_headings(row: list[str]) -> bool:
    """Names such as "group1" are as likely to be data, unless they count up along the row."""
    cells = [cell.lstrip("# ") for cell in row if cell]
    digits = [cell[-1] for cell in cells if cell[-1:].isdigit()]
    matches = sum(bool(_LEVEL_HEADING.fullmatch(cell)) for cell in cells)
    return matches >= 2 and matches * 2 >= len(cells) and len(set(digits)) == len(digits)


def _last_row_above(grid: Grid, weight: int | None) -> int:
    """The header, or the last of the title rows, or -1."""
    if weight == 0:  # rows differ in length, so a short one is no title
        return next(row for row, cell in enumerate(grid.columns[0]) if is_numeric([cell])) - 1
    if weight is not None and (header := find_header(grid)) is not None:
        return header
    first = first_full_row(grid)
    if has_level_headings(grid.row(first)) or is_comment(grid.columns[0][first]):
        return first
    top = set(grid.columns[0][first:])
    return next(row for row, cell in enumerate(grid.columns[0]) if cell in top) - 1


def _with_shared_leaves(parents: list[int], names: list[str], path: Path) -> Hierarchy:
    """Without weights, a leaf that is listed under several categories is one term, as in KEGG."""
    inner, leaves = set(parents), dict[str, int]()
    terms: list[int] = []
    kept: list[int] = []
    for node, name in enumerate(names):
        terms.append(len(kept) if node in inner else leaves.setdefault(name, len(kept)))
        if terms[-1] == len(kept):
            kept.append(node)
    terms.append(-1)  # for the parent of a root
    edges = [(terms[parent], terms[node]) for node, parent in enumerate(parents) if parent >= 0]
    names = [names[node] for node in kept]
    ids = distinct_ids(names, [terms[parents[node]] for node in kept], set(leaves.values()))
    links = Links.containing([parent for parent, _ in edges], [child for _, child in edges])
    return Hierarchy.plain(path, ids, names, links, direction="down")
