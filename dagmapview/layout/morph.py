"""The cells on their way from one picture of a map to another with other areas."""

from collections.abc import Iterator, Sequence
from copy import copy

import numpy as np

from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.nesting import CellParts, Cells
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.layout.polygons.shapes import Shapes, measure


def cells_between(before: Cells, after: Cells, fractions: Sequence[float]) -> Iterator[Cells]:
    """They are the cells of `after`. One that is new moves with its nearest ancestor that is not."""
    by_key = np.argsort(before.column("key"))
    twin = by_key.take(np.searchsorted(before.column("key")[by_key], after.column("key")), mode="clip")
    is_old = before.column("key")[twin] == after.column("key")
    if isinstance(before, PolygonCells):
        is_old &= np.diff(before.shapes.starts)[twin] > 0
    anchors = np.zeros(len(after.row_terms), np.int64)
    anchors[after.row[is_old]] = np.flatnonzero(is_old)
    anchor = after.inherited(anchors)[after.row]
    old, new = before.box[twin[anchor]], after.box[anchor]
    scale = (old[:, 2:] - old[:, :2]) / np.maximum(new[:, 2:] - new[:, :2], 1e-9)
    shift = old[:, :2] - new[:, :2] * scale
    start_boxes = after.box * np.tile(scale, 2) + np.tile(shift, 2)
    if isinstance(before, PolygonCells) and isinstance(after, PolygonCells):
        (points, starts), owner = after.shapes, after.shapes.owners()
        both = Shapes(points * scale[owner] + shift[owner], starts).followed_by(before.shapes)
        own = np.arange(len(after))
        sources = both.take(np.where(is_old & (np.diff(starts) > 0), len(after) + twin, own))
        first, last, starts = _paired(sources, after.shapes)
    for done in fractions:
        cells = copy(after)
        cells.rooms, cells.plates = {}, {}
        cells.box = start_boxes + (after.box - start_boxes) * done
        cells.band = after.band + cells.box[:, 1] - after.box[:, 1]
        cells.parts = CellParts(twin[:0], twin[:0], old[:0])
        if isinstance(cells, PolygonCells):
            cells.take_shapes(Shapes(first + (last - first) * done, starts))
        yield cells


def _paired(these: Shapes, those: Shapes) -> tuple[Floats, Floats, Ints]:
    """Each pair of shapes, with a point on both wherever either has a corner."""
    turns = _turns(these), _turns(those)
    wanted = np.sort(np.concatenate(turns))

    def points_of(shapes: Shapes, own: Floats) -> Floats:
        around = np.concatenate([own - 1, own, own + 1])
        order = np.argsort(around)
        return np.column_stack(
            [np.interp(wanted, around[order], np.tile(axis, 3)[order]) for axis in shapes.points.T]
        )

    return points_of(these, turns[0]), points_of(those, turns[1]), these.starts + those.starts


def _turns(shapes: Shapes) -> Floats:
    """How far round its shape each corner lies, from 0 to 1, starting about at the right; plus 4 a shape."""
    owner, points = shapes.owners(), shapes.points @ (1, 1j)
    edges = points[shapes.following()] - points
    lengths = np.abs(edges) + 1e-9
    lengths /= np.bincount(owner, lengths)[owner]
    turns = np.cumsum(lengths) - lengths  # whole numbers between shapes do no harm
    spokes = points + edges / 2 - (measure(*shapes)[2] @ (1, 1j))[owner]
    lag = lengths * np.exp(1j * (np.angle(spokes) - 2 * np.pi * (turns + lengths / 2)))
    offset = np.arctan2(np.bincount(owner, lag.imag), np.bincount(owner, lag.real)) / (2 * np.pi)
    result: Floats = (turns + offset[owner]) % 1 + 4 * owner
    return result


def eased(steps: int) -> list[float]:
    """The fractions between 0 and 1 of a move that is slow at both ends."""
    return [x * x * (3 - 2 * x) for x in (step / steps for step in range(1, steps))]
