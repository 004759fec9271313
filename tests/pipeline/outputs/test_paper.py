"""Figures that a journal takes: sizes on paper, and the formats that it asks for."""

import json
import random
import re
import shutil
import subprocess
import warnings
from itertools import pairwise
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import dagmapview
from dagmapview.cli import main
from dagmapview.model.view import View
from dagmapview.model.view.options import changed_options, with_options
from dagmapview.pipeline.outputs.picture import picture_layers
from tests.experiments import deseq2
from tests.support import CELL, GENES, SERIES, hierarchy_of, run

pytestmark = [pytest.mark.usefixtures("qapp"), pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")]
SVG = "{http://www.w3.org/2000/svg}"
MEASURED = {"annotations": GENES, "data": SERIES}


def points_of_texts(path):
    sizes = []

    def visit(text, matrix, text_matrix, _, size):
        sizes.extend([size * np.hypot(*matrix[:2]) * np.hypot(*text_matrix[:2])] * bool(text.strip()))

    PdfReader(path).pages[0].extract_text(visitor_text=visit)
    return sizes


@pytest.mark.parametrize("size", ["180x120mm", "18x12cm", "7.0866in x 4.7244in", "510.24x340.16pt"])
def test_every_format_has_the_size_on_paper(size, tmp_path):
    picture = dagmapview.draw(CELL, size=size)
    for ending in ("pdf", "svg", "png", "tif", "eps"):
        picture.save(tmp_path / f"x.{ending}")
    page = PdfReader(tmp_path / "x.pdf").pages[0].mediabox
    assert (float(page.width), float(page.height)) == pytest.approx((510.24, 340.16), abs=0.5)
    for image in (Image.open(tmp_path / "x.png"), Image.open(tmp_path / "x.tif")):
        assert image.size == (2126, 1417) and image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert (
        ElementTree.parse(tmp_path / "x.svg").getroot().get("width")
        == size.partition("x")[0].strip(" in") + size[-2:]
    )
    assert b"%%BoundingBox: 0 0 511 341" in (tmp_path / "x.eps").read_bytes()


def test_type_is_in_points_and_pixels_mean_what_they_meant(tmp_path):
    for options, usual, width in (
        ({"size": "180x120mm"}, 7, 510),
        ({"size": "180x120mm", "font_size": 9}, 9, 510),
        ({"size": "400x300"}, 12, 400),
    ):
        dagmapview.draw(CELL, **options).save(tmp_path / "x.pdf")
        assert points_of_texts(tmp_path / "x.pdf")[-1] == pytest.approx(usual)  # the legend's
        assert PdfReader(tmp_path / "x.pdf").pages[0].mediabox.width == width


@pytest.mark.parametrize("options", [{"size": "180x120mm"}, {"size": "9x6cm", "font_size": 12, "dpi": 600}])
def test_a_size_on_paper_survives_a_command_and_a_saved_view(options, tmp_path):
    view = with_options(View(), options)
    assert (
        with_options(View(), changed_options(view))
        == view
        != with_options(View(), {"size": tuple(view.canvas.size)})
    )
    dagmapview.draw(CELL, **options).save(tmp_path / "x.dagmap")
    again = dagmapview.draw(tmp_path / "x.dagmap")._map.view
    assert (again.canvas, again.style) == (view.canvas, view.style)


@pytest.mark.parametrize("size", ["1x1mm", "180mmx12cm", "9000x10cm", "1.2.3x4mm", "180x120km"])
def test_an_impossible_size_is_wrong_usage(size):
    with pytest.raises(ValueError, match="180x120mm"):
        dagmapview.draw(CELL, size=size)


def test_no_text_is_under_5_points(on_go, on_sets, tmp_path):
    pictures = [dagmapview.draw(on_go().subject.file, size="180x120mm")]
    pictures += [
        dagmapview.draw(CELL, size="180x120mm", **MEASURED, **more)
        for more in ({"multiples": True}, {"layout": "voronoi"})
    ]
    pictures += [
        on_sets(deseq2(), size="180x120mm", **more) for more in ({}, {"show": "dots"}, {"genes_of": "rise"})
    ]
    for picture in pictures:
        picture.save(tmp_path / "x.pdf")
        assert min(points_of_texts(tmp_path / "x.pdf")) >= 4.999


def test_a_title_lies_above_the_map_in_full():
    title = "A long title that needs a second line in so narrow a picture"
    *below, above = picture_layers(dagmapview.draw(CELL, title=title, size=(320, 300))._map)
    lines = list(above.texts[0].each())
    assert " ".join(text for text, *_ in lines) == title and len(lines) == 2
    assert below[0].rectangles[0].boxes[:, 1].min() >= lines[-1][2] + above.texts[0].face.line_height


@pytest.mark.parametrize("layout", ["squarified", "voronoi"])
def test_svg_has_a_named_group_with_a_tooltip_for_each_region_and_shares_its_styles(layout, tmp_path):
    picture = dagmapview.draw(CELL, layout=layout, depth="all", **MEASURED)
    picture.save(tmp_path / "x.svg")
    picture.save(tmp_path / "x.json")
    root = ElementTree.parse(tmp_path / "x.svg").getroot()
    groups = [each for each in root.iter(f"{SVG}g") if each.get("data-id")]
    regions = [each for each in json.loads((tmp_path / "x.json").read_text())["regions"] if each["id"]]
    assert sorted(each.get("data-id") for each in groups) == sorted(each["id"] for each in regions)
    names = {each["id"]: each["name"] for each in regions}
    assert all(each.findtext(f"{SVG}title").startswith(names[each.get("data-id")]) for each in groups)
    assert len({each.get("id") for each in groups}) == len(groups)
    assert any(re.search(r"mean; \d of \d measured", each.findtext(f"{SVG}title")) for each in groups)
    assert not any(each.get("fill") or each.get("style") for each in root.iter())
    assert re.search(
        "@font-face{font-family:'Source Sans 3'.*Arial,sans-serif", root.findtext(f"{SVG}style"), re.S
    )


@pytest.mark.skipif(not shutil.which("gs"), reason="needs Ghostscript")
@pytest.mark.parametrize(
    "more", [{}, {"layout": "voronoi"}, {"search": "cell"}, {"select": "T:7", "panel": "ancestors"}]
)
def test_ghostscript_draws_the_eps_as_we_draw_the_image(more, tmp_path):
    picture = dagmapview.draw(CELL, size=(400, 300), **more)
    picture.save(tmp_path / "x.eps")
    picture.save(tmp_path / "x.png", scale=4)
    words = "-q -dSAFER -dBATCH -dNOPAUSE -dEPSCrop -sDEVICE=png16m -r288 -dGraphicsAlphaBits=4"
    subprocess.run(["gs", *words.split(), "-sOutputFile=y.png", "x.eps"], cwd=tmp_path, check=True)
    ours, theirs = (
        np.array(Image.open(tmp_path / name).convert("L").reduce(8), int) for name in ("x.png", "y.png")
    )
    assert (np.abs(ours - theirs) > 40).mean() < 0.004


def test_dpi_without_a_unit_says_that_it_is_ignored(capsys, tmp_path):
    assert "--dpi is for" in run(capsys, "export", CELL, "--dpi", "600", "-o", tmp_path / "x.png")[2]


def bushy():
    """Each term has three parents in the level above, so that no panel of it fits a page."""
    pick, name = random.Random(1).sample, "process_{}_of_level_{}".format
    levels = [["all"], *([name(at, level) for at in range(min(4 * level, 8))] for level in range(1, 13))]
    edges = [
        (up, term)
        for above, own in pairwise(levels)
        for term in own
        for up in pick(above, min(len(above), 3))
    ]
    edges += [(term, f"{term}_leaf_{at}") for term in levels[1] + levels[2] for at in range(30)]
    return hierarchy_of(nx.DiGraph(edges))


@pytest.mark.parametrize("where", ["panel", "beside"])
@pytest.mark.parametrize(
    ("name", "level"), [("ancestors", 12), ("neighbourhood", 5), ("members", 1), ("branches", 2)]
)
def test_a_panel_shows_fewer_terms_rather_than_type_under_5_points(where, name, level, tmp_path):
    first, *more = (f"process_{at}_of_level_{level}" for at in range(4))
    options = {"select": first, "also_select": more, "duplication": "tree", "depth": 2, where: name}
    if name == "members":
        options |= {"select": "all", "unfold": [f"process_{at}_of_level_1" for at in range(4)]}
    with pytest.warns(dagmapview.InputWarning, match=r"room for \d+ of its \d+ terms") as caught:
        dagmapview.draw(bushy(), size="180x120mm", **options).save(tmp_path / "x.pdf")
    assert min(points_of_texts(tmp_path / "x.pdf")) >= 4.999
    (advised,) = re.findall(r"--size (\S+)", " ".join(str(each.message) for each in caught))
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "at this size")
        dagmapview.draw(bushy(), size=advised, **options).save(tmp_path / "x.pdf")
    assert min(points_of_texts(tmp_path / "x.pdf")) >= 4.999


@pytest.mark.parametrize(("count", "label"), [(140, "G{}"), (120, "the long name of vertex {}")])
def test_a_network_leaves_names_out_and_says_so_rather_than_shrink_them(count, label, tmp_path):
    values, names = np.random.default_rng(0).random((count, count)), list(map(label.format, range(count)))
    rows = [[name, *map(str, row)] for name, row in zip(names, np.minimum(values, values.T), strict=True)]
    (tmp_path / "m.csv").write_text("\n".join(map(",".join, [["", *names], *rows])))
    assert main(["network", f"{tmp_path}/m.csv", "--size", "180x70mm", "-o", f"{tmp_path}/x.pdf"]) == 0
    assert min(points_of_texts(tmp_path / "x.pdf")) >= 4.999
    text = " ".join(PdfReader(tmp_path / "x.pdf").pages[0].extract_text().split())
    named = len(re.findall(label.format(r"\d+").split(" ", 4)[-1], text))
    assert named > 20 and (named == count or f"{named} of {count} names have room" in text)
