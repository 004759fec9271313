"""The thin lines between the genes of one step, led around the reactions and around each other."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats
from dagmapview.layout.boxes import touching
from dagmapview.layout.embedding.curves import points_along
from dagmapview.layout.links.sight import bounds_of, of_boxes
from dagmapview.layout.links.tree import crossing_free_tree
from dagmapview.layout.polygons.shapes import Shapes

# In widths of a cell:
_BESIDE_LINE, _BESIDE_DOT = 0.05, 0.13
_AT_GENE = 0.01
_DETOUR = 2.0  # beyond its genes; a line looks no farther, so that a large pathway stays quick


def bond_lines(
    steps: Sequence[Sequence[int]],
    places: Mapping[int, Floats],
    widths: Mapping[int, float],
    curves: Floats,
    dots: Floats,
    cells: Shapes,
) -> Iterator[tuple[int, Floats]]:
    """Segments, each with its nearest gene. Where reactions enclose a gene, they have to be crossed."""
    points = points_along(curves, 5)
    lines = np.stack([points[:-1], points[1:]], axis=2).reshape(-1, 2, 2)
    low, high = cells.points.min(axis=0), cells.points.max(axis=0)
    for genes in steps:
        own, width = np.array([places[gene] for gene in genes]), min(widths[gene] for gene in genes)
        progress.checkpoint()
        reach = _DETOUR * max(widths[gene] for gene in genes)
        room = np.append(np.maximum(own.min(axis=0) - reach, low), np.minimum(own.max(axis=0) + reach, high))
        others = dots[_distances(dots, own) > 1.5 * _BESIDE_DOT * width]
        discs = of_boxes(np.hstack([others - _BESIDE_DOT * width, others + _BESIDE_DOT * width]))
        for obstacles in (np.vstack([discs, _around(lines, own, width)]), discs, discs[:0]):
            segments = crossing_free_tree(
                own, obstacles[touching(room[None], bounds_of(obstacles))[0]], tuple(room.tolist())
            )
            if len(segments) and _distances(own, segments.reshape(-1, 2)).max() < width / 50:
                ends = np.unique(segments.reshape(-1, 2), axis=0)
                if len(ends) == len(segments) + 1:  # it is one tree
                    break
        lines = np.vstack([lines, segments])
        for segment in segments:
            yield genes[int(np.hypot(*(own - segment.mean(axis=0)).T).argmin())], segment


def _around(lines: Floats, genes: Floats, width: float) -> Floats:
    """A quadrilateral for each line. It narrows to a point just before one of these genes."""
    ends = lines @ (1, 1j)
    way = np.exp(1j * np.angle(ends[:, 1:] - ends[:, :1])) * width
    is_own = _distances(lines.reshape(-1, 2), genes).reshape(-1, 2) < _AT_GENE * width
    ends += way * np.where(is_own, _AT_GENE, -_AT_GENE) * (1, -1)
    aside = 1j * way * np.where(is_own, _AT_GENE / 10, _BESIDE_LINE)
    corners = np.hstack([ends - aside, (ends + aside)[:, ::-1]])
    return np.stack([corners.real, corners.imag], axis=2)


def _distances(points: Floats, others: Floats) -> Floats:
    """From each point to the nearest of the others."""
    distances: Floats = np.linalg.norm(points[:, None] - others, axis=2).min(axis=1)
    return distances
