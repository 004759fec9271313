"""`Circuit`: the links and metabolites that are drawn inside one category."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

Genes = tuple[int, ...]  # the terms of a unit
Pair = tuple[int, int]


class Wire(NamedTuple):
    source: Genes
    target: Genes
    compound: str | None
    is_of_operon: bool


class Metabolite(NamedTuple):
    compound: str
    genes: Genes  # that lead its steps; just one where it starts or ends a pathway
    every_gene: Genes  # of those steps


@dataclass(eq=False)
class Circuit:
    """One category's part of an overlay. One gene has a unit's links; the others are bound to it."""

    plain: list[Pair] = field(default_factory=list)  # links that pass on no compound
    reactions: list[Pair] = field(default_factory=list)
    bonds: list[Pair] = field(default_factory=list)
    metabolites: list[Metabolite] = field(default_factory=list)
    steps: list[Genes] = field(default_factory=list)  # genes that bonds join, in any tree
    arrows: set[tuple[int, str]] = field(default_factory=set)  # a gene, and a compound that it only makes
    has_only_operons: bool = True

    @cached_property
    def links(self) -> list[Pair]:
        return _distinct([*self.plain, *self.reactions, *self.bonds])

    @cached_property
    def has_hubs(self) -> bool:
        """Whether a gene has more than two metabolites, so that its lines do not tell which becomes which."""
        return max(Counter(gene for each in self.metabolites for gene in each.genes).values(), default=0) > 2

    @cached_property
    def genes(self) -> list[int]:
        return sorted({gene for link in self.links for gene in link})


def circuit_of(
    wires: list[Wire], present: set[int], compounds: dict[Genes, list[str]], used: dict[Genes, set[str]]
) -> Circuit:
    """`used` are those of a unit's compounds that it takes in, in any of its reactions."""
    here = {unit: tuple(sorted(present.intersection(unit))) for wire in wires for unit in wire[:2]}
    leaders = _leaders(set(here.values()))
    circuit = Circuit(has_only_operons=all(wire.is_of_operon for wire in wires))
    sharing: dict[str, _Clusters] = defaultdict(_Clusters)
    for unit, genes in here.items():
        for compound in compounds.get(unit, ()):
            sharing[compound].join(leaders[genes], leaders[genes])
    for wire in wires:
        a, b = leaders[here[wire.source]], leaders[here[wire.target]]
        if a != b:
            (circuit.reactions if wire.compound else circuit.plain).append((a, b))
        if wire.compound:
            sharing[wire.compound].join(a, b)
    circuit.plain, circuit.reactions = _distinct(circuit.plain), _distinct(circuit.reactions)
    linked, bound = {gene for link in (*circuit.plain, *circuit.reactions) for gene in link}, _Clusters()
    for genes, leader in leaders.items():
        chain = (
            [leader, *sorted(set(genes) - {leader}, key=lambda gene: gene in linked)]
            if leader in linked
            else []
        )
        bonds = [pair for pair in pairwise(chain) if bound.join(*pair)]
        circuit.bonds += bonds
        circuit.steps += [tuple(chain)] if len(bonds) == len(chain) - 1 > 0 else bonds
    taken_in = {(leaders[here[unit]], compound) for unit in here for compound in used[unit]}
    circuit.arrows = {
        (leaders[here[unit]], each) for unit in here for each in compounds.get(unit, ())
    } - taken_in
    for compound, clusters in sharing.items():
        units = [here[unit] for unit in here if compound in compounds.get(unit, ())]
        circuit.metabolites += [
            Metabolite(
                compound, genes, tuple(sorted(set(genes).union(*(u for u in units if leaders[u] in genes))))
            )
            for genes in clusters.all()
            if genes[0] in linked
        ]
    return circuit


def _leaders(units: set[Genes]) -> dict[Genes, int]:
    """Small units choose first, and each takes a gene that leads no other if it can."""
    leaders: dict[Genes, int] = {}
    taken: set[int] = set()
    for unit in sorted(units, key=lambda unit: (len(unit), unit)):
        leaders[unit] = min(unit, key=lambda gene: gene in taken)
        taken.add(leaders[unit])
    return leaders


def _distinct(pairs: list[Pair]) -> list[Pair]:
    """Of a pair and its reverse, the first."""
    found: dict[frozenset[int], Pair] = {}
    for pair in pairs:
        found.setdefault(frozenset(pair), pair)
    return list(found.values())


class _Clusters(dict[int, frozenset[int]]):
    def join(self, a: int, b: int) -> bool:
        """False if they were together already."""
        are_apart = b not in self.get(a, ())
        joined = self.get(a, frozenset([a])) | self.get(b, frozenset([b]))
        self.update(dict.fromkeys(joined, joined))
        return are_apart

    def all(self) -> list[Genes]:
        return sorted({tuple(sorted(cluster)) for cluster in self.values()})
