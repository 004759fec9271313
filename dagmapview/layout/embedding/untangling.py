"""Untangles a pathway as it is drawn: with a vertex for each metabolite, and a line to each of its genes.

The search proper sees only links between genes. Here metabolites get places too, on the cells' borders.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from dagmapview.analysis.overlays.circuits import Circuit
from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Floats, Ints, grouped
from dagmapview.layout.embedding.problem import NOWHERE
from dagmapview.layout.embedding.tangles import CROSSING, Tangle, shake
from dagmapview.layout.polygons.shapes import Shapes, measure

MOST_UNTANGLED = 300  # cells of a category
_BOND = 2.0  # a line that is no reaction misleads most where it crosses one
_RADII = 0.13, 0.35  # of a gene and of a metabolite, which needs room for its name
_RIM = 0.4  # of the way to its cell's middle, for a place on the outer border
_APART = 0.22  # two places, in widths of a cell
_MOST_CORNERS = 8
_NEAR_CELLS, _NEAR_PLACES = 9, 16
_ON_BORDER = -2  # a kind of place
_STEPS_A_CALL = 20_000  # then it can be cancelled
_STEPS_OF_A_METABOLITE = 1000
_MOST_WORK = 10_000_000  # those steps times the lines, since a frame may be waiting
# Several short annealings find more than one long one. The first keeps the shape of the start.
_HEATS, _COLD = (0.15, 0.7, 0.7, 0.7), 0.5


class Untangled(NamedTuple):
    """Points are in parts of the category's width and height, so that they hold at any size."""

    cells: Ints  # of the genes
    centres: Floats  # of those cells
    metabolites: Floats


def untangled(circuit: Circuit, cells: Shapes, kinds: Ints, genes: Ints, steps: int, seed: int) -> Untangled:
    """Genes start in the cells `genes`, and keep to their kind of cell."""
    tangle, at, unit = _tangle_of(circuit, cells, kinds, genes)
    at = _annealed(tangle, _with_metabolites_placed(tangle, at, len(genes)), steps * len(at), seed)
    points = (tangle.places[at] * unit - cells.points.min(axis=0)) / np.ptp(cells.points, axis=0)
    return Untangled(at[: len(genes)], points[: len(genes)], points[len(genes) :])


def metabolite_points(
    circuit: Circuit, cells: Shapes, genes: Ints, known: Iterable[Untangled], is_sought: bool
) -> Floats:
    """For genes that stay in these cells: as they were found with the genes, or else sought now.

    Unless it `is_sought`, each takes the free place nearest to its genes.
    """
    corner, size, centres = cells.points.min(axis=0), np.ptp(cells.points, axis=0), measure(*cells)[2][genes]
    for found in known:
        if np.allclose((centres - corner) / size, found.centres, atol=1e-4):
            return np.asarray(corner + size * found.metabolites)
    if len(cells.starts) > MOST_UNTANGLED:  # only the genes' own cells offer places
        cells, genes = cells.take(genes), np.arange(len(genes))
    tangle, at, unit = _tangle_of(circuit, cells, np.zeros(len(cells.starts) - 1, np.int64), genes)
    at = _with_metabolites_placed(tangle, at, len(genes)) if is_sought else at
    return np.asarray(tangle.places[at[len(genes) :]] * unit)


def _with_metabolites_placed(tangle: Tangle, at: Ints, genes: int) -> Ints:
    own = np.arange(genes, len(at))
    steps = min(_STEPS_OF_A_METABOLITE * len(own), _MOST_WORK // len(tangle.ends))
    return _annealed(tangle._replace(movable=own), at, steps, 0)


def _annealed(tangle: Tangle, start: Ints, steps: int, seed: int) -> Ints:
    chance, best, least = np.random.default_rng(seed), start, 0.0
    steps //= len(_HEATS)
    for heat in _HEATS:
        temperatures = np.append(np.geomspace(heat * CROSSING, _COLD, steps), np.zeros(steps // 20))
        at, holder, rise = start.copy(), np.full(len(tangle.places), NOWHERE), 0.0
        holder[at] = np.arange(len(at))
        for some in np.array_split(temperatures, len(temperatures) // _STEPS_A_CALL + 1):
            progress.checkpoint()
            rise += shake(
                tangle,
                at,
                holder,
                some * chance.standard_exponential(len(some)),
                chance.random((len(some), 4)),
            )
        best, least = (at, rise) if rise < least else (best, least)
    return best


def _tangle_of(circuit: Circuit, cells: Shapes, kinds: Ints, genes: Ints) -> tuple[Tangle, Ints, Floats]:
    """With each vertex's first place, and the width and height of a cell."""
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    # Rectangles may come squeezed into a square.
    boxes, areas, _ = measure(*cells)
    shape = (boxes[:, 2:] - boxes[:, :2]).mean(axis=0)
    unit = shape * np.sqrt(areas.mean() / shape.prod())
    cells = cells._replace(points=(cells.points / unit))
    _, areas, centres = measure(*cells)
    borders = _border_places(cells, centres, np.sqrt(areas), 2 * len(circuit.metabolites))
    places, count = np.vstack([centres, borders]), len(centres)

    vertex = {gene: at for at, gene in enumerate(circuit.genes)}
    owners = [[vertex[gene] for gene in each.genes] for each in circuit.metabolites]
    bonds = [pair for pair in circuit.bonds if pair not in circuit.plain]
    lines = [(vertex[a], vertex[b]) for a, b in (*bonds, *circuit.plain)]
    ends = np.array(lines + [(gene, at) for at, own in enumerate(owners, len(vertex)) for gene in own])
    homes = [centres[genes[own]].mean(axis=0) for own in owners]
    start = np.append(genes, count + linear_sum_assignment(cdist(homes, borders, "sqeuclidean"))[1])
    tangle = Tangle(
        places,
        np.append(kinds, np.full(len(borders), _ON_BORDER)),
        np.hstack([_nearest(centres, places, _NEAR_CELLS), count + _nearest(borders, places, _NEAR_PLACES)]),
        ends,
        np.where(np.arange(len(ends)) < len(bonds), _BOND, 1.0),
        *grouped(ends.ravel(), np.arange(len(ends)).repeat(2), len(start)),
        np.where(np.arange(len(start)) < len(genes), *_RADII),
        np.arange(len(start)),
    )
    return tangle, start, unit


def _nearest(among: Floats, points: Floats, most: int) -> Ints:
    from scipy.spatial import cKDTree

    return np.asarray(cKDTree(among).query(points, range(1, min(most, len(among)) + 1))[1], np.int64)


def _border_places(cells: Shapes, centres: Floats, widths: Floats, least: int) -> Floats:
    """The middles of the cells' sides and their corners, and more between these if they are too few."""
    from scipy.spatial import cKDTree

    outlines = [cells.polygon(at) for at in range(len(widths))]
    corners = [each[:: -(-len(each) // _MOST_CORNERS)] for each in outlines]
    owners = np.arange(len(corners)).repeat(list(map(len, corners)))
    start, end = np.vstack(corners), np.vstack([np.roll(each, 1, axis=0) for each in corners])
    parts = 2
    while True:
        along = np.roll(np.arange(parts) / parts, parts // 2)[:, None, None]
        points, own = (start + along * (end - start)).reshape(-1, 2), np.tile(owners, parts)
        points += (centres[own] - points) * _RIM * _is_on_rim(points, cells, widths.min())[:, None]
        is_kept = np.zeros(len(points), np.bool_)
        for at, near in enumerate(cKDTree(points).query_ball_point(points, _APART * widths[own] * 2 / parts)):
            is_kept[at] = not is_kept[near].any()
        if is_kept.sum() >= least:
            return points[is_kept]
        parts *= 2


def _is_on_rim(points: Floats, cells: Shapes, width: float) -> Flags:
    import shapely

    whole = shapely.union_all(shapely.buffer(shapely.make_valid(cells.polygons()), width / 100))
    return np.asarray(~shapely.contains_xy(whole.buffer(-width / 20), points))
