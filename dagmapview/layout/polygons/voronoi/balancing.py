"""Makes the areas of a partition exact, by moving its inner corners as little as it takes."""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import spsolve

from dagmapview.base import progress
from dagmapview.base.arrays import Floats
from dagmapview.layout.polygons.shapes import Shapes, measure

_EXACT, _ACCEPTED = 1e-7, 1e-5
_MOST_STEPS = 12


def balanced(shapes: Shapes, targets: Floats) -> Shapes | None:
    """Neighbours must share their corners exactly. None if a border would cross another."""
    starts, following = shapes.starts, shapes.following()
    distinct, vertex = np.unique(np.ascontiguousarray(shapes.points).view(complex), return_inverse=True)
    points, vertex = distinct.view(float).reshape(-1, 2), vertex.ravel()
    ahead, behind = vertex[following], np.empty_like(vertex)
    behind[following] = vertex
    # A corner moves in proportion to the room around it, however finely the border is divided there.
    lengths = np.hypot(*(points[ahead] - points[vertex]).T)
    # An inner edge occurs twice.
    is_outer = ~np.isin(vertex * len(points) + ahead, ahead * len(points) + vertex)
    rim = shapely.multilinestrings(points[np.column_stack([vertex, ahead])[is_outer]])
    room = shapely.distance(shapely.points(points), rim)
    np.minimum.at(room, vertex, np.minimum(lengths, np.sqrt(targets)[shapes.owners()] / 10))
    mobility = (room / np.bincount(vertex, lengths)).repeat(2)
    columns = (2 * vertex[:, None] + (0, 1)).ravel()

    for step in range(_MOST_STEPS + 1):
        progress.checkpoint()
        areas = measure(points[vertex], starts)[1]
        missing = targets * (areas.sum() / targets.sum()) - areas
        if np.abs(missing / targets).max() <= _EXACT or step == _MOST_STEPS:
            break
        slopes = ((points[ahead] - points[behind])[:, ::-1] * (0.5, -0.5)).ravel()
        shape = len(targets), points.size
        jacobian = sparse.csr_array((slopes, columns, 2 * starts), shape)
        moves = sparse.csr_array((slopes * mobility[columns], columns, 2 * starts), shape).T
        system = jacobian @ moves
        system = system + sparse.diags_array(system.diagonal() * 1e-11 + 1e-12 * targets)
        points = points + (moves @ spsolve(system, missing)).reshape(-1, 2)
    result = Shapes(points[vertex], starts)
    is_right = np.abs(areas / targets - 1).max() <= _ACCEPTED
    # Simple rings with the mesh's orientation, inside a fixed outline, can have neither gaps nor overlaps.
    return result if is_right and shapely.is_valid(result.polygons()).all() else None
