from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QImage

from dagmapview.model.graph.relations import UPWARD
from dagmapview.model.view.choices import OBJECTIVES, PANELS
from dagmapview.pipeline.frames.map_key import key_of
from dagmapview.pipeline.frames.panels import panel_of
from tests.support import CATEGORIES, CELL, GENES, SERIES, dags, map_of, run

pytestmark = pytest.mark.usefixtures("qapp")
SETS = "top has a b\na has p r t u\nb has q r s\n"


def drawn(panel, source, **options):
    painter = panel_of(map_of(source, duplication="tree", **options), panel, 0xFFFFFFFF).painter
    return painter.diagram, list(painter.look.texts)


def lowest_row(diagram, texts):
    bottom = max(node.y for node in diagram.nodes)
    return [
        text
        for _, text in sorted((n.x, t) for n, t in zip(diagram.nodes, texts, strict=True) if n.y == bottom)
    ]


def assert_nothing_overlaps(diagram):
    shapes = [
        shapely.box(*node.box) if node.angle is None else shapely.Point(node.x, node.y).buffer(node.width / 2)
        for node in diagram.nodes
    ]
    assert not any(a.intersects(b) for a, b in combinations(shapes, 2))


@pytest.mark.parametrize("panel", PANELS)
@given(graph=dags(), data=st.data())
def test_any_dag_is_drawn_without_overlap_and_with_true_edges(panel, graph, data):
    first, *others = data.draw(st.lists(st.sampled_from(sorted(graph)), min_size=1, max_size=3))
    options = {
        "rings": data.draw(st.integers(1, 4)),
        "layers": data.draw(st.integers(2, 6)),
        "fixed": data.draw(st.sampled_from(["members", "terms"])),
    } | {name: data.draw(st.booleans()) for name in ("children", "fisheye", "concentric")}
    diagram, texts = drawn(panel, graph, select=first, also_select=others, **options)
    assert_nothing_overlaps(diagram)
    for edge in diagram.edges:
        child, parent = (texts[end] for end in (edge[1::-1] if panel == "members" else edge[:2]))
        assert np.isfinite(edge.points).all()
        assert "more" in child + parent or (
            nx.has_path(graph, parent, child) if panel == "branches" else graph.has_edge(parent, child)
        )


@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize(
    "options",
    [{}, {"hide": "empty"}, {"data": SERIES, "area": "mass"}, {"study_genes": "ABC1", "area": "study genes"}],
)
def test_every_term_and_gene_can_be_drawn_whatever_is_empty(panel, options):
    map_ = map_of(CELL, annotations=GENES, children=True, **options)
    for term in map_.dag.ids(np.flatnonzero(map_.dag.in_use[: map_.dag.term_stop]).tolist()):
        for layers in (2, 4):
            chosen = map_.with_view(map_.view.changed(select=term, layers=layers))
            assert_nothing_overlaps(panel_of(chosen, panel, 0xFFFFFFFF).painter.diagram)


def test_the_rings_are_the_steps_from_the_term():
    graph = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e"), ("e", "f"), ("b", "x")])
    diagram, texts = drawn("neighbourhood", graph, select="c", rings=2)
    radii = {
        text: round(np.hypot(node.x, node.y), 6) for node, text in zip(diagram.nodes, texts, strict=True)
    }
    rings = sorted(set(radii.values()))
    steps = nx.single_source_shortest_path_length(graph.to_undirected(), "c", 2)
    assert {text: rings.index(radius) for text, radius in radii.items()} == steps
    assert diagram.nodes[texts.index("b")].y < 0 < diagram.nodes[texts.index("d")].y


def test_the_fisheye_draws_the_outer_rings_in():
    line = "a has b\nb has c\nc has d\n"
    plain, bent = (drawn("neighbourhood", line, select="a", rings=3, fisheye=on)[0] for on in (False, True))
    radii = [[np.hypot(node.x, node.y) for node in diagram.nodes] for diagram in (plain, bent)]
    assert radii[0][3] / radii[0][1] == pytest.approx(3) and radii[1][3] / radii[1][1] < 2.5


def test_members_lie_in_the_order_of_names_or_values(write):
    data = write("id,level\np,5\nq,4\nr,3\ns,2\nt,1\n", "levels.csv")
    assert lowest_row(*drawn("members", SETS, select="top")) == [*"pqrstu"]
    assert lowest_row(*drawn("members", SETS, select="top", data=data)) == [*"tsrqpu"]
    assert lowest_row(*drawn("members", SETS, select="top", data=data, order="name")) == [*"pqrstu"]


@pytest.mark.parametrize(
    ("fixed", "objective", "note"),
    [
        ("members", "window-width", "and its members is 5 places: the least possible"),
        ("members", "window-sum", "sum of the windows is 7 places: the least possible"),
        ("terms", "window-width", "at most twice the least"),
        ("terms", "window-sum", "a heuristic"),
        *(("terms", objective, "the least possible") for objective in OBJECTIVES[2:]),
    ],
)
def test_members_tell_how_good_their_placing_is(fixed, objective, note):
    assert note in drawn("members", SETS, select="top", fixed=fixed, objective=objective)[0].note


def test_branches_without_values_keep_their_leaves_together_and_do_not_cross():
    diagram, _ = drawn("branches", SETS, select="a", also_select="b")
    branches = [edge.kind for edge in sorted(diagram.edges, key=lambda edge: edge.points[0, 0])]
    lines = [shapely.LineString(edge.points.round(6)) for edge in diagram.edges]
    assert branches == sorted(branches) and not any(a.crosses(b) for a, b in combinations(lines, 2))


def test_branches_show_a_shared_leaf_once_for_each():
    diagram, texts = drawn("branches", SETS, select="a", also_select="b", order="name")
    assert lowest_row(diagram, texts) == [*"pqrrstu"] and diagram.note.startswith(
        "5 crossings: the fewest for"
    )
    lines = [shapely.LineString(edge.points.round(6)) for edge in diagram.edges]
    assert sum(a.crosses(b) for a, b in combinations(lines, 2)) == 5


def test_branches_tell_of_every_term_that_they_leave_out():
    many = "".join(f"A has a{i}\na{i} has x{i} y{i}\n" for i in range(12))
    diagram, texts = drawn(
        "branches", many + "B has b0 b1\nb0 has p q\nb1 has p q\n", select="A", also_select="B"
    )
    assert {texts[edge.source] for edge in diagram.edges if texts[edge.target] == "A"} == {
        "a0",
        "a1",
        "a10",
        "a11",
        "8 more terms",
    }
    assert "1 term with no leaf" in diagram.caveat


def test_the_parents_of_a_leaf_lie_above_it_and_an_opened_ring_stays_small():
    assert all(
        node.y < 0 for node in drawn("neighbourhood", "a has x\nb has x\nc has x\n", select="x")[0].nodes[1:]
    )
    star = "".join(f"top has c{i}\nc{i} has d{i}\n" for i in range(100))
    diagram = drawn("neighbourhood", star, select="top", unfold="top")[0]
    assert len(diagram.nodes) > 30 and max(np.hypot(node.x, node.y) for node in diagram.nodes) < 150


def test_an_export_says_what_is_left_out_and_when_it_is_too_small(write, tmp_path, capsys):
    line, out = write("".join(f"n{i} has n{i + 1}\n" for i in range(500)), "line.sif"), tmp_path / "a.svg"
    assert (
        "its own is --size"
        in run(capsys, "export", line, "--select", "n500", "--panel", "ancestors", "-o", out)[2]
    )
    assert "The nearest 399 of 500" in out.read_text()


@pytest.mark.parametrize("panel", PANELS)
def test_a_fold_counts_what_is_left_and_opens(panel):
    star = "".join(f"top has c{i}\n" for i in range(300))
    for opened in range(4):
        texts = drawn(panel, star, select="top", children=True, unfold=["top"] * opened)[1]
        left = sum(int(text.split()[0]) for text in texts if text.endswith(" more"))
        assert sum(text.startswith("c") for text in texts) + left == 300
        assert left > 200 if opened == 0 else opened < 3 or left == 0


@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize("term", ["GO:0060212", "GO:0110165"])
def test_the_worst_of_go_stays_small(go, panel, term):
    diagram, _ = drawn(panel, go, relations=UPWARD, select=term, children=True)
    assert len(diagram.nodes) < 160
    assert_nothing_overlaps(diagram)


def test_nodes_have_the_colours_of_the_map(write):
    map_ = map_of(CATEGORIES, data=write("id,level\ng1,-2\ng2,2\n", "levels.csv"), select="here")
    look, (bar,) = panel_of(map_, "members", 0xFFFFFFFF).painter.look, key_of(map_).bars
    assert [look.fills[look.texts.index(gene)] for gene in ("g1", "g2")] == [bar.colors[0], bar.colors[-1]]


@pytest.mark.parametrize("panel", PANELS)
def test_the_command_line_exports_a_panel(panel, tmp_path, capsys):
    for ending in ("svg", "pdf", "png"):
        options = "--panel", panel, "--select", "here", "--children", "yes", "--size", "600x400"
        assert run(capsys, "export", CATEGORIES, *options, "-o", tmp_path / f"panel.{ending}")[0] == 0
    svg = (tmp_path / "panel.svg").read_text()
    assert ">g1<" in svg and ">h1<" not in svg and "<image" not in svg
    assert (tmp_path / "panel.pdf").read_bytes().startswith(b"%PDF")
    assert QImage(str(tmp_path / "panel.png")).size().toTuple() == (600, 400)


def test_a_panel_needs_a_term_and_a_picture(tmp_path, capsys):
    assert "needs --select" in run(capsys, "export", CELL, "--panel", "members", "-o", tmp_path / "a.png")[2]
    options = "--panel", "members", "--select", "T:1"
    assert "gives a picture" in run(capsys, "export", CELL, *options, "-o", tmp_path / "a.json")[2]
    assert not list(tmp_path.iterdir())


def test_a_box_shows_the_start_of_a_name_that_is_far_too_long_for_it(write):
    name = "regulation of " + "WIDEWORDSWITHOUTEND " * 9 + "process"
    map_ = map_of(write(f"parent,child\ntop,{name}\n", "t.csv"), select=name)
    painter = panel_of(map_, "ancestors", 0xFFFFFFFF).painter
    assert any(
        text.startswith("regulation")
        for _, texts in painter._inside
        for lines in texts
        for text, *_ in lines.each()
    )
