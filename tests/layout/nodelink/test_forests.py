from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

from dagmapview.layout.nodelink.algorithms.forests import (
    by_barycentres,
    interleaved,
    shortest_path,
    two_trees,
)


def forest(seed, count, layers, most):
    """Trees with up to `most` leaves each, and the row of those."""
    chance, trees = np.random.default_rng(seed), []
    for _ in range(count):
        size, tree = chance.integers(2, most + 1), []
        for layer in range(1, layers):
            tree.append(np.cumsum([0, *(chance.random(size - 1) < 0.6 * (layer < layers - 1))]))
            size = tree[-1][-1] + 1
        trees.append(tree)
    return trees, chance.permutation(np.arange(count).repeat([len(tree[0]) for tree in trees]))


def crossings(trees, layer, lower, upper):
    def place(row, number, index):
        return [at for at, owner in enumerate(row) if owner == number][index]

    edges = [
        (place(lower, number, child), place(upper, number, parent))
        for number, tree in enumerate(trees)
        for child, parent in enumerate(tree[layer])
    ]
    return sum((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(edges, 2))


def total(trees, rows):
    return sum(crossings(trees, layer, *pair) for layer, pair in enumerate(pairwise(rows)))


def fewest(trees, leaves):
    """Tries every order of every row."""
    best = {tuple(leaves): 0}
    for layer in range(len(trees[0])):
        owners = [number for number, tree in enumerate(trees) for _ in range(tree[layer][-1] + 1)]
        best = {
            row: min(cost + crossings(trees, layer, below, row) for below, cost in best.items())
            for row in set(permutations(owners))
        }
    return min(best.values())


@pytest.mark.parametrize("layers", [2, 3, 4, 5])
def test_the_dynamic_programme_equals_brute_force(layers):
    for seed in range(25):
        trees, leaves = forest(seed, 2, layers, 4)
        rows = two_trees(*trees, leaves)
        assert (rows[0] == leaves).all() and total(trees, rows) == fewest(trees, leaves)


@pytest.mark.parametrize(("count", "layers", "most"), [(3, 2, 5), (5, 2, 4), (3, 3, 3), (4, 3, 2)])
def test_the_shortest_path_equals_brute_force(count, layers, most):
    for seed in range(12):
        trees, leaves = forest(seed, count, layers, most)
        assert total(trees, shortest_path(trees, leaves)) == fewest(trees, leaves)


def test_on_larger_trees_the_exact_methods_agree_and_the_heuristic_is_near():
    found = []
    for seed in range(20):
        trees, leaves = forest(seed, 2, 3, 20)
        methods = two_trees(*trees, leaves), shortest_path(trees, leaves), by_barycentres(trees, leaves)
        found.append([total(trees, rows) for rows in methods])
    programme, path, heuristic = np.array(found).T
    assert (programme == path).all() and (heuristic >= path).all() and heuristic.sum() < 1.2 * path.sum()


@pytest.mark.parametrize(
    ("count", "layers", "is_exact"), [(2, 6, True), (12, 2, True), (4, 3, True), (3, 4, False), (9, 3, False)]
)
def test_it_tells_whether_it_is_exact(count, layers, is_exact):
    assert interleaved(*forest(0, count, layers, 8))[1] == is_exact
