"""An embedding problem as the kernels read it: a host of cells, a pattern graph, and a penalty."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dagmapview.base.arrays import Boxes, Flags, Floats, Ints, grouped
from dagmapview.layout.polygons.shapes import Shapes, measure
from dagmapview.model.view.penalties import Penalty

NOWHERE = -1


class Problem(NamedTuple):
    centres: Floats  # of the cells, in mean cell widths
    points: Floats  # their corners
    starts: Ints
    boxes: Boxes
    costs: NDArray[np.int16]  # of each pair of cells; 0 until it is needed
    kinds: Ints  # of the cells
    needs: Ints  # the kind of cell that each vertex must have
    ends: Ints  # a row an edge
    first: Ints  # a vertex's neighbours lie from first[vertex] to first[vertex + 1]
    neighbours: Ints
    penalty: Penalty
    diameter: float
    is_moved: Flags  # scratch, for each vertex
    angles: Floats  # scratch


def problem_for(cells: Shapes, kinds: Ints, needs: Ints, ends: Ints, penalty: Penalty) -> Problem:
    points = cells.points / math.sqrt(max(measure(*cells)[1].mean(), 1e-300))
    boxes, _, centres = measure(points, cells.starts)
    return Problem(
        centres,
        points,
        cells.starts,
        boxes,
        np.zeros((len(kinds), len(kinds)), np.int16),
        kinds,
        needs,
        np.ascontiguousarray(ends),
        *grouped(ends.ravel(), ends[:, ::-1].ravel(), len(needs)),
        Penalty(*map(float, penalty)),
        float(np.hypot(*np.ptp(centres, axis=0))) + 1e-9,
        np.zeros(len(needs), np.bool_),
        np.empty(len(needs) + 1),
    )
