"""What a tiler is given, and the splitting of weights that several tilers share."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.polygons.shapes import Shapes


class Sketch(NamedTuple):
    """A region as a template has it, in any frame."""

    polygon: Floats
    places: Floats  # the centroid of each child, or NaN
    rounds: int | None = None  # of Lloyd steps from there, if not the usual number

    def scaled(self, sides: tuple[float, float]) -> "Sketch":
        return Sketch(self.polygon * sides, self.places * sides)


class Region(NamedTuple):
    """One copy of a term, in a frame of its own in which its longer side is 1."""

    polygon: Floats
    weights: Floats  # of its children; they add up to 1
    term: int
    children: Ints
    has_only_leaves: bool
    number: int  # in the mosaic
    first_child: int  # the number that its first child gets
    seed: int  # its own
    sketch: Sketch | None = None


Tiler = Callable[[Region], Shapes]  # a polygon for each weight, in the region's frame


def halves(weights: Sequence[float], items: Sequence[int]) -> tuple[list[int], list[int]]:
    """Items, which come heaviest first, each put with the lighter half so far. The heavier half is first."""
    parts: tuple[list[int], list[int]] = [], []
    sums = [0.0, 0.0]
    for item in items:
        lighter = sums[1] < sums[0]
        parts[lighter].append(item)
        sums[lighter] += weights[item]
    return parts if sums[0] >= sums[1] else (parts[1], parts[0])


def heaviest_first(weights: Sequence[float]) -> list[int]:
    return sorted(range(len(weights)), key=lambda item: -weights[item])
