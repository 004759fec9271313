"""The ids that may sit inside a cell, and cells that hold none."""

import re
from collections.abc import Iterable, Iterator

from dagmapview.base.errors import Notice, notice_if_any

ONTOLOGY_ID = re.compile(r"(?<![A-Za-z])([A-Za-z]+)[:_.](\d{5,})\b")
TERM_ID = re.compile(r"[A-Za-z]+:\d{5,}|(ko:)?K\d{5}")  # of an ontology, or of KEGG's orthologs
NO_ID = re.compile(r"|[-–—.?]+|n/?a|<na>|nan|null|none|#n/a", re.IGNORECASE)
MSIGDB_NAME = re.compile(r"(GO(?:BP|CC|MF)?|KEGG|REACTOME|HP)_([A-Z\d_]+)")
_PARTS = re.compile(r"\s*(?:[;|~]|//+)\s*")
_WRAPPED = (
    re.compile(r".*\(([^()]+)\)"),  # name (id)
    re.compile(r"(?:.*[/:])?[a-z]{2,4}(0\d{4})(?::.*)?"),  # a KEGG pathway of one organism
    re.compile(r"[A-Za-z][\w-]*:(.+)"),  # eco:b2388
    re.compile(r"(ENS[A-Z]*\d+|[A-Z]{2}_\d+|AT.G\d+)\.\d+|(\d+)\.0|([A-Z]\d[A-Z\d]{3,7}\d)-\d+"),  # a version
    re.compile(r"(?i:mt[-:.])(.+)"),  # NCBI calls MT-ND1 just ND1
)
_MITOCHONDRIAL = {"CO1": "COX1", "CO2": "COX2", "CO3": "COX3", "CYB": "CYTB"}
_DATABASES = ("sp", "tr", "gi", "ref", "")
_MONTH = "(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]?"
_DATE = re.compile(
    rf"\d\d?[-./ ]+{_MONTH}([-./ ]+\d+)?|{_MONTH}[-./ ]+\d\d?|\d+[-./]\d\d?[-./]\d+( 00:00:00)?",
    re.IGNORECASE,
)


def readings(cell: str) -> Iterator[str]:
    """The whole cell, then the ids that may sit inside it."""
    yield cell
    if len(cell) > 1000:
        return
    for prefix, digits in ONTOLOGY_ID.findall(cell):
        yield f"{prefix}:{digits}"
    for part in _PARTS.split(cell) if "://" not in cell else [cell]:
        if part not in _DATABASES:
            if part != cell:
                yield part
            for pattern in _WRAPPED:
                if match := pattern.fullmatch(part):
                    inner = match[match.lastindex or 1]
                    yield _mitochondrial(inner) if pattern is _WRAPPED[-1] else inner


def as_in_msigdb(name: str) -> str:
    return re.sub(r"[^A-Z\d]+", "_", name.upper()).strip("_")


def date_doubts(unmatched: Iterable[str], source: str) -> tuple[Notice, ...]:
    dates = [cell for cell in unmatched if _DATE.fullmatch(cell)]
    summary = (
        f"{source}: ids that look like gene symbols which a spreadsheet turned into dates ({len(dates):,})"
    )
    return notice_if_any(summary, dates)


def _mitochondrial(symbol: str) -> str:
    """Only the thirteen proteins: without its prefix, MT-TF would be transferrin."""
    symbol = _MITOCHONDRIAL.get(symbol.upper(), symbol.upper())
    return symbol if re.fullmatch(r"ND[1-6]|ND4L|ATP[68]|COX[1-3]|CYTB", symbol) else ""
