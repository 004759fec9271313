"""Path tables: a row a path, a column a level, and a weight first (Krona) or last."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from dagmapview.base import progress
from dagmapview.base.errors import InputError, Notice
from dagmapview.model.graph.hierarchy import Hierarchy, Links, check_term_count
from dagmapview.readers.hierarchies.identifiers import distinct_ids
from dagmapview.readers.hierarchies.row_weights import weighed_rows, weighted_tree
from dagmapview.readers.hierarchies.taxonomies import (
    KRAKEN_ROW,
    clade_column,
    read_clades,
    read_kraken_report,
)
from dagmapview.readers.text.delimited import is_comment
from dagmapview.readers.text.grid import Grid, read_grid
from dagmapview.readers.text.header import find_header, first_full_row, stray_header, without_row_names
from dagmapview.readers.text.numbers import is_numeric

LINEAGE = re.compile(r"[a-z]__[^;|]*([;|] *[a-z]__[^;|]*)+")  # as QIIME and MetaPhlAn write it
_UNASSIGNED = "unassigned"
_REMARKS = re.compile(r"(remark|note|comment|description|colou?r|link|url)s?", re.IGNORECASE)
_LEVEL_HEADING = re.compile(
    r"[# ]*(sub|super|top|main)*[\W_]*(level|lvl|l|rank|tier|category|group|domain|kingdom|phylum|class|order"
    r"|family|genus|species|pathway|gene|protein|name|item|leaf|function|system)[\W_]*\d?",
    re.IGNORECASE,
)


def read_path_table(text: str, path: Path, has_header: bool = False) -> Hierarchy:
    """Without `has_header`, a header is looked for."""
    if KRAKEN_ROW.match(text):
        return read_kraken_report(text, path)
    grid = read_grid(text, path, term_columns=_surely_levels)
    if (column := clade_column(grid.take(range(min(len(grid), 200))))) is not None:
        return read_clades(grid, column, path)
    grid = without_row_names(grid)
    numeric = [i for i, column in enumerate(grid.columns) if is_numeric(column[-300:])]
    header, notices = _header(grid, numeric, has_header, path)
    headings = None if header is None else grid.row(header)
    levels, weight = _columns(len(grid.columns), numeric, headings)
    if not levels:
        raise InputError(f"{path}: a path table needs a column for each level")
    if others := [name for i, name in enumerate(headings or ()) if i not in (*levels, weight)]:
        advice = "to use their numbers, give the file as --data too"
        notices.append(Notice(f"{path}: columns that are neither a level nor the weight; {advice}", others))
    grid, values = grid.after(_last_title_row(grid, weight) if header is None else header), None
    if weight is not None:
        grid, values, doubts = weighed_rows(grid, weight, levels[0], path)
        notices += doubts

    nodes: dict[tuple[int, str], int] = {}  # by parent and name
    ends = []
    for count, names in enumerate(_paths([grid.columns[i] for i in levels])):
        if count % 8192 == 0:
            progress.report(f"Reading {path.name}", count / len(grid))
            check_term_count(len(nodes) * (values is not None), str(path))  # without weights, leaves merge
        node = -1
        for name in names:
            node = nodes.setdefault((node, name), len(nodes))
        ends.append(node)
    parents, names = [parent for parent, _ in nodes], [name for _, name in nodes]
    if values is None:
        return replace(_with_shared_leaves(parents, names, path), notices=tuple(notices))
    if repeats := [names[node] for node, uses in Counter(ends).items() if uses > 1]:
        summary = f"{path}: paths in several rows, whose weights are added ({len(repeats):,})"
        notices.append(Notice(summary, repeats))
    weights = np.bincount(np.array(ends, np.int64), np.nan_to_num(values), len(names)).astype(float)
    return weighted_tree(parents, names, weights, path, notices)


def _surely_levels(grid: Grid) -> list[int]:
    first = grid.row(first_full_row(grid))
    columns = enumerate(grid.columns)
    return [at for at, cells in columns if not is_numeric(cells[-300:]) and not _REMARKS.fullmatch(first[at])]


def has_level_headings(row: list[str]) -> bool:
    """Names such as "group1" are as likely to be data, unless they count up along the row."""
    cells = [cell for cell in row if cell]
    digits = [cell[-1] for cell in cells if cell[-1:].isdigit()]
    matches = sum(bool(_LEVEL_HEADING.fullmatch(cell)) for cell in cells)
    return matches >= 2 and matches * 2 >= len(cells) and len(set(digits)) == len(digits)


def _header(grid: Grid, numeric: list[int], is_certain: bool, path: Path) -> tuple[int | None, list[Notice]]:
    first = first_full_row(grid)
    if (
        numeric
        and (header := find_header(grid)) is not None
        and not is_numeric(grid.row(header)[i] for i in numeric)
    ):
        return header, []
    if is_certain or has_level_headings(grid.row(first)) or is_comment(grid.columns[0][first]):
        return first, []
    return (None, []) if numeric else stray_header(grid, first, "paths", path)


def _columns(width: int, numeric: list[int], headings: list[str] | None) -> tuple[list[int], int | None]:
    """Those of the levels, and that of the weight."""
    if headings is None:
        weight = next(
            iter(numeric if len(numeric) == 1 else [i for i in (width - 1, 0) if i in numeric]), None
        )
        return [i for i in range(width) if i != weight], weight
    numbers = [i for i in numeric if not _LEVEL_HEADING.fullmatch(headings[i])]
    levels = [i for i in range(width) if i not in numbers and not _REMARKS.fullmatch(headings[i])]
    return levels, next(iter(numbers), None)


def _last_title_row(grid: Grid, weight: int | None) -> int:
    """Or -1. Rows differ in length, so a short one need not be a title."""
    if weight is not None:
        return next(row for row, cell in enumerate(grid.columns[weight]) if is_numeric([cell])) - 1
    top = set(grid.columns[0][first_full_row(grid) :])
    return next(row for row, cell in enumerate(grid.columns[0]) if cell in top) - 1


def _paths(columns: list[list[str]]) -> Iterator[list[str]]:
    """Empty cells before the first name repeat the row above, as merged cells of a spreadsheet do."""
    above: tuple[str, ...] = ()
    separated = sum(";" in cell or "|" in cell for cell in columns[0]) if len(columns) == 1 else 0
    has_lineages = separated * 2 > len(columns[0])
    for row in zip(*columns, strict=True):
        if has_lineages:
            row = tuple(re.sub(r"^ *[a-z]__", "", name).strip() for name in re.split("[;|]", row[0]))
        elif not row[0] and above:
            start = next((i for i, cell in enumerate(row) if cell), 0)
            row = above[:start] + row[start:]
        above = row
        yield [cell for cell in row if cell and cell != "NA"] or [_UNASSIGNED]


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
