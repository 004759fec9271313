"""Overlays as they are drawn: their discs, lines, arrows and names."""

import numpy as np
import pytest
import shapely

from dagmapview.layout.camera import Camera
from dagmapview.layout.embedding.bonds import bond_lines
from dagmapview.layout.embedding.skeleton import ARROW, BEND, BOND, FIRST, GENE, LAST, METABOLITE, TAPER
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.outputs.picture import picture_layers
from dagmapview.render.painting.fonts import width_of
from dagmapview.render.text.label_boxes import labels_in, letters_of
from tests.overlays import LAYOUTS, SIZE, cells_by_name, discs, frame_of
from tests.support import CATEGORIES, PATHWAY, map_of

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_metabolites_lie_where_cells_meet_or_inside_at_the_ends(layout):
    frame = frame_of(layout=layout)
    cells, found = cells_by_name(frame), {}
    for _, point in discs(frame, METABOLITE):
        compound, genes, _ = frame.metabolite_at(point.x, point.y)
        found[compound] = [frame.map.dag.name(gene) for gene in genes]
        own = [cells[name] for name in found[compound]]
        assert (
            own[0].buffer(-5).contains(point)
            if len(own) == 1
            else max(c.exterior.distance(point) for c in own) < 2
        )
    assert {compound: len(genes) for compound, genes in found.items()} == {"A": 1, "B": 2, "C": 2, "D": 1}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("camera", [Camera(), Camera(1.5, (0.4, 0.5))])
def test_an_operon_has_a_disc_in_each_cell_a_dot_and_a_ring(write, layout, camera):
    frame = frame_of(write("operon\tgenes\nA\tgone,g4,g1,g7,g2\n", "operons.tsv"), camera, layout=layout)
    cells = cells_by_name(frame)
    assert discs(frame, GENE) and all(cells[name].contains(point) for name, point in discs(frame, GENE))
    if camera.zoom == 1:
        assert [[name for name, _ in discs(frame, kind)] for kind in (FIRST, LAST)] == [["g4"], ["g2"]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_labels_keep_clear_of_the_network_or_lie_on_tags(layout):
    frame = frame_of(layout=layout)
    network, texts = shapely.make_valid(frame.overlay.strands.shapes.polygons()), []
    tagged = {tag.text for tag in frame.overlay.tags}
    for lines in frame.base.texts:
        for text, x, y, _ in lines.each():
            texts.append(text)
            box = shapely.box(x, y, x + width_of(text, lines.face), y + lines.face.line_height)
            assert shapely.intersects(network, box).any() == (text in tagged)
    assert {f"g{i}" for i in range(1, 10)} <= set(texts)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_selected_gene_gets_curves_to_other_categories(layout):
    frame = frame_of(layout=layout, select="g3")
    ((end,),) = (dots.points for dots in frame.highlights[-1].dots)
    assert cells_by_name(frame)["far"].contains(shapely.Point(end))
    assert len(frame_of(layout=layout, select="g1").highlights) == len(frame.highlights) - 1


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("gene", ["g2", "g5"])
def test_a_selected_cell_hides_no_link(layout, gene):
    frame = frame_of(layout=layout, select=gene)
    lit, cell = frame.highlights[0], cells_by_name(frame)[gene]
    below = shapely.union_all(shapely.make_valid(frame.overlay.strands.shapes.polygons()))
    above = shapely.union_all(
        [p for each in lit.polygons[-4:] for p in shapely.make_valid(each.shapes.polygons())]
    )
    assert below.intersection(cell).difference(above).area < 1e-6 < below.intersection(cell).area


def lines_of(frame, *kinds):
    pieces, t = frame.overlay.strands.pieces, np.linspace(0, 1, 17)[:, None]
    curves = pieces["curve"][np.isin(pieces["kind"], kinds)]
    return np.array(
        [shapely.LineString((1 - t) ** 2 * a + 2 * t * (1 - t) * b + t**2 * c) for a, b, c in curves]
    )


def test_arrows_point_at_the_products_of_one_way_reactions_only():
    frame = frame_of(focus="here")
    pieces = frame.overlay.strands.pieces
    metabolites = [
        (frame.metabolite_at(*p["curve"][0]).compound, p["curve"][0])
        for p in pieces[pieces["kind"] == METABOLITE]
    ]
    arrows = pieces[pieces["kind"] == ARROW]
    aims = [min(metabolites, key=lambda each: np.hypot(*(each[1] - arrow["curve"][2]))) for arrow in arrows]
    assert {(frame.map.dag.name(arrow["gene"]), aim[0]) for arrow, aim in zip(arrows, aims, strict=True)} == {
        ("g1", "B"),
        ("g5", "D"),
    }
    for (base, _, tip), (_, disc) in zip(arrows["curve"], aims, strict=True):
        assert np.hypot(*(tip - disc)) < np.hypot(*(base - disc))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_metabolites_are_named_beside_their_discs_and_missing_names_are_told_of(write, layout):
    names = write("A\tAlpha; first\nB\tBeta\nC\tGamma\n", "names.txt")
    frame = frame_of(focus="here", layout=layout, compound_names=names)
    pieces = frame.overlay.strands.pieces
    points, seen = pieces["curve"][pieces["kind"] == METABOLITE, 0], {}
    for lines in frame.base.texts:
        for text, x, y, _ in lines.each():
            box = shapely.box(x, y, x + width_of(text, lines.face), y + lines.face.line_height)
            seen[text] = frame.metabolite_at(
                *points[shapely.distance(shapely.points(points), box).argmin()]
            ).compound
    assert seen.items() >= {"Alpha": "A", "Beta": "B", "Gamma": "C"}.items() and "g1" in seen
    assert "no name for 2 of 5 compounds: D; E" in str(frame.map.notices[-1])


def test_a_bond_goes_around_a_reaction_that_lies_between_its_genes():
    places, widths = {1: np.array([1.0, 2]), 2: np.array([3.0, 2])}, {1: 1.0, 2: 1.0}
    reaction, room = np.array([[(2, 1), (2.2, 2), (2, 3.0)]]), Shapes.of_boxes(np.array([[0, 0, 4, 4.0]]))
    segments = [
        segment for _, segment in bond_lines([(1, 2)], places, widths, reaction, np.empty((0, 2)), room)
    ]
    line = shapely.line_merge(shapely.MultiLineString(segments))
    assert not line.intersects(shapely.LineString([(2, 1), (2.1, 2), (2, 3)])) and line.length < 3.2
    assert np.sort(shapely.get_coordinates(line.boundary), axis=0) == pytest.approx(
        np.array([(1, 2), (3, 2)]), abs=1e-3
    )


def drawn_crossings(frame, these, those):
    """Lines that share a gene or a metabolite do not cross there."""
    pieces = frame.overlay.strands.pieces
    first, second = np.nonzero(these[:, None] != those)
    meetings = shapely.get_coordinates(shapely.intersection(these[first], those[second]))
    nodes = pieces["curve"][pieces["kind"] != BOND, 0]
    return len(
        np.unique(
            meetings[np.linalg.norm(meetings[:, None] - nodes, axis=2).min(axis=1) >= 6].round(), axis=0
        )
    )


@pytest.mark.parametrize("number", ["00010", "00020", "00030"])
def test_in_real_pathways_no_bond_crosses_a_reaction_and_few_reactions_cross(data, number):
    options = {"layout": "voronoi", "overlay": data / f"kgml/eco{number}.xml", "focus": number}
    frame = build_frame(map_of(data / "kegg_brite/eco00001.keg", **options), Camera(), (1600, 1000))
    bonds, reactions = lines_of(frame, BOND), lines_of(frame, BEND, TAPER)
    assert len(bonds) > 5 and drawn_crossings(frame, bonds, reactions) == 0
    assert drawn_crossings(frame, reactions, reactions) <= 6


def test_a_pathway_that_is_planar_only_with_its_metabolites_is_drawn_without_a_crossing(write):
    """Each of six steps uses one compound, so their genes are all linked, and have an isoenzyme each."""
    steps = [
        f'<entry id="{n}" name="a{n} b{n}" type="gene" reaction="r{n}"/>'
        f'<reaction id="{n}" name="r{n}" type="reversible">'
        f'<substrate name="hub"/><product name="c{n}"/><product name="c{(n + 1) % 6}"/></reaction>'
        for n in range(6)
    ]
    genes = " ".join(f"{letter}{n}" for letter in "abxyz" for n in range(6))
    map_ = map_of(
        f"top has {genes}", layout="voronoi", overlay=write(f"<pathway>{''.join(steps)}</pathway>", "p.xml")
    )
    frame = build_frame(map_, Camera(), (1000, 800))
    lines = lines_of(frame, BOND, BEND, TAPER)
    assert len(lines) >= 24 and drawn_crossings(frame, lines, lines) == 0
    (found,), pieces = map_.layout.embedder.found.values(), frame.overlay.strands.pieces
    hub = next(
        p["curve"][0]
        for p in pieces[pieces["kind"] == METABOLITE]
        if frame.metabolite_at(*p["curve"][0]).compound == "hub"
    )
    corner, size = frame.cells.box[0, :2], frame.cells.box[0, 2:] - frame.cells.box[0, :2]
    assert np.hypot(*(corner + size * found[0].metabolites - hub).T).min() < 1


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("more", [{}, {"select": "g5"}, {"search": "g5"}])
def test_a_gene_of_a_pathway_is_named_once_on_its_own_reaction(layout, more):
    frame = frame_of(focus="here", layout=layout, **more)
    pieces, term = frame.overlay.strands.pieces, frame.map.hierarchy.find("g5")
    node = pieces["curve"][(pieces["gene"] == term) & np.isin(pieces["kind"], (BEND, TAPER)), 0][0]
    for layer in (frame.base, *frame.highlights[:1]):
        (box,) = [label.box for label in labels_in(layer.texts) if label.letters == letters_of("g5")]
        assert shapely.box(*box).contains(shapely.Point(node))


def test_on_paper_glycolysis_names_every_metabolite_and_a_long_key_loses_nothing(data):
    options = {
        "overlay": data / "kgml/eco00010.xml",
        "compound_names": data / "kgml/compound.txt.gz",
        "root": "00010",
    }
    changes = next(data.glob("expression/K12*"))
    map_ = map_of(
        data / "kegg_brite/eco00001.keg", layout="voronoi", size="180x130mm", data=changes, **options
    )
    written = {label.letters for layer in picture_layers(map_) for label in labels_in(layer.texts)}
    (circuit,) = map_.overlay.wiring.circuits.values()
    assert {letters_of(map_.overlay.names[each.compound]) for each in circuit.metabolites} <= written
    assert letters_of("Area: number of genes") in "".join(written)


def test_only_the_cells_under_a_network_are_paled():
    def lightness(**options):
        frame = build_frame(map_of(CATEGORIES, layout="voronoi", depth="all", **options), Camera(), SIZE)
        fills = dict(zip(cells_by_name(frame), frame.cells.fills.tolist(), strict=True))
        return [sum(fills[name].to_bytes(4)) for name in ("g1", "far")]

    (wired, far), (plain, plain_far) = lightness(overlay=PATHWAY), lightness()
    assert wired > plain and far == plain_far
