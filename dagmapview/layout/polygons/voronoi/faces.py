"""From a diagram in an outline to a partition of it: one simple polygon for each owner of sites."""

import numpy as np
import shapely
from scipy.spatial import cKDTree

from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.layout.polygons.voronoi.balancing import balanced
from dagmapview.layout.polygons.voronoi.sites import Diagram

_SAME_POINT = 1e-9
_BLOCK = 1_000_000  # distances at a time


def partition(diagram: Diagram, owner: Ints, targets: Floats, smoothing: int = 0) -> Shapes | None:
    """None if an owner would lie inside another, or if the areas cannot be made right."""
    outline = shapely.Polygon(diagram.outline)
    borders = _borders(diagram, owner)
    for _ in range(smoothing):
        borders = _rounded(borders)
    if smoothing:  # tiny edges would fold over when the areas are set right
        borders = shapely.remove_repeated_points(
            borders, shapely.length(borders) / shapely.get_num_points(borders) / 2
        )
    progress.checkpoint()
    lines = shapely.multilinestrings(np.append(borders, outline.exterior))
    try:
        faces = shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))
        points = shapely.get_coordinates(shapely.point_on_surface(faces))
        is_inside = shapely.contains_xy(outline, *points.T)
        cells = _whole(faces[is_inside], owner[_nearest(diagram, points[is_inside])], len(targets))
    except (shapely.GEOSException, IndexError):  # features too fine for floats
        return None
    return None if cells is None else balanced(Shapes.of_polygons(cells), targets)


def _borders(diagram: Diagram, owner: Ints) -> np.ndarray:
    """The lines between owners, each from one junction to the next."""
    cells = Shapes(corners := diagram.corners[: diagram.starts[-1]], diagram.starts)
    site, rival, following = cells.owners(), corners[:, 2].astype(np.int64), cells.following()
    edges = np.flatnonzero((rival >= 0) & (owner[site] < owner[rival.clip(0)]))
    # Each cell has worked out its corners for itself.
    ends = corners[np.append(edges, following[edges]), :2]
    same, pairs = np.arange(len(ends)), cKDTree(ends).query_pairs(_SAME_POINT, output_type="ndarray")
    np.minimum.at(same, pairs[:, 1], pairs[:, 0])
    first, second = same[same].reshape(2, -1)
    segments = np.stack([ends[first], ends[second]], axis=1)[first != second]
    merged: np.ndarray = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(segments)))
    return merged


def _rounded(lines: np.ndarray) -> np.ndarray:
    """Chaikin's corner cutting. The ends stay."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    is_first, is_last = np.diff(line, prepend=-1) > 0, np.diff(line, append=len(lines)) > 0
    before = np.where(is_first[:, None], points, 0.75 * points + 0.25 * np.roll(points, 1, axis=0))
    after = np.where(is_last[:, None], points, 0.75 * points + 0.25 * np.roll(points, -1, axis=0))
    return np.asarray(shapely.linestrings(np.hstack([before, after]).reshape(-1, 2), indices=line.repeat(2)))


def _nearest(diagram: Diagram, points: Floats) -> Ints:
    (x, y, weight), found = diagram.sites.T, []
    for block in np.array_split(points, len(points) * len(x) // _BLOCK + 1):
        progress.checkpoint()
        squared = (block[:, :1] - x) ** 2 + (block[:, 1:] - y) ** 2
        found.append(((np.sqrt(squared) if diagram.is_curved else squared) - weight).argmin(axis=1))
    return np.concatenate(found)


def _whole(faces: np.ndarray, owners: Ints, count: int) -> np.ndarray | None:
    """Each owner keeps its largest face. Any other goes to the neighbour with which it shares most."""
    order = np.lexsort((-shapely.area(faces), owners))
    is_largest = np.diff(owners[order], prepend=-1) > 0
    cells, strays = faces[order[is_largest]], list(faces[order[~is_largest]])
    if len(cells) < count:
        return None
    for stray in strays:
        near = np.flatnonzero(shapely.intersects(cells, stray))
        shared = shapely.length(shapely.intersection(cells[near], stray))
        if shared.any():
            taker = near[shared.argmax()]
            cells[taker] = shapely.union(cells[taker], stray)
        elif len(strays) < 3 * len(faces):  # it touches only other strays so far
            strays.append(stray)
        else:
            return None
    is_simple = (shapely.get_type_id(cells) == 3) & (shapely.get_num_interior_rings(cells) == 0)
    return cells if is_simple.all() else None
