"""How alike rows are: as sets, as series of samples, or as the neighbourhoods of vertices."""

import numpy as np

from dagmapview.base.arrays import Floats


def ratio(above: Floats, below: Floats) -> Floats:
    """0 where there is nothing to divide by."""
    above, below = np.broadcast_arrays(above, below)
    quotient: Floats = np.divide(above, below, out=np.zeros(above.shape), where=below > 0)
    return quotient


def set_similarity(shared: Floats, index: str) -> Floats:
    """`shared` counts what each two sets have in common, so its diagonal has their sizes."""
    a, b = np.diag(shared)[:, None], np.diag(shared)
    return ratio(
        shared, {"jaccard": a + b - shared, "overlap": np.minimum(a, b), "cosine": np.sqrt(a * b)}[index]
    )


def correlation(rows: Floats) -> Floats:
    """Pearson's, over the columns that both rows have. 0 with fewer than three, or for a constant row."""
    has = np.isfinite(rows).astype(float)
    x = np.where(has > 0, rows, 0)
    x = ratio(x, np.abs(x).max(axis=1, keepdims=True))
    x = (x - ratio(x.sum(axis=1), has.sum(axis=1))[:, None]) * has
    counts, sums = has @ has.T, x @ has.T
    spreads = counts * ((x * x) @ has.T) - sums**2
    spreads[spreads < 1e-24 * counts**2] = 0
    return ratio(counts * (x @ x.T) - sums * sums.T, np.sqrt(spreads * spreads.T) * (counts >= 3)).clip(-1, 1)


def topological_overlap(w: Floats) -> Floats:
    """The lesser of two vertices' edges to each third, over the greater. Their own count for both."""
    least, most = _least_and_most(w)
    return ratio(least + w + w.T, most + w + w.T)


def structural_similarities(w: Floats) -> dict[str, Floats]:
    """For each two vertices, by their edges to and from the others."""
    n, out, into, squares = len(w), w.sum(axis=1), w.sum(axis=0), (w**2).sum(axis=0) + (w**2).sum(axis=1)
    common, own = w @ w.T + w.T @ w, w**2 + w.T**2
    # Deviations from the means of each vertex's row and column, with the two vertices themselves left out.
    products, spreads = np.zeros_like(w), np.zeros_like(w)
    for side in (w, w.T):
        x = side - side.mean(axis=1, keepdims=True)
        itself = np.diag(x)[:, None]
        products += x @ x.T - itself * x.T - x * itself.T
        spreads += (x**2).sum(axis=1, keepdims=True) - itself**2 - x**2
    apart = (squares[:, None] + squares - 2 * common - 2 * own).clip(0)
    return {
        "topological_overlap": topological_overlap(w),
        "jaccard": ratio(common, _least_and_most(w)[1]),
        "overlap": ratio(common, np.minimum.outer(out, out) + np.minimum.outer(into, into)),
        "cosine": ratio(common, np.sqrt(np.outer(squares, squares))),
        "correlation": ratio(
            products, np.sqrt((spreads * spreads.T).clip(0)) * (spreads * spreads.T > 1e-24 / n)
        ),
        "euclidean": np.sqrt(apart / 2 + (w - w.T) ** 2 / 2),
    }


def _least_and_most(w: Floats) -> tuple[Floats, Floats]:
    """The sums of the lesser and the greater edges: a + b is their sum, and |a - b| their difference."""
    from scipy.spatial.distance import pdist, squareform

    rows, own = np.hstack([w, w.T]), 2 * (w + w.T)
    totals = rows.sum(axis=1)[:, None] + rows.sum(axis=1) - own
    gaps = squareform(pdist(rows, "cityblock")) - own
    return ((totals - gaps) / 2).round(12).clip(0), ((totals + gaps) / 2).round(12)
