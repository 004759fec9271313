"""The running sum of a set of genes along a ranking. It needs no kernel, so showing it loads no compiler."""

import numpy as np

from dagmapview.base.arrays import Floats, Ints


def weights_of(values: Floats) -> Floats:
    """In a set whose values are all 0, the genes weigh the same."""
    sizes = np.abs(values)
    weights: Floats = np.maximum(sizes / (sizes.max() or 1), 1e-14)
    return weights


def running_sum(values: Floats, places: Ints) -> Floats:
    """After each gene of the ranking."""
    weights, steps = weights_of(values)[places], np.full(len(values), -1 / (len(values) - len(places)))
    steps[places] = weights / weights.sum()
    return np.cumsum(steps)
