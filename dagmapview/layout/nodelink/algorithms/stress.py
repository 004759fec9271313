"""Places the vertices of any graph: by stress majorisation, by binary stress, or on k-core shells."""

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Floats

_MOST_STEPS = 300
_SETTLED = 3e-5  # the move of a step, against the drawing's size
_ATTRACTION = 1.0  # in binary stress, for each vertex and over the mean degree


def stress_layout(apart: Floats) -> Floats:
    """Distances on the plane as near to these as can be, the short ones above all."""
    is_reached = np.isfinite(apart)
    beyond = apart[is_reached].max() * 0.6 + np.where(is_reached & (apart > 0), apart, np.inf).min(
        initial=np.inf
    )
    apart = np.where(is_reached, apart, beyond if np.isfinite(beyond) else 1.0)
    weights = np.divide(1, apart**2, out=np.zeros_like(apart), where=apart > 0)
    return _majorised(_scaled_classically(apart), _laplacian(weights), weights * apart)


def binary_stress_layout(is_edge: Flags, start: Floats) -> Floats:
    """Koren and Çivril's: edges are short, and all vertices fill a disc evenly."""
    n, everyone = len(is_edge), 1 - np.eye(len(is_edge))
    for cooling in (30.0, 5.0, 1.0):  # strong edges first, which avoids a tangle
        pull = cooling * _ATTRACTION * n / max(is_edge.sum() / n, 1)
        start = _majorised(start, _laplacian(everyone + pull * is_edge), everyone)
    return start


def core_layout(is_edge: Flags, start: Floats, room: float) -> tuple[Floats, list[float]]:
    """A ring for each k-core shell, the deepest inside, with the vertices in their order around `start`."""
    import networkx as nx

    cores = np.array(list(nx.core_number(nx.from_numpy_array(is_edge)).values()))
    angles = np.angle((start - start.mean(axis=0)) @ (1, 1j))
    places = np.zeros(len(start), complex)
    radii = [-room]
    for core in np.unique(cores)[::-1]:
        members = np.flatnonzero(cores == core)
        members = members[np.argsort(angles[members])]
        even = 2 * np.pi * np.arange(len(members)) / len(members)
        turn = np.angle(np.exp(1j * (angles[members] - even)).sum())
        least = room / 2 / np.sin(np.pi / len(members)) if len(members) > 1 else 0
        radii.append(max(radii[-1] + room, least))
        places[members] = radii[-1] * np.exp(1j * (even + turn))
    return np.column_stack([places.real, places.imag]), radii[1:]


def without_overlap(points: Floats, sizes: Floats) -> Floats:
    """Boxes that overlap push each other off, and all spread if that is not enough."""
    from scipy.spatial import cKDTree

    points = points + np.random.default_rng(0).normal(0, 1e-2, points.shape)
    for step in range(2000):
        progress.checkpoint()
        a, b = cKDTree(points / sizes.max(axis=0)).query_pairs(1, np.inf, output_type="ndarray").T
        gaps, needs = points[a] - points[b], (sizes[a] + sizes[b]) / 2
        clear = (np.abs(gaps) / needs).max(axis=1)
        if not (is_close := clear < 1).any():
            break
        pushes = gaps[is_close] * (0.5 * (1.03 / clear[is_close].clip(1e-9) - 1))[:, None]
        np.add.at(points, a[is_close], 0.6 * pushes)
        np.add.at(points, b[is_close], -0.6 * pushes)
        points *= 1 + 0.004 * (step > 60)
    return points


def _scaled_classically(apart: Floats) -> Floats:
    n, squares = len(apart), apart**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = (each[..., -2:] for each in np.linalg.eigh(-centred / 2))
    signs = np.sign(vectors[np.abs(vectors).argmax(axis=0), [0, 1]])
    # Twins would never part.
    nudges = np.random.default_rng(0).normal(0, 1e-2 * apart.mean(), (n, 2))
    found: Floats = (vectors * signs * np.sqrt(values.clip(0)))[:, ::-1] + nudges
    return found


def _laplacian(weights: Floats) -> Floats:
    laplacian: Floats = np.diag(weights.sum(axis=1)) - weights
    return laplacian


def _majorised(points: Floats, laplacian: Floats, pushes: Floats) -> Floats:
    from scipy.spatial.distance import cdist

    inverse = np.linalg.inv(laplacian + laplacian.trace() / len(points) ** 2)
    for _ in range(_MOST_STEPS):
        progress.checkpoint()
        shares = pushes / cdist(points, points).clip(1e-12)
        before, points = points, inverse @ (shares.sum(axis=1, keepdims=True) * points - shares @ points)
        if np.abs(points - before).max() < _SETTLED * np.ptp(points):
            break
    return points
