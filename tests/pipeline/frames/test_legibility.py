"""Names that can be read, and colours that do not mislead."""

import re
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import dagmapview
from dagmapview.analysis.values.scales import Scale
from dagmapview.model.view.parts import Style
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.frame import camera_of
from dagmapview.pipeline.frames.map_key import exported_key, key_of
from dagmapview.pipeline.maps.term_numbers import numbers_of
from dagmapview.pipeline.outputs.picture import picture_layers
from dagmapview.render.color.value_colors import FADED, MARKED, MISSING, plain_bar, term_colors
from dagmapview.render.painting.fonts import Face, font_of, width_of
from dagmapview.render.text.key import Key, key_height, key_layers
from dagmapview.render.text.labels import set_labels
from tests.support import CELL, GENES, SERIES, map_of

pytestmark = [pytest.mark.usefixtures("qapp"), pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")]
WORDS = [
    "of",
    "cell",
    "regulation",
    "transmembrane",
    "G1/S",
    "NAD(P)H",
    "protein-containing",
    "ENSG00000141510",
]


def lines_in(layers):
    return [text for layer in layers for lines in layer.texts for text, *_ in lines.each()]


def letters(text):
    return re.sub("[ -]", "", text)


def frame_of(map_, size=(800, 500)):
    return build_frame(map_, camera_of(map_), size)


def categories(sizes, value):
    """A GMT of sets with so many genes, and a table of their values."""
    genes = {f"set{at}": [f"g{at}x{n}" for n in range(size)] for at, size in enumerate(sizes)}
    gmt = "".join(f"{name}\tna\t" + "\t".join(own) + "\n" for name, own in genes.items())
    values = ((gene, value(at, n)) for at, own in enumerate(genes.values()) for n, gene in enumerate(own))
    return gmt, "gene,v\n" + "".join(f"{gene},{each}\n" for gene, each in values if each is not None)


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=9), st.floats(20, 200), st.floats(12, 120))
def test_a_label_fits_and_loses_at_most_its_end(words, width, height):
    text, faces = " ".join(words), [Face(None, 14), Face(None, 10)]
    for block in set_labels([text], np.array([[0, 0, width, height]]), np.zeros(1, np.uint32), faces):
        lines = [line for line, *_ in block.each()]
        assert all(width_of(line, block.face) <= width + 0.5 for line in lines)
        assert letters(text).startswith(letters("".join(lines)).removesuffix("…"))
        assert lines[-1].endswith("…") == (letters(text) != letters("".join(lines)))
        assert not any(re.search(r"ENSG\d*-", line) for line in lines)


def test_a_long_word_is_hyphenated_and_the_font_is_the_bundled_one():
    (block,) = set_labels(
        ["transmembrane transport"], np.array([[0, 0, 62, 60.0]]), np.zeros(1, np.uint32), [Face(None, 12)]
    )
    assert [line for line, *_ in block.each()] == ["transmem-", "brane trans-", "port"]
    assert font_of(block.face).qt.family() == "Source Sans 3"


def test_the_first_picture_of_go_has_150_names_and_few_cut_lines(on_go):
    go = on_go().subject.file
    texts, names, count = picture_layers(dagmapview.draw(go)._map)[0].texts, set(map(letters, go.names)), 0
    for lines in texts:
        own = list(lines.each())
        breaks = [
            at
            for at in range(1, len(own))
            if abs(own[at][2] - own[at - 1][2] - lines.face.line_height) > 1e-6
        ]
        labels = ("".join(text for text, *_ in own[a:b]) for a, b in pairwise([0, *breaks, len(own)]))
        count += sum(letters(part) in names for label in labels for part in label.split("›"))
    everything = [text for lines in texts for text, *_ in lines.each()]
    assert count >= 150 and sum("…" in text for text in everything) <= 30
    assert "biological regulation › regulation of biological process" in everything
    assert len({lines.face.size for lines in texts}) >= 6


def test_a_band_takes_a_second_line_and_a_region_opens_only_if_a_child_gets_a_name(write):
    long = "a category whose name is too long for a single line"
    rows = [f"{long},x{n}" for n in range(2)] + [
        f"crowd,a child with a long name of its own {n}" for n in range(200)
    ]
    text = "parent,child,weight\n" + "".join(f"{row},{100 if ',x' in row else 1}\n" for row in rows)
    frame = frame_of(map_of(write(text, "t.csv"), aspect=2), (360, 180))
    assert long in " ".join(lines_in([frame.base])) and long not in lines_in([frame.base])
    assert {frame.map.dag.name(term) for term in frame.cells.term[frame.cells.is_open]} == {"t.csv", long}


def test_a_strong_term_is_named_however_deep_and_whatever_lies_above_it(on_go, write):
    table = write(
        "id,p\nGO:0060333,1e-30\nGO:0019221,0.04\nGO:0060337,1e-20\nGO:0034341,1e-19\nGO:0050896,0.3\n"
    )
    text = letters("".join(lines_in(picture_layers(on_go(data=table, hide="nothing", size="180x120mm")))))
    for name in (
        "type II interferon-mediated signaling pathway",
        "type I interferon-mediated signaling pathway",
    ):
        assert letters(name) in text
    closed = frame_of(on_go(data=table, hide="nothing", root="GO:0008150", depth=1))
    row = closed.cells.term.tolist().index(closed.map.hierarchy.find("GO:0050896"))
    fills = closed.base.rectangles[0].fills[closed.base.regions.owners == row]
    assert fills[0] == term_colors(closed.map.shading, "auto")[closed.map.hierarchy.find("GO:0060333")]


def test_the_strongest_term_of_each_real_result_is_named_on_all_of_go(data, on_go):
    for path in sorted(data.glob("enrichment/*")):
        map_ = on_go(data=path, hide="nothing", size="180x120mm", duplication="auto")
        name = map_.hierarchy.names[np.nanargmin(map_.data.color.by_term())]
        assert letters(name) in letters("".join(lines_in(picture_layers(map_)))), path.name


def test_voronoi_names_have_a_halo_and_second_level_categories_a_shade_each(write):
    rows = [f"branch {a},category {a}{b}" for a in "abcde" for b in "xyz"]
    rows += [f"category {a}{b},g{a}{b}{n}" for a in "abcde" for b in "xyz" for n in range(9)]
    frame = frame_of(
        map_of(write("parent,child\n" + "\n".join(rows), "t.csv"), layout="voronoi"), (1200, 800)
    )
    haloed = [text for lines in frame.base.texts if lines.face.halo for text, *_ in lines.each()]
    assert {"branch a", "category ey"} <= set(haloed) and not any(
        len(each.boxes) for each in frame.base.plates
    )
    fills, level = frame.base.polygons[0].fills, frame.cells.column("level")
    assert (
        len(set(fills[level == 2])) == 15
        and (fills[level == 3] == fills[frame.cells.column("parent")[level == 3]]).all()
    )


def test_a_title_takes_the_place_of_the_focus_plate():
    plain, titled = (
        lines_in(picture_layers(map_of(CELL, layout="voronoi", root="T:1", title=title)))
        for title in ("", "Mine")
    )
    name = map_of(CELL).hierarchy.names[map_of(CELL).hierarchy.find("T:1")]
    assert name in plain and name not in titled and "Mine" in titled


def test_children_that_are_too_small_to_draw_leave_their_colour(write):
    rows = "".join(f"top,s{n},0.0001\n" for n in range(3000))
    values = write("id,v\nbig,-1\ntop,0\n" + "".join(f"s{n},1\n" for n in range(3000)), "v.csv")
    map_ = map_of(write("parent,child,weight\ntop,big,10\n" + rows, "t.csv"), data=values)
    base, colors = frame_of(map_, (300, 200)).base, term_colors(map_.shading, "auto")
    assert base.rectangles[0].fills.tolist() == [
        colors[map_.hierarchy.find(name)] for name in ("top", "s1", "big")
    ]


def test_the_scale_fits_the_categories_until_genes_are_what_is_drawn(write):
    gmt, table = categories([20] * 300, lambda at, n: (-1) ** n * 5 + (at % 11 - 5) / 10)
    sets, values = write(gmt, "s.gmt"), write(table, "v.csv")
    assert map_of(sets, data=values).shading.scale.end == 0.5
    assert map_of(sets, data=values, focus="set7").shading.scale.end == 6
    assert map_of(sets, data=values, color_range="-9,9").shading.scale.end == 9


def test_the_scale_fits_a_few_large_categories_when_the_depth_keeps_them_closed(write):
    gmt, table = categories([20] * 44, lambda at, n: (-1) ** n * 5 + (at % 11 - 5) / 10)
    sets, values = write(gmt, "s.gmt"), write(table, "v.csv")
    assert [map_of(sets, data=values, depth=depth).shading.scale.end for depth in ("auto", 1)] == [6, 0.5]
    assert len(frame_of(map_of(sets, data=values, depth=1)).cells) == 45


def test_strongly_coloured_categories_too_small_for_their_names_get_a_line(write):
    gmt, table = categories(
        [10] * 400, lambda at, n: {7: 3, 90: -3, 200: 2.5, 333: -2.8}.get(at, at % 3 / 10)
    )
    map_ = map_of(
        write(
            gmt.replace("set", "the very long category that has no room for its name or its number "), "s.gmt"
        ),
        data=write(table, "v.csv"),
    )
    text = "".join(lines_in([frame_of(map_, (640, 480)).base]))
    assert set(re.findall(r"number ?(\d+)", text)) >= {"7", "90", "200", "333"}


def test_the_key_of_a_figure_says_what_an_area_is(write):
    def areas(*given, **options):
        return [text for _, text in exported_key(map_of(*given, **options)).legend if text.startswith("Area")]

    assert areas(write("parent,child\na,b\na,c", "t.csv")) == ["Area: number of most specific terms"]
    assert areas(write("parent,child,weight\na,b,2\na,c,3", "w.csv")) == ["Area: the weights in the file"]
    assert areas(CELL, annotations=GENES) == ["Area: number of genes, each split among its places"]
    assert areas(CELL, annotations=GENES, weight="copies") == [
        "Area: number of genes, each counted in all its places"
    ]


def test_a_lone_sign_stays_with_the_word_before_its_hyphen():
    face = Face(None, 13)
    room = np.array([[0, 0, width_of("to interleukin-", face) + 1, 90]], float)
    (lines,) = set_labels(["to interleukin-4"], room, np.ones(1, np.uint32), [face])
    assert [text for text, *_ in lines.each()] == ["to", "interleukin-4"]


def test_a_mean_says_what_it_rests_on_and_a_thin_one_is_muted(write):
    gmt, table = categories([71, 7], lambda at, n: 2 if n < 7 else None)
    map_ = map_of(write(gmt, "s.gmt"), data=write(table, "v.csv"))
    thin, full = map(map_.hierarchy.find, ("set0", "set1"))
    assert ("v", "2 (mean; 7 of 71 measured)") in numbers_of(map_, thin)
    colors = term_colors(map_.shading, "auto")
    assert colors[thin] != colors[full] == colors[map_.hierarchy.find("g0x0")]
    assert any("few of its genes" in meaning for _, meaning in key_of(map_).legend)
    assert colors[map_.hierarchy.find("g0x9")] == MISSING and min(MISSING.to_bytes(4)) > 200


def test_with_a_filter_and_a_test_only_what_fails_is_called_filtered_out():
    map_ = map_of(CELL, annotations=GENES, data=SERIES, study_genes="g1", filter="t1>-1")
    colors, genes = term_colors(map_.shading, "auto"), map_.hierarchy.genes
    assert ((colors[genes] == FADED) == map_.data.sieve.fails[genes]).all() and MARKED in colors
    legend = key_of(map_).legend
    assert len({meaning for _, meaning in legend}) == len(legend) and "other gene" in dict(legend).values()


def test_the_key_names_a_selected_branch_once():
    map_ = map_of(CELL)
    branch = key_of(map_).legend[0][1]
    assert [meaning for _, meaning in exported_key(map_of(CELL, select=branch)).legend].count(branch) == 1


def test_hues_stay_with_their_branches_when_annotations_change_the_sizes(write):
    tree = write(
        "parent,child\n" + "".join(f"b{b},b{b}c{c}\n" for b in range(10) for c in range(11 - b)), "t.csv"
    )
    pairs = write("".join(f"g{b}x{n}\tb{b}c0\n" for b in range(10) for n in range(1 + 30 * b)), "a.tsv")
    assert key_of(map_of(tree)).legend == key_of(map_of(tree, annotations=pairs)).legend


def test_a_branch_is_left_out_but_not_what_also_lies_elsewhere(write):
    tree = write("parent,child\ntop,a\ntop,b\na,both\nb,both\nb,only\n", "t.csv")
    dag = map_of(tree, leave_out="b").dag
    assert {dag.name(term) for term in np.flatnonzero(dag.in_use)} == {"top", "a", "both"}
    with pytest.raises(dagmapview.InputError, match="leaves nothing"):
        map_of(tree, leave_out="top")


def test_the_genes_that_go_with_a_branch_are_named(write):
    tree, genes = (
        write("parent,child\ntop,a\ntop,b\n", "t.csv"),
        write("a\tna\tg1\tg2\nb\tna\tg2\tg3\n", "g.gmt"),
    )
    (notice,) = map_of(tree, annotations=genes, leave_out="b").notices
    assert str(notice).endswith("with b, 1 gene left the map: g3")


def test_voronoi_names_give_way_to_the_strongest_cells(write):
    rows = [f"category {a},g{a}{n}" for a in "abcdef" for n in range(60)]
    tree, options = write("parent,child\n" + "\n".join(rows), "t.csv"), {"layout": "voronoi", "depth": "all"}

    def under_names(map_):
        cells = frame_of(map_, (1200, 800)).cells
        plates = [shapely.box(*box) for row, box in cells.plates.items() if row]
        assert len(plates) == 6
        middles = {
            map_.dag.name(cells.term[row]): shapely.Polygon(cells.outline(row)).centroid
            for row in np.flatnonzero(~cells.is_open)
        }
        return {name for name, middle in middles.items() if any(plate.contains(middle) for plate in plates)}

    strong = under_names(map_of(tree, **options))
    values = [
        f"{gene},{5 if gene in strong else 0.1 * (at % 3 - 1)}"
        for at, gene in enumerate(row.split(",")[1] for row in rows)
    ]
    table = write("id,log2FoldChange\n" + "\n".join(values), "v.csv")
    assert len(strong) >= 6 and not strong & under_names(map_of(tree, data=table, **options))


def test_each_copy_of_the_strongest_gene_is_named(write):
    pairs = [(f"g{n}", "ab"[n % 2]) for n in range(400)] + [("STRONGEST", "a"), ("STRONGEST", "b")]
    values = "id,log2FoldChange\nSTRONGEST,9\n" + "\n".join(f"g{n},{n % 3 / 9}" for n in range(400))
    genes, table = write("\n".join(map("\t".join, pairs)), "genes.tsv"), write(values, "v.csv")
    map_ = map_of("top has a\ntop has b", annotations=genes, data=table, duplication="tree", depth="all")
    assert list(lines_in([frame_of(map_, (900, 600)).base])).count("STRONGEST") == 2


def test_a_long_legend_goes_below_the_bar_in_full_or_beside_it_where_the_height_is_fixed():
    bar, style = plain_bar("value", Scale(0, 1), "reds"), Style()
    key = Key(tuple((0xFF336699, f"entry number {at}") for at in range(14)), (bar,))
    fixed, needed = (
        key_height(each, (900, 600), style) for each in (key._replace(legend=key.legend[:1]), key)
    )
    short, whole = (set(lines_in(key_layers(key, 0, (900, height), style))) for height in (fixed, needed))
    assert {"entry number 0", "and more"} <= short and {name for _, name in key.legend} <= whole
