"""The names of a network's vertices: inside their discs if all are short, and else beside them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Box, Boxes, Floats, Ints
from dagmapview.layout.around import WHOLE_PLANE
from dagmapview.layout.nodelink.captions import placed_captions
from dagmapview.render.color import colors
from dagmapview.render.diagrams.diagram import TEXT, Look, faces_from
from dagmapview.render.painting.fonts import Face, width_of
from dagmapview.render.painting.layer import Lines
from dagmapview.render.text.labels import label_sizes, set_labels

_WIDEST, _LINES = 10.8, 3  # of a caption; the first in font sizes
_WIDEST_INSIDE, _MOST_INSIDE = 34, 150


class VertexNames(NamedTuple):
    lines: list[Lines]
    captions: Boxes  # none if the names lie in the discs
    unnamed: int = 0


class Naming(NamedTuple):
    """What the names must keep clear of, and which come first."""

    look: Look
    discs: Boxes
    edges: Floats  # two points and a weight each
    order: Ints
    has_captions: bool

    def names(self, least: int = 0, frame: Box = WHOLE_PLANE) -> VertexNames:
        """In type of at least this size."""
        texts, faces = self.look.texts, faces_from(self.look.font, (13, TEXT, 9), least)
        rooms = self.discs + np.array([-2, -2, 2, 2])
        needs = np.array([max(width_of(text, faces[-1]), faces[-1].line_height) for text in texts])
        if not self.has_captions and (needs <= rooms[:, 2] - rooms[:, 0]).all():
            return VertexNames(
                set_labels(texts, rooms, colors.text_on(self.look.fills), faces), np.empty((0, 4))
            )
        faces = faces_from(self.look.font, (TEXT, 9), least)
        middles, radii = (self.discs[:, :2] + self.discs[:, 2:]) / 2, (rooms[:, 2] - rooms[:, 0]) / 2 - 2
        sizes = _sizes(texts, faces)
        rooms = placed_captions(middles, radii, sizes, self.edges, self.order, frame)
        named = np.flatnonzero(np.isfinite(rooms[:, 0]))
        inks = np.full(len(named), colors.text_on(self.look.paper), np.uint32)
        lines = set_labels([texts[at] for at in named.tolist()], rooms[named], inks, faces, always=True)
        return VertexNames(lines, rooms[named], len(texts) - len(named))


def caption_sizes(texts: Sequence[str], font: str | None) -> Floats | None:
    """None if all the names are short enough for their discs."""
    widest = max(width_of(text, Face(font, TEXT)) for text in texts)
    if widest <= _WIDEST_INSIDE and len(texts) <= _MOST_INSIDE:
        return None
    return _sizes(texts, faces_from(font, (TEXT, 9), 0))


def _sizes(texts: Sequence[str], faces: Sequence[Face]) -> Floats:
    largest = np.array([_WIDEST * faces[0].size, _LINES * faces[0].line_height])
    rooms = np.tile((0, 0, *largest), (len(texts), 1))
    sizes = label_sizes(texts, rooms, faces, np.zeros(len(texts), np.int64))
    return np.where(sizes[:, 1:] > 0, sizes, largest) + 0.5
