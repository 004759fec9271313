"""Annotations as other tools export them: QuickGO, BioMart, eggNOG-mapper, InterProScan and GPAD."""

import re
from pathlib import Path

from dagmapview.base.errors import InputError
from dagmapview.model.genes.annotations import Annotations, Gene
from dagmapview.model.genes.spellings import NO_ID
from dagmapview.readers.genes.collector import NEGATED, Collector, data_lines, date_of
from dagmapview.readers.profiles import ANNOTATIONS, plain_heading, recognised
from dagmapview.readers.text.grid import read_grid
from dagmapview.readers.text.header import headings_of, known_header

# The default ECO id of each of GO's evidence codes, and those of the pipelines behind IEA.
_ECO = {
    **{269: "EXP", 314: "IDA", 353: "IPI", 315: "IMP", 316: "IGI", 270: "IEP", 6056: "HTP", 7005: "HDA"},
    **{7001: "HMP", 7003: "HGI", 7007: "HEP", 318: "IBA", 319: "IBD", 320: "IKR", 321: "IRD", 250: "ISS"},
    **{266: "ISO", 247: "ISA", 255: "ISM", 317: "IGC", 354: "IGC", 245: "RCA", 304: "TAS", 303: "NAS"},
    **{305: "IC", 307: "ND", **dict.fromkeys((7669, 501, 256, 265, 322, 323, 363), "IEA")},
}
_TERMS = re.compile(r"GO:\d{7}|(?<![A-Za-z\d])K\d{5}\b")


def read_annotation_table(text: str, path: Path) -> Annotations:
    """One that a profile knows."""
    grid, found = read_grid(text, path), Collector(path)
    header = known_header(grid, (ANNOTATIONS,))
    headings = [] if header is None else headings_of(grid, header)
    tool = recognised(headings, (ANNOTATIONS,))
    if header is None or tool is None or (id_column := tool.first("id")) is None:
        raise InputError(f"{path}: no column has the ids of the genes; export those too")
    body, plain = grid.after(header), list(map(plain_heading, headings))

    def cells(column: int | None) -> list[str]:
        return [""] * len(body) if column is None else body.columns[column]

    def headed(name: str) -> list[str]:
        return cells(plain.index(name) if name in plain else None)

    terms = map(" ".join, zip(*map(cells, tool.columns["terms"]), strict=True))
    details = (
        cells(tool.first("symbol")),
        headed("geneproductdb"),
        headed("geneproducttype"),
        headed("taxonid"),
    )
    columns = cells(id_column), terms, cells(tool.first("evidence")), headed("qualifier"), body.lines.tolist()
    for gene, listed, code, qualifier, line, symbol, database, kind, taxon in zip(
        *columns, *details, strict=True
    ):
        if NEGATED.search(qualifier):
            found.negated.append(f"line {line}: {symbol} {listed}")
        elif gene and (named := _TERMS.findall(listed)):
            if gene not in found.genes:
                found.describe(Gene(gene, gene if NO_ID.fullmatch(symbol) else symbol), database, kind, taxon)
            for term in named:
                found.add(gene, term, _code(code))
    return found.finish(is_mixed=True)


def read_interproscan(text: str, path: Path) -> Annotations:
    found = Collector(path)
    for _, line in data_lines(text, path):
        protein, *fields = line.split("\t")
        for term in _TERMS.findall("".join(fields[12:13])):
            found.add(protein.strip(), term, "IEA")
    return found.finish()


def read_gpad(text: str, path: Path) -> Annotations:
    """Version 1 has the database in a column of its own, and version 2 has the negation there."""
    found = Collector(path)
    for number, line in data_lines(text, path):
        fields = [field.strip() for field in line.split("\t")]
        if len(fields) < 6 or not (fields[0] and fields[3]):
            found.malformed.append(f"line {number}: {line}")
            continue
        database, _, gene = fields[0].partition(":") if ":" in fields[0] else (fields[0], "", fields[1])
        if NEGATED.search(fields[1 if ":" in fields[0] else 2]):
            found.negated.append(f"line {number}: {gene} {fields[3]}")
            continue
        if gene not in found.genes:
            kind = "ncrna" * (database == "RNAcentral")
            found.describe(Gene(gene, gene, synonyms=(f"{database}:{gene}",)), database, kind, "")
        found.add(gene, fields[3], _code(fields[5]))
    return found.finish(date=date_of(text))


def _code(text: str) -> str:
    eco = re.fullmatch(r"ECO:(\d{7})", text)
    return _ECO.get(int(eco[1]), text) if eco else text
