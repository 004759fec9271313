"""The names of a pathway's genes, each on its own reaction, so that none can be taken for a neighbour's."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Box, Colors, Floats
from dagmapview.layout.around import is_within
from dagmapview.layout.boxes import touching
from dagmapview.layout.embedding.skeleton import ARROW, BEND, GENE, MEMBER, METABOLITE
from dagmapview.layout.embedding.strands import Strands
from dagmapview.layout.nesting import Cells
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.model.graph.dag import Dag
from dagmapview.model.view.parts import Style
from dagmapview.render.color import colors
from dagmapview.render.painting.fonts import Face, width_of
from dagmapview.render.painting.layer import Layer, Polygons, plain_lines
from dagmapview.render.text.labels import label_texts

_LEAST_CELL = 3.8  # font sizes across
_PADDING = 3.5
_QUARTER = np.exp(0.5j * np.pi * np.linspace(0, 1, 5))


class Tag(NamedTuple):
    cell: int
    text: str
    face: Face
    box: Box
    fill: int


def enzyme_tags(strands: Strands, fills: Colors, cells: Cells, dag: Dag, style: Style) -> list[Tag]:
    """A gene whose tag would hide a metabolite, an arrowhead or another tag gets none."""
    kinds, curves, reach = strands.pieces["kind"], strands.pieces["curve"], strands.radii[:, None]
    is_in_pathway = np.isin(strands.category, strands.category[kinds == METABOLITE])
    pieces = np.flatnonzero(is_in_pathway & np.isin(kinds, (BEND, GENE, MEMBER))).tolist()
    by_gene = {(int(cells.row[strands.category[at]]), int(strands.pieces["gene"][at])): at for at in pieces}
    sides = np.sqrt((cells.box[:, 2:] - cells.box[:, :2]).prod(axis=1))
    parents = cells.column("parent")
    rows = np.flatnonzero(
        np.isin(parents, [home for home, _ in by_gene]) & (sides > _LEAST_CELL * style.font_size)
    )
    marks = np.isin(kinds, (METABOLITE, ARROW))
    taken, tags = np.hstack([curves[:, 1] - 0.8 * reach, curves[:, 1] + 0.8 * reach])[marks], []
    for row, text in zip(
        rows.tolist(), label_texts(dag, cells.term[rows].tolist(), style.labels), strict=True
    ):
        if (at := by_gene.get((parents[row], cells.term[row]))) is None:
            continue
        for face in (Face(style.font, style.font_size), Face(style.font, style.least_size)):
            half = np.array([width_of(text, face) / 2 + _PADDING, face.line_height / 2 + 0.5])
            box = np.append(curves[at, 0] - half, curves[at, 0] + half)
            if (
                2 * half[0] < sides[row]
                and is_within(box[None], cells.sight.viewport)[0]
                and not touching(box[None], taken).any()
            ):
                taken = np.vstack([taken, box])
                tags.append(Tag(row, text, face, tuple(box.tolist()), int(fills[at])))
                break
    return tags


def with_tags(layer: Layer, tags: Sequence[Tag], ink: int) -> Layer:
    if not tags:
        return layer
    fills, inks = np.array([tag.fill for tag in tags], np.uint32), np.full(len(tags), ink, np.uint32)
    shapes = Polygons(
        Shapes.of([_rounded(tag.box) for tag in tags]), fills, inks, np.ones(len(tags)), is_one_by_one=True
    )
    texts = [
        plain_lines(face, [text], [(box[0] + _PADDING, box[1] + 0.5)], int(colors.text_on(fill)))
        for _, text, face, box, fill in tags
    ]
    return replace(layer, polygons=[*layer.polygons, shapes], texts=[*layer.texts, *texts])


def _rounded(box: Box) -> Floats:
    left, top, right, bottom = np.add(box, (_PADDING, _PADDING, -_PADDING, -_PADDING))
    middles = complex(right, bottom), complex(left, bottom), complex(left, top), complex(right, top)
    outline = np.concatenate([each + _PADDING * 1j**turn * _QUARTER for turn, each in enumerate(middles)])
    return np.column_stack([outline.real, outline.imag])
