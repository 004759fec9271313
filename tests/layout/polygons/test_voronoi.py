import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from dagmapview.base import progress
from dagmapview.layout.polygons.region import Region
from dagmapview.layout.polygons.shapes import Shapes, rectangle
from dagmapview.layout.polygons.voronoi import swarm, tiler
from dagmapview.layout.polygons.voronoi.cells import compute
from dagmapview.layout.polygons.voronoi.pseudo import clustered
from dagmapview.layout.polygons.voronoi.seeding import Seeding
from dagmapview.layout.polygons.voronoi.sites import diagram_for
from dagmapview.layout.polygons.voronoi.solver import solve
from dagmapview.layout.polygons.voronoi.tiler import voronoi
from dagmapview.model.view.choices import STARTS
from dagmapview.pipeline.outputs.geometry import unfold_map
from tests.support import (
    checked_polygons,
    children_in,
    circle_ratios,
    geometry_of,
    map_of,
    siblings,
    weighted,
    weighted_trees,
)

KINDS = {
    "straight": {"layout": "voronoi"},
    "curved": {"layout": "voronoi", "sides": "curved"},
    "swarm": {"layout": "swarm"},
}
NOTCHED = np.array([(0, 0), (1, 0), (1, 0.3), (0.4, 0.45), (1, 0.6), (0.9, 1), (0, 1)], float)


@pytest.fixture
def no_giving_up(monkeypatch):
    """Or straight cuts would hide a solver that fails."""
    for module in (tiler, swarm):
        monkeypatch.setattr(module, "convex", lambda region: pytest.fail("the solver gave up"))


def is_convex(polygons):
    return shapely.area(shapely.convex_hull(polygons)) <= shapely.area(polygons) * (1 + 1e-7)


def centres_of(weights, **options):
    polygons = checked_polygons(geometry_of(siblings(weights), layout="voronoi", **options), 1e-6)
    return shapely.get_coordinates(shapely.centroid(polygons[1:]))


@pytest.mark.parametrize("is_curved", [False, True])
@pytest.mark.parametrize("count", [2, 9, 70])
def test_cells_are_the_points_that_are_nearest_to_each_site(is_curved, count):
    chance, outline = np.random.default_rng(count), shapely.Polygon(NOTCHED)
    grid = np.stack(np.meshgrid(*[np.linspace(0.001, 0.999, 500)] * 2), axis=-1).reshape(-1, 2)
    grid = grid[shapely.contains_xy(outline, *grid.T)]
    diagram = diagram_for(NOTCHED, chance.choice(grid, count, replace=False), False, is_curved)
    diagram.sites[:, 2] = chance.random(count) * (0.2 / count**0.5 if is_curved else 0.2 / count)
    compute(diagram)
    squared = ((grid[:, None] - diagram.sites[:, :2]) ** 2).sum(axis=2)
    nearest = ((np.sqrt(squared) if is_curved else squared) - diagram.sites[:, 2]).argmin(axis=1)
    counted = np.bincount(nearest, minlength=count) / len(grid) * outline.area
    assert diagram.cells[:, 0] == pytest.approx(counted, rel=0.03, abs=2e-4)
    assert diagram.cells[:, 0].sum() == pytest.approx(outline.area, rel=1e-6)


def test_the_edges_rates_are_the_derivatives_of_the_areas():
    diagram = diagram_for(rectangle(0, 0, 1, 1), np.random.default_rng(0).random((12, 2)), True)
    compute(diagram)
    before, corners = diagram.cells[:, 0].copy(), diagram.corners[: diagram.starts[-1]].copy()
    owner = Shapes(corners, diagram.starts).owners()
    diagram.sites[5, 2] = 1e-8
    compute(diagram)
    expected = -np.bincount(owner, corners[:, 3] * (corners[:, 2] == 5))
    expected[5] = corners[owner == 5, 3].sum()
    assert (diagram.cells[:, 0] - before) / 1e-8 == pytest.approx(expected, abs=1e-5)


@pytest.mark.usefixtures("no_giving_up")
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=40)
@given(weighted_trees(30), st.sampled_from(STARTS), st.booleans(), st.integers(0, 9))
def test_any_tree_is_tiled_exactly(kind, tree, start, pseudo, seed):
    geometry = geometry_of(
        tree, **KINDS[kind], size="1000x1000", start=start, pseudo_regions=pseudo, seed=seed
    )
    polygons = checked_polygons(geometry, 1e-4)
    assert kind != "straight" or is_convex(polygons).all()


@pytest.mark.usefixtures("no_giving_up")
@pytest.mark.parametrize(
    "weights",
    [
        np.ones(3000),
        np.random.default_rng(0).lognormal(0, 2, 3000),
        [1e6, 1],
        [1e6] + [1] * 50,
        [1e6] * 20 + [1] * 100,
        10 ** np.linspace(0, 6, 200),
    ],
    ids=["3000 equal", "3000 unequal", "two", "one giant", "two classes", "all sizes"],
)
def test_many_siblings_and_extreme_weights_get_exact_round_cells(weights):
    polygons = checked_polygons(geometry_of(siblings(weights), layout="voronoi"), 1e-6)
    assert is_convex(polygons).all()
    if len(set(weights)) != 2:  # a tiny cell beside a huge one can be thin
        assert circle_ratios(polygons[1:]).mean() < (1.3 if np.ptp(weights) == 0 else 1.8)


@pytest.mark.usefixtures("no_giving_up")
@pytest.mark.parametrize("kind", KINDS)
def test_fifteen_to_one_to_one_inside_a_tiny_cell(kind):
    tree = nx.DiGraph(
        [("top", "big"), ("top", "other"), ("top", "tiny"), *(("tiny", name) for name in "abc")]
    )
    hierarchy = weighted(tree, {"big": 1e12, "other": 3e11, "a": 15, "b": 1, "c": 1})
    a, b, c = shapely.area(checked_polygons(geometry_of(hierarchy, **KINDS[kind]), 1e-5)[-3:])
    assert (a / b, b / c) == pytest.approx((15, 1), rel=1e-5)


@pytest.mark.parametrize("kind", KINDS)
def test_weights_beyond_floats_still_leave_the_others_right(kind):
    regions = geometry_of(siblings([1, 3, 1e-40, 1e-300]), **KINDS[kind])["regions"]
    assert [shapely.Polygon(r["polygon"]).area for r in regions[1:3]] == pytest.approx([4e5, 12e5], rel=1e-5)


def test_each_start_leaves_its_pattern():
    weights, middle = np.linspace(30, 1, 60), (800, 500)
    for start in ("spiral", "honeycomb"):
        away = np.hypot(*((centres_of(weights, start=start) - middle) / middle).T)
        assert away[:15].mean() < 0.7 * away[-15:].mean()
    for start, direction in (("vertical", (0, 1)), ("diagonal", (1, 1))):
        assert np.corrcoef(centres_of(weights, start=start) @ direction, np.arange(60))[0, 1] > 0.85
    smallest = centres_of(weights, start="corner")[-5:]
    assert np.ptp(smallest, axis=0).max() < 250 and np.abs(smallest - middle).min() > 300


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_alone_decides(kind):
    tree = nx.relabel_nodes(nx.balanced_tree(7, 3, nx.DiGraph), str)  # enough for threads
    first, again, other = (geometry_of(tree, **KINDS[kind], seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    upper = geometry_of(tree, **KINDS[kind], seed=1, depth=2)["regions"]
    assert upper == first["regions"][: len(upper)]


def test_pseudo_regions_are_seven_clusters_and_leave_no_trace():
    chance = np.random.default_rng(0)
    cluster = np.arange(210) % 7
    points = np.exp(2j * np.pi * cluster / 7)[:, None].view(float) + chance.normal(0, 0.01, (210, 2))
    assert len(set(zip(cluster, clustered(points, chance), strict=True))) == 7

    plain, masked = (
        geometry_of(siblings(np.ones(400)), layout="voronoi", pseudo_regions=p) for p in (False, True)
    )
    polygons = checked_polygons(masked, 1e-6)[1:]
    assert masked != plain and circle_ratios(polygons).mean() < 1.4
    # Along an unmasked border, three cells would meet in a T, with one of them straight.
    inner = polygons[shapely.distance(polygons, shapely.box(0, 0, 1600, 1000).exterior) > 1]
    for polygon in inner:
        edges = np.diff(polygon.exterior.coords, axis=0) @ (1, 1j)
        assert np.angle(edges / np.roll(edges, 1)).min() > 0.2


def test_curved_sides_bulge_out_of_the_smaller_cell():
    _, large, small = checked_polygons(geometry_of(siblings([6, 1]), **KINDS["curved"]), 1e-6)
    assert is_convex(small) and large.convex_hull.area > 1.02 * large.area


def test_swarms_have_winding_borders():
    geometry = geometry_of(siblings(np.arange(5, 25)), layout="swarm")
    polygons = checked_polygons(geometry, 1e-6)[children_in(geometry)[0]]
    assert is_convex(polygons).mean() < 0.2 and circle_ratios(polygons).mean() < 2


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_division_can_be_cancelled_and_begun_again(kind):
    map_, messages = map_of(siblings(np.ones(1600)), **KINDS[kind]), []

    def listen(message, fraction):
        messages.append(message)
        if fraction and message.startswith("Shaping"):
            task.cancel()

    task = progress.Task(listen)
    with task.running(), pytest.raises(progress.Cancelled):
        unfold_map(map_)
    assert messages.count("Shaping 1,600 cells") == 2
    assert len(unfold_map(map_).walked.rows) == 1601


def test_giants_among_a_crowd_get_exact_and_round_cells():
    weights = np.append([4000.0, 900, 300], np.random.default_rng(0).uniform(1, 4, 900))[::-1]
    region = Region(rectangle(0, 0, 1, 0.6), weights / weights.sum(), 0, np.arange(903), True, 0, 1, 0)
    cells = voronoi(region, Seeding("auto", False)).polygons()
    assert shapely.area(cells) == pytest.approx(0.6 * region.weights, rel=1e-6)
    assert shapely.union_all(cells).area == pytest.approx(0.6)
    assert (np.pi * shapely.minimum_bounding_radius(cells) ** 2 / shapely.area(cells)).mean() < 1.5


def region_of(weights):
    return Region(rectangle(0, 0, 1, 1), weights / weights.sum(), 0, np.arange(len(weights)), True, 0, 1, 0)


def test_pseudo_regions_give_each_site_about_its_share_before_the_diagram_is_solved():
    def unevenness(has_pseudo_regions):
        positions = Seeding("random", has_pseudo_regions)(region_of(np.ones(300)), is_convex=True)[0]
        square = shapely.box(0, 0, 1, 1)
        cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(positions), extend_to=square))
        return shapely.area(shapely.intersection(cells, square)).std() * 300

    assert unevenness(True) < 0.25 and unevenness(False) > 0.45


def test_the_discs_of_a_swarm_fly_apart_and_stay_inside(monkeypatch):
    sites = []
    monkeypatch.setattr(
        swarm,
        "diagram_for",
        lambda *given, **more: sites.append(given[1].copy()) or diagram_for(*given, **more),
    )
    swarm.swarm(region_of(np.ones(30)), Seeding("auto", False))
    discs = sites[1]
    radius = (1 / len(discs) / np.pi) ** 0.5
    assert pdist(discs).min() > 1.3 * radius and np.abs(discs - 0.5).max() < 0.5 - 0.5 * radius


def test_the_borders_of_swarms_have_their_corners_cut():
    polygons = checked_polygons(geometry_of(siblings(np.arange(5, 25)), layout="swarm"), 1e-6)[1:]
    edges = [np.diff(polygon.exterior.coords, axis=0) @ (1, 1j) for polygon in polygons]
    turns = np.abs(np.concatenate([np.angle(each / np.roll(each, 1)) for each in edges]))
    assert np.median(turns) < 0.35


def test_lloyd_steps_leave_each_site_near_the_centroid_of_its_cell():
    diagram = diagram_for(rectangle(0, 0, 1, 1), np.random.default_rng(0).random((50, 2)), True)
    solve(diagram, np.full(50, 1 / 50), 48, 1e-7)
    assert np.hypot(*(diagram.sites[:, :2] - diagram.cells[:, 1:]).T).max() < 0.2 / 50**0.5
