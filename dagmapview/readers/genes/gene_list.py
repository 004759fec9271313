"""Lists of genes, as they are pasted or saved."""

import re
from itertools import compress, zip_longest
from pathlib import Path

import numpy as np

from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.model.genes.columns import P_VALUE, WHOLE_TABLE, GeneList
from dagmapview.model.genes.fit import fit_of
from dagmapview.model.genes.species import ACCESSION
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.genes.id_columns import are_earned, id_candidates, possible_id_columns
from dagmapview.readers.genes.measurements import decoys_in
from dagmapview.readers.text.decoding import read_text
from dagmapview.readers.text.header import ID_HEADING
from dagmapview.readers.text.numbers import is_numeric
from dagmapview.readers.text.table import Table, read_table

_HEADING = re.compile(
    rf"{ID_HEADING.pattern}|majority protein ids|(up|down)([\W_]?regulated)?", re.IGNORECASE
)


def read_gene_list(path: Path) -> Table:
    """A plain list is a table of one column."""
    rows, is_table = _rows_in(text := read_text(path))
    is_wide = sum(len(row) > 1 for row in rows) * 2 > len(rows)
    if is_table and is_wide and len((table := read_table(path)).names) > 1:
        return table
    if not (genes := genes_in(text)):
        raise InputError(f"{path}: the file lists no genes")
    return Table.of_columns(str(path), {"gene": genes})


def genes_listed(hierarchy: Hierarchy, table: Table, is_study: bool) -> GeneList:
    """Of a table, the column is found as for measurements."""
    column, notices = 0, list[Notice]()
    if len(table.names) > 1:
        (column, *rivals), first = id_candidates(hierarchy, table), possible_id_columns(table)[0]
        counts = [fit_of(hierarchy, table.body.columns[each]).matched for each in (first, column)]
        column = first if first not in table.numeric and counts[0] >= 0.8 * counts[1] else column
        if column in table.numeric and not are_earned(hierarchy, table, column):
            raise InputError(
                f"{table.source}: no column names genes; {table.names[column]} has other numbers"
            )
        if column or rivals:
            notices.append(
                Notice(f"{table.source}: the genes are taken from its column {table.names[column]}")
            )
    cells = compress(table.body.columns[column], (~decoys_in(table, column)).tolist())
    ids = tuple(dict.fromkeys(cells))
    groups = [cell for cell in ids if ";" in cell.strip(";")]
    notices += notice_if_any(
        f"{table.source}: ids between semicolons are one gene, the first that is known", groups
    )
    if is_study and _is_unfiltered(table):
        notices.append(Notice(f"{table.source}: {WHOLE_TABLE}"))
    symbols = dict(zip(map(str.casefold, table.symbols or ()), table.body.columns[column], strict=False))
    return GeneList(table.source, ids, tuple(notices), symbols)


def _is_unfiltered(table: Table) -> bool:
    p_values = (table.values(at) for at in table.numeric if P_VALUE.search(table.names[at]))
    shares = [(own > 0.1).mean() for own in p_values if not (np.abs(own - 0.5) > 0.5).any()]
    return min(shares, default=0) > 0.2


def genes_in(text: str) -> tuple[str, ...]:
    """A gene a line; or between commas, semicolons or tabs; or on one line between spaces.

    Of a table, the first column of words is taken, or else the first that does not just number its rows.
    """
    rows, is_table = _rows_in(text)
    if is_table and rows:
        columns = list(zip_longest(*rows, fillvalue=""))
        ids = (cells for cells in columns if not is_numeric(cells) and " " not in "".join(cells[:20]))
        is_entrez = all(map(str.isdigit, columns[0])) and max(map(len, columns[0])) > 5
        rows = [list(columns[0] if is_entrez else next(ids, columns[0]))]
    return tuple(dict.fromkeys(cell for row in rows for cell in row if cell))


def _rows_in(text: str) -> tuple[list[list[str]], bool]:
    """Without a header and row numbers; and whether they are a table, rather than all genes."""
    lines = [line for line in map(str.strip, text.splitlines()) if line and line[0] not in "#!"]
    if _are_protein_groups(lines):
        return [[line.strip(";")] for line in lines[bool(_HEADING.fullmatch(lines[0])) :]], False
    split = re.compile(r'[,;\t]|(?<=") (?=")| +(?=-?\d*\.\d+\b(?!\S))' if len(lines) > 1 else r"[,;\s]").split
    rows = [[line] if line.isalnum() else [cell.strip(" \"'") for cell in split(line)] for line in lines]
    has_header = len(rows) > 1 and (
        not rows[0][0] or rows[0] == ["x"] or bool(_HEADING.fullmatch(rows[0][0]))
    )
    rows = rows[has_header:]
    numbers = [row[0] for row in rows if row[1:]]
    if len(rows) > 1 and any(numbers == list(map(str, range(at, at + len(rows)))) for at in (0, 1)):
        return [row[1:] for row in rows], has_header or _has_other_columns([row[1:] for row in rows])
    return rows, has_header or (len(rows) > 1 and _has_other_columns(rows))


def _are_protein_groups(lines: list[str]) -> bool:
    """Rather than a list between semicolons that goes on over several lines."""
    if len(lines) < 2 or any(re.search(r"[,\t]| .* ", line) for line in lines):
        return False
    parts = [line.strip(";").split(";") for line in lines]
    are_accessions = all(ACCESSION.fullmatch(part.strip()) for each in parts[1:] for part in each[:1])
    return any(each[1:] for each in parts) and (are_accessions or any(not each[1:] for each in parts[1:-1]))


def _has_other_columns(rows: list[list[str]]) -> bool:
    """Measurements and descriptions are no genes."""
    return any(
        re.fullmatch(r"-\d.*|\d*\.\d.*|\S+ \S+ .*", cell) for row in rows[:50] for cell in row[1:]
    ) or (all(len(row) > 1 and row[1].isdigit() and not row[0].isdigit() for row in rows[:50]))
