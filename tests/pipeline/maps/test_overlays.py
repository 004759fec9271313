import json
import shutil
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import dagmapview
from dagmapview import InputError
from dagmapview.layout.camera import Camera
from dagmapview.layout.embedding.skeleton import FIRST, LAST, METABOLITE
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.map_key import key_of
from dagmapview.render.color.value_colors import MISSING_MARK
from tests.overlays import LAYOUTS, SIZE, cells_by_name, discs, frame_of
from tests.support import CATEGORIES, PATHWAY, embedded, geometry_of, map_of, run

pytestmark = pytest.mark.usefixtures("qapp")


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
