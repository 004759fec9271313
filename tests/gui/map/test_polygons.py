import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from dagmapview.model.view.choices import POLYGONS
from dagmapview.pipeline.outputs.picture import Picture
from tests.support import CELL, map_of


def inside_a_leaf(user):
    """The path of the largest closed cell, and a point in it that no plate covers."""
    frame = user.view.frame
    cell = int((frame.cells.seen_area * ~frame.cells.is_open).argmax())
    free = shapely.Polygon(frame.cells.outline(cell)).buffer(-5)
    for plate in frame.cells.plates.values():
        free -= shapely.box(*plate).buffer(3)
    x, y = shapely.get_coordinates(free)[0]
    return frame.map.dag.ids(frame.path_to(cell)), QPoint(round(x), round(y))


@pytest.mark.parametrize("layout", POLYGONS)
def test_a_polygon_is_selected_lit_and_zoomed_into(user, layout):
    box = user.window.controls.layout
    user.pick(box, box.itemText(box.findData(layout)))
    path, point = inside_a_leaf(user)
    user.click(user.view.viewport(), point)
    assert user.selection == path and user.color_at(point) == "#3ddc5a"
    user.wheel(point, 3)
    assert user.session.camera.zoom > 2 and user.color_at(point) == "#3ddc5a"
    QTest.mouseDClick(user.view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    user.wait()
    assert user.focus == path[: len(user.focus)] and len(user.focus) > 0


def test_arrows_go_to_the_cell_on_that_side(start, write):
    user = start()
    user.open(
        write("".join(f"top has c{i}\n" for i in range(40)), "flat.sif"), layout="voronoi", labels="none"
    )
    user.click(user.view.viewport(), user.view.viewport().rect().center())
    cells = user.view.frame.cells
    before = shapely.Polygon(cells.outline(user.view.frame.selected_cell()))
    user.press("Right")
    after = shapely.Polygon(cells.outline(user.view.frame.selected_cell()))
    assert after.distance(before) < 1e-6 and after.centroid.x > before.centroid.x + 20


def test_the_arrangement_menu_and_the_quality_panel(user, tmp_path):
    user.pick(user.window.controls.layout, "Voronoi")
    boxes = [user.view.frame.cells.box]
    user.set_from_menu("Start", "Random")
    for caption in ("Shuffle", "Curved Sides"):
        boxes.append(user.view.frame.cells.box)
        user.choose(caption)
    assert len({each.tobytes() for each in (*boxes, user.view.frame.cells.box)}) == 4
    user.choose("Pseudo Regions")
    assert user.session.view.arrangement.pseudo_regions

    user.press("Ctrl+8")
    panel = user.window.docks.quality
    assert "Area error" in panel.toPlainText() and "spatial" not in panel.toPlainText()
    Picture(map_of(CELL)).save(tmp_path / "model.dagmap")
    user.choose("Arrange Like")
    user.give_file_name(tmp_path / "model.dagmap")
    assert (
        "from model.dagmap" in panel.toPlainText() and "like model.dagmap" in user.window.status.counts.text()
    )
    user.choose("Arrange Freely")
    assert "spatial" not in panel.toPlainText()


def test_the_slider_moves_the_areas(start, write):
    user = start()
    table = write("id,a,b\nx,1,6\ny,1,1\nz,2,1\n", "areas.csv")
    user.open(
        write("top has x y z\n", "flat.sif"), layout="voronoi", data=str(table), area="a", samples="a,b"
    )
    steps = []
    user.view._source.arrived.connect(lambda shot: steps.append(len(shot.steps)))
    user.press(".")
    areas = user.view.frame.cells.seen_area
    assert (user.session.view.data.area, user.session.map.shading, max(steps)) == ("b", None, 7)
    assert areas[1:] / areas[0] == pytest.approx(np.array([6, 1, 1]) / 8)


def test_cancel_stops_the_dividing_until_the_user_looks_elsewhere(start, write, qtbot):
    user = start()
    edges = "top has small large\nsmall has a b\n" + "".join(f"large has c{i}\n" for i in range(4000))
    user.open(write(edges, "wide.sif"), layout="swarm", depth="1")
    user.session.change(depth=2)
    qtbot.waitUntil(lambda: user.session.jobs.activity is not None)
    user.session.jobs.cancel_long_work()
    user.wait()
    assert not user.view.frame.cells.is_complete and len(user.view.frame.cells) < 10
    user.session.change(layout="convex")
    user.wait()
    assert len(user.view.frame.cells) == 4005
