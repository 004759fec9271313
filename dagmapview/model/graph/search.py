"""Finds terms by id, name, synonym or alt id, and forgives a typing slip."""

import re
from collections import Counter, defaultdict
from functools import cached_property
from string import ascii_lowercase
from typing import NamedTuple
from weakref import WeakKeyDictionary

from dagmapview.base import progress
from dagmapview.model.graph.hierarchy import Hierarchy

_WORD = re.compile("[a-z]{3,}")
_LEAST_MENDED = 5  # letters; a shorter word is a slip away from too many others
_indexes: "WeakKeyDictionary[Hierarchy, SearchIndex]" = WeakKeyDictionary()


def search_index(hierarchy: Hierarchy) -> "SearchIndex":
    """Built on first use, and kept as long as the hierarchy is."""
    if hierarchy not in _indexes:
        _indexes[hierarchy] = SearchIndex(hierarchy)
    return _indexes[hierarchy]


class SearchIndex:
    def __init__(self, hierarchy: Hierarchy) -> None:
        self._ids, self._names, self._descriptions = hierarchy.ids, hierarchy.names, hierarchy.descriptions
        self._is_gene = hierarchy.is_gene.tolist()
        self._obsolete = hierarchy.obsolete.tolist()
        self._alt_ids = defaultdict(
            list, {gene: list(ids) for gene, ids in hierarchy.gene_facts.other_ids.items()}
        )
        for alt_id, term in hierarchy.alt_ids.items():
            self._alt_ids[term].append(alt_id)
        self._texts = []
        for term in range(len(hierarchy)):
            if term % 2048 == 0:
                progress.report("Preparing the search", term / len(hierarchy))
            self._texts.append(_fold("\n".join(self._phrases(term))))

    def find(self, query: str) -> list[int]:
        """The terms with every word of the query in one of their phrases, best first."""
        words = _fold(query).split()
        if not words:
            return []
        longest, whole = max(words, key=len), " ".join(words)
        ranked = []
        for term, text in enumerate(self._texts):
            if longest in text and (match := _best_match(text.split("\n"), words, whole)):
                progress.checkpoint()
                ranked.append((self._obsolete[term], match.rank, len(self._names[term]), term))
        return [entry[-1] for entry in sorted(ranked)]

    def mended(self, query: str) -> str:
        """With each word that no term has replaced by the commonest that is one slip away.

        Ids and symbols with digits stay, since their neighbours are other terms and genes.
        """
        return " ".join(map(self._mended_word, _fold(query).split()))

    def _mended_word(self, word: str) -> str:
        if len(word) < _LEAST_MENDED or not word.isalpha() or any(word in text for text in self._texts):
            return word
        known = sorted(each for each in _slips(word) if each in self._word_counts)
        return max(known, key=self._word_counts.__getitem__, default=word)

    @cached_property
    def _word_counts(self) -> Counter[str]:
        return Counter(word for text in self._texts for word in _WORD.findall(text))

    def reason(self, term: int, query: str) -> str:
        """The synonym or alt id by which a term was found; empty if its name or id matches."""
        words, phrases = _fold(query).split(), self._phrases(term)
        match = _best_match([_fold(phrase) for phrase in phrases], words, " ".join(words))
        return phrases[match.phrase] if match and match.phrase > 1 else ""

    def _phrases(self, term: int) -> list[str]:
        others = *self._alt_ids.get(term, ()), *self._descriptions.synonyms(term)
        if self._is_gene[term]:  # its name is only a symbol
            others = *others, self._descriptions.of(term).definition
        return [self._names[term], self._ids[term], *others]


class _Match(NamedTuple):
    rank: int
    phrase: int


def _best_match(phrases: list[str], words: list[str], whole: str) -> _Match | None:
    """The name is phrase 0, and the id phrase 1. Words count for more where they begin words."""
    if whole in phrases:
        at = phrases.index(whole)
        return _Match(0 if at < 2 else 1, at)
    best = None
    for at, phrase in enumerate(phrases):
        if all(word in phrase for word in words):
            spaced = f" {phrase.replace('-', ' ')} "
            if not all(f" {word.replace('-', ' ')}" in spaced for word in words):
                match = _Match(7 + (at > 1), at)
            elif at:
                return _Match(6, at)
            elif f" {whole} " in spaced:
                return _Match(2 if phrase.startswith(whole) else 3, 0)
            else:
                return _Match(4 if phrase.startswith(whole) else 5, 0)
            best = best or match
    return best


def _slips(word: str) -> set[str]:
    """With a letter dropped, added or changed, or two swapped."""
    found = set()
    for head, tail in ((word[:at], word[at:]) for at in range(len(word) + 1)):
        found |= {head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:]}
        found |= {head + letter + rest for letter in ascii_lowercase for rest in (tail, tail[1:])}
    return found


def _fold(text: str) -> str:
    return text.casefold().replace("_", " ")
