"""The tree that joins the selection's copies, or the genes of a finding, in one frame."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from dagmapview.base.arrays import Box, Floats, Ints
from dagmapview.layout.links.anchors import anchors_near
from dagmapview.layout.links.sight import of_boxes
from dagmapview.layout.links.tree import crossing_free_tree
from dagmapview.layout.marks import spaced
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.pipeline.frames.frame import Frame
from dagmapview.render.color import colors
from dagmapview.render.map.highlights import tree_layer
from dagmapview.render.painting.layer import Dots, Layer
from dagmapview.render.text.label_boxes import boxes_of_labels

_CLEAR = np.array(
    [-2.0, -0.5, 2.0, 0.5]
)  # around a label, whose box has some room above and below its letters
_RADIUS = 4.0
_APART = 3.0  # pixels; nearer points are one
_MOST_POINTS = 1500


def linked_copies(frame: Frame, lit: Layer, rows: Ints) -> list[Layer]:
    """`lit` has the cells `rows` and the dots of the other copies, which move off the labels."""
    cells, dots = frame.cells, [each.points for each in lit.dots]
    rows = rows[~cells.is_stub[rows] & (cells.box[rows, 2:] - cells.box[rows, :2] >= 10).all(axis=1)]
    homes, has_band = cells.box[rows], cells.has_band[rows] & (not isinstance(cells, PolygonCells))
    homes[has_band] = cells.bands(rows[has_band])
    homes = homes.clip(0, np.tile(frame.size, 2))
    centres = np.reshape([_aside(cells.outline(row).clip(0, frame.size)) for row in rows], (-1, 2))
    centres[has_band] = (homes[has_band, :2] + homes[has_band, 2:]) / 2
    marks = np.vstack([np.empty((0, 2)), *dots])

    def home_of(at: int) -> Floats:
        """A dot stays in the cell that hides its copy."""
        home: Floats = homes[at - len(marks)] if at >= len(marks) else cells.box[cells.at(*marks[at]) or 0]
        return home

    tree, points = _linked(frame, [lit], np.vstack([marks, centres]), home_of)
    *moved, ends = np.split(points, np.cumsum([len(each) for each in dots]))
    style = frame.map.view.style
    top = [Dots(ends, _RADIUS, colors.parse(style.copy_color), colors.WHITE)]
    top += [each._replace(points=own) for each, own in zip(lit.dots, moved, strict=True)]
    return [replace(lit, dots=()), replace(tree, dots=top)]


def linked_genes(frame: Frame, lit: Sequence[Layer]) -> list[Layer]:
    """Each at its copy inside the finding."""
    map_, boxes = frame.map, list[Box]()
    term, genes = map_.linked_genes or (-1, ())
    within = map_.selection or map_.layout.place(term, (), map_.focus)
    for gene in genes:
        boxes += filter(None, [frame.box_of(map_.layout.largest_inside(gene, within))])
    homes = np.reshape(boxes, (-1, 4)).astype(float)
    centres = homes[:, :2] + (homes[:, 2:] - homes[:, :2]) * (0.3, 0.75)
    is_seen = ((centres >= 0) & (centres <= frame.size)).all(axis=1)
    tree, points = _linked(frame, lit, centres[is_seen], homes[is_seen].__getitem__)
    dots = Dots(points, _RADIUS, colors.parse(map_.view.style.copy_color), colors.WHITE)
    return [*lit, replace(tree, dots=[dots])]


def _linked(
    frame: Frame, lit: Sequence[Layer], wanted: Floats, home_of: Callable[[int], Floats]
) -> tuple[Layer, Floats]:
    viewport, labels = frame.cells.sight.viewport, boxes_of_labels([frame.base, *lit]) + _CLEAR
    points = anchors_near(wanted, home_of, labels, viewport, _RADIUS - 1) if len(wanted) else wanted
    spacing = _APART
    while len(joined := spaced(points, viewport, spacing)) > _MOST_POINTS:
        spacing *= 1.5
    segments = crossing_free_tree(joined, of_boxes(labels), viewport)
    return tree_layer(segments, colors.parse(frame.map.view.style.copy_color)), points


def _aside(outline: Floats) -> Floats:
    """Halfway to the lower left corner, since the label is in the middle."""
    point: Floats = (outline.mean(axis=0) + outline[(outline @ (-1, 1)).argmax()]) / 2
    return point
