"""Makes a `Template` of a layout, or of a geometry file."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from dagmapview.base.arrays import Floats, Ints, grouped
from dagmapview.base.errors import InputError
from dagmapview.layout.polygons.mosaic import Mosaic
from dagmapview.layout.polygons.shapes import Shapes, measure
from dagmapview.layout.templates import Spot, Template
from dagmapview.pipeline.maps.places import Layout
from dagmapview.pipeline.maps.unfolded import upper_regions

GEOMETRY_FORMAT = "dagmapview-geometry"
GEOMETRY_VERSION = 1
_MOST_RECTANGLES = 1_000_000


def template_of(layout: Layout) -> Template:
    """Polygons are laid out only when they are asked for."""
    dag = layout.dag
    if layout.mosaic is None:
        regions = upper_regions(layout, (0.0, 0.0, 1.0, 1.0), _MOST_RECTANGLES)
        ids = np.array([*dag.hierarchy.ids, None], object)[regions.term]
        return _Drawing(ids.tolist(), regions.shapes, regions.parent, regions.child).template()
    top = _Tile(layout.mosaic, dag.hierarchy.ids, dag.top)

    @cache
    def find(identifier: str) -> Spot | None:
        if (term := dag.hierarchy.find(identifier)) is None or not dag.in_use[term]:
            return None
        tile = top
        for name in dag.ids(dag.paths_to(term).widest(dag.top, layout.weights.share, ())[1:]):
            tile = tile.children[name]
        return tile

    return Template(top, find)


def geometry_template(document: dict[str, Any], path: Path) -> Template:
    if isinstance(version := document.get("version"), int) and version > GEOMETRY_VERSION:
        raise InputError(f"{path}: its format version {version} needs a newer DAGmap View")
    try:
        regions, size = document["regions"], np.array([document["width"], document["height"]], float)
        ids = [None if region["id"] is None else str(region["id"]) for region in regions]
        points, starts = Shapes.of([np.array(region["polygon"], float).reshape(-1, 2) for region in regions])
        edges = [(above["region"], at) for at, region in enumerate(regions) for above in region["parents"]]
        parent, child = np.array(edges, np.int64).reshape(-1, 2).T
        is_sound = (parent >= 0).all() and (parent < child).all() and np.diff(starts).all()
        if not (is_sound and (size > 0).all() and (np.abs(points / size) < 2).all()):
            raise ValueError
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(
            f"{path}: the geometry file is damaged: each region needs an id, a polygon on the canvas, "
            "and parents that come before it"
        ) from None
    return _Drawing(ids, Shapes(points / size, starts), parent, child).template()


class _Drawing:
    """Regions that are all at hand."""

    def __init__(self, ids: Sequence[str | None], shapes: Shapes, parent: Ints, child: Ints) -> None:
        self.ids, self.shapes, self.areas = ids, shapes, np.abs(measure(*shapes)[1])
        self.first, self.child = grouped(parent, child, len(ids))
        self.spot: Callable[[int], Spot] = cache(lambda region: _Drawn(self, region))

    def template(self) -> Template:
        largest = {self.ids[region]: region for region in np.argsort(self.areas, kind="stable").tolist()}
        return Template(self.spot(0), lambda name: self.spot(largest[name]) if name in largest else None)


class _Drawn:
    def __init__(self, drawing: _Drawing, region: int) -> None:
        self._drawing, self._region = drawing, region
        self.polygon, self.size = drawing.shapes.polygon(region), float(drawing.areas[region])

    @cached_property
    def children(self) -> Mapping[str, Spot]:
        drawing = self._drawing
        below = drawing.child[drawing.first[self._region] : drawing.first[self._region + 1]].tolist()
        return {drawing.ids[child] or "": drawing.spot(child) for child in below}


class _Tile:
    """A region of a mosaic, whose parent is divided when its polygon is wanted."""

    def __init__(
        self, mosaic: Mosaic, ids: Sequence[str], term: int, parent: "_Tile | None" = None, edge: int = 0
    ) -> None:
        self._mosaic, self._ids, self._term, self._parent, self._edge = mosaic, ids, term, parent, edge
        self.size = float(mosaic.graph.share[edge]) if parent else 1.0
        self._frame: tuple[int, Floats, Floats] | None = None  # its region, and that one's origin and scale
        if parent is None:
            canvas = mosaic.regions[0]
            self._frame = 0, np.zeros(2), 1 / np.array([canvas["width"], canvas["height"]])

    @cached_property
    def children(self) -> Mapping[str, "_Tile"]:
        first, child, _ = self._mosaic.graph
        edges = range(first[self._term], first[self._term + 1])
        return {self._ids[child[e]]: _Tile(self._mosaic, self._ids, int(child[e]), self, e) for e in edges}

    @property
    def polygon(self) -> Floats:
        mosaic, chain = self._mosaic, [self]
        while chain[-1]._frame is None and chain[-1]._parent:
            chain.append(chain[-1]._parent)
        above = chain.pop()
        assert above._frame is not None
        region, origin, scale = above._frame
        for tile in reversed(chain):
            mosaic.divide(np.array([region]))
            region = int(mosaic.regions["first_child"][region] + tile._edge - mosaic.graph.first[above._term])
            record = mosaic.regions[region]
            origin, scale = origin + scale * (record["x"], record["y"]), scale * record["scale"]
            above, tile._frame = tile, (region, origin, scale)
        return origin + scale * mosaic.polygon(region)
