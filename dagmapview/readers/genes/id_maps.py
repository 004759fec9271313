"""Other names for genes: NCBI's gene_info, GPI, exports of BioMart and UniProt, and any two columns."""

import re
from collections.abc import Iterator
from pathlib import Path

from dagmapview.base.errors import InputError
from dagmapview.model.genes.id_maps import IdMap, Names
from dagmapview.model.genes.species import is_database_id, sample_of
from dagmapview.readers.genes.collector import data_lines
from dagmapview.readers.profiles import IDS, recognised
from dagmapview.readers.text.decoding import encoding_doubts, read_text
from dagmapview.readers.text.grid import Grid, read_grid
from dagmapview.readers.text.header import (
    ID_HEADING,
    first_full_row,
    headings_of,
    known_header,
    without_row_names,
)

_GPI = re.compile(r"(?m)^! *gpi-version: *(\d)")
_OLD_GENE_INFO = "#Format: tax_id GeneID Symbol"
_HEADING = re.compile(rf"{ID_HEADING.pattern}|from|to|.*[\W_](id|name|symbol)|alias|old|new", re.IGNORECASE)


def read_id_map(path: Path) -> IdMap:
    text = read_text(path)
    if version := _GPI.search(text, 0, 20_000):
        genes, is_official = list(_gpi(text, path, version[1] == "2")), True
    elif text.startswith(("#tax_id\tGeneID\tSymbol", _OLD_GENE_INFO)):
        genes, is_official = list(_gene_info(text, path)), True
    else:
        grid = read_grid(text, path)
        grid = without_row_names(read_grid(text, path, " ") if len(grid.columns) == 1 else grid)
        header = known_header(grid, (IDS,))
        genes, is_official = (
            (_any_columns(grid, path), False) if header is None else (_known(grid, header), True)
        )
    if not genes:
        raise InputError(f"{path}: the file names no genes")
    return IdMap(str(path), genes, is_official, encoding_doubts(text, path))


def _gene_info(text: str, path: Path) -> Iterator[Names]:
    for _, line in data_lines(text, path):
        fields = [*line.split("\t"), *["-"] * 11]
        taxon, gene, symbol, locus, synonyms, references, _, _, name, _, official = fields[:11]
        if symbol != "NEWENTRY":
            ids = [*_without_databases(_listed(references)), gene, *_listed(f"{locus}|{official}")]
            yield Names(ids, symbol, name, _listed(synonyms), taxon)


def _gpi(text: str, path: Path, is_version_2: bool) -> Iterator[Names]:
    for _, line in data_lines(text, path):
        fields = [*(field.strip() for field in line.split("\t")), *[""] * 11]
        if is_version_2:
            own, symbol, name, synonyms, _, taxon, _, _, _, references = fields[:10]
        else:
            database, own, symbol, name, synonyms, _, taxon, _, references = fields[:9]
            own = f"{database}:{own}"
        ids = _without_databases([own, *_listed(references)])
        yield Names(ids, symbol, name, _listed(synonyms), taxon.rpartition(":")[2])


def _without_databases(references: list[str]) -> list[str]:
    """A bare number is NCBI's, so those of other databases keep their prefix."""
    pairs = (reference.partition(":") for reference in references)
    return [
        f"{database}:{own}" if own.isdigit() and database.lower() not in ("ncbi_gene", "ncbigene") else own
        for database, _, own in pairs
        if own
    ]


def _known(grid: Grid, header: int) -> list[Names]:
    tool, body = recognised(headings_of(grid, header), (IDS,)), grid.after(header)
    assert tool is not None
    symbols = tool.first("symbol")
    genes = []
    for row in zip(*body.columns, strict=True):
        ids = [text for column in tool.columns["id"] for text in _listed(row[column], "[|;]")]
        synonyms = [text for column in tool.columns["synonyms"] for text in _listed(row[column], r"[|;\s]")]
        symbol = "" if symbols is None else next(iter(_listed(row[symbols], r"[;\s]")), "")
        genes.append(
            Names(list(dict.fromkeys(ids)), symbol, "", [text for text in synonyms if text != symbol])
        )
    return genes


def _any_columns(grid: Grid, path: Path) -> list[Names]:
    """Each row names one gene. The column that looks least like ids has its symbol."""
    first = first_full_row(grid)
    has_header = sum(bool(_HEADING.fullmatch(cell)) for cell in grid.row(first)) * 2 > len(grid.columns)
    columns = [
        cells
        for cells in grid.after(first - (not has_header)).columns
        # Neither descriptions nor measurements, and no kinds of gene: they would lead to many.
        if len(set(cells)) * 20 > min(len(cells), 1000) - 20
        and _share(cells, r"\S+ \S+ .*|-?\d*\.\d*[1-9].*") < 0.3
    ]
    if len(columns) < 2:
        raise InputError(f"{path}: an id map needs two columns, each with a name or an id of the same gene")
    worded = [_share(cells, r"[A-Za-z][\w.-]{0,14}") * (1 - _share_of_ids(cells)) for cells in columns]
    symbols = max(range(len(columns)), key=lambda at: (round(worded[at], 1), at))
    genes = []
    for row in zip(*columns, strict=True):
        names = [_listed(cell, r"[|;]|///") for cell in row]
        symbol = names[symbols][0] if worded[symbols] > 0.5 and len(names[symbols]) == 1 else ""
        genes.append(Names([text for listed in names for text in listed], symbol))
    return genes


def _share(cells: list[str], pattern: str) -> float:
    sample = sample_of(cells, 200)
    return sum(bool(re.fullmatch(pattern, cell)) for cell in sample) / max(len(sample), 1)


def _share_of_ids(cells: list[str]) -> float:
    sample = sample_of(cells, 200)
    return sum(map(is_database_id, sample)) / max(len(sample), 1)


def _listed(cell: str, separator: str = "") -> list[str]:
    parts = re.split(separator, cell) if separator else cell.split("|")
    return [text for text in map(str.strip, parts) if text not in ("", "-", "NA", "---")]
