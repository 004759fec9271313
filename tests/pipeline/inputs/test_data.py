"""Measurements on the map: values, areas, colours and exports."""

import csv
import io
import json
import math

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from shapely import Polygon

import dagmapview
from dagmapview.base.errors import InputError
from dagmapview.model.view.options import with_options
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.frame import camera_of
from dagmapview.pipeline.frames.map_key import key_of
from dagmapview.pipeline.frames.multiples import panel_boxes
from dagmapview.pipeline.outputs.picture import Picture, picture_layers
from dagmapview.pipeline.outputs.term_table import term_table
from dagmapview.render.color.value_colors import FADED, MISSING
from dagmapview.render.diagrams.plots import PlotLook
from dagmapview.render.diagrams.sample_plot import sample_plot
from dagmapview.render.painting.painter import render_image
from tests.support import CELL, GENES, SERIES, geometry_of, map_of, run, shares_of, values_of

DATA = {"annotations": GENES, "data": SERIES, "duplication": "tree", "depth": "all"}


def fills(map_):
    frame = build_frame(map_, camera_of(map_), (1600, 1000))
    ids = (map_.dag.hierarchy.ids[term] for term in frame.cells.term)
    return dict(zip(ids, frame.base.rectangles[0].fills.tolist(), strict=True))


def channels(color):
    return np.array([color >> 16 & 255, color >> 8 & 255, color & 255])


@pytest.mark.parametrize(("rule", "nucleus", "pore"), [("mean", 0, 1.5), ("sum", 0, 3), ("extreme", -3, 2)])
def test_a_category_takes_its_distinct_genes_along_is_a_and_part_of(rule, nucleus, pore):
    values = values_of(CELL, **DATA, color="t1", aggregate=rule, relations="all")
    assert (values["T:5"], values["T:7"], values["T:9"], "g5" in values) == (nucleus, pore, 0.5, False)


def test_an_inner_terms_own_colour_wins(write):
    assert values_of("r has a b\na has x", data=write("r,9\nx,1\nb,3\n", "t.csv")) == {
        "r": 9,
        "a": 1,
        "x": 1,
        "b": 3,
    }


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"color": "mass", "transform": "log2"}, {"g1": math.log2(6), "g2": 1, "g3": 0}),
        ({"color": "padj", "transform": "-log10"}, {"g1": 3, "g2": 0.69897, "g3": 1.39794, "g4": 0.0457575}),
        (
            {"samples": "t1..t2", "transform": "z-score"},
            {f"g{n}": 0.5**0.5 * (1 if n < 3 else -1) for n in (1, 2, 3, 4)},
        ),
        ({"color": "t3", "transform": "z-score"}, {"g1": -1, "g2": 0, "g3": 1}),
    ],
)
def test_transforms(options, expected):
    values = values_of(CELL, **DATA, **options)
    assert {name: value for name, value in values.items() if name[0] == "g"} == pytest.approx(
        expected, rel=1e-5
    )


def test_repeated_ids_follow_the_stated_rule_and_infinity_is_the_farthest_value(write):
    table = write("id,v,p,w\na,1,0.5,Inf\na,3,0.1,Inf\nb,4,0.2,7\nc,0,1,-2\n", "t.csv")
    options = {"data": table, "area": "v"}
    assert shares_of(geometry_of("r has a b c", **options)) == pytest.approx({"r": 1, "a": 0.5, "b": 0.5})
    assert [values_of("r has a b c", **options, color=name)["a"] for name in "vpw"] == [2, 0.1, 7]
    assert "areas are added" in str(map_of("r has a b c", **options).notices[0])


def test_a_genes_copies_add_up_to_its_share_and_none_without_a_value_has_room():
    shares = shares_of(geometry_of(CELL, **DATA, area="mass"))
    assert {k: v for k, v in shares.items() if k[0] == "g"} == pytest.approx(
        {"g1": 6 / 9, "g2": 2 / 9, "g3": 1 / 9}
    )
    assert "T:9" not in shares


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"area": "t1"}, r"line 5 \(DEF\): t1 is -3"),
        ({"color": "gene"}, "no column of numbers 'gene'; choose --color from t1; t2"),
        ({"annotations": ""}, "none of its ids.*--annotations"),
        ({"data": "", "color": "x"}, "needs --data"),
        ({"filter": "t1>99", "hide": "unmeasured"}, "nothing to draw"),
    ],
)
def test_data_that_cannot_be_used_says_why(options, cause):
    with pytest.raises(InputError, match=cause):
        map_of(CELL, **DATA | options)


def test_missing_is_light_grey_and_zero_is_not(qapp):
    colors = fills(map_of(CELL, **DATA, color="t2"))
    assert (colors["g5"], 200 < channels(MISSING).min() < 225, channels(colors["g3"]).min() > 240) == (
        MISSING,
        True,
        True,
    )
    assert (channels(colors["g4"]).argmax(), channels(colors["g1"]).argmax()) == (0, 2)


def test_uncertainty_greys_a_colour(qapp):
    plain, greyed = (fills(map_of(CELL, **DATA, color="t2", saturation=name)) for name in (None, "padj"))
    assert greyed["g1"] == plain["g1"]
    assert np.ptp(channels(greyed["g4"])) < np.ptp(channels(plain["g4"])) / 3


def test_a_filter_fades_rows_and_takes_them_out_of_their_categories(qapp):
    options = DATA | {"color": "t1", "filter": ["padj<0.05", "abs(t1)>=2"]}
    assert values_of(CELL, **options)["T:7"] == 2
    colors = fills(map_of(CELL, **options))
    assert [colors[name] for name in ("g2", "T:10", "g5")] == [FADED, FADED, MISSING]
    assert {name for name in fills(map_of(CELL, **options, hide="unmeasured")) if name[0] == "g"} == {
        "g1",
        "g3",
    }


def test_a_terms_significance_is_not_handed_up_but_shows_through_a_closed_region(qapp, write):
    options = {"data": write("term,p.adjust\nT:7,1e-9\nT:9,0.04\n", "t.csv"), "duplication": "tree"}
    assert values_of(CELL, **options) == {"T:7": 1e-9, "T:9": 0.04}
    opened, closed = fills(map_of(CELL, **options, depth="all")), fills(map_of(CELL, **options, depth=1))
    assert (opened["T:2"], closed["T:2"]) == (MISSING, opened["T:7"])
    (layer, *_) = picture_layers(map_of(CELL, **options, depth=1))
    labels = sorted(text for lines in layer.texts for text, *_ in lines.each())
    assert labels == ["cell", "cytosol", "… › pore", "… › pore"]


@pytest.mark.parametrize(
    "change",
    [
        {"color": "t2"},
        {"color": "padj"},
        {"transform": "z-score"},
        {"filter": "t1>0"},
        {"saturation": "padj"},
    ],
)
def test_recolouring_keeps_the_layout_and_the_cells(qapp, change):
    before = map_of(CELL, **DATA, samples="t1..t3", area="mass")
    after = before.with_view(with_options(before.view, change))
    frame = build_frame(before, camera_of(before), (800, 500))
    assert after.layout is before.layout
    assert build_frame(after, frame.camera, frame.size, frame).cells is frame.cells
    assert fills(after) != fills(before)


def test_samples_share_one_scale_and_a_lone_column_has_its_own():
    shared = {map_of(CELL, **DATA, samples="t1..t3", color=name).shading.scale for name in ("t1", "t3")}
    assert ([scale.end for scale in shared], map_of(CELL, **DATA, color="t3").shading.scale.end) == ([3], 1)


def test_an_export_has_the_colour_bars_and_small_multiples_have_each_sample(qapp, tmp_path):
    map_ = map_of(CELL, **DATA, samples="t1..t3", multiples=True, saturation="padj", area="mass", legend=True)
    Picture(map_).save(tmp_path / "x.pdf")
    text = PdfReader(tmp_path / "x.pdf").pages[0].extract_text()
    assert [text.count(word) for word in ("t1", "t2", "t3", "padj", "\u22123", "cell")] == [1, 1, 1, 1, 1, 3]

    map_ = map_.with_view(with_options(map_.view, {"legend": False}))
    for name, layer, box in zip(
        ("t1", "t2", "t3"), picture_layers(map_)[1:], panel_boxes(map_, (1600, 1000)), strict=False
    ):
        alone = map_.with_view(map_.view.changed(multiples=False, color=name))
        assert set(layer.rectangles[0].fills.tolist()) == set(fills(alone).values())
        assert tuple(layer.rectangles[0].boxes[0]) == box


@pytest.mark.parametrize("size", ["16x16", "300x200", "520x400", "1600x1000"])
def test_the_key_stays_inside_any_picture(qapp, size):
    map_ = map_of(CELL, **DATA, color="t1", saturation="padj", size=size, filter="padj<0.5")
    assert len(key_of(map_).bars) == 2
    boxes = np.concatenate([each.boxes for layer in picture_layers(map_) for each in layer.rectangles])
    assert (boxes >= 0).all() and (boxes[:, 2:] <= map_.view.canvas.size).all()


def test_a_gif_has_a_frame_for_each_sample(capsys, qapp, tmp_path):
    words = [
        "export",
        CELL,
        "--annotations",
        GENES,
        "--data",
        SERIES,
        "-o",
        tmp_path / "x.gif",
        "--size",
        "400x300",
    ]
    assert run(capsys, *words)[0] == 1
    assert run(capsys, *words, "--samples", "t1,t2,t3", "--color-range", "-2,2")[0] == 0
    with Image.open(tmp_path / "x.gif") as film:
        assert (film.n_frames, film.size) == (3, (400, 300))


def test_the_table_of_what_is_shown_follows_the_focus_and_keeps_names_as_text(write):
    sheet = term_table(map_of(CELL, **DATA | {"depth": 1}, focus="T:7", samples="t1,t2"))
    assert b"".join(sheet.tsv()).decode().splitlines() == [
        "id\tname\tlevel\tcopies\tgenes\tweight\tt1\tt2",
        "T:7\tpore\t0\t3\t2\t1.5\t1.5\t-1.5",
        "g1\tABC1\t1\t6\t1\t1\t2\t-2",
        "g2\tABC2\t1\t3\t1\t1\t1\t-1",
    ]
    risky = b"".join(term_table(map_of('=a has +b -c @d "e')).tsv()).decode()
    assert [row[0] for row in csv.reader(io.StringIO(risky), delimiter="\t")][1:] == [
        "'=a",
        "'+b",
        "'-c",
        "'@d",
        '"e',
    ]


def test_a_plot_has_the_maps_values_and_takes_dollars_as_text(write):
    table = write("id,$a^$,b\n$x_$,1,2\ny,3,-8\n", "t.csv")
    map_ = map_of("r has $x_$ y", data=table, samples="all", aggregate="extreme")
    own, members = map_.shading.summary.across_samples(0)
    assert (own.tolist(), members.tolist()) == ([3, -8], [[1, 2], [3, -8]])
    assert b"$x_$" in sample_plot(map_.shading, (0, 1), PlotLook(300, 200), "svg")


def test_info_tells_what_was_guessed(capsys):
    status, out, errors = run(capsys, "info", CELL, "--annotations", GENES, "--data", SERIES, "--json")
    facts = json.loads(out)
    assert (status, facts["genes"], facts["gene_places"], facts["data"]["id_column"]) == (0, 5, 6, "gene")
    assert "4 of 5 ids matched; not found: nope" in errors


def test_the_example_is_dated_credited_and_says_that_it_is_invented(qapp):
    map_ = dagmapview.draw("bundled:example.dagmap")._map
    assert all(word in map_.hierarchy.credit for word in ("2022-09-12", "org.Hs.eg.db", "CC BY"))
    assert "Invented" in key_of(map_).bars[0].title and "Invented" in map_.data.table.table.title
    assert (len(map_.data.samples), map_.data.table.unmatched) == (8, [])
    assert map_.hierarchy.names[map_.hierarchy.find("7157")] == "TP53"


@pytest.mark.parametrize(
    ("options", "doubt"),
    [
        ({"filter": "t1>9 & t2>0"}, "no row passes --filter: t1 > 9; t2 > 0"),
        ({"color_scale": "log"}, "1 negative"),
    ],
)
def test_a_setting_that_loses_the_values_gets_a_warning(options, doubt):
    assert doubt in str(map_of(CELL, **DATA, color="t1", **options).notices[-1])


def test_an_output_never_replaces_an_input(capsys, write):
    table = write("ABC1\t1\nDEF\t2\n", "own.tsv")
    for command, option in (("export", "--data"), ("enrich", "--study")):
        status, _, errors = run(capsys, command, CELL, "--annotations", GENES, option, table, "-o", table)
        assert (status, "one of the input files" in errors) == (1, True)
    assert table.read_text() == "ABC1\t1\nDEF\t2\n"


def painted(**options):
    map_ = map_of(CELL, **DATA, color="t1", **options)
    frame = build_frame(map_, camera_of(map_), (1600, 1000))
    return frame, render_image([frame.base, *frame.highlights], frame.size, 1.0)


@pytest.mark.parametrize("layout", ["squarified", "voronoi"])
def test_a_selected_gene_is_ringed_and_keeps_the_colour_of_its_value(qapp, layout):
    (_, plain), (frame, lit) = painted(layout=layout), painted(layout=layout, select="g1")
    corners = frame.cells.outline(frame.selected_cell())
    inside = (corners.mean(axis=0) + corners[0]) / 2
    assert lit.pixel(*inside.astype(int)) == plain.pixel(*inside.astype(int))
    x, y = ((corners[0] + corners[1]) / 2).astype(int)
    assert "#3ddc5a" in {lit.pixelColor(x + step, y + step).name() for step in range(4)}


def test_a_border_shows_between_categories_of_grey_polygons(qapp, write):
    table = write("id,v\na0,1\n", "one.csv")
    genes = "".join(f"top has {name}\n{name} has {name}{i}\n" for name in "abc" for i in range(12))
    map_ = map_of(genes, layout="voronoi", data=table, labels="none")
    frame = build_frame(map_, camera_of(map_), (800, 500))
    image = render_image([frame.base], frame.size, 1.0)
    b, c = (
        Polygon(frame.cells.outline(frame.cells.term.tolist().index(map_.hierarchy.find(n)))) for n in "bc"
    )
    x, y = map(int, b.buffer(0.5).intersection(c.buffer(0.5)).centroid.coords[0])
    near = [image.pixelColor(x + dx, y + dy).lightness() for dx in range(-5, 6) for dy in range(-5, 6)]
    assert min(near) < 70 and max(near) > 200


def test_testing_genes_keeps_the_layout_of_a_map_without_empty_terms():
    before = map_of(CELL, annotations=GENES, hide="empty")
    assert before.with_view(before.view.changed(study_genes=("ABC1",))).layout is before.layout
    assert map_of("t has a b\na has p q\nb has r s\n", study_genes="p,q", hide="empty").dag.term_count == 7
