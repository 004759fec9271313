"""The mosaic for a layout's name."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dagmapview.layout.polygons.convex import convex
from dagmapview.layout.polygons.fragments import Graph
from dagmapview.layout.polygons.l_shapes import l_shapes
from dagmapview.layout.polygons.mosaic import Mosaic
from dagmapview.layout.polygons.orthoconvex import Orthoconvex
from dagmapview.layout.polygons.region import Region, Tiler
from dagmapview.layout.polygons.shapes import Shapes, rectangle
from dagmapview.layout.polygons.voronoi.seeding import Seeding
from dagmapview.layout.polygons.voronoi.swarm import swarm
from dagmapview.layout.polygons.voronoi.tiler import curved_voronoi, voronoi
from dagmapview.layout.templates import Spot, Template
from dagmapview.model.arrays import Floats
from dagmapview.model.dag import Dag
from dagmapview.model.view import View


class Recipe(NamedTuple):
    """The settings that a mosaic depends on."""

    layout: str
    aspect: float
    sides: str
    start: str
    pseudo_regions: bool
    seed: int

    @classmethod
    def of(cls, view: View) -> "Recipe":
        return cls(view.layout, view.layout_aspect, view.sides, view.start, view.pseudo_regions, view.seed)


def mosaic_for(dag: Dag, share: Floats, recipe: Recipe, template: Template | None) -> Mosaic:
    """`share` is each edge's part of its parent."""
    graph = Graph(dag.first_child, dag.child, share)
    canvas = min(recipe.aspect, 1.0), min(1 / recipe.aspect, 1.0)
    seeded = partial(_Seeded, dag, Seeding(recipe.start, recipe.pseudo_regions), template, canvas)
    tilers: dict[str, Tiler] = {
        "voronoi": seeded(curved_voronoi if recipe.sides == "curved" else voronoi),
        "swarm": seeded(swarm),
        "convex": convex,
        "orthoconvex": Orthoconvex(graph, dag.top, canvas),
        "l-shapes": l_shapes,
    }
    return Mosaic(graph, dag.top, rectangle(0, 0, *canvas), tilers[recipe.layout], recipe.seed)


class _Seeded:
    """A tiler whose cells start somewhere. It follows each region's path down the template."""

    def __init__(
        self,
        dag: Dag,
        seeding: Seeding,
        template: Template | None,
        canvas: tuple[float, float],
        tiler: Callable[[Region, Seeding], Shapes],
    ) -> None:
        self._dag, self._seeding, self._template, self._canvas, self._tiler = (
            dag,
            seeding,
            template,
            canvas,
            tiler,
        )
        self._spots: dict[int, Spot | None] = {0: template.spot_of(dag, dag.top)} if template else {}

    def __call__(self, region: Region) -> Shapes:
        if self._template:
            spot = self._spots[region.number]
            below, sketch = self._template.children_for(self._dag, spot, region.children.tolist())
            self._spots.update(enumerate(below, region.first_child))
            region = region._replace(sketch=sketch and sketch.scaled(self._canvas))
        return self._tiler(region, self._seeding) if len(region.weights) > 1 else Shapes.of([region.polygon])
