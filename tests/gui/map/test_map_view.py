import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QNativeGestureEvent, QPointingDevice
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from dagmapview.gui.state.navigator import Navigator
from tests.support import chain, complete_dag, sif_text

GREEN, DARK_GREEN = "#3ddc5a", "#12803a"
IN_ORGANELLE, IN_MEMBRANE = ("T:1", "T:2", "T:4"), ("T:1", "T:3", "T:4")


def test_a_click_paints_the_region_green_and_its_copies_darker_without_repainting_the_map(user):
    base = user.view.frame.base
    user.click_region(*IN_MEMBRANE)
    assert user.selection == IN_MEMBRANE
    assert (user.color_at(user.point(*IN_MEMBRANE)), user.color_at(user.point(*IN_ORGANELLE))) == (
        GREEN,
        DARK_GREEN,
    )
    assert user.view.frame.base is base
    user.press("Esc")
    assert user.color_at(user.point(*IN_MEMBRANE)) != GREEN


def test_hover_shows_name_id_and_path(user, qtbot):
    QTest.mouseMove(user.view.viewport(), user.point(*IN_MEMBRANE))
    qtbot.waitUntil(lambda: "T:4" in QToolTip.text())
    assert "organelle membrane" in QToolTip.text()
    assert "cell › membrane" in QToolTip.text()


def test_the_copies_are_stepped_through_by_button_and_key(user):
    bar = user.window.place_bar
    user.click_region(*IN_ORGANELLE, "T:6")
    seen = []
    for _ in range(3):
        seen.append((bar.copy_label.text(), user.selection))
        user.click(bar.next_button)
    assert [text for text, _ in seen] == ["Copy 1 of 3", "Copy 2 of 3", "Copy 3 of 3"]
    assert len({path for _, path in seen}) == 3
    user.press("Shift+F3")
    assert user.selection == seen[2][1]


def test_a_double_click_animates_to_that_very_copy(user, qtbot):
    QTest.mouseDClick(user.view.viewport(), Qt.MouseButton.LeftButton, pos=user.point(*IN_MEMBRANE))
    qtbot.waitUntil(lambda: user.view.map_scene.is_animating)
    user.wait()
    assert user.focus == IN_MEMBRANE
    assert user.view.frame.cells.box[0].tolist() == [0, 0, *user.view.map_size]


def test_breadcrumbs_back_forward_up_and_home(user):
    user.double_click_region(*IN_MEMBRANE)
    crumbs = user.window.place_bar.breadcrumbs
    assert [button.text() for button in crumbs.buttons] == [
        "cell.obo",
        "cell",
        "membrane",
        "organelle membrane",
    ]
    user.click(crumbs.buttons[2])
    assert user.focus == IN_MEMBRANE[:2]
    user.window.controls.layout.setCurrentText("Strip")
    user.view.setFocus()
    for keys, depth in (("Alt+Left", 3), ("Alt+Left", 1), ("Alt+Right", 3), ("Backspace", 2), ("Home", 1)):
        user.press(keys)
        assert user.focus == IN_MEMBRANE[:depth]
    assert user.session.view.arrangement.layout == "strip"


def test_stepping_to_a_copy_outside_the_focus_widens_it_and_back_returns(user):
    user.double_click_region(*IN_MEMBRANE)
    user.press("F3")
    assert (user.focus, user.selection) == (("T:1",), IN_ORGANELLE)
    user.press("Alt+Left")
    assert (user.focus, user.selection) == (IN_MEMBRANE, IN_MEMBRANE)


def test_stepping_to_a_copy_out_of_sight_pans_to_it(user):
    user.click_region(*IN_ORGANELLE, "T:6", "T:7")
    user.wheel(user.point(*user.selection), 8)
    user.press("Shift+F3")
    assert user.view.frame.selected_cell() is not None


def test_the_wheel_holds_the_point_under_the_pointer_despite_the_borders(user):
    path = (*IN_ORGANELLE, "T:6", "T:7")
    point = user.point(*path) + QPoint(-20, 10)
    user.click_region(*path)

    def place_within():
        near, far = np.reshape(user.view.frame.selection_box(), (2, 2))
        return ((point.x(), point.y()) - near) / (far - near)

    before = place_within()
    for _ in range(6):
        user.wheel(point, 1)
    assert user.view.frame.camera.zoom == pytest.approx(1.3**6)
    assert place_within() == pytest.approx(before, abs=1e-6)


def test_a_pinch_zooms(user):
    at, kind = QPointF(200, 200), Qt.NativeGestureType.ZoomNativeGesture
    pinch = QNativeGestureEvent(kind, QPointingDevice.primaryPointingDevice(), 2, at, at, at, 0.5, QPointF())
    QApplication.sendEvent(user.view.viewport(), pinch)
    user.wait()
    assert user.view.frame.camera.zoom == 1.5


def test_dragging_pans_and_selects_nothing(user):
    user.wheel(QPoint(400, 300), 4)
    before, viewport = user.view.frame.cells.box[0].copy(), user.view.viewport()
    QTest.mousePress(viewport, Qt.MouseButton.LeftButton, pos=QPoint(400, 300))
    QTest.mouseMove(viewport, QPoint(340, 330))
    QTest.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=QPoint(340, 330))
    user.wait()
    assert user.view.frame.cells.box[0] - before == pytest.approx([-60, 30, -60, 30])
    assert user.selection is None


def test_keys_select_zoom_pan_and_focus(user):
    for keys, selection in (
        ("PgDown", "T:2"),
        ("Right", "T:9"),
        ("Left", "T:2"),
        ("PgUp", "T:1"),
        ("PgDown", "T:2"),
    ):
        user.press(keys)
        assert user.selection[-1] == selection
    user.press("+")
    zoom, (x, _) = user.view.frame.camera
    user.press("Right")
    assert (zoom, user.view.frame.camera.center[0] > x) == (1.5, True)
    user.press("0")
    assert user.view.frame.camera.zoom == 1
    user.press("Return")
    assert user.focus == ("T:1", "T:2")


def test_the_context_menu_acts_on_the_region_under_it(user):
    point = user.point("T:1", "T:3")
    QApplication.sendEvent(
        user.view.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point)
    )
    user.wait()
    user.click(user.view.menu, user.view.menu.actionGeometry(user.window.commands.make_root).center())
    assert (user.focus, user.session.map.dag.term_count) == (("T:3",), 5)


def test_resizing_gives_a_fresh_frame_of_the_same_layout(user):
    before = user.view.frame
    user.window.resize(1000, 900)
    user.wait()
    assert user.view.frame.size == user.view.map_size != before.size
    assert user.view.frame.map.layout is before.map.layout


@pytest.mark.parametrize(
    ("graph", "last", "label"),
    [(complete_dag(60), "n59", "of 288,230,376,151,711,744"), (chain(20_000), "n20000", "Copy 1 of 1")],
)
def test_huge_and_deep_graphs_open_select_and_focus(user, write, graph, last, label):
    user.open(write(sif_text(graph), "x.sif"))
    user.window.docks.show("Outline")
    user.press("Ctrl+F")
    user.type(last + "\r")
    assert user.window.place_bar.copy_label.text().endswith(label)
    assert user.window.docks.outline.currentItem().text(0) == last
    user.press("Return")
    assert user.focus[-1] == last


def test_a_double_click_on_a_gene_goes_one_level_down(user, write):
    paths = "".join(f"{a}\t{a}{b}\t{a}{b}{c}\n" for a in "AB" for b in "xy" for c in "12")
    user.open(write(paths, "paths.txt"), format="paths")
    for focus in (("A",), ("A", "Ax"), ("A", "Ax")):
        user.double_click_region("A", "Ax", "Ax1")
        assert user.focus == focus


def test_stepping_to_a_dot_zooms_until_it_is_named_and_one_undo_returns(user, write):
    edges = ["top has big", "top has crowd", "big has x", "crowd has x"]
    edges += [f"crowd has c{i}" for i in range(9000)]
    user.open(write("\n".join(edges), "crowd.sif"), select="x", select_via="big")
    user.view.setFocus()
    user.press("F3")
    left, top, right, bottom = user.view.frame.cells.box[user.view.frame.selected_cell()]
    assert user.selection == ("top", "crowd", "x") and 80 < right - left < 300
    assert user.view.viewport().rect().contains(QPoint(int(left + right) // 2, int(top + bottom) // 2))
    assert user.window.place_bar.parent_label.text() == "In crowd ·"
    user.press("Ctrl+Z")
    assert (user.selection, user.session.camera.zoom) == (("top", "big", "x"), 1)


def test_a_hit_in_the_go_is_zoomed_to_until_its_parent_opens(user):
    user.open(None, duplication="auto")
    map_ = user.session.map
    for term in np.random.default_rng(0).choice(np.flatnonzero(map_.dag.in_use[:-1]), 12):
        Navigator(user.session).select_hit(term)
        user.wait()
        assert user.view.frame.selected_cell() is not None, map_.hierarchy.ids[term]
