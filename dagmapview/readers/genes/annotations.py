"""Which genes belong to which terms: GAF, NCBI's gene2go, association lists and GMT."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from dagmapview.base.errors import ChoiceNeeded, InputError, Notice
from dagmapview.base.phrases import counted, some_of
from dagmapview.model.genes.annotations import Annotations, Gene
from dagmapview.readers.text.decoding import lines_of
from dagmapview.readers.text.delimited import delimiter_of, is_comment
from dagmapview.readers.text.header import ID_HEADING

_NEGATED = re.compile(r"\bNOT(?![a-z])", re.IGNORECASE)
_TERM_SEPARATORS = re.compile(r"\s*[;,|\t]\s*|(?<=\d) +(?=[A-Z]+:\d)")
_ONTOLOGY_ID = re.compile(r"[A-Za-z]+:\d{5,}")
_R_ROW_NUMBERS = re.compile(r'(?!.*:\d).+\n"?1"?[,;\t ](?!"?\w+:\d)[^\n]+[,;\t ].*(\n"?2"?[,;\t ]|\n?\Z)')
_GMT_NAME = re.compile(r"\bname: *([^;]+)")
_CREDIT = re.compile(r"^!credit: *(.+)", re.MULTILINE)


class _Collector:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.genes: dict[str, int] = {}
        self.terms: dict[str, int] = {}
        self.codes: dict[str, int] = {}
        self.rows: list[int] = []  # gene, term and evidence code of each, in turn
        self.details: dict[int, Gene] = {}
        self.negated: list[str] = []
        self.malformed: list[str] = []

    def add(self, gene: str, term: str, code: str = "") -> None:
        genes, terms, codes = self.genes, self.terms, self.codes
        self.rows += (
            genes.setdefault(gene, len(genes)),
            terms.setdefault(term, len(terms)),
            codes.setdefault(code, len(codes)),
        )

    def add_terms(self, gene: str, names: Iterable[str]) -> None:
        at = self.genes.setdefault(gene, len(self.genes))
        code = self.codes.setdefault("", 0)
        terms = self.terms
        for name in names:
            self.rows += (at, terms.setdefault(name, len(terms)), code)

    def finish(self, set_names: dict[str, str] | None = None, credit: str = "") -> Annotations:
        if not self.rows:
            why = f" ({some_of(self.malformed, 1)})" if self.malformed else ""
            raise InputError(f"{self.path}: the file holds no annotations{why}")
        left_out = {"rows with NOT": self.negated, "rows that cannot be read": self.malformed}
        gene, term, code = np.array(self.rows, np.int64).reshape(-1, 3).T
        return Annotations(
            source=str(self.path),
            genes=[self.details.get(at) or Gene(name, name) for name, at in self.genes.items()],
            terms=[name.strip() for name in self.terms],
            codes=[name.strip().upper() for name in self.codes],
            gene=gene,
            term=term,
            code=code,
            set_names=set_names,
            credit=credit,
            notices=tuple(
                Notice(f"{self.path}: {kind}, left out ({len(cases):,})", cases)
                for kind, cases in left_out.items()
                if cases
            ),
        )


def read_gaf(text: str, path: Path) -> Annotations:
    found = _Collector(path)
    genes, add = found.genes, found.add
    for number, line in enumerate(lines_of(_unquoted(text), f"Reading {path.name}"), 1):
        try:
            _, gene, symbol, qualifier, term, _, code, rest = line.split("\t", 7)
        except ValueError:
            gene = ""
        if not (gene and term) or line[0] == "!":
            if line.strip() and not is_comment(line.lstrip()):
                found.malformed.append(f"line {number}: {line}")
        elif qualifier and "NOT" in qualifier.upper() and _NEGATED.search(qualifier):
            found.negated.append(f"line {number}: {symbol} {term}")
        elif (gene := gene.strip()) in genes:
            add(gene, term, code)
        elif ID_HEADING.fullmatch(term):
            continue  # someone has added a header
        else:
            name, synonyms = [*rest.split("\t"), "", "", ""][2:4]
            others = [
                f"{line.partition(chr(9))[0]}:{gene}",
                *filter(None, map(str.strip, synonyms.split("|"))),
            ]
            found.details[len(genes)] = Gene(gene, symbol.strip() or gene, name.strip(), tuple(others))
            add(gene, term, code)
    credit = _CREDIT.search(text, 0, 5000)
    return found.finish(credit=credit[1] if credit else "")


def read_gene2go(text: str, path: Path, taxon: str | None) -> Annotations:
    found, taxa = _Collector(path), Counter[str]()
    for number, line in _data_lines(text, path):
        fields = [field.strip() for field in line.split("\t", 5)]
        if len(fields) < 5:
            found.malformed.append(f"line {number}: {line}")
        elif fields[0].isdigit():
            taxa[fields[0]] += 1
            if fields[0] != (taxon or next(iter(taxa))):
                continue
            if _NEGATED.search(fields[4]):
                found.negated.append(f"line {number}: {fields[1]} {fields[2]}")
            else:
                found.add(fields[1], fields[2], fields[3])
    if taxa and (taxon not in taxa if taxon else len(taxa) > 1):
        problem = (
            f"no row has the taxon {taxon}" if taxon else f"it has {counted(len(taxa), 'species', 'species')}"
        )
        raise ChoiceNeeded(f"{path}: {problem}", "taxon", [name for name, _ in taxa.most_common()])
    return found.finish()


def read_associations(text: str, path: Path) -> Annotations:
    """A gene and its terms on each row. One pair a row may also have the term first."""
    found, delimiter = _Collector(path), delimiter_of(text)
    if "\t" not in text[:100_000]:
        first = re.search(r"^[^#!\n,;]*([,;])", text, re.MULTILINE)
        delimiter = first[1] if first and not re.search(r"\w GO:\d", first[0]) else " "
    if _R_ROW_NUMBERS.match(text):  # an empty line takes the header's place
        text = re.sub(r'(?m)^"?\d+"?[,;\t ]', "", text[text.index("\n") :])
    is_first = True
    for number, line in _data_lines(text, path):
        gene, _, terms = map(str.strip, line.replace('"', "").partition(delimiter))
        if is_first and ID_HEADING.fullmatch(gene) and not _ONTOLOGY_ID.search(terms):
            continue
        if not (gene and terms):
            if terms or delimiter not in line:  # a gene that is listed with no term is no fault
                found.malformed.append(f"line {number}: {line}")
            continue
        is_first = False
        if gene.startswith("GO:") and not terms.startswith("GO:"):
            for other in filter(None, _TERM_SEPARATORS.split(terms)):
                found.add(other, gene)
            continue
        listed = (
            terms.split(";") if terms.count(";") * 11 + 10 == len(terms) else _TERM_SEPARATORS.split(terms)
        )
        if delimiter in terms and any(map(_ONTOLOGY_ID.fullmatch, listed)):  # there may be further columns
            if any(map(_NEGATED.match, listed)):
                found.negated.append(f"line {number}: {line}")
                continue
            listed = [term for term in listed if re.fullmatch(r"\w+:\S+", term)]
        found.add_terms(gene, dict.fromkeys(filter(None, listed)))
    return found.finish()


def read_gmt(text: str, path: Path) -> Annotations:
    found, names = _Collector(path), {}
    for number, line in _data_lines(_unquoted(text), path):
        name, *rest = (field.strip() for field in line.split("\t"))
        genes = [re.sub(r",[\d.]+$", "", gene) for gene in rest[1:] if gene]  # Enrichr adds a weight
        if not (name and genes):
            found.malformed.append(f"line {number}: {line}")
            continue
        stated, about = _GMT_NAME.search(rest[0]), rest[0]
        is_a_name = (
            about.lower() not in ("", "na", "null") and "://" not in about and re.search(r"\d{4}", name)
        )
        names[name] = stated[1].strip() if stated else about if is_a_name and " " not in name else name
        for gene in genes:
            found.add(gene, name)
    return found.finish(names)


def _data_lines(text: str, path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines_of(text, f"Reading {path.name}"), 1):
        if line.strip() and line.lstrip()[0] not in "#!":
            yield number, line


def _unquoted(text: str) -> str:
    """A spreadsheet may have put quotes around cells."""
    if '\t"' not in text[:200_000] and not text.startswith('"'):
        return text
    return re.sub(r'(?<![^\t\n])"((?:[^"\t\n]|"")*)"(?![^\t\n])', r"\1", text)
