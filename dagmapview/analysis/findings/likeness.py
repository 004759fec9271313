"""How alike two findings are, from 0 to 1: by the hits that they share, and by what their terms mean."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from dagmapview.base.arrays import Floats, Ints, distinct, group_starts, grouped, members_of
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.graph.relations import UPWARD


class Meanings:
    """A term tells the more, the fewer terms lie below it. That needs no annotations, and no species."""

    def __init__(self, file: Hierarchy, direction: str) -> None:
        self._file, self._direction = file, direction

    def ancestors(self, terms: Ints) -> tuple[Ints, Ints]:
        """Pairs of a place in `terms` and a term at or above it. A negative term has none."""
        known = np.flatnonzero((terms >= 0) & (terms < len(self._file)))
        place, above = members_of(*self._closure, terms[known]) if len(known) else (known, known)
        return known[place], above

    @cached_property
    def share(self) -> Floats:
        """Of each term: the part of the terms in its namespace that are at or below it."""
        starts, above = self._closure
        counts = np.bincount(above, minlength=len(self._file)).clip(1)
        whole = np.maximum.reduceat(counts[above], starts[:-1]) if self._file.is_ontology else len(counts)
        share: Floats = counts / np.maximum(whole, 2)
        return share

    @cached_property
    def _closure(self) -> tuple[Ints, Ints]:
        """An ontology's regulates relations count too, but none that joins two namespaces."""
        file, size = self._file, len(self._file)
        relations = (
            tuple(name for name in UPWARD if name in file.links.relations) if file.is_ontology else None
        )
        dag = choose_dag(file, relations or None, "auto" if file.is_ontology else self._direction)
        names = np.unique([file.namespaces.get(term, "") for term in range(size + 1)], return_inverse=True)[1]
        kept = (dag.parent < size) & (names[dag.parent] == names[dag.child])
        upward = grouped(dag.child[kept], dag.parent[kept], size)
        found = [fresh := np.arange(size) * (size + 1)]
        while len(fresh):
            place, parents = members_of(*upward, fresh % size)
            found.append(fresh := distinct(fresh[place] // size * size + parents))
        pairs = distinct(np.concatenate(found))
        return group_starts(pairs // size, size), pairs % size


class Likeness:
    """Among some findings, each a term with its hits. Either may be unknown."""

    def __init__(self, meanings: Meanings, terms: Ints, genes: Sequence[Ints]) -> None:
        self._count, self._genes = len(terms), genes
        self._sizes = np.array(list(map(len, genes)))
        flat = np.concatenate(genes)
        self._having = grouped(flat, np.repeat(np.arange(len(terms)), self._sizes), flat.max(initial=0) + 1)
        place, above = meanings.ancestors(terms)
        self._has_meaning = np.bincount(place, minlength=len(terms)) > 1
        self._above = grouped(place, above, len(terms))
        self._below = grouped(above, place, above.max(initial=0) + 1)
        self._share = meanings.share if self._has_meaning.any() else np.ones(0)
        self._told = np.ones(len(terms))
        self._told[self._has_meaning] = -np.log(self._share[terms[self._has_meaning]])
        self._known: dict[int, Floats] = {}

    def to(self, finding: int) -> Floats:
        """Of all findings to one: the root mean square of the measures that are known."""
        if finding not in self._known:
            has_genes = (self._sizes > 0) & (self._sizes[finding] > 0)
            has_meaning = self._has_meaning & self._has_meaning[finding]
            squares = self._by_genes(finding) ** 2
            if has_meaning.any():
                squares += self._by_meaning(finding) ** 2 * has_meaning
            self._known[finding] = np.sqrt(squares / np.maximum(has_genes * 1 + has_meaning, 1))
            self._known[finding][finding] = 1
        return self._known[finding]

    def _by_genes(self, finding: int) -> Floats:
        """The cosine, which unlike Jaccard's index is fair to a small term inside a large one."""
        shared = np.bincount(members_of(*self._having, self._genes[finding])[1], minlength=self._count)
        cosines: Floats = shared / np.sqrt((self._sizes * self._sizes[finding]).clip(1))
        return cosines

    def _by_meaning(self, finding: int) -> Floats:
        """SimRel (Schlicker 2006)."""
        above = members_of(*self._above, np.array([finding]))[1]
        place, others = members_of(*self._below, above)
        common = np.ones(self._count)
        np.minimum.at(common, others, self._share[above][place])
        likeness: Floats = -2 * np.log(common) / (self._told + self._told[finding]).clip(1e-9) * (1 - common)
        return likeness
