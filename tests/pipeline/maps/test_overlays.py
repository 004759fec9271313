import json
import shutil
from collections import Counter

import networkx as nx
import numpy as np
import pytest
import shapely

import dagmapview
from dagmapview import InputError
from dagmapview.layout.camera import Camera
from dagmapview.layout.embedding.bonds import bond_lines
from dagmapview.layout.embedding.skeleton import ARROW, BEND, BOND, FIRST, GENE, LAST, METABOLITE, TAPER
from dagmapview.layout.polygons.shapes import Shapes
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.map_key import key_of
from dagmapview.pipeline.outputs.picture import picture_layers
from dagmapview.render.color.value_colors import MISSING_MARK
from dagmapview.render.painting.fonts import width_of
from dagmapview.render.text.label_boxes import labels_in, letters_of
from tests.support import CATEGORIES, PATHWAY, embedded, geometry_of, map_of, run

pytestmark = pytest.mark.usefixtures("qapp")
SIZE = 900, 600
LAYOUTS = ["squarified", "voronoi"]


def frame_of(overlay=PATHWAY, camera=None, **options):
    return build_frame(map_of(CATEGORIES, overlay=overlay, size=SIZE, **options), camera or Camera(), SIZE)


def cells_by_name(frame):
    return {
        frame.map.dag.name(int(t)): shapely.Polygon(frame.cells.outline(c))
        for c, t in enumerate(frame.cells.term)
    }


def discs(frame, kind):
    pieces = frame.overlay.strands.pieces
    return [
        (frame.map.dag.name(int(p["gene"])), shapely.Point(p["curve"][0]))
        for p in pieces[pieces["kind"] == kind]
    ]


def test_isoenzymes_do_not_multiply_the_links():
    geometry = geometry_of(CATEGORIES, overlay=PATHWAY)
    names = [region["id"] for region in geometry["regions"]]
    graph = nx.Graph((names[link["from"]], names[link["to"]]) for link in geometry["links"])
    assert set(graph) == {f"g{i}" for i in range(1, 7)} and nx.is_tree(graph)  # not 3 + 3 * 2 links
    assert nx.is_connected(graph.subgraph(["g2", "g3", "g4"])) and graph.has_edge("g5", "g6")


def test_info_counts_the_links_and_lists_the_missing_genes(capsys):
    status, output, errors = run(capsys, "info", CATEGORIES, "--overlay", PATHWAY, "--json", "--quality")
    facts = json.loads(output)
    (tally,) = facts["overlays"]
    assert (status, tally["within"], tally["between"], tally["missing"]) == (0, 2, 1, ["unknown"])
    assert facts["quality"]["networks"]["links"] == 5 and facts["quality"]["networks"]["crossings"] == 0
    assert "1 of its 8 genes: unknown" in errors
    assert "2 links within categories, 1 between" in run(capsys, "info", CATEGORIES, "--overlay", PATHWAY)[1]


def test_a_link_is_drawn_in_every_copy_of_every_category_that_holds_it(write):
    hierarchy = "top has a b\na has shared x y\nb has shared\nshared has x y z\n"
    geometry = geometry_of(hierarchy, overlay=write("x pp y\n", "one.sif"))
    regions = geometry["regions"]
    homes = [
        {regions[link[end]]["parents"][0]["region"] for end in ("from", "to")} for link in geometry["links"]
    ]
    assert Counter(regions[home]["id"] for (home,) in homes) == {"a": 1, "shared": 2}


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


def test_hidden_genes_are_no_cause_for_a_warning_but_bars_are(write):
    table = write("id,size\ng1,3\ng2,4\n", "genes.csv")
    notices = map_of(CATEGORIES, overlay=PATHWAY, data=table, hide="unmeasured").overlay.notices
    assert [notice.cases for notice in notices] == [["unknown"]] and "5 that are hidden" in str(notices[0])
    on_bars = map_of(CATEGORIES, overlay=PATHWAY, layout="one-dimensional", bars="yes")
    assert "not drawn on bars" in str(on_bars.notices)


def test_samples_as_areas_share_the_scale_of_the_network(write):
    table = write("id,a,b,level\ng1,0,1,90\ng2,1,1,1\ng5,1,1,2\n", "s.csv")
    options = {"overlay": PATHWAY, "data": table, "samples": "a,b", "overlay_color": "level"}
    assert len({map_of(CATEGORIES, area=name, **options).overlay.tint.scale for name in "ab"}) == 1


def test_penalties_can_be_python_values_and_a_bad_weight_is_named():
    assert (
        map_of(CATEGORIES, penalty={"linlog": 2, "crossings": 1}).view.embedding.penalty
        == "linlog=2,crossings=1"
    )
    with pytest.raises(ValueError, match="weight from 1e-9 to 1e9 for crossings"):
        map_of(CATEGORIES, penalty=["linlog", "crossings=0"])


def test_a_second_table_colours_metabolites_and_links_with_a_key_of_its_own(write):
    table = write("id,level\ncpd:A,-2\nB,2\nC,0.5\ng1,1\n", "metabolites.csv")
    frame = frame_of(overlay_data=table, data=write("id,size\ng1,3\ng2,4\n", "genes.csv"))
    pieces, fills = frame.overlay.strands.pieces, frame.overlay.fills
    by_compound = {
        frame.metabolite_at(*piece["curve"][0]).compound: int(fill)
        for piece, fill in zip(pieces, fills, strict=True)
        if piece["kind"] == METABOLITE
    }
    own, bar = key_of(frame.map).bars
    assert (own.title, bar.title) == ("size", "Network: level") and own.colors != bar.colors
    assert [by_compound[name] for name in "ABD"] == [bar.colors[0], bar.colors[-1], MISSING_MARK]
    assert bar.colors[96] in fills[pieces["gene"] == frame.map.hierarchy.find("g1")]


def test_recolouring_the_network_does_not_embed_it_again(write):
    first = map_of(CATEGORIES, overlay=PATHWAY, data=write("id,a,b\ng1,1,2\ng5,3,1\n", "genes.csv"))
    second = first.with_view(first.view.changed(overlay_color="b"))
    assert second.layout is first.layout and second.overlay.tint.name == "b"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_samples_as_areas_keep_one_embedding(write, layout):
    genes, chance = [f"g{i}" for i in range(1, 10)], np.random.default_rng(0)
    rows = "".join(f"{gene},{chance.uniform(1, 1.3)},{chance.uniform(1, 1.3)}\n" for gene in [*genes, "far"])
    options = {
        "layout": layout,
        "overlay": PATHWAY,
        "data": write("id,a,b\n" + rows, "s.csv"),
        "samples": "a,b",
    }
    one, other = (geometry_of(CATEGORIES, area=name, **options) for name in "ab")
    places = [dict(zip((r["id"] for r in g["regions"]), embedded(g)[1], strict=True)) for g in (one, other)]
    assert max(np.hypot(*places[0][gene] - places[1][gene]) for gene in genes) < 150


def test_a_saved_view_keeps_its_overlays_when_the_folder_moves(tmp_path, capsys):
    (folder := tmp_path / "here").mkdir()
    hierarchy, pathway = (shutil.copy(file, folder) for file in (CATEGORIES, PATHWAY))
    (folder / "more.sif").write_text("h1 pp h2\n")
    options = "--overlay", pathway, "--overlay", folder / "more.sif", "--penalty", "linlog=2,crossings"
    for name in ("view.dagmap", "before.json"):
        assert run(capsys, "export", hierarchy, *options, "-o", folder / name)[0] == 0
    folder = folder.rename(tmp_path / "there")
    assert run(capsys, "export", folder / "view.dagmap", "-o", folder / "after.json")[0] == 0
    assert (folder / "after.json").read_text() == (folder / "before.json").read_text()
    assert len(json.loads((folder / "after.json").read_text())["links"]) == 6
    (folder / "more.sif").unlink()
    assert "more.sif has moved or is gone" in run(capsys, "info", folder / "view.dagmap")[2]


def test_overlays_that_cannot_be_used_say_why(write, capsys):
    with pytest.raises(InputError, match="none of its genes"):
        map_of(CATEGORIES, overlay=write("x pp y\n", "other.sif"))
    with pytest.raises(InputError, match="needs --data or --overlay-data"):
        map_of(CATEGORIES, overlay=PATHWAY, overlay_color="x")
    notices = map(str, map_of(CATEGORIES, overlay=write("g1 pp far here\n", "across.sif")).notices)
    assert ["here (not a leaf)" in next(notices), "no link joins" in next(notices)] == [True, True]
    assert run(capsys, "info", CATEGORIES, "--penalty", "linlog=-1")[0] == 2


def test_a_pathway_can_be_kept_to_the_category_of_its_name():
    twice = "".join(f"top\thas\t{name}\n{name}\thas\tg1\tg2\n" for name in ("Invented pathway", "other"))
    drawn = [map_of(twice, overlay=PATHWAY, own_category=is_own) for is_own in (False, True)]
    assert [sorted(map(m.dag.name, m.overlay.wiring.circuits)) for m in drawn] == [
        ["Invented pathway", "other"],
        ["Invented pathway"],
    ]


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


def test_only_the_picture_of_an_overlay_has_equal_cells_by_default(tmp_path, write):
    hierarchy = write(CATEGORIES.read_text() + "elsewhere has g1\n", "c.sif")

    def areas(**options):
        cells = cells_by_name(
            build_frame(map_of(hierarchy, overlay=PATHWAY, focus="here", **options), Camera(), SIZE)
        )
        return cells["g1"].area / cells["g2"].area

    assert (areas(), areas(weight="shared")) == pytest.approx((1, 0.5))
    for kind in ("tsv", "json"):
        for name, weight in (("default", None), ("shared", "shared")):
            with pytest.warns(dagmapview.InputWarning):
                dagmapview.draw(hierarchy, overlay=PATHWAY, weight=weight).save(tmp_path / f"{name}.{kind}")
        assert (tmp_path / f"default.{kind}").read_text() == (tmp_path / f"shared.{kind}").read_text()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_key_says_when_the_exact_search_has_finished(layout):
    def says(**options):
        key = key_of(map_of(CATEGORIES, overlay=PATHWAY, layout=layout, focus="here", **options))
        return "No arrangement has a lower penalty" in [text for _, text in key.legend]

    assert says(steps=1) and not says(steps=0)


def test_an_operon_of_unknown_strand_has_no_first_and_last_gene(write):
    table = write("gene,start,operon,strand\ng1,1,A,\ng2,2,A,\ng3,3,B,-\ng4,4,B,-\n", "operons.csv")
    frame = frame_of(table)
    assert [[name for name, _ in discs(frame, kind)] for kind in (FIRST, LAST)] == [["g4"], ["g3"]]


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
    meetings = shapely.get_coordinates(shapely.intersection(these[:, None], those)[these[:, None] != those])
    nodes = pieces["curve"][pieces["kind"] != BOND, 0]
    return len(
        np.unique(meetings[np.linalg.norm(meetings[:, None] - nodes, axis=2).min(axis=1) > 8].round(), axis=0)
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


def test_a_pathway_that_would_take_minutes_to_untangle_keeps_the_plain_search(write):
    def untangles(count):
        steps = "".join(
            f'<entry id="{n}" name="g{n}" type="gene" reaction="r{n}"/><reaction id="{n}" name="r{n}">'
            f'<substrate name="c{n}"/><product name="c{n + 1}"/></reaction>'
            for n in range(count)
        )
        genes, pathway = (
            " ".join(f"g{n}" for n in range(count)),
            write(f"<pathway>{steps}</pathway>", "p.xml"),
        )
        embedder = map_of(f"top has {genes}", layout="voronoi", overlay=pathway).layout.embedder
        return embedder._untangles(*embedder.wiring.circuits.values(), count)

    assert untangles(60) and not untangles(280)
