"""The species whose annotations are on offer, and what the spelling of an id tells."""

import re
from collections.abc import Sequence
from typing import NamedTuple

ANY = "any"  # for --species: guess nothing, and take every match as it is


class Species(NamedTuple):
    latin: str
    taxa: tuple[str, ...]  # NCBI's, also of the reference strain
    ids: str  # a pattern for ids that only this species has


SPECIES = {
    "human": Species("Homo sapiens", ("9606",), r"ENS[GTP]\d{11}|HGNC:\d+|\w+_HUMAN"),
    "mouse": Species("Mus musculus", ("10090",), r"ENSMUS[GTP]\d{11}|MGI:\d+|\w+_MOUSE"),
    "rat": Species("Rattus norvegicus", ("10116",), r"ENSRNO[GTP]\d{11}|RGD:\d+|\w+_RAT"),
    "zebrafish": Species("Danio rerio", ("7955",), r"ENSDAR[GTP]\d{11}|ZDB-\w+-\d+-\d+|\w+_DANRE"),
    "fly": Species("Drosophila melanogaster", ("7227",), r"FB(gn|tr|pp)\d{7}|CG\d{4,5}|\w+_DROME"),
    "worm": Species("Caenorhabditis elegans", ("6239",), r"WBGene\d{8}|CELE_[\w.]+|\w+_CAEEL"),
    "yeast": Species("Saccharomyces cerevisiae", ("559292", "4932"), r"Y[A-P][LR]\d{3}[WC]|S\d{9}|\w+_YEAST"),
    "pombe": Species("Schizosaccharomyces pombe", ("4896", "284812"), r"SP[ABC][CP]\w+\.\d+c?|\w+_SCHPO"),
    "arabidopsis": Species("Arabidopsis thaliana", ("3702",), r"A[Tt][1-5CM][Gg]\d{5}|\w+_ARATH"),
    "dictyostelium": Species("Dictyostelium discoideum", ("44689", "352472"), r"DDB_G\d{7}|\w+_DICDI"),
    "ecoli": Species("Escherichia coli", ("83333", "511145", "562"), r"b\d{4}|\w+_ECOLI"),
}
RODENTS = ("mouse", "rat")

_ACCESSION = r"[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2}"
ACCESSION = re.compile(rf"({_ACCESSION})(-\d+)?")  # UniProt's
ENSEMBL = re.compile(r"ENS[A-Z]*\d{11}(\.\d+)?")
_SHAPES = {name: re.compile(rf"(?<![^|:;])({each.ids})(?![^|;._-])") for name, each in SPECIES.items()}
_DATABASE_ID = re.compile(
    rf"(?:.*[|:])?({_ACCESSION}|ENS[A-Z]*\d{{11}}|{'|'.join(each.ids for each in SPECIES.values())}"
    r"|[A-Za-z]+:[A-Za-z]*\d+|[KC]\d{5}|\w+_\d{4,})(?![^|;._-]).*"
)
_RODENT_SYMBOL = re.compile(r"[A-Z][a-z][a-z\d-]*|[A-Z]\d+[a-z][a-z\d]*")
_ONLY_IN = {"mouse": re.compile(r"\w+Rik|Gm\d{3,}|H2-\w+|Trp53"), "rat": re.compile(r"RGD\d+|RT1-.+|Tp53")}
_SAMPLE = 1000


def is_database_id(text: str) -> bool:
    """Unlike a symbol or a bare number, it cannot name a gene of another species by chance."""
    return bool(_DATABASE_ID.fullmatch(text))


def species_of_taxon(taxon: str) -> str | None:
    return next((name for name, species in SPECIES.items() if taxon in species.taxa), None)


def sample_of(ids: Sequence[str], size: int = _SAMPLE) -> list[str]:
    """Distinct ones from all over, and the same whatever their order."""
    distinct = sorted(set(ids) - {""})
    return distinct[:: len(distinct) // size + 1]


def species_by_ids(ids: Sequence[str]) -> str | None:
    sample = sample_of(ids)
    counts = {name: sum(map(bool, map(shape.search, sample))) for name, shape in _SHAPES.items()}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] * 2 > len(sample) else None


def rodents_by_symbols(ids: Sequence[str]) -> tuple[str, ...]:
    """Mouse and rat write Cdk1 for the human CDK1. Few symbols tell one of them from the other."""
    sample = sample_of(ids)
    if sum(map(bool, map(_RODENT_SYMBOL.fullmatch, sample))) <= 0.7 * len(sample):
        return ()
    counts = {name: sum(map(bool, map(only.fullmatch, set(ids)))) for name, only in _ONLY_IN.items()}
    return tuple(name for name in RODENTS if counts[name] * 5 >= max(counts.values()))
