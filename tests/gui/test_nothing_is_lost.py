import shutil

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMessageBox

from tests.support import CELL, GENES, SERIES


def picture(user):
    return user.view.viewport().grab().toImage()


def test_each_change_is_named_undone_and_redone(user):
    pictures, names = [picture(user)], []
    for act in (
        lambda: user.pick(user.window.controls.layout, "Strip"),
        lambda: user.click_region("T:1", "T:3"),
        lambda: [user.wheel(QPoint(200, 200), 1) for _ in range(3)],
        lambda: user.set_from_menu("Border", "8 px"),
    ):
        act()
        pictures.append(picture(user))
        names.append(user.window.commands.undo.iconText())
    assert names == ["Undo Layout", "Undo Selection", "Undo Zoom", "Undo Border"]
    for expected in pictures[-2::-1]:
        assert picture(user) != expected
        user.press("Ctrl+Z")
        assert picture(user) == expected
    assert not user.window.commands.undo.isEnabled() and not user.window.isWindowModified()
    for expected in pictures[1:]:
        user.press("Ctrl+Shift+Z")
        assert picture(user) == expected


def test_a_refused_change_is_no_step_and_a_removed_table_comes_back(user):
    user.open(CELL, annotations=GENES, data=SERIES, color="t1")
    user.click(user.window.docks.data.no_table)
    user.session.change(area="none such")
    user.wait()
    user.answer("Ok")
    user.choose("Undo Table")
    assert user.session.map.shading.title == "t1" and not user.window.commands.undo.isEnabled()


def test_an_undo_whose_file_is_gone_can_be_tried_again(user, tmp_path):
    table = shutil.copy(SERIES, tmp_path / "mine.csv")
    user.open(CELL, annotations=GENES, data=table)
    user.click(user.window.docks.data.no_table)
    user.pick(user.window.controls.layout, "Strip")
    user.choose("Undo Layout")
    table.unlink()
    user.choose("Undo Table")
    user.answer("Ok")
    assert user.window.commands.redo.iconText() == "Redo Layout"
    shutil.copy(SERIES, table)
    user.choose("Undo Table")
    assert user.session.map.data.table


def test_a_network_that_fails_leaves_no_step(user, write):
    user.window.network.open_file(str(write("no matrix", "m.csv")))
    user.wait()
    user.answer("Ok")
    assert not user.window.commands.undo.isEnabled() and not user.window.isWindowModified()


def test_a_changed_view_is_marked_and_asked_about(user, write, tmp_path):
    user.double_click_region("T:1", "T:3")
    assert not user.window.isWindowModified()
    user.pick(user.window.controls.layout, "Strip")
    assert user.window.isWindowModified() and not user.window.close()
    user.answer("Cancel")
    user.drop(other := write("a pp b", "other.sif"))
    user.answer("Cancel")
    assert user.session.map.hierarchy.title == "cell.obo"
    user.drop(other)
    user.answer("Save")
    user.give_file_name(tmp_path / "kept")
    assert '"layout": "strip"' in (tmp_path / "kept.dagmap").read_text()
    assert user.session.map.hierarchy.title == "other.sif" and not user.window.isWindowModified()
    user.pick(user.window.controls.layout, "Ordered")
    user.window.close()
    user.answer("Discard")
    assert not user.window.isVisible()


def test_the_last_state_is_restored_after_a_crash(user, start, tmp_path, qtbot):
    assert not user.window.keeper.can_restore
    user.pick(user.window.controls.layout, "Strip")
    user.double_click_region("T:1", "T:3")
    stored = tmp_path / "present.dagmap"
    qtbot.waitUntil(lambda: stored.exists() and '"focus": "T:3"' in stored.read_text())
    later = start()  # the first was never closed
    later.choose("Restore the Last State")
    assert (later.focus, later.session.view.arrangement.layout) == (("T:1", "T:3"), "strip")
    assert later.window.isWindowModified() and later.window.settings.recent_files() == [str(CELL)]


def test_a_saved_view_says_which_input_has_changed(user, tmp_path):
    table, saved = shutil.copy(SERIES, tmp_path / "mine.csv"), tmp_path / "view.dagmap"
    user.open(CELL, annotations=GENES, data=table)
    user.press("Ctrl+S")
    user.give_file_name(saved)
    table.touch()
    user.drop(saved)
    assert not [box for box in user.window.findChildren(QMessageBox) if box.isVisible()]
    table.write_text(table.read_text().replace("nope", "none"))
    user.drop(saved)
    assert user.dialog(QMessageBox).text().endswith("have changed: mine.csv")
