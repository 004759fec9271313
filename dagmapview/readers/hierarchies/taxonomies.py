"""Kraken's and MetaPhlAn's reports, in which a clade's number includes those of the clades in it."""

import re
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import numpy as np

from dagmapview.base.errors import InputError, notice_if_any
from dagmapview.base.phrases import shortened
from dagmapview.model.graph.hierarchy import Hierarchy, check_term_count
from dagmapview.readers.hierarchies.row_weights import weighed_rows, weighted_tree
from dagmapview.readers.text.decoding import lines_of
from dagmapview.readers.text.grid import Grid
from dagmapview.readers.text.numbers import is_numeric

KRAKEN_ROW = re.compile(r" *\d+\.\d+\t\d+\t(\d+)\t(?:\d+\t\d+\t)?(?:[A-Z]\d*|-)\t\d+\t( *)([^\n]+)")
_CLADE = re.compile(r"[a-z]__[^|;]*(\|[a-z]__[^|;]*)*|UNCLASSIFIED|UNKNOWN")


def read_kraken_report(text: str, path: Path) -> Hierarchy:
    """The weights are the reads that were given to a clade itself."""
    parents, names, weights = list[int](), list[str](), list[float]()
    above: list[tuple[int, int]] = []  # the indentation and the number of each open clade
    for number, line in enumerate(lines_of(text, f"Reading {path.name}"), 1):
        if row := KRAKEN_ROW.match(line):
            while above and above[-1][0] >= len(row[2]):
                above.pop()
            parents.append(above[-1][1] if above else -1)
            above.append((len(row[2]), len(names)))
            names.append(row[3].strip())
            weights.append(float(row[1]))
            check_term_count(len(names), str(path))
        elif line.strip():
            raise InputError(f"{path}: line {number} is no row of a Kraken report: {shortened(line, 60)}")
    tree = weighted_tree(parents, names, np.zeros(len(names)), path)
    return replace(tree, weights=np.array(weights))


def clade_column(grid: Grid) -> int | None:
    """That of lineages between bars, if the upper clades have rows of their own."""
    for column, cells in enumerate(grid.columns[:2]):
        clades = {cell for cell in cells if _CLADE.fullmatch(cell)}
        inner = {clade.rpartition("|")[0] for clade in clades} - {""}
        if inner and len(clades) * 2 >= len(cells) - 6 and len(inner & clades) * 2 > len(inner):
            return column
    return None


def read_clades(grid: Grid, column: int, path: Path) -> Hierarchy:
    """A clade's own weight is what those in it leave of its number."""
    rows = [row for row, cell in enumerate(grid.columns[column]) if _CLADE.fullmatch(cell)]
    headings, grid = grid.row(rows[0] - 1) if rows[0] else [""] * len(grid.columns), grid.take(rows)
    numeric = [
        at
        for at, cells in enumerate(grid.columns)
        if is_numeric(cells) and not re.search("tax.*id", headings[at], re.I) and "|" not in "".join(cells)
    ]
    if not numeric:
        raise InputError(f"{path}: no column holds the clades' abundances")
    grid, totals, notices = weighed_rows(grid, numeric[0], column, path)
    others = [headings[at] for at in numeric[1:]]
    notices += notice_if_any(f"{path}: the areas are those of {headings[numeric[0]]}, and not of", others)
    nodes: dict[str, int] = {}
    for clade in grid.columns[column]:
        for lineage in accumulate(clade.split("|"), "{}|{}".format):
            nodes.setdefault(lineage, len(nodes))
        check_term_count(len(nodes), str(path))
    parents = [nodes.get(lineage.rpartition("|")[0], -1) for lineage in nodes]
    total = np.bincount([nodes[clade] for clade in grid.columns[column]], np.nan_to_num(totals), len(nodes))
    inside = np.zeros(len(nodes) + 1)
    for node in reversed(range(len(nodes))):
        inside[parents[node]] += max(total[node], inside[node])
    own = np.where(total - inside[:-1] > 1e-3 * total, total - inside[:-1], 0)  # less is rounding
    names = [re.sub(r"^[a-z]__", "", lineage.rpartition("|")[2]) for lineage in nodes]
    return replace(weighted_tree(parents, names, np.zeros(len(names)), path, notices), weights=own)
