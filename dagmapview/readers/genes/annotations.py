"""Which genes belong to which terms: GAF, NCBI's gene2go and GMT."""

import re
from collections import Counter
from pathlib import Path

from dagmapview.base.errors import ChoiceNeeded
from dagmapview.base.phrases import counted
from dagmapview.model.genes.annotations import Annotations, Gene
from dagmapview.readers.genes.collector import NEGATED, Collector, data_lines, date_of, unquoted
from dagmapview.readers.text.decoding import lines_of
from dagmapview.readers.text.delimited import is_comment
from dagmapview.readers.text.header import ID_HEADING

_GMT_NAME = re.compile(r"\bname: *([^;]+)")
_CREDIT = re.compile(r"^!credit: *(.+)", re.MULTILINE)


def read_gaf(text: str, path: Path) -> Annotations:
    found = Collector(path)
    genes, add = found.genes, found.add
    for number, line in enumerate(lines_of(unquoted(text), f"Reading {path.name}"), 1):
        try:
            database, gene, symbol, qualifier, term, _, code, rest = line.split("\t", 7)
        except ValueError:
            gene = ""
        if not (gene and term) or line[0] == "!":
            if line.strip() and not is_comment(line.lstrip()):
                found.malformed.append(f"line {number}: {line}")
        elif qualifier and "NOT" in qualifier.upper() and NEGATED.search(qualifier):
            found.negated.append(f"line {number}: {symbol} {term}")
        elif (gene := gene.strip()) in genes:
            add(gene, term, code)
        elif ID_HEADING.fullmatch(term):
            continue  # someone has added a header
        else:
            name, synonyms, kind, taxon = [*rest.split("\t"), *[""] * 5][2:6]
            others = [
                f"{database}:{gene}",
                *filter(None, map(str.strip, synonyms.split("|"))),
            ]
            found.describe(
                Gene(gene, symbol.strip() or gene, name.strip(), tuple(others)), database, kind, taxon
            )
            add(gene, term, code)
    credit = _CREDIT.search(text, 0, 5000)
    return found.finish(credit=credit[1] if credit else "", date=date_of(text))


def read_gene2go(text: str, path: Path, taxon: str | None) -> Annotations:
    found, taxa = Collector(path), Counter[str]()
    for number, line in data_lines(text, path):
        fields = [field.strip() for field in line.split("\t", 5)]
        if len(fields) < 5:
            found.malformed.append(f"line {number}: {line}")
        elif fields[0].isdigit():
            taxa[fields[0]] += 1
            if fields[0] != (taxon or next(iter(taxa))):
                continue
            if NEGATED.search(fields[4]):
                found.negated.append(f"line {number}: {fields[1]} {fields[2]}")
            else:
                found.add(fields[1], fields[2], fields[3])
    if taxa and (taxon not in taxa if taxon else len(taxa) > 1):
        problem = (
            f"no row has the taxon {taxon}" if taxon else f"it has {counted(len(taxa), 'species', 'species')}"
        )
        raise ChoiceNeeded(f"{path}: {problem}", "taxon", [name for name, _ in taxa.most_common()])
    found.taxa[taxon or next(iter(taxa), "")] = 1
    return found.finish()


def read_gmt(text: str, path: Path) -> Annotations:
    found, names = Collector(path), {}
    for number, line in data_lines(unquoted(text), path):
        name, *rest = (field.strip() for field in line.split("\t"))
        genes = [re.sub(r",[\d.]+$", "", gene) for gene in rest[1:] if gene]  # Enrichr adds a weight
        if not (name and genes):
            found.malformed.append(f"line {number}: {line}")
            continue
        stated, about = _GMT_NAME.search(rest[0]), rest[0]
        is_a_name = (
            about.lower() not in ("", "na", "null")
            and "://" not in about
            and not about.isdigit()
            and re.search(r"\d{4}", name)
        )
        names[name] = stated[1].strip() if stated else about if is_a_name and " " not in name else name
        for gene in genes:
            found.add(gene, name)
    return found.finish(set_names=names)
