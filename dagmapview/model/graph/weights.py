"""How much room each term takes, and how it divides that room among its children."""

import math
from dataclasses import dataclass

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.base.kernel import kernel, stand_in
from dagmapview.model.graph.dag import Dag

_LEAST_SHARE = 1e-60  # far below what a coordinate can resolve, and it spares the tilings 0 / 0


@dataclass(frozen=True, eq=False)
class Weights:
    total: Floats  # of each vertex. Infinite where a float cannot hold it; the shares are right even then
    divisor: Floats  # a parent is given total / divisor
    share: Floats  # of each edge in its parent's area


def weigh(dag: Dag, rule: str) -> Weights:
    """`shared` splits a term's weight among its parents; `copies` gives each all of it."""
    divisor = dag.parent_counts.clip(1, None if rule == "shared" else 1).astype(float)
    parts = dag.edge_parts if rule == "shared" else None
    return sum_upwards(dag.order, dag.first_child, dag.child, divisor, dag.leaf_weights, parts)


def sum_upwards(
    order: Ints,
    first: Ints,
    child: Ints,
    divisor: Floats,
    leaves: Floats | None = None,
    parts: Floats | None = None,
) -> Weights:
    """`leaves` has a positive weight for each vertex, of which only the leaves' count; by default 1.

    `parts` takes the divisor's place, for each edge.
    """
    of_edge = divisor[child] if parts is None else 1 / parts
    mantissa, power = np.frexp(np.ones(len(divisor)) if leaves is None else leaves)
    exponent, share = power.astype(np.int64), np.zeros(len(child))
    _sum_upwards(order, first, child, of_edge, mantissa, exponent, share)
    with np.errstate(over="ignore"):
        return Weights(np.ldexp(mantissa, exponent), divisor, np.maximum(share, _LEAST_SHARE))


@stand_in(lambda order, first, child, *_: len(child) <= 250_000, only_indexes=True)
@kernel
def _sum_upwards(
    order: Ints, first: Ints, child: Ints, divisor: Floats, mantissa: Floats, exponent: Ints, share: Floats
) -> None:
    """Exponents are kept apart, because a thousand diamonds in a row overflow a float."""
    for term in order[::-1]:
        start, end = first[term], first[term + 1]
        if start == end:
            continue
        largest = exponent[child[start]]
        for edge in range(start, end):
            largest = max(largest, exponent[child[edge]])
        total = 0.0
        for edge in range(start, end):
            below = child[edge]
            share[edge] = math.ldexp(mantissa[below] / divisor[edge], int(exponent[below] - largest))
            total += share[edge]
        for edge in range(start, end):
            share[edge] /= total
        mantissa[term], shift = math.frexp(total)
        exponent[term] = largest + shift
