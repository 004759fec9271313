"""Recognises the classes of DAG that can be drawn without any copy."""

import numpy as np

from dagmapview.base.arrays import Ints, group_starts
from dagmapview.layout.dagmap.plan import Plan, plain_plan, tree_plan
from dagmapview.layout.dagmap.planners.components import plan_components, with_hubs, without_hubs
from dagmapview.model.graph.dag import Dag

TREE = "tree"
TWO_TERMINAL = "two-terminal series-parallel"
VERTEX_SERIES_PARALLEL = "vertex series-parallel"
ONE_DIMENSIONAL = "one-dimensional"
COMPOSITE = "composite"  # each component is of one of those classes
GENERAL = "general"

_QUICK_ENOUGH = 2000  # terms
_SAMPLED = 30


def class_of(dag: Dag) -> str:
    if dag.parent_counts.max() < 2:
        return TREE
    if sampled_tangle(dag, is_flat=False):
        return GENERAL
    tree = tree_plan(dag)
    plain = without_hubs(tree)
    if not plain.tangle:
        return ONE_DIMENSIONAL if plain.has_blocks else TWO_TERMINAL
    crossed = with_hubs(tree)
    if crossed is None or crossed.tangle:
        return GENERAL
    return VERTEX_SERIES_PARALLEL if not crossed.has_blocks and _is_bipartite_composite(dag) else COMPOSITE


def sampled_tangle(dag: Dag, is_flat: bool) -> list[int]:
    """In a large DAG, some terms that are quickly seen to need copies, from their ancestors alone."""
    if dag.term_count <= _QUICK_ENOUGH:
        return []
    # A gene can have thousands of ancestors, so take terms if any of those has several parents.
    of_terms = dag.parent_counts * ~np.append(dag.hierarchy.is_gene, True)
    counts = of_terms if of_terms.max() > 1 else dag.parent_counts
    terms = np.flatnonzero(dag.leading_to(np.argsort(-counts, kind="stable")[:_SAMPLED]))
    if len(terms) * 2 > dag.term_count:
        return []
    edges = np.flatnonzero(np.isin(dag.child, terms))
    found = plan_components(_plan_of_edges(dag, dag.top, edges, terms), is_flat)
    return [int(terms[node]) for node in found.tangle if node < len(terms)]


def _plan_of_edges(dag: Dag, top: int, edges: Ints, terms: Ints) -> Plan:
    """A plain plan of some edges. Its nodes are `terms`, which is sorted."""
    first = group_starts(np.searchsorted(terms, dag.parent[edges]), len(terms))
    return plain_plan(
        int(np.searchsorted(terms, top)), first, np.searchsorted(terms, dag.child[edges]), terms
    )


def _is_bipartite_composite(dag: Dag) -> bool:
    """Whether terms that share a child share all their children."""
    kind_of: dict[tuple[int, ...], int] = {}
    kind = np.zeros(len(dag.in_use), np.int64)
    for term in dag.order.tolist():
        kind[term] = kind_of.setdefault(tuple(dag.children(term)), term)
    return len(np.unique(dag.child * len(kind) + kind[dag.parent])) == len(np.unique(dag.child))
