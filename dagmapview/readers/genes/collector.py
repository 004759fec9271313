"""What the readers of annotations collect, and how it becomes `Annotations`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from dagmapview.base.arrays import Ints
from dagmapview.base.errors import InputError, Notice
from dagmapview.base.phrases import some_of
from dagmapview.model.genes.annotations import COMPLEX, Annotations, Gene
from dagmapview.model.genes.species import ACCESSION
from dagmapview.model.graph import hierarchy
from dagmapview.readers.text.decoding import lines_of

_OF_PRODUCTS = {"uniprotkb", "uniprot", "pr", "rnacentral", "refseq"}
NEGATED = re.compile(r"\bNOT(?![a-z])", re.IGNORECASE)


class Collector:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.genes: dict[str, int] = {}
        self.terms: dict[str, int] = {}
        self.codes: dict[str, int] = {}
        self.rows: list[int] = []  # gene, term and evidence code of each, in turn
        self.details: dict[int, Gene] = {}
        self.products: set[int] = set()  # proteins and RNAs, of which one gene can have several
        self.taxa: Counter[str] = Counter()
        self.negated: list[str] = []
        self.malformed: list[str] = []

    def add(self, gene: str, term: str, code: str = "") -> None:
        genes, terms, codes = self.genes, self.terms, self.codes
        if len(genes) > hierarchy.MOST_TERMS:
            hierarchy.check_term_count(len(genes), str(self.path))
        self.rows += (
            genes.setdefault(gene, len(genes)),
            terms.setdefault(term, len(terms)),
            codes.setdefault(code, len(codes)),
        )

    def add_terms(self, gene: str, names: Iterable[str]) -> None:
        at = self.genes.setdefault(gene, len(self.genes))
        hierarchy.check_term_count(at, str(self.path))
        code = self.codes.setdefault("", len(self.codes))
        terms = self.terms
        for name in names:
            self.rows += (at, terms.setdefault(name, len(terms)), code)

    def describe(self, gene: Gene, database: str, kind: str, taxon: str) -> None:
        """Before its first annotation is added."""
        at, kind = len(self.genes), kind.strip().lower()
        kind = COMPLEX if "complex" in kind + database.lower() else kind * ("rna" in kind and kind != "mrna")
        self.details[at] = gene._replace(kind=kind.removesuffix("_gene")) if kind else gene
        self.taxa[taxon] += 1
        if database.lower() in _OF_PRODUCTS or ACCESSION.fullmatch(gene.id):
            self.products.add(at)

    def finish(self, **more: Any) -> Annotations:
        if not self.rows:
            why = f" ({some_of(self.malformed, 1)})" if self.malformed else ""
            raise InputError(f"{self.path}: the file holds no annotations{why}")
        left_out = {"rows with NOT": self.negated, "rows that cannot be read": self.malformed}
        gene, term, code = np.array(self.rows, np.int64).reshape(-1, 3).T
        genes = [self.details.get(at) or Gene(name, name) for name, at in self.genes.items()]
        gene = self._merge_products(genes)[gene]
        return Annotations(
            source=str(self.path),
            genes=genes,
            terms=[name.strip() for name in self.terms],
            codes=[name.strip().upper() for name in self.codes],
            gene=gene,
            term=term,
            code=code,
            taxon=re.sub(
                r"\D*(\d*).*", r"\1", max(self.taxa, key=self.taxa.__getitem__, default=""), count=1
            ),
            notices=tuple(
                Notice(f"{self.path}: {kind}, left out ({len(cases):,})", cases)
                for kind, cases in left_out.items()
                if cases
            ),
            **more,
        )

    def _merge_products(self, genes: list[Gene]) -> Ints:
        """The products of one symbol are one gene. Returns where each has gone."""
        by_symbol, moved = defaultdict(list), np.arange(len(genes))
        for at, gene in enumerate(genes if self.products else ()):
            by_symbol[gene.symbol, gene.kind == COMPLEX].append(at)
        for same in by_symbol.values():
            products = [at for at in same if at in self.products]
            if len(same) > 1 and len(same) - len(products) <= 1:
                # The gene's own entry, or else the shortest accession: UniProt's reviewed ones are short.
                kept, *rest = sorted(
                    same, key=lambda at: (at in self.products, len(genes[at].id), genes[at].id)
                )
                synonyms = tuple(dict.fromkeys(text for at in (kept, *rest) for text in genes[at].synonyms))
                genes[kept] = genes[kept]._replace(
                    synonyms=synonyms, alt_ids=tuple(genes[at].id for at in rest)
                )
                moved[rest] = kept
        return moved


def data_lines(text: str, path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines_of(text, f"Reading {path.name}"), 1):
        if line.strip() and line.lstrip()[0] not in "#!":
            yield number, line


def unquoted(text: str) -> str:
    """A spreadsheet may have put quotes around cells."""
    if '\t"' not in text[:200_000] and not text.startswith('"'):
        return text
    return re.sub(r'(?<![^\t\n])"((?:[^"\t\n]|"")*)"(?![^\t\n])', r"\1", text)


def date_of(text: str) -> str:
    """That in a GAF's or GPAD's header, or else the latest of its first rows."""
    stated = re.search(r"(?mi)^! *(?:date|generated)[\w -]*:[ \t$]*(\d{4})-?(\d\d)-?(\d\d)", text[:20_000])
    dates = (
        [stated.groups()] if stated else re.findall(r"\t(20\d\d)-?([01]\d)-?([0-3]\d)\t", text[:3_000_000])
    )
    return "-".join(max(dates, default=()))
