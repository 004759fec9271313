"""A category's part of an overlay as curves and points on its cells, before any width in pixels is known."""

from collections import defaultdict

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.layout.dagmap.unfolding import Records
from dagmapview.layout.embedding.bonds import bond_lines
from dagmapview.layout.embedding.embedder import Embedder
from dagmapview.layout.polygons.shapes import Shapes, measure

# In the order of painting. Those from GENE on are discs.
BOND, BEND, TAPER, ARROW, GENE, MEMBER, METABOLITE, LAST, FIRST = range(9)
PIECE = np.dtype(
    [
        ("curve", np.float64, (3, 2)),  # a quadratic Bézier curve; for a disc, its centre three times
        ("area", np.float64),  # of the cell that it is to suit
        ("kind", np.int64),
        ("gene", np.int64),
        ("metabolite", np.int64),  # in the circuit's list, or -1
    ]
)
_LOWERED = 0.14  # of a cell's width; it leaves room above an operon for the label
_INSIDE = 0.8  # of the way from a gene to its border, for a compound that starts or ends a pathway
_BULGE = 0.35  # of a cell's width: the longest tangent, which keeps a curve near its scored lines
_DEPTH = 0.85  # of the way from the middle of two metabolites to their gene
_LOOP = 0.45  # a tangent, against the way to the nearer metabolite


def skeleton_of(embedder: Embedder, category: int, cells: Shapes) -> Records:
    """`cells` are those of the category's children, in any frame."""
    wiring, children = embedder.wiring, embedder.dag.children(category)
    circuit = wiring.circuits[category]
    _, areas, centres = measure(*cells)
    areas = np.minimum(areas, 1.5 * areas.mean())
    centres[:, 1] += _LOWERED * np.sqrt(areas) * (not circuit.metabolites)
    cell = dict(zip(circuit.genes, np.searchsorted(children, circuit.genes).tolist(), strict=True))
    node, pieces = {gene: centres[at] for gene, at in cell.items()}, []

    def add(
        kind: int, gene: int, start: Floats, end: Floats, bend: Floats | None = None, compound: int = -1
    ) -> None:
        area = (
            areas[cell[gene]]
            if compound < 0
            else np.mean([areas[cell[g]] for g in circuit.metabolites[compound].genes])
        )
        pieces.append(([start, (start + end) / 2 if bend is None else bend, end], area, kind, gene, compound))

    discs, spokes = _metabolites(embedder, category, cell, cells, centres), defaultdict(list)
    for at, (_, genes, _) in enumerate(circuit.metabolites):
        add(METABOLITE, genes[0], discs[at], discs[at], compound=at)
        for gene in genes:
            spokes[gene].append(at)

    def add_spoke(kind: int, gene: int, at: int, bend: Floats | None = None) -> None:
        add(kind, gene, node[gene], discs[at], bend)
        if (gene, circuit.metabolites[at].compound) in circuit.arrows:
            add(ARROW, gene, node[gene], discs[at], bend)

    linked = {gene for link in circuit.plain for gene in link}
    for gene in circuit.genes:
        if len(ends := spokes[gene]) == 2 and gene not in linked:
            node[gene], way = _turn(
                node[gene], discs[ends[0]], discs[ends[1]], _BULGE * np.sqrt(areas[cell[gene]])
            )
            for end, side in zip(ends, (-1, 1), strict=True):
                add_spoke(BEND, gene, end, node[gene] + side * way)
            continue
        add(GENE if ends or gene in linked else MEMBER, gene, node[gene], node[gene])
        for end in ends:
            add_spoke(TAPER, gene, end)
        for kind, marked in ((FIRST, wiring.firsts), (LAST, wiring.lasts)):
            if gene in marked and gene in linked:
                add(kind, gene, node[gene], node[gene])
    for link in circuit.plain:
        for gene in link:
            add(TAPER, gene, node[gene], (node[link[0]] + node[link[1]]) / 2)
    if circuit.steps:
        drawn, widths = np.array(pieces, PIECE), {gene: np.sqrt(areas[at]) for gene, at in cell.items()}
        curves, dots = drawn["curve"][drawn["kind"] < ARROW], drawn["curve"][drawn["kind"] >= GENE, 0]
        for gene, (start, end) in bond_lines(circuit.steps, node, widths, curves, dots, cells):
            add(BOND, gene, start, end)
    return np.array(pieces, PIECE)


def _turn(home: Floats, a: Floats, b: Floats, most: float) -> tuple[Floats, Floats]:
    """Where a line from a to b turns near its gene, and its tangent there. A hairpin becomes a loop."""
    point = home + (1 - _DEPTH) * ((a + b) / 2 - home) * min(
        2 * most / np.hypot(*(a + b) / 2 - home + 1e-30), 1
    )
    back, ahead = np.hypot(*a - point) + 1e-30, np.hypot(*b - point) + 1e-30
    way = (b - point) / ahead - (a - point) / back  # at equal angles to both, so that the line never twists
    return point, way / (np.hypot(*way) + 1e-30) * min(_LOOP * min(back, ahead), most)


def _metabolites(
    embedder: Embedder, category: int, cell: dict[int, int], cells: Shapes, centres: Floats
) -> Floats:
    """On the cells' borders; or inside its gene's cell, for one that starts or ends the pathway."""
    if not (circuit := embedder.wiring.circuits[category]).metabolites:
        return np.empty((0, 2))
    discs = embedder.metabolite_points(category, cells, np.array(list(cell.values())))
    for at, (_, (gene, *others), _) in enumerate(circuit.metabolites):
        if not others:
            centre = centres[cell[gene]]
            beyond = centre + 9 * (discs[at] - centre)  # a place on the outer border was moved inwards
            discs[at] = centre + _INSIDE * (_exit(cells.polygon(cell[gene]), centre, beyond) - centre)
    return discs


def _exit(polygon: Floats, start: Floats, end: Floats) -> Floats:
    """Where the way from one point to another first crosses a polygon's border; or else its middle."""
    corners = (polygon - start) @ (1, 1j) / ((end - start) @ (1, 1j) or 1)
    following = np.roll(corners, -1)
    crosses = (corners.imag > 0) != (following.imag > 0)
    a, b = corners[crosses], following[crosses]
    along = (a + (b - a) * a.imag / (a.imag - b.imag)).real
    point: Floats = start + (end - start) * min(along[(along > 0) & (along < 1)], default=0.5)
    return point
