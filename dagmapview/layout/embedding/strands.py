"""The overlay of one picture, as shapes in pixels."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from dagmapview.analysis.overlays.circuits import Metabolite
from dagmapview.analysis.overlays.wiring import Wiring
from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.layout.dagmap.unfolding import Records
from dagmapview.layout.embedding.curves import points_along
from dagmapview.layout.embedding.embedder import Embedder
from dagmapview.layout.embedding.skeleton import ARROW, GENE, METABOLITE, PIECE, TAPER, skeleton_of
from dagmapview.layout.nesting import Cells
from dagmapview.layout.polygons.cells import PolygonCells
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.model.graph.dag import Dag

_LEAST_CELL = 30  # pixels, on average, in a category whose overlay is drawn
_RADIUS = 0.15  # of a gene's disc, in widths of its cell
_WIDTHS = np.array([0.08, 0.27, 0.92, 0.9, 1.0, 0.55, 0.66, 0.55, 0.42])  # of each kind, in such radii
_WITH_METABOLITES = 0.5  # a hub is slimmer than an operon's disc
_WAIST = 0.4
_WAIST_OF_HUB = 0.62  # which makes its arms as wide as a reaction with two metabolites
_MARGIN = 30  # pixels around the viewport

_skeletons: "WeakKeyDictionary[object, dict[int, Records]]" = WeakKeyDictionary()  # for each layout


class Strands(NamedTuple):
    """A row a piece, in the order of painting."""

    pieces: Records
    category: Ints  # its cell
    radii: Floats
    shapes: Shapes

    def metabolite_at(self, x: float, y: float) -> int | None:
        distances = np.hypot(*(self.pieces["curve"][:, 0] - (x, y)).T)
        hits = np.flatnonzero((self.pieces["kind"] == METABOLITE) & (distances <= self.radii + 1))
        return int(hits[distances[hits].argmin()]) if len(hits) else None

    def metabolite(self, piece: int, cells: Cells, wiring: Wiring) -> Metabolite:
        circuit = wiring.circuits[int(cells.term[self.category[piece]])]
        return circuit.metabolites[int(self.pieces["metabolite"][piece])]


def strands_of(cells: Cells, dag: Dag, embedder: Embedder, layout: object, most_radius: float) -> Strands:
    """`layout` stands for what the cells come from; as long as it lives, its skeletons are kept."""
    known, found, frames = _skeletons.setdefault(layout, {}), [np.zeros(0, PIECE)], []
    parents, wiring = cells.column("parent"), embedder.wiring
    for row in np.flatnonzero(cells.is_open & np.isin(cells.term, list(wiring.circuits))).tolist():
        term, (width, height) = int(cells.term[row]), cells.box[row, 2:] - cells.box[row, :2]
        if width * height < _LEAST_CELL * dag.child_count(term):
            continue
        if isinstance(cells, PolygonCells):
            key, frame = int(cells.placed.region[row]), (cells.placed.origin[row], cells.placed.scale[row])
        elif len(shown := np.flatnonzero(parents == cells.row[row])):
            key, frame = term, _frame_of_rectangles(cells, dag, term, shown)
        else:
            continue
        if key not in known:
            progress.checkpoint()
            known[key] = skeleton_of(embedder, term, _own_cells(cells, dag, term, key))
        found.append(known[key])
        frames.append((row, *frame[0], *frame[1], bool(wiring.circuits[term].metabolites)))
    pieces = np.concatenate(found)
    each = np.reshape(frames, (-1, 6)).astype(float).repeat([len(some) for some in found[1:]], axis=0)
    pieces["curve"] = each[:, None, 1:3] + each[:, None, 3:5] * pieces["curve"]
    radii = np.minimum(_RADIUS * np.sqrt(pieces["area"] * each[:, 3] * each[:, 4]), most_radius)
    is_hub = (each[:, 5] > 0) & np.isin(pieces["kind"], (TAPER, GENE))
    radii = np.maximum(radii, 1.2) * _WIDTHS[pieces["kind"]] * np.where(is_hub, _WITH_METABOLITES, 1)
    is_arrow = pieces["kind"] == ARROW
    pieces["curve"][is_arrow] = _heads(pieces["curve"][is_arrow], radii[is_arrow])
    box = np.add(cells.sight.viewport, (-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))
    is_seen = ((pieces["curve"].max(axis=1) > box[:2]) & (pieces["curve"].min(axis=1) < box[2:])).all(axis=1)
    order = np.flatnonzero(is_seen)[np.argsort(pieces["kind"][is_seen], kind="stable")]
    pieces, radii = pieces[order], radii[order]
    return Strands(
        pieces,
        each[order, 0].astype(np.int64),
        radii,
        _shapes(pieces, radii, is_hub[order]).within(tuple(box)),
    )


def ribbons(curves: Floats, widths: Floats) -> Shapes:
    """Along quadratic Bézier curves, with half widths at even steps."""
    t = np.linspace(0, 1, widths.shape[1])
    start, bend, end = (curves @ (1, 1j)).T[:, :, None]
    middle = (points_along(curves, len(t)) @ (1, 1j)).T
    aside = 1j * np.exp(1j * np.angle((1 - t) * (bend - start) + t * (end - bend))) * widths
    return _packed(np.hstack([middle - aside, (middle + aside)[:, ::-1]]))


def _heads(curves: Floats, widths: Floats) -> Floats:
    """The straight stretch of each curve that an arrowhead takes, just before the disc at its end."""
    points = points_along(curves, 49)
    distances, each = np.linalg.norm(points - curves[:, 2], axis=2), np.arange(len(curves))
    base, tip = (points[np.abs(distances - part * widths).argmin(axis=0), each] for part in (2.7, 0.5))
    return np.stack([base, (base + tip) / 2, tip], axis=1)


def _shapes(pieces: Records, radii: Floats, is_hub: Flags) -> Shapes:
    count, is_large = int(np.searchsorted(pieces["kind"], GENE)), radii.max(initial=0) > 4
    t = np.linspace(0, 1, 12 if is_large else 6)
    waist = np.where(is_hub[:count, None], _WAIST_OF_HUB, _WAIST)
    profile = np.where(pieces["kind"][:count, None] == TAPER, waist + (1 - waist) * (1 - t) ** 3, 1)
    profile = np.where(pieces["kind"][:count, None] == ARROW, 1 - t, profile)
    lines = ribbons(pieces["curve"][:count], radii[:count, None] * profile)
    round_ = np.exp(2j * np.pi * np.arange(corners := 28 if is_large else 14) / corners)
    discs = _packed((pieces["curve"][count:, 0] @ (1, 1j))[:, None] + radii[count:, None] * round_)
    return lines.followed_by(discs)


def _packed(outlines: np.ndarray) -> Shapes:
    """From a row of complex points for each."""
    points = np.column_stack([outlines.real.ravel(), outlines.imag.ravel()])
    return Shapes(points, np.arange(len(outlines) + 1) * outlines.shape[1])


def _own_cells(cells: Cells, dag: Dag, term: int, region: int) -> Shapes:
    if isinstance(cells, PolygonCells):
        return cells.mosaic.cells_of(region)
    tree, slots = cells.sight.tree, dag.child_slice(term)
    return Shapes.of_boxes(tree.pinned[slots][np.argsort(tree.child[slots])])


def _frame_of_rectangles(cells: Cells, dag: Dag, term: int, shown: Ints) -> tuple[Floats, Floats]:
    """What the border and the label band leave is told by any one child."""
    tree, child = cells.sight.tree, shown[0]
    slots = dag.child_slice(term)
    (part,), box = tree.pinned[slots][tree.child[slots] == cells.term[child]], cells.box[child]
    scale = (box[2:] - box[:2]) / (part[2:] - part[:2])
    return box[:2] - scale * part[:2], scale
