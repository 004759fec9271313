"""Stable maps: templates, samples whose areas differ, and the measures of both."""

import json

import networkx as nx
import numpy as np
import pytest
import shapely
from PIL import Image

from dagmapview import InputError
from dagmapview.layout.camera import Camera
from dagmapview.layout.morph import cells_between
from dagmapview.model.view.choices import FOLLOWERS
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.frames.map_key import key_of
from dagmapview.pipeline.frames.multiples import multiples_layers
from dagmapview.pipeline.outputs.picture import Picture
from dagmapview.pipeline.outputs.quality import quality_of
from tests.support import (
    FILES,
    checked_polygons,
    children_in,
    circle_ratios,
    displacement_between,
    geometry_of,
    graph_of,
    map_of,
    run,
    siblings,
)

TREE = nx.relabel_nodes(nx.balanced_tree(6, 3, nx.DiGraph), "t{}".format)
SIZE = 800, 500


@pytest.fixture
def organisms(write):
    """Two invented ones. The second lacks a category, and both have categories of their own sizes."""

    def organism(name, seed, without):
        chance, tree = np.random.default_rng(seed), TREE.subgraph(set(TREE) - without)
        scale = {term: chance.uniform(1, 2) for term in TREE}
        rows = [f"{a}\t{b}\t{'' if tree[b] else scale[a] * scale[b]}\n" for a, b in tree.edges]
        return write("parent\tchild\tweight\n" + "".join(rows), name)

    return organism("one.tsv", 1, set()), organism("other.tsv", 2, {"t9", *TREE["t9"]})


@pytest.fixture
def samples(write):
    chance, leaves = np.random.default_rng(0), [term for term in TREE if not TREE[term]]
    values = chance.lognormal(0, 0.4, (len(leaves), 3))
    values[0, 1] = 0
    rows = "".join(f"{leaf}\t{a}\t{b}\t{c}\n" for leaf, (a, b, c) in zip(leaves, values, strict=True))
    return {"data": write("id\ta\tb\tc\n" + rows, "samples.tsv"), "samples": "a,b,c"}


def saved(path, source, **options):
    Picture(map_of(source, **options)).save(path)
    return path


@pytest.mark.parametrize("layout", FOLLOWERS)
@pytest.mark.parametrize(
    ("theirs", "suffix"), [("voronoi", "dagmap"), ("voronoi", "json"), ("strip", "dagmap")]
)
def test_a_template_more_than_halves_both_displacements(organisms, tmp_path, layout, theirs, suffix):
    one, other = organisms
    template, model = saved(tmp_path / f"one.{suffix}", one, layout=theirs), geometry_of(one, layout=theirs)
    held = geometry_of(other, layout=layout, template=template)
    checked_polygons(held, 1e-5)
    near, far = (displacement_between(each, model) for each in (held, geometry_of(other, layout=layout)))
    assert near[0] < far[0] / 2 and near[1] < far[1] / 2

    facts = quality_of(map_of(other, layout=layout, template=template))
    for name, expected in (("displacement", near), ("displacement_if_free", far)):
        found = facts[name]["categories"]
        assert (found["spatial"], found["angular"]) == pytest.approx(expected, rel=0.05)


def test_branches_keep_the_templates_colours(organisms, tmp_path):
    one, other = organisms
    held = map_of(other, template=saved(tmp_path / "one.json", one))
    assert key_of(held) == key_of(map_of(one)) != key_of(map_of(other))


def test_a_part_of_the_map_finds_itself_in_the_template(organisms, tmp_path):
    one, other = organisms
    template = saved(tmp_path / "one.dagmap", one, layout="voronoi", seed=5)
    facts = quality_of(map_of(other, layout="voronoi", root="t2", template=template))
    assert facts["displacement"]["categories"]["regions"] == 6
    assert facts["displacement"]["categories"]["angular"] < 0.15


def test_a_template_with_shared_regions_and_the_released_geometry_file_serve(tmp_path):
    diamond = graph_of("a>bce b>dx c>dy")
    template = saved(tmp_path / "shared.json", diamond, duplication="none")
    assert quality_of(map_of(diamond, template=template))["displacement"]["leaves"]["spatial"] < 0.15
    assert map_of("top has b a\n", template=FILES / "geometry-1.json").layout.tree.child.tolist() == [2, 1]


def test_a_saved_view_keeps_its_template_when_the_folder_moves(organisms, tmp_path, capsys):
    (folder := tmp_path / "here").mkdir()
    one, other = (file.rename(folder / file.name) for file in organisms)
    options = {"layout": "voronoi", "template": saved(folder / "one.dagmap", one, layout="voronoi", seed=4)}
    saved(folder / "other.dagmap", other, **options)
    expected, folder = geometry_of(other, **options), folder.rename(tmp_path / "there")
    assert run(capsys, "export", folder / "other.dagmap", "-o", tmp_path / "out.json") == (0, "", "")
    assert json.loads((tmp_path / "out.json").read_text()) == expected
    assert (
        "one of the input files"
        in run(capsys, "export", folder / "other.dagmap", "-o", folder / "one.dagmap")[2]
    )


def test_a_template_without_effect_is_told_of(organisms, tmp_path):
    template = saved(tmp_path / "one.json", organisms[0])
    assert "cannot follow a template" in str(
        map_of(organisms[1], layout="convex", template=template).notices[0]
    )
    assert "no two siblings" in str(map_of(graph_of("a>bc"), template=template).notices[0])


def test_two_views_cannot_be_each_others_template(organisms, tmp_path):
    first = saved(tmp_path / "a.dagmap", organisms[0])
    second = saved(tmp_path / "b.dagmap", organisms[1], template=first)
    saved(first, organisms[0], template=second)
    with pytest.raises(InputError, match="its own template"):
        map_of(organisms[0], template=first)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d.update(format="other"), "a template is a saved view or a geometry file"),
        (lambda d: d.update(version=2), "needs a newer"),
        (lambda d: d.update(regions=[]), "damaged"),
        (lambda d: d.update(width=0), "damaged"),
        (lambda d: d["regions"][1].pop("id"), "damaged"),
        (lambda d: d["regions"][1].update(polygon=[]), "damaged"),
        (lambda d: d["regions"][1].update(polygon=[[0, 0], [1, None], [2, 2]]), "damaged"),
        (lambda d: d["regions"][1].update(parents=[{"region": 1}]), "damaged"),
    ],
)
def test_a_bad_geometry_file_is_refused_with_its_cause(write, change, cause):
    change(document := geometry_of(graph_of("a>bc")))
    with pytest.raises(InputError, match=cause):
        map_of(graph_of("a>bc"), template=write(json.dumps(document), "bad.json"))


@pytest.mark.parametrize("layout", ["squarified", "voronoi"])
def test_samples_keep_their_arrangement_and_their_own_areas(samples, layout):
    held = [geometry_of(TREE, layout=layout, area=name, **samples) for name in "ab"]
    free = [geometry_of(TREE, layout=layout, area=name, data=samples["data"]) for name in "ab"]
    checked_polygons(held[1], 1e-5)
    weights = [{r["id"]: r["weight"] for r in each[1]["regions"]} for each in (held, free)]
    assert weights[0] == pytest.approx(weights[1])
    near, far = displacement_between(*held), displacement_between(*free)
    assert near[0] < far[0] / 5 and near[1] < far[1] / 5


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("layout", ["squarified", "voronoi", "orthoconvex"])
def test_cells_move_from_one_sample_to_the_next(samples, layout):
    before, after = (
        build_frame(map_of(TREE, layout=layout, area=name, depth=2, **samples), Camera(), SIZE).cells
        for name in "ab"
    )

    def by_term(cells):
        return np.array([shapely.Polygon(cells.outline(cell)) for cell in np.argsort(cells.term)])

    start, middle, end = map(by_term, cells_between(before, after, [0, 0.5, 1]))
    assert shapely.hausdorff_distance(start, by_term(before)).max() < 1e-6
    assert shapely.hausdorff_distance(end, by_term(after)).max() < 1e-6
    assert shapely.hausdorff_distance(middle, start).max() > 1 < shapely.hausdorff_distance(middle, end).max()
    assert layout == "orthoconvex" or shapely.area(middle[1:]).sum() == pytest.approx(
        shapely.area(end[1:]).sum(), rel=0.02
    )


@pytest.mark.usefixtures("qapp")
def test_a_film_and_small_multiples_show_each_samples_areas(samples, tmp_path):
    options = {"layout": "voronoi", "area": "a", "size": "400x250", **samples}
    with Image.open(saved(tmp_path / "film.gif", TREE, **options)) as film:
        durations = [film.seek(frame) or film.info["duration"] for frame in range(film.n_frames)]
    assert durations == [600, *[40] * 7, 600, *[40] * 7, 600]
    layers = multiples_layers(map_of(TREE, **options, multiples=True, depth=1), SIZE)
    areas = [
        tuple(shapely.area(layer.polygons[0].shapes.polygons()).round()) for layer in layers if layer.polygons
    ]
    assert len(set(areas)) == 3


def test_quality_agrees_with_shapely_and_with_a_square(organisms, capsys):
    geometry = geometry_of(organisms[0], layout="swarm")
    leaves = np.delete(checked_polygons(geometry, 1e-5), list(children_in(geometry)))
    status, output, _ = run(capsys, "info", organisms[0], "--layout", "swarm", "--quality", "--json")
    facts = json.loads(output)["quality"]
    assert (status, facts["regions"], facts["is_whole"]) == (0, 258, True) and facts["area_error"][
        "worst"
    ] < 1e-5
    assert facts["aspect_ratio"]["leaves"]["circle"]["mean"] == pytest.approx(circle_ratios(leaves).mean())

    ratios = quality_of(map_of(siblings([1] * 4), size="500x500"))["aspect_ratio"]["leaves"]
    assert [ratios[name]["worst"] for name in ("circle", "square", "diameter")] == pytest.approx(
        [np.pi / 2, 1, 2]
    )
    assert "Shape of leaves" in run(capsys, "info", organisms[0], "--quality")[1]


@pytest.mark.usefixtures("qapp")
def test_an_empty_sample_is_left_out_and_a_focus_without_area_leaves_its_panel_empty(write):
    table = write("id,a,b,c\nx,1,0,0\ny,1,0,2\nz,1,0,2\n", "areas.csv")
    map_ = map_of(graph_of("t>pz p>xy"), data=table, samples="all", area="a", focus="x", multiples=True)
    assert [each.name for each in map_.data.samples] == ["a", "c"] and "left out: b" in str(map_.notices[0])
    assert sum(bool(layer.rectangles) for layer in multiples_layers(map_, SIZE)) == 1
