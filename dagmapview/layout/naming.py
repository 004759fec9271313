"""Tells a `Tree` about its terms' names, so that nesting can leave room for them."""

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.layout.dagmap.plan import HIDDEN
from dagmapview.layout.dagmap.unfolding import Tree
from dagmapview.model.graph.dag import Dag

_NEARLY_ALL = 0.8  # of its parent
_LONGEST = 1000  # letters


def note_names(tree: Tree, dag: Dag, share: Floats) -> None:
    """`share` is each edge's part of its parent."""
    names = dag.hierarchy.names
    letters = np.append(np.fromiter(map(len, names), np.int64, len(names)).clip(0, _LONGEST), 0)
    # A wrapped name with its margins takes about so many squares of a letter's width.
    opens_at = np.full(len(letters), 1e30)
    np.minimum.at(opens_at, dag.parent, 3.4 * (letters[dag.child] + 8) / share.clip(1e-20))
    heir, edges = np.full(len(letters), HIDDEN), np.flatnonzero(share >= _NEARLY_ALL)
    heir[dag.parent[edges]] = dag.child[edges]
    nodes, term = tree.nodes, tree.nodes["term"]
    nodes["letters"], nodes["opens_at"], nodes["heir"] = letters[term], opens_at[term], heir[term]
