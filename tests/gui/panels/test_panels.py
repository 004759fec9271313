from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from dagmapview.gui.widgets.markup import term_tooltip
from tests.support import CELL

HIT = "#ffd21f"


def click_link(user, text):
    details = user.window.docks.details
    cursor = details.document().find(text)
    while not cursor.charFormat().isAnchor():
        assert not cursor.isNull()
        cursor = details.document().find(text, cursor)
    cursor.setPosition(cursor.selectionStart() + 2)
    details.setTextCursor(cursor)
    user.click(details.viewport(), details.cursorRect(cursor).center())


def test_typing_lights_the_hits_and_enter_selects_one(user):
    results = user.window.search.results
    user.press("Ctrl+F")
    user.type("bilay")
    assert results.isVisible()
    assert results.topLevelItem(0).text(0) == "membrane – lipid bilayer"
    assert user.color_at(user.point("T:1", "T:3")) == HIT != user.color_at(user.point("T:1", "T:2"))
    user.press("Return")
    assert (user.selection, results.isVisible(), user.view.hasFocus()) == (("T:1", "T:3"), False, True)


def test_a_hit_is_picked_by_arrow_keys_or_by_a_click(user):
    results = user.window.search.results
    user.press("Ctrl+F")
    user.type("membrane")
    user.press("Down")
    user.press("Return")
    assert user.selection[-1] == "T:6"
    user.press("Ctrl+F")
    user.type("membrane")
    user.click(results.viewport(), results.visualItemRect(results.topLevelItem(2)).center())
    assert user.selection[-1] == "T:4"


def test_an_obsolete_term_is_found_and_leads_to_its_replacement(user):
    user.press("Ctrl+F")
    user.type("karyo\r")
    assert "obsolete" in user.window.docks.details.toPlainText()
    assert "Consider\norganelle membrane" in user.window.docks.details.toPlainText()
    click_link(user, "nuclear membrane")
    assert user.selection[-1] == "T:6"


def test_a_hit_outside_the_root_offers_the_whole_map(user):
    user.open(CELL, root="T:3", select="T:4")
    user.press("Ctrl+F")
    user.type("cytosol\r")
    click_link(user, "Show the whole map")
    assert user.selection == ("T:1", "T:9")


def test_details_shows_the_prose_as_text_and_all_of_it_is_clickable(user, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    user.click_region("T:1", "T:3", "T:4")
    assert "A membrane <b>around</b> an organelle." in user.window.docks.details.toPlainText()
    click_link(user, "Wikipedia:Membrane")
    assert opened == [QUrl("https://bioregistry.io/Wikipedia:Membrane")]
    click_link(user, "envelope")
    assert user.window.search.text() == "envelope"
    click_link(user, "nuclear membrane")
    assert user.selection == ("T:1", "T:3", "T:4", "T:6")  # the copy inside the one that was selected


def test_details_of_the_bundled_go_give_its_credit_and_definitions(user):
    user.open(None)
    assert "release 2024-09-08" in user.window.docks.details.toPlainText()
    user.click_region("GO:0008150")
    assert "A biological process is" in user.window.docks.details.toPlainText()


def test_the_outline_is_lazy_and_shares_the_selection(user):
    outline = user.window.docks.outline
    user.window.docks.show("Outline")
    cytosol, membrane, organelle = (outline.topLevelItem(0).child(i) for i in range(3))
    assert organelle.childCount() == 0
    user.click(outline.viewport(), outline.visualItemRect(cytosol).center())
    assert user.selection == ("T:1", "T:9")
    user.click_region("T:1", "T:3", "T:4")
    assert (outline.currentItem().parent(), organelle.childCount()) == (membrane, 0)


def test_the_outline_lists_many_children_in_batches(user, write):
    user.open(write("top has " + " ".join(f"n{i:04}" for i in range(1200)), "x.sif"), select="n1100")
    user.window.docks.show("Outline")
    outline, top = user.window.docks.outline, user.window.docks.outline.topLevelItem(0)
    assert (top.childCount(), outline.currentItem().text(0)) == (502, "n1100")
    for _ in range(2):
        outline.scrollToItem(more := top.child(top.childCount() - 1))
        user.click(outline.viewport(), outline.visualItemRect(more).center())
    assert sorted(top.child(i).text(0) for i in range(top.childCount())) == [f"n{i:04}" for i in range(1200)]


def test_the_warnings_button_lists_every_case(user, write):
    assert user.window.status.warnings.isHidden()
    user.open(write("".join(f"n{i} pp n{i}\n" for i in range(9)), "x.sif"))
    user.click(user.window.status.warnings)
    assert "n8 pp n8" in user.window.docks.warnings.toPlainText()


def test_markup_in_a_name_stays_text(user, write):
    name = "<img src=x> & co"
    user.open(write(f"{name}\thas\tb\n", "x.sif"), select=name)
    assert user.window.docks.details.toPlainText().startswith(name)
    assert "<img" not in term_tooltip(user.session.map.dag, 0)
    assert user.window.place_bar.breadcrumbs.buttons[-1].text() == "<img src=x> && co"
