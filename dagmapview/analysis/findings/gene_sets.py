"""The terms that can be tested, each with its genes."""

from dataclasses import dataclass

import numpy as np

from dagmapview.analysis.membership import Membership
from dagmapview.analysis.statistics.enrichment import testable_genes
from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Ints, group_starts
from dagmapview.base.errors import InputError
from dagmapview.base.phrases import some_of
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.hierarchy import Hierarchy

ALL = "all"
PROCESS = "biological_process"
_SHORT = {"bp": PROCESS, "mf": "molecular_function", "cc": "cellular_component"}


@dataclass(frozen=True, eq=False)
class GeneSets:
    hierarchy: Hierarchy
    namespace: str
    term: Ints  # and `gene` are pairs
    gene: Ints
    is_annotated: Flags  # for each gene: some term of the namespace holds it

    def among(self, genes: Ints, least: int, most: int) -> tuple[Ints, Ints, Ints]:
        """The terms with so many of these genes; and as `grouped` has it, their rising places in `genes`."""
        place = np.full(len(self.hierarchy), -1)
        place[genes[genes >= 0]] = np.flatnonzero(genes >= 0)
        places = place[self.gene]
        sizes = np.bincount(self.term, places >= 0, len(place))
        is_tested = (sizes >= max(least, 1)) & (sizes <= most)
        kept = (places >= 0) & is_tested[self.term]
        pairs = np.sort((np.cumsum(is_tested) - 1)[self.term[kept]] * len(genes) + places[kept])
        sets, members = np.divmod(pairs, max(len(genes), 1))
        return np.flatnonzero(is_tested), group_starts(sets, int(is_tested.sum())), members


def gene_sets_of(dag: Dag, namespace: str | None, is_tested: Flags | None = None) -> GeneSets:
    """In GO, a gene passes upwards only inside a namespace. That is all that go-basic has edges for."""
    progress.report("Collecting the genes of each term")
    hierarchy = dag.hierarchy
    present = set(hierarchy.namespaces.values())
    namespace = namespace_in(hierarchy, namespace or (PROCESS if PROCESS in present else ALL))
    numbers = {name: at for at, name in enumerate(sorted(present))} if PROCESS in present else {}
    part, is_wanted = np.full(len(hierarchy) + 1, -1), np.full(len(hierarchy) + 1, namespace == ALL)
    part[list(hierarchy.namespaces)] = [numbers.get(name, -1) for name in hierarchy.namespaces.values()]
    is_wanted[[term for term, name in hierarchy.namespaces.items() if name == namespace]] = True
    is_inside = (part[dag.parent] == part[dag.child]) | (part[dag.child] < 0)
    membership = Membership(dag, is_inside & (is_wanted[dag.parent] | (not numbers)))
    is_gene = testable_genes(membership)
    gene, term = map(np.concatenate, zip(*membership.holders(np.flatnonzero(is_gene)), strict=True))
    kept = is_wanted[term] & ~is_gene[term]
    is_annotated = np.bincount(gene[kept], minlength=len(hierarchy)) > 0
    kept &= True if is_tested is None else is_tested[term]
    return GeneSets(hierarchy, namespace, term[kept], gene[kept], is_annotated)


def namespace_in(hierarchy: Hierarchy, wanted: str) -> str:
    names = {name.casefold(): name for name in (*sorted(set(hierarchy.namespaces.values())), ALL)}
    folded = wanted.casefold()
    for key in (folded, folded.replace(" ", "_"), _SHORT.get(folded, "")):
        if key in names:
            return names[key]
    raise InputError(
        f"{hierarchy.source}: there is no namespace {wanted!r}; "
        f"choose --namespace from {some_of(list(names.values()), 12)}"
    )
