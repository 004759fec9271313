"""Lists of genes, as they are pasted or saved."""

import re
from pathlib import Path

from dagmapview.base.errors import InputError
from dagmapview.readers.text.decoding import read_text
from dagmapview.readers.text.header import ID_HEADING


def read_gene_list(path: Path) -> tuple[str, ...]:
    if not (genes := genes_in(read_text(path))):
        raise InputError(f"{path}: the file lists no genes")
    return genes


def genes_in(text: str) -> tuple[str, ...]:
    """A gene a line; or between commas, semicolons or tabs; or on one line between spaces.

    Of a table, the first column that does not just number its rows is taken.
    """
    lines = [line for line in map(str.strip, text.splitlines()) if line and line[0] not in "#!"]
    split = re.compile(r'[,;\t]|(?<=") (?=")' if len(lines) > 1 else r"[,;\s]").split
    rows = [[line] if line.isalnum() else [cell.strip(" \"'") for cell in split(line)] for line in lines]
    has_header = len(rows) > 1 and (
        not rows[0][0] or rows[0] == ["x"] or bool(ID_HEADING.fullmatch(rows[0][0]))
    )
    rows = rows[has_header:]
    if len(rows) > 1 and all(row[0] == str(at) and row[1:] for at, row in enumerate(rows, 1)):
        rows = [row[1:] for row in rows]
    is_table = has_header or (len(rows) > 1 and _has_other_columns(rows))
    return tuple(dict.fromkeys(cell for row in rows for cell in (row[:1] if is_table else row) if cell))


def _has_other_columns(rows: list[list[str]]) -> bool:
    """Measurements and descriptions are no genes."""
    return any(
        re.fullmatch(r"-\d.*|\d*\.\d.*|\S+ \S+ .*", cell) for row in rows[:50] for cell in row[1:]
    ) or (all(len(row) > 1 and row[1].isdigit() and not row[0].isdigit() for row in rows[:50]))
