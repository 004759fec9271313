"""Tells a parent-child table, a path table and a table of measurements apart."""

from dagmapview.model.genes.columns import P_VALUE
from dagmapview.model.graph.relations import CONTAINS, UPWARD
from dagmapview.readers.hierarchies.edge_table import roles_by_header
from dagmapview.readers.hierarchies.path_table import LINEAGE, has_level_headings
from dagmapview.readers.text.grid import Grid
from dagmapview.readers.text.header import find_header, first_full_row
from dagmapview.readers.text.numbers import is_numeric

MEASUREMENTS = "measurements"
USUAL_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", CONTAINS, "has_part", *UPWARD}


def has_edge_header(grid: Grid) -> bool:
    """The results of some enrichment tools have a column of parents, too."""
    roles = roles_by_header(grid)
    return roles is not None and not (
        roles.direction == "down" and any(map(P_VALUE.search, grid.row(roles.header)))
    )


def kind_of_table(grid: Grid) -> str | None:
    """None for a table of words that is neither, which may be SIF."""
    first = first_full_row(grid)
    has_levels = has_level_headings(grid.row(first))
    numeric = [
        i for i, column in enumerate(grid.columns) if is_numeric(column[first + (len(grid) > first + 1) :])
    ]
    header = find_header(grid) if numeric else first if has_levels else None
    columns = [column[first if header is None else header + 1 :] for column in grid.columns]
    words = [column for i, column in enumerate(columns) if i not in numeric]
    if not numeric:
        return "paths" if has_levels else _kind_of_words(columns) or _below_a_header(columns)
    if len(numeric) == len(words) == 1 and any(map(LINEAGE.fullmatch, words[0])):
        return "paths"
    if (
        len(numeric) == 1
        and len(words) > 1
        and (_repeats(words[0]) or (numeric == [0] and not all(words[-1])))
    ):
        if has_levels or numeric == [0]:
            return "paths"
    elif len(numeric) == 1 and len(words) > 1 and has_levels and _repeats(words[1]):
        return "paths"
    are_ids = numeric == [2] or (numeric[:2] == [0, 1] and all(map(str.isdigit, columns[0] + columns[1])))
    if are_ids and len(columns) <= 3 and _chains(*columns[:2]):
        return "edges"
    is_path = numeric == [len(columns) - 1] and len(words) > 1 and _repeats(words[0]) and _widens(words)
    return "paths" if is_path else MEASUREMENTS


def _kind_of_words(columns: list[list[str]]) -> str | None:
    if sum(map(bool, columns[1])) * 2 < len(columns[1]):
        return None
    if len(columns) == 2 or (len(columns) == 3 and set(columns[2][1:] or columns[2]) <= USUAL_INTERACTIONS):
        return "edges"
    kinds, children = len(set(columns[2])), len(set(columns[1]))
    if len(columns) == 3 and kinds < children and (_chains(*columns[:2]) or kinds * 2 < children):
        return "edges" if all(columns[2]) else "paths"
    return "paths" if _widens(columns) and not _chains(columns[0], columns[-1]) else None


def _below_a_header(columns: list[list[str]]) -> str | None:
    return _kind_of_words([column[1:] for column in columns]) if len(columns[0]) > 3 else None


def _repeats(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells)


def _chains(sources: list[str], targets: list[str]) -> bool:
    """Whether a row goes on from where another ends."""
    edges = [pair for pair in zip(sources, targets, strict=True) if all(pair) and pair[0] != pair[1]]
    return not {source for source, _ in edges}.isdisjoint(target for _, target in edges)


def _widens(columns: list[list[str]]) -> bool:
    """A level has more names than the one above. SIF has fewer kinds of interaction than sources."""
    upper, lower = len(set(columns[0])), len(set(columns[1]))
    return upper < lower or (upper == lower and _repeats(columns[0]) and _repeats(columns[1]))
