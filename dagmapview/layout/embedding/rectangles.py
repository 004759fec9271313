"""Embeds an overlay in a map of rectangles, by pinning the parts of each category that has one."""

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Boxes, Floats
from dagmapview.layout.dagmap.records import Nesting, boxes_of
from dagmapview.layout.dagmap.unfolding import Route, Tree, follow
from dagmapview.layout.dagmap.walk import walk
from dagmapview.layout.embedding.embedder import Embedder
from dagmapview.layout.polygons.l_shapes import squarified_boxes
from dagmapview.layout.polygons.shapes import Shapes, measure
from dagmapview.layout.tilings import COLUMNS, SLICE_DICE
from dagmapview.model.graph.dag import Dag


def with_embeddings(tree: Tree, share: Floats, embedder: Embedder) -> Tree:
    """The tree must share no regions. All copies of a category are arranged like its largest."""
    dag, pinned = embedder.dag, np.full((len(tree.child), 4), np.nan)
    categories, above = embedder.wiring.circuits, _widest_parents(dag, share)
    for done, category in enumerate(categories):
        progress.report("Embedding the networks", done / len(categories))
        route = [category]
        while route[-1] != dag.top:
            route.append(above[route[-1]])
        slots = dag.child_slice(category)
        boxes = _embedded(tree, tuple(route[::-1]), share[slots], embedder)
        pinned[slots] = boxes[np.searchsorted(dag.child[slots], tree.child[slots])]
    return tree._replace(pinned=pinned)


def _embedded(tree: Tree, route: Route, weights: Floats, embedder: Embedder) -> Boxes:
    """On the unit square."""
    along = follow(tree, route)
    aspect = float(along["aspect"][-1])

    def plain() -> Shapes:
        box = 0.0, 0.0, aspect, 1.0
        walked = walk(tree, along, box, box, Nesting(1, is_exact=True), len(weights) + 1)
        return Shapes.of_boxes(boxes_of(walked.rows[1:])[np.argsort(walked.rows["node"][1:])])

    def retile(weights: Floats, places: Floats | None, attempt: int) -> Shapes:
        if places is None:
            return Shapes.of_boxes(squarified_boxes(weights, aspect, 1.0))
        return Shapes.of_boxes(_halved(weights, places, aspect, np.random.default_rng(attempt)))

    cells = embedder.cells(
        route[-1], weights, plain, None if tree.tiling in (SLICE_DICE, COLUMNS) else retile
    )
    boxes: Boxes = measure(*cells)[0] / (aspect, 1, aspect, 1)
    return boxes


def _widest_parents(dag: Dag, share: Floats) -> dict[int, int]:
    """For each inner term, the parent of its largest copy."""
    sizes, above = {dag.top: 1.0}, {}
    rank = np.zeros(len(dag.in_use), np.int64)
    rank[dag.order] = np.arange(len(dag.order))
    edges = np.flatnonzero(~dag.is_leaf[dag.child])
    edges = edges[np.argsort(rank[dag.parent[edges]], kind="stable")]
    for parent, child, part in zip(
        *(column[edges].tolist() for column in (dag.parent, dag.child, share)), strict=True
    ):
        if sizes[parent] * part > sizes.get(child, -1):
            sizes[child], above[child] = sizes[parent] * part, parent
    return above


def _halved(weights: Floats, places: Floats, aspect: float, chance: np.random.Generator) -> Boxes:
    """Cut the longer side near the middle, again and again, with the items in the order of their places."""
    boxes, waiting = np.empty((len(weights), 4)), [([0.0, 0.0, aspect, 1.0], np.arange(len(weights)))]
    places = places + chance.normal(0, 0.05 / len(weights) ** 0.5, places.shape)  # those of a grid tie
    while waiting:
        box, items = waiting.pop()
        if len(items) == 1:
            boxes[items[0]] = box
            continue
        axis = int(box[3] - box[1] > (box[2] - box[0]) * chance.uniform(0.85, 1.15))
        items = items[np.argsort(places[items, axis])]
        parts = np.cumsum(weights[items])[:-1] / weights[items].sum()
        count = int(np.abs(parts - chance.uniform(0.4, 0.6)).argmin()) + 1
        near, far = box.copy(), box.copy()
        near[axis + 2] = far[axis] = min(
            box[axis] + (box[axis + 2] - box[axis]) * parts[count - 1], box[axis + 2]
        )
        waiting += (near, items[:count]), (far, items[count:])
    return boxes
