"""Finds the term or gene that a cell of a table, or a line of a list, names."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import compress
from weakref import WeakKeyDictionary, proxy

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.base.errors import Notice, notice_if_any
from dagmapview.model.graph.hierarchy import Hierarchy

UNKNOWN, AMBIGUOUS, OBSOLETE = -1, -2, -3

_ONTOLOGY_ID = re.compile(r"(?<![A-Za-z])([A-Za-z]+)[:_.](\d{5,})\b")
_PARTS = re.compile(r"\s*(?:[;|~]|//+)\s*")
_WRAPPED = (
    re.compile(r".*\(([^()]+)\)"),  # name (id)
    re.compile(r"(?:.*[/:])?[a-z]{2,4}(0\d{4})(?::.*)?"),  # a KEGG pathway of one organism
    re.compile(r"[A-Za-z][\w-]*:(.+)"),  # eco:b2388
    re.compile(r"(ENS[A-Z]*\d+|[A-Z]{2}_\d+|AT.G\d+)\.\d+|(\d+)\.0|([A-Z]\d[A-Z\d]{3}\d)-\d+"),  # a version
)
_DATABASES = ("sp", "tr", "gi", "ref", "")
_MONTH = "(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]?"
_DATE = re.compile(
    rf"\d\d?[-./ ]+{_MONTH}([-./ ]+\d+)?|{_MONTH}[-./ ]+\d\d?|\d+[-./]\d\d?[-./]\d+( 00:00:00)?",
    re.IGNORECASE,
)

_matchers: "WeakKeyDictionary[Hierarchy, Matcher]" = WeakKeyDictionary()


def matcher_for(hierarchy: Hierarchy) -> "Matcher":
    """Kept as long as the hierarchy is."""
    if hierarchy not in _matchers:
        _matchers[hierarchy] = Matcher(proxy(hierarchy))
    return _matchers[hierarchy]


class Matcher:
    """Ids win over names and symbols, those over genes' synonyms, and the exact letter case over others."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._hierarchy = hierarchy

    def terms(self, cells: Sequence[str]) -> Ints:
        """For each cell its term, or UNKNOWN, AMBIGUOUS or OBSOLETE. Of several ids, the first known."""
        found, find, is_obsolete = {}, self._hierarchy.find, self._hierarchy.obsolete
        for count, cell in enumerate(set(cells)):
            if count % 4096 == 0:
                progress.checkpoint()
            term = find(cell)
            found[cell] = self._term(cell) if term is None or is_obsolete[term] else term
        return np.fromiter(map(found.__getitem__, cells), np.int64, len(cells))

    def _term(self, cell: str) -> int:
        failure = UNKNOWN
        for text in _readings(cell):
            term = self._live(self._lookup(text))
            if term >= 0:
                return term
            failure = min(failure, term)
        return failure

    def _lookup(self, text: str) -> int:
        if (term := self._hierarchy.find(text)) is not None:
            return term
        folded = text.casefold()
        by_name = self._folded_names.get(folded)
        if by_name is not None and text in self._names:
            return self._names[text]
        if (term := self._folded_ids.get(folded, by_name)) is not None:
            return term
        exact, any_case = self._synonyms
        return exact.get(text, any_case.get(folded, UNKNOWN))

    def _live(self, term: int) -> int:
        """An obsolete term leads to its replacement, if it has just one."""
        hierarchy = self._hierarchy
        for _ in range(10):
            if term < 0 or not hierarchy.obsolete[term]:
                return term
            others = set(hierarchy.replaced_by.get(term, ()))
            if len(others) != 1 or (other := hierarchy.find(others.pop())) is None:
                break
            term = other
        return OBSOLETE

    @cached_property
    def _live_names(self) -> tuple[list[str], list[int]]:
        is_live = ~self._hierarchy.obsolete
        return list(compress(self._hierarchy.names, is_live.tolist())), np.flatnonzero(is_live).tolist()

    @cached_property
    def _names(self) -> dict[str, int]:
        return _index(*self._live_names)

    @cached_property
    def _folded_names(self) -> dict[str, int]:
        return _folded_index(*self._live_names)

    @cached_property
    def _folded_ids(self) -> dict[str, int]:
        ids, alt_ids = self._hierarchy.ids, self._hierarchy.alt_ids
        return _folded_index(ids, range(len(ids))) | _folded_index(list(alt_ids), list(alt_ids.values()))

    @cached_property
    def _synonyms(self) -> tuple[dict[str, int], dict[str, int]]:
        listed, is_gene = self._hierarchy.descriptions.listed(), self._hierarchy.is_gene
        pairs = [(text, term) for term, about in listed.items() if is_gene[term] for text in about.synonyms]
        texts, genes = [text for text, _ in pairs], [gene for _, gene in pairs]
        return _index(texts, genes), _folded_index(texts, genes)


def why_unmatched(term: int) -> str:
    return {AMBIGUOUS: " (could be several)", OBSOLETE: " (obsolete)"}.get(term, "")


def date_doubts(unmatched: Iterable[str], source: str) -> tuple[Notice, ...]:
    dates = [cell for cell in unmatched if _DATE.fullmatch(cell)]
    summary = (
        f"{source}: ids that look like gene symbols which a spreadsheet turned into dates ({len(dates):,})"
    )
    return notice_if_any(summary, dates)


def _index(keys: Sequence[str], terms: Sequence[int]) -> dict[str, int]:
    index = dict(zip(keys, terms, strict=True))
    if len(index) < len(keys):
        index |= {key: AMBIGUOUS for key, term in zip(keys, terms, strict=True) if index[key] != term}
    return index


def _folded_index(keys: Sequence[str], terms: Sequence[int]) -> dict[str, int]:
    return _index(list(map(str.casefold, keys)), terms)


def _readings(cell: str) -> Iterator[str]:
    """The whole cell, then the ids that may sit inside it."""
    if not cell:
        return
    yield cell
    if len(cell) > 1000:
        return
    for prefix, digits in _ONTOLOGY_ID.findall(cell):
        yield f"{prefix}:{digits}"
    for part in _PARTS.split(cell) if "://" not in cell else [cell]:
        if part not in _DATABASES:
            if part != cell:
                yield part
            for pattern in _WRAPPED:
                if match := pattern.fullmatch(part):
                    yield match[match.lastindex or 1]
