"""The mosaic for a layout's name."""

from collections.abc import Callable
from functools import partial

from dagmapview.base.arrays import Floats
from dagmapview.layout.embedding.embedder import Embedder
from dagmapview.layout.polygons.convex import convex
from dagmapview.layout.polygons.fragments import Graph
from dagmapview.layout.polygons.l_shapes import l_shapes
from dagmapview.layout.polygons.mosaic import Mosaic
from dagmapview.layout.polygons.orthoconvex import Orthoconvex
from dagmapview.layout.polygons.region import Region, Sketch, Tiler
from dagmapview.layout.polygons.shapes import Shapes, rectangle
from dagmapview.layout.polygons.voronoi.seeding import Seeding
from dagmapview.layout.polygons.voronoi.swarm import swarm
from dagmapview.layout.polygons.voronoi.tiler import curved_voronoi, voronoi
from dagmapview.layout.templates import Template
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.choices import SEEDED
from dagmapview.model.view.parts import Arrangement


def mosaic_for(
    dag: Dag,
    share: Floats,
    recipe: Arrangement,
    aspect: float,
    template: Template | None,
    embedder: Embedder | None,
) -> Mosaic:
    """`share` is each edge's part of its parent."""
    graph = Graph(dag.first_child, dag.child, share)
    canvas = (min(aspect, 1.0), min(1 / aspect, 1.0))
    seeding = Seeding(recipe.start, recipe.pseudo_regions)
    tilers: dict[str, Tiler] = {
        "voronoi": partial(_unless_alone, curved_voronoi if recipe.sides == "curved" else voronoi, seeding),
        "swarm": partial(_unless_alone, swarm, seeding),
        "convex": convex,
        "orthoconvex": Orthoconvex(graph, dag.top, canvas),
        "l-shapes": l_shapes,
    }
    tiler, is_seeded = tilers[recipe.layout], recipe.layout in SEEDED
    if embedder:
        tiler = partial(_with_overlay, tiler, embedder, is_seeded)
    if template and is_seeded:
        tiler = _Following(tiler, dag, template, canvas)
    return Mosaic(graph, dag.top, rectangle(0, 0, *canvas), tiler, recipe.seed)


def _unless_alone(tiler: Callable[[Region, Seeding], Shapes], seeding: Seeding, region: Region) -> Shapes:
    return tiler(region, seeding) if len(region.weights) > 1 else Shapes.of([region.polygon])


def _with_overlay(tiler: Tiler, embedder: Embedder, is_seeded: bool, region: Region) -> Shapes:
    def retile(weights: Floats, places: Floats | None, attempt: int) -> Shapes:
        sketch = None if places is None else Sketch(region.polygon, places, 2 + attempt)
        return tiler(region._replace(weights=weights, sketch=sketch))

    if region.term not in embedder.wiring.circuits:
        return tiler(region)
    return embedder.cells(region.term, region.weights, partial(tiler, region), retile if is_seeded else None)


class _Following:
    """Tells a tiler how the template has each region, by following its path down."""

    def __init__(self, tiler: Tiler, dag: Dag, template: Template, canvas: tuple[float, float]) -> None:
        self._tiler, self._dag, self._template, self._canvas = tiler, dag, template, canvas
        self._spots = {0: template.spot_of(dag, dag.top)}

    def __call__(self, region: Region) -> Shapes:
        spot = self._spots[region.number]
        below, sketch = self._template.children_for(self._dag, spot, region.children.tolist())
        self._spots.update(enumerate(below, region.first_child))
        return self._tiler(region._replace(sketch=sketch and sketch.scaled(self._canvas)))
