"""`Mosaic`: the polygons of a map's copies. Each region is divided when it is first needed, and then kept."""

import contextvars
import os
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from dagmapview.base import kernel_store, progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.dagmap.unfolding import Records, key_below
from dagmapview.layout.polygons.fragments import Graph
from dagmapview.layout.polygons.region import Region, Tiler
from dagmapview.layout.polygons.shapes import Shapes, measure

UNDIVIDED = -1
_WORTH_THREADS, _MOST_IN_PYTHON = 200, 30  # children

# A point p of a region's own frame lies at (x, y) + scale * p in its parent's, so depth costs no digits.
_REGION = np.dtype(
    [("key", np.uint64)]
    + [(name, np.int64) for name in ("term", "first_child", "start", "end")]
    + [(name, np.float64) for name in ("x", "y", "scale", "width", "height", "area", "share")]
)


class Mosaic:
    """Threads may share it. What they read of `regions` and `points` never changes, but for `first_child`."""

    def __init__(self, graph: Graph, top: int, canvas: Floats, tiler: Tiler, seed: int) -> None:
        self.graph, self._tiler, self._seed = graph, tiler, seed
        self.child_counts = np.diff(graph.first)
        grandchildren = np.append(0, np.cumsum(self.child_counts[graph.child]))
        self.holds_only_leaves = np.diff(grandchildren[graph.first]) == 0
        self.regions: Records = np.zeros(1024, _REGION)
        self.points: Floats = np.empty((4096, 2))
        self._region_count, self._point_count = 1, 0
        self._dividing, self._storing = threading.Lock(), threading.Lock()
        self._store(0, Shapes.of([canvas]), np.array([top]), np.ones(1), np.array([2], np.uint64))

    def polygon(self, region: int) -> Floats:
        record = self.regions[region]
        return self.points[record["start"] : record["end"]]

    def cells_of(self, region: int) -> Shapes:
        """The children of a divided region, in its frame."""
        record = self.regions[region]
        below = range(record["first_child"], record["first_child"] + self.child_counts[record["term"]])
        frames = self.regions[below.start : below.stop][["x", "y", "scale"]].tolist()
        return Shapes.of(
            [self.polygon(at) * scale + (x, y) for at, (x, y, scale) in zip(below, frames, strict=True)]
        )

    def region_at(self, route: Sequence[int]) -> list[int]:
        """The region of each copy along a path of terms."""
        regions = [0]
        for term in route[1:]:
            self.divide(np.array(regions[-1:]))
            record = self.regions[regions[-1]]
            regions.append(
                int(record["first_child"] + np.flatnonzero(self._children(record["term"]) == term)[0])
            )
        return regions

    def divide(self, regions: Ints, deadline: float = np.inf) -> None:
        """Side by side, on threads. After the deadline none is begun but the first; at -inf, none."""
        if deadline == -np.inf or (self.regions["first_child"][regions] != UNDIVIDED).all():
            return
        if deadline < np.inf and kernel_store.is_hurrying(__package__):  # a later frame has the tiler
            regions = regions[self.child_counts[self.regions["term"][regions]] <= _MOST_IN_PYTHON]
        while not self._dividing.acquire(timeout=0.05):
            progress.checkpoint()
        try:
            self._divide_all(regions[self.regions["first_child"][regions] == UNDIVIDED], deadline)
        finally:
            self._dividing.release()

    def _divide_all(self, regions: Ints, deadline: float) -> None:
        counts = self.child_counts[self.regions["term"][regions]]
        jobs = iter(enumerate(regions.tolist()))

        def work() -> None:
            for place, region in jobs:
                progress.checkpoint()
                if place and time.monotonic() > deadline:
                    return
                self._divide(region)

        threads = min(os.cpu_count() or 1, len(regions), 8) if counts.sum() > _WORTH_THREADS else 1
        with ThreadPoolExecutor(max(threads - 1, 1), "dagmapview-divide") as pool:
            others = [pool.submit(contextvars.copy_context().run, work) for _ in range(threads - 1)]
            work()
            for other in others:
                other.result()

    def _divide(self, region: int) -> None:
        record = self.regions[region]
        term, key = int(record["term"]), np.uint64(record["key"])
        children = self._children(term)
        shares = self.graph.share[self.graph.first[term] : self.graph.first[term + 1]]
        with self._storing:
            first, self._region_count = self._region_count, self._region_count + len(children)
        only_leaves, seed = bool(self.holds_only_leaves[term]), int(key) ^ self._seed
        task = Region(
            self.polygon(region), shares / shares.sum(), term, children, only_leaves, region, first, seed
        )
        keys = key_below(key, children)
        self._store(first, self._tiler(task), children, shares, keys, region)

    def _children(self, term: int) -> Ints:
        return self.graph.child[self.graph.first[term] : self.graph.first[term + 1]]

    def _store(
        self,
        first: int,
        shapes: Shapes,
        terms: Ints,
        shares: Floats,
        keys: Records,
        parent: int | None = None,
    ) -> None:
        boxes, areas, _ = measure(*shapes)
        sides = boxes[:, 2:] - boxes[:, :2]
        scale = np.maximum(sides.max(axis=1), 1e-150)
        owner = shapes.owners()
        points = (shapes.points - boxes[owner, :2]) / scale[owner, None]
        new = np.empty(len(terms), _REGION)
        new["key"], new["term"], new["first_child"], new["share"] = keys, terms, UNDIVIDED, shares
        new["x"], new["y"], new["scale"], new["area"] = boxes[:, 0], boxes[:, 1], scale, areas / scale**2
        new["width"], new["height"] = sides[:, 0] / scale, sides[:, 1] / scale
        with self._storing:
            start, self._point_count = self._point_count, self._point_count + len(points)
            new["start"], new["end"] = start + shapes.starts[:-1], start + shapes.starts[1:]
            self.points = _grown(self.points, self._point_count)
            self.regions = _grown(self.regions, self._region_count)
            self.points[start : self._point_count], self.regions[first : first + len(new)] = points, new
            if parent is not None:
                self.regions["first_child"][parent] = first


def _grown(array: Records, size: int) -> Records:
    if size <= len(array):
        return array
    return np.concatenate([array, np.zeros((max(size, len(array)), *array.shape[1:]), array.dtype)])
