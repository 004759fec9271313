"""Polygons on screen: unfolding on demand, hit testing, copies, labels, and the exports."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from pypdf import PdfReader
from PySide6.QtGui import QImage

from dagmapview import InputError
from dagmapview.layout.camera import Camera
from dagmapview.model.view.choices import POLYGONS
from dagmapview.pipeline.frames.building import build_frame
from dagmapview.pipeline.outputs.picture import Picture
from dagmapview.render.painting.painter import paint_vectors, painting, render_image
from tests.support import (
    CELL,
    chain,
    checked_polygons,
    dags,
    diamonds,
    geometry_of,
    graph_of,
    map_of,
    path_weights,
    region_paths,
)

pytestmark = pytest.mark.usefixtures("qapp")
SIZE = 800, 500
BUSHY = nx.relabel_nodes(nx.balanced_tree(4, 3, nx.DiGraph), "term {}".format)


def frame_of(source, camera=None, patience=math.inf, **options):
    return build_frame(map_of(source, size=SIZE, **options), camera or Camera(), SIZE, None, patience)


@pytest.fixture
def bushy(write):
    return write("parent\tchild\n" + "".join(f"{a}\t{b}\n" for a, b in BUSHY.edges), "bushy.tsv")


@pytest.mark.parametrize("layout", POLYGONS)
@settings(max_examples=25)
@given(dags(7))
def test_a_dag_is_drawn_as_its_tree(layout, graph):
    geometry, expected = geometry_of(graph, layout=layout), path_weights(graph, "shared")
    checked_polygons(geometry, 1e-5)
    found = {
        path: r["weight"] for path, r in zip(region_paths(geometry), geometry["regions"], strict=True) if path
    }
    assert found == pytest.approx({path: float(weight) for path, weight in expected.items()})


def test_a_mode_that_shares_regions_is_passed_over_or_refused():
    diamond = graph_of("a>bc b>d c>d")
    assert not map_of(diamond, layout="voronoi").notices
    assert "drawn as a tree" in str(map_of(diamond, layout="voronoi", duplication="merge").notices[0])
    with pytest.raises(InputError, match="cannot share regions"):
        map_of(diamond, layout="swarm", duplication="none")


@pytest.mark.parametrize("layout", POLYGONS)
@pytest.mark.parametrize("camera", [Camera(), Camera(6, (0.3, 0.6))])
def test_a_point_hits_the_leaf_that_the_geometry_has_there(bushy, layout, camera):
    frame = frame_of(bushy, camera, layout=layout, labels="none", depth="all")
    geometry = geometry_of(bushy, layout=layout, size=SIZE)
    polygons, paths = checked_polygons(geometry, 1e-5), region_paths(geometry)
    for point in np.random.default_rng(0).uniform(0, SIZE, (60, 2)):
        on_canvas = (point - camera.box(SIZE)[:2]) / camera.zoom
        expected = paths[np.flatnonzero(shapely.contains_xy(polygons, *on_canvas))[-1]]
        assert frame.map.dag.ids(frame.path_to(frame.cells.at(*point))) == expected


@pytest.mark.parametrize("layout", POLYGONS)
def test_plates_lie_on_their_cells_clear_of_each_other_and_each_has_its_text(bushy, layout):
    frame = frame_of(bushy, layout=layout)
    plates = {cell: shapely.box(*box) for cell, box in frame.cells.plates.items()}
    assert len(plates) > 10 and not any(a.intersects(b) for a, b in combinations(plates.values(), 2))
    lines = [(text, shapely.Point(x, y)) for each in frame.base.texts for text, x, y, _ in each.each()]
    for cell, plate in plates.items():
        assert shapely.Polygon(frame.cells.outline(cell)).buffer(4).contains(plate)
        assert frame.cells.at(*plate.centroid.coords[0]) == cell
        name = frame.map.dag.name(int(frame.cells.term[cell]))
        assert " ".join(text for text, corner in lines if plate.contains(corner)) == name


@pytest.mark.parametrize("layout", POLYGONS)
def test_only_what_is_seen_of_a_vast_map_is_divided(layout):
    frame = frame_of(diamonds(59), layout=layout, select="n59")
    assert frame.map.region_count > 2**59 and len(frame.map.layout.mosaic.regions) < 100_000
    assert sum(len(dots.points) for dots in frame.highlights[0].dots) > 100
    deep = frame_of(diamonds(59), layout=layout, focus="n57")
    assert len(deep.cells) == 13 and deep.cells.seen_area[1:3].sum() == pytest.approx(deep.cells.seen_area[0])


def test_a_long_chain_needs_no_recursion():
    assert len(frame_of(chain(3000), layout="voronoi", focus="n2990").cells) == 11


def test_an_impatient_frame_shows_the_top_first_and_later_ones_finish_it(bushy):
    frames = [frame_of(bushy, patience=0, layout="voronoi", depth="all")]
    halted = build_frame(frames[0].map, Camera(), SIZE, frames[0], -math.inf)
    while not frames[-1].cells.is_complete:
        frames.append(build_frame(frames[0].map, Camera(), SIZE, frames[-1], 0))
    assert 5 <= len(frames[0].cells) == len(halted.cells) < len(frames[-1].cells) == 85
    assert (frames[-1].cells.box == frame_of(bushy, layout="voronoi", depth="all").cells.box).all()


def test_a_hidden_copy_is_a_dot_where_the_geometry_has_it():
    options = {"layout": "voronoi", "size": SIZE}
    graph = graph_of("a>bcd b>ef c>gh e>xy g>xz")
    copies = [
        shapely.Polygon(r["polygon"]) for r in geometry_of(graph, **options)["regions"] if r["id"] == "x"
    ]
    frame = frame_of(graph, layout="voronoi", depth=1, select="x")
    points = np.concatenate([dots.points for dots in frame.highlights[0].dots])
    assert len(copies) == 2 and all(shapely.contains_xy(copy, *points.T).any() for copy in copies)


@pytest.mark.parametrize("layout", ["voronoi", "swarm", "orthoconvex"])
def test_pixels_and_vectors_give_the_same_picture(layout):
    frame = frame_of(CELL, layout=layout, labels="none", select="nucleus")
    layers, vectors = [frame.base, *frame.highlights], QImage(*SIZE, QImage.Format.Format_RGB32)
    with painting(vectors) as painter:
        paint_vectors(painter, layers, SIZE)
    pixels = render_image(layers, SIZE, 1.0)
    one, other = (np.frombuffer(image.constBits(), np.uint8).astype(int) for image in (vectors, pixels))
    assert np.abs(one - other).mean() < 0.8 < one.std()


def test_a_pdf_holds_paths_and_real_text(bushy, tmp_path):
    Picture(map_of(bushy, layout="voronoi")).save(tmp_path / "map.pdf")
    (page,) = PdfReader(tmp_path / "map.pdf").pages
    assert not page.images and "term84" in "".join(page.extract_text().split())
