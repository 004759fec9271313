"""Several trees over one fixed row of leaves: interleaves their layers for the fewest crossings.

A tree is a list of arrays, from the leaves up, each giving its vertices' parents in the next layer. Parents
never fall along an array, so a tree does not cross itself. A row tells which tree each of its places is of.
"""

import math
from collections.abc import Sequence
from itertools import pairwise, permutations

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.base.kernel import kernel, stand_in

Tree = Sequence[Ints]

MOST_STATES = 3_000_000  # of the shortest-path methods, over all orders of the roots


def interleaved(trees: Sequence[Tree], leaves: Ints) -> tuple[list[Ints], bool]:
    """Every row from the leaves up, and whether they are sure to be the best. The trees are equally high."""
    if len(trees) == 1:
        return [leaves, *(np.zeros(parents[-1] + 1, np.int64) for parents in trees[0])], True
    if len(trees) == 2:
        return two_trees(trees[0], trees[1], leaves), True
    if len(trees[0]) <= 2:
        orders = math.factorial(len(trees)) if len(trees[0]) == 2 else 1
        if orders * math.prod(int(tree[0][-1]) + 2 for tree in trees) <= MOST_STATES:
            return shortest_path(trees, leaves), True
    return by_barycentres(trees, leaves), False


def two_trees(fixed: Tree, free: Tree, leaves: Ints) -> list[Ints]:
    """A dynamic programme over the free tree. A vertex's position is how many of the fixed lie left of it."""
    own = np.cumsum(leaves == 0)[leaves == 1]
    costs = np.where(np.arange(len(fixed[0]) + 1) == own[:, None], 0, np.inf)
    choices = []
    for fixed_parents, parents in zip(fixed, free, strict=True):
        ideal = np.searchsorted(fixed_parents, np.arange(fixed_parents[-1] + 2))  # below each position
        crossings = np.abs(np.arange(len(fixed_parents) + 1) - ideal[:, None])
        above, chosen = np.zeros((parents[-1] + 1, len(ideal))), []
        for cost, parent in zip(costs, parents, strict=True):
            progress.checkpoint()
            # A tie goes to crossing high up, which keeps the free tree's own order.
            chosen.append(best := (cost + crossings * (1 - 0.5 / crossings.shape[1])).argmin(axis=1))
            above[parent] += cost[best] + crossings[np.arange(len(ideal)), best]
        costs = above
        choices.append(np.array(chosen))
    positions = [costs.argmin(axis=1)]
    for parents, chosen_below in zip(free[::-1], choices[::-1], strict=True):
        positions.append(chosen_below[np.arange(len(parents)), positions[-1][parents]])
    sizes = [*map(len, fixed), 1]
    return [
        np.insert(np.zeros(size, np.int64), at, 1) for size, at in zip(sizes, positions[::-1], strict=True)
    ]


def shortest_path(trees: Sequence[Tree], leaves: Ints) -> list[Ints]:
    """For two or three layers. A step through a grid places the next vertex of one tree in the second."""
    sizes = np.array([tree[0][-1] + 1 for tree in trees])
    first, tree_of = np.append(0, np.cumsum(sizes)), np.arange(len(trees)).repeat(sizes)
    owner = np.empty(len(leaves), np.int64)
    for number, tree in enumerate(trees):
        owner[leaves == number] = first[number] + tree[0]
    # [v, w] counts the crossings of their edges, if v lies left of w.
    is_own = owner[:, None] == np.arange(first[-1])
    below = is_own.T.astype(np.int64) @ (np.cumsum(is_own, axis=0) - is_own)
    best: tuple[float, list[Ints]] = np.inf, []
    for roots in permutations(range(len(trees))) if len(trees[0]) == 2 else [None]:
        progress.checkpoint()
        rank = np.argsort(roots)[tree_of] if roots else 0 * tree_of
        pairs = (below + (rank[:, None] > rank)) * (tree_of[:, None] != tree_of)
        row = np.empty(first[-1], np.int64)
        cost = _through_grid(np.hstack([np.zeros_like(pairs[:, :1]), pairs.cumsum(axis=1)]), first, row)
        if cost < best[0]:
            best = cost, [leaves, row, *([np.array(roots)] if roots else [])]
    return best[1]


@stand_in(lambda _, first, *more: np.prod(np.diff(first) + 1.0) <= 20_000)
@kernel
def _through_grid(sums: Ints, first: Ints, row: Ints) -> int:
    """Placing a vertex costs its crossings with all that are still to come. Writes the best row."""
    count = len(first) - 1
    strides, at = np.ones(count + 1, np.int64), first[:-1].copy()
    for tree in range(count):
        strides[tree + 1] = strides[tree] * (first[tree + 1] - first[tree] + 1)
    costs, came = np.full(strides[count], 2**60), np.zeros(strides[count], np.int64)
    costs[0] = 0
    for state in range(strides[count] - 1):
        for tree in range(count):
            if at[tree] < first[tree + 1]:
                cost = costs[state]
                for other in range(count):
                    cost += sums[at[tree], first[other + 1]] - sums[at[tree], at[other]]
                if cost < costs[state + strides[tree]]:
                    costs[state + strides[tree]], came[state + strides[tree]] = cost, tree
        for tree in range(count):  # count on, like an odometer
            at[tree] += 1
            if at[tree] <= first[tree + 1]:
                break
            at[tree] = first[tree]
    state = strides[count] - 1
    for place in range(len(row) - 1, -1, -1):
        row[place] = came[state]
        state -= strides[came[state]]
    return int(costs[-1])


def by_barycentres(trees: Sequence[Tree], leaves: Ints) -> list[Ints]:
    """Each vertex above the middle of its children; then neighbours change places while that helps."""
    rows = [leaves]
    for layer in range(len(trees[0])):
        middles = [
            np.bincount(t[layer], np.flatnonzero(rows[-1] == n)) / np.bincount(t[layer])
            for n, t in enumerate(trees)
        ]
        owners = np.arange(len(trees)).repeat([len(each) for each in middles])
        rows.append(owners[np.argsort(np.concatenate(middles), kind="stable")])
    for _ in range(20):
        swaps = 0
        for layer in range(1, len(rows)):
            progress.checkpoint()
            links, row = parent_places(trees, rows), rows[layer]
            lower = [np.flatnonzero(links[layer - 1] == at) for at in range(len(row))]
            upper = links[layer].tolist() if layer < len(links) else [0] * len(row)
            for a, b in pairwise(range(len(row))):
                if (
                    row[a] != row[b]
                    and np.sign(lower[a][:, None] - lower[b]).sum() + np.sign(upper[a] - upper[b]) > 0
                ):
                    row[a], row[b] = row[b], row[a]
                    lower[a], lower[b], upper[a], upper[b] = lower[b], lower[a], upper[b], upper[a]
                    swaps += 1
        if not swaps:
            break
    return rows


def parent_places(trees: Sequence[Tree], rows: Sequence[Ints]) -> list[Ints]:
    """For each place of each row but the top, the place of its parent."""
    links = []
    for layer, (row, above) in enumerate(pairwise(rows)):
        links.append(parents := np.empty(len(row), np.int64))
        for number, tree in enumerate(trees):
            parents[row == number] = np.flatnonzero(above == number)[tree[layer]]
    return links
