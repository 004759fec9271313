"""Parent-child tables: a row an edge, with an optional relation, name and weight."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.errors import InputError, Notice
from dagmapview.model.graph.hierarchy import Hierarchy, Links, check_term_count
from dagmapview.model.graph.relations import CONTAINS
from dagmapview.readers.hierarchies.row_weights import weighed_rows, with_weights
from dagmapview.readers.text.delimited import is_comment
from dagmapview.readers.text.grid import Grid, read_grid
from dagmapview.readers.text.header import find_header, first_full_row, stray_header, without_row_names
from dagmapview.readers.text.numbers import is_numeric

_ROLES = {
    "parent": r"(parent|super|broader)s?(id|name|term|termid|node|class|category)?",
    "child": r"(child|children|sub|narrower)(id|name|term|termid|node|class|category)?",
    "source": r"source|from|tail|node1|subject",
    "target": r"target|to|head|node2|object",
    "id": r"ids?|(node|term|item|tax)(id)?",
    "name": r"(names?|labels?|title)",
    "relation": r"(edge)?type|relation(ship)?(type)?|interaction|predicate",
    "weight": r"weights?|values?|sizes?|counts?|area|abundance",
}
_NO_PARENT = ("", "NA", "N/A", "#N/A", "NULL", "null", "None", "-")


class Roles(NamedTuple):
    """The row of the header, and the column for each part of an edge."""

    header: int
    source: int
    target: int
    relation: int | None = None
    name: int | None = None
    weight: int | None = None
    direction: str = "auto"


def roles_by_header(grid: Grid) -> Roles | None:
    for at, row in enumerate(grid.head(50)):
        words = [re.sub(r"[\W_]", "", cell).lower() for cell in row]
        found = {
            role: next((i for i, word in enumerate(words) if re.fullmatch(pattern, word)), None)
            for role, pattern in _ROLES.items()
        }
        child = next((found[role] for role in ("child", "id", "name") if found[role] is not None), None)
        name = found["name"] if found["name"] != child else None
        if found["parent"] is not None and child is not None:
            return Roles(at, found["parent"], child, found["relation"], name, found["weight"], "down")
        if found["source"] is not None and found["target"] is not None:
            return Roles(at, found["source"], found["target"], found["relation"], None, found["weight"])
    return None


def read_edge_table(text: str, path: Path, has_header: bool = False) -> Hierarchy:
    """Without `has_header`, a header is looked for."""
    grid = without_row_names(read_grid(text, path, term_columns=_ends))
    if len(grid.columns) < 2:
        raise InputError(
            f"{path}: a parent-child table needs two columns, between tabs, commas or semicolons"
        )
    named = roles_by_header(grid)
    roles, notices = (named, []) if named else _roles_by_place(grid, has_header, path)
    grid, values = grid.after(roles.header), None
    if roles.weight is not None and (roles.direction == "down" or _is_tree(grid, roles)):
        grid, values, doubts = weighed_rows(grid, roles.weight, roles.target, path)
        notices += doubts
    elif roles.weight is not None:
        notices.append(Notice(f"{path}: the weights are those of a network's edges, and give no areas"))
    index = dict.fromkeys(_NO_PARENT if roles.direction == "down" else ("",), -1)
    skipped = len(index)
    sources = _numbered(grid.columns[roles.source], index, skipped, path)
    targets = _numbered(grid.columns[roles.target], index, skipped, path)
    ids = list(index)[skipped:]
    is_edge = (sources >= 0) & (targets >= 0)
    if roles.direction == "down":  # some tables make the root its own parent
        is_edge &= sources != targets
    links = Links.containing(sources[is_edge], targets[is_edge])
    if roles.relation is not None:
        kinds = [grid.columns[roles.relation][row] or CONTAINS for row in np.flatnonzero(is_edge).tolist()]
        links = Links.collect(links.source.tolist(), links.target.tolist(), kinds)
    names = list(ids)
    if roles.name is not None:
        for term, name in zip(targets.tolist(), grid.columns[roles.name], strict=True):
            if term >= 0 and name:
                names[term] = name
    hierarchy = Hierarchy.plain(path, ids, names, links, direction=roles.direction)
    if "gene" in links.relations:  # as DDOT marks them
        hierarchy = replace(
            hierarchy, genes=np.unique(links.target[links.relation == links.relations.index("gene")])
        )
    hierarchy = replace(hierarchy, notices=(*notices, *_doubts(links, roles, path)))
    if values is None:
        return hierarchy
    weights = _own_weights(values, targets, len(ids))
    parts = _parts(np.nan_to_num(values[is_edge]), links)
    return with_weights(replace(hierarchy, link_parts=parts), weights)


def _ends(grid: Grid) -> list[int]:
    roles = roles_by_header(grid)
    return [roles.source, roles.target] if roles else [0, 1][: len(grid.columns)]


def _roles_by_place(grid: Grid, has_header: bool, path: Path) -> tuple[Roles, list[Notice]]:
    first, third = first_full_row(grid), grid.columns[2][-200:] if len(grid.columns) > 2 else []
    header, notices = first if has_header or is_comment(grid.columns[0][first]) else None, list[Notice]()
    if header is None:
        header, notices = (
            (find_header(grid), []) if is_numeric(third) else stray_header(grid, first, "edges", path)
        )
    above = first - 1 if header is None else header
    if is_numeric(third):
        return Roles(above, 0, 1, weight=2, direction="down"), notices
    return Roles(above, 0, 1, relation=2 if any(third) else None), notices


def _is_tree(grid: Grid, roles: Roles) -> bool:
    """Then an edge's weight is its target's."""
    is_negative = any(cell.startswith("-") for cell in grid.columns[roles.weight or 0])
    return len(set(grid.columns[roles.target])) == len(grid) and roles.relation is None and not is_negative


def _numbered(cells: list[str], index: dict[str, int], skipped: int, path: Path) -> Ints:
    numbers = np.empty(len(cells), np.int64)
    for start in range(0, len(cells), 50_000):
        progress.report(f"Reading {path.name}", start / len(cells))
        batch = cells[start : start + 50_000]
        numbers[start : start + len(batch)] = [index.setdefault(cell, len(index) - skipped) for cell in batch]
        check_term_count(len(index) - skipped, str(path))
    return numbers


def _own_weights(values: Floats, terms: Ints, size: int) -> Floats:
    """The rows of a term add up."""
    known = (terms >= 0) & ~np.isnan(values)
    return np.bincount(terms[known], values[known], size).astype(float)


def _parts(values: Floats, links: Links) -> Floats | None:
    """A weight belongs to its edge. None if each term's parents get equal parts of it."""
    size = int(links.target.max(initial=0)) + 1
    pairs, pair = np.unique(links.source * size + links.target, return_inverse=True)
    carried, child = np.bincount(pair, values), pairs % size
    totals, parents = np.bincount(child, carried)[child], np.bincount(child)[child]
    parts = np.divide(carried, totals, out=1 / parents, where=totals > 0)
    return None if np.allclose(parts * parents, 1) else parts[pair]


def _doubts(links: Links, roles: Roles, path: Path) -> tuple[Notice, ...]:
    """A headless table whose first column never repeats is most likely child first."""
    if roles.direction != "auto" or roles.relation is not None or len(links.source) < 3:
        return ()
    if np.bincount(links.source).max() > 1 or np.bincount(links.target).max() < 2:
        return ()
    return (
        Notice(f"{path}: the first column is taken as the parent; if it is the child, add --direction up"),
    )
