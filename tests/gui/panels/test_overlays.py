import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QToolButton, QToolTip

from dagmapview.gui.dialogs.download import DownloadDialog
from dagmapview.layout.embedding.skeleton import METABOLITE
from dagmapview.model.view.choices import ALL_ROUNDS
from tests.support import CATEGORIES, CELL, PATHWAY


@pytest.fixture
def user(start):
    user = start()
    user.open(CATEGORIES)
    return user


def disc_of(user, compound):
    frame = user.view.frame
    pieces = frame.overlay.strands.pieces
    points = pieces["curve"][pieces["kind"] == METABOLITE, 0].round().astype(int).tolist()
    return next(QPoint(*point) for point in points if frame.metabolite_at(*point).compound == compound)


@pytest.mark.parametrize("layout", ["Squarified", "Voronoi"])
def test_a_dropped_pathway_is_drafted_refined_hovered_and_clicked(user, layout):
    user.pick(user.window.controls.layout, layout)
    rounds = []
    user.view._source.arrived.connect(lambda shot: rounds.append(shot.frame.map.view.embedding.rounds))
    user.drop(PATHWAY)
    assert rounds[0] == 1 and sorted(set(rounds)) == [1, 2, ALL_ROUNDS]
    assert user.window.docks.overlays.isVisible()

    point = disc_of(user, "B")
    assert user.color_at(point) == "#33475b"
    QTest.mouseMove(user.view.viewport(), point)
    user.qtbot.waitUntil(lambda: "Invented acid" in QToolTip.text())
    user.click(user.view.viewport(), point)
    assert (user.selection[-1], user.session.view.place.also_select) == ("g1", ("g2", "g3", "g4"))
    assert "Linked with" in user.window.docks.details.toPlainText() and rounds[-1] == ALL_ROUNDS


def test_on_a_first_start_a_pathway_is_shown_before_its_search_and_ends_the_same(start, user, monkeypatch):
    user.drop(PATHWAY)
    monkeypatch.setattr("dagmapview.gui.state.view_edits.is_search_at_hand", lambda: False)
    newcomer, rounds = start(), []
    newcomer.open(CATEGORIES)
    newcomer.session.map_changed.connect(lambda: rounds.append(newcomer.session.map.view.embedding.rounds))
    newcomer.drop(PATHWAY)
    assert rounds == [0, 1, 2, ALL_ROUNDS]
    assert disc_of(newcomer, "B") == disc_of(user, "B")


def test_the_panel_colours_restyles_and_removes(user, write):
    user.choose("Add an Overlay")
    user.give_file_name(PATHWAY)
    panel = user.window.docks.overlays
    user.click(panel.table)
    user.give_file_name(write("id,low,high\nA,1,5\nB,2,9\n", "levels.csv"))
    before = user.color_at(disc_of(user, "B"))
    user.pick(panel.palettes, "Blues")
    user.pick(panel.color, "high")
    assert (
        user.color_at(disc_of(user, "B")) != before
        and user.window.central_area.legend.bars[0].title == "Network: high"
    )
    assert not panel.penalty.isVisible()
    panel.more.click()
    user.pick(panel.penalty, "Your own")
    assert user.session.map.view.embedding.penalty == panel.own_penalty.text() != "auto"
    user.enter(panel.own_penalty, "charm")
    assert "The penalties must be" in user.dialog(QMessageBox).text()
    user.dialog(QMessageBox).accept()
    user.enter(panel.own_penalty, "crossings=2")
    assert user.session.map.view.embedding.penalty == "crossings=2"
    user.click(panel.files.itemAt(0).widget().findChild(QToolButton))
    assert user.view.frame.overlay is None and user.session.view.overlay.table.file is None


def test_a_dropped_sif_is_an_overlay_only_if_it_is_about_the_genes(user, write):
    user.drop(write("g1 pp g2\n", "genes.sif"), write("operon\tgenes\nA\th1,h2\n", "operons.tsv"))
    assert len(user.session.map.overlay.wiring.circuits) == 2
    user.drop(write("a has b c\n", "other.sif"))
    user.answer("Discard")
    assert user.session.map.overlay is None and user.session.map.hierarchy.title == "other.sif"
    user.drop(CATEGORIES, PATHWAY)
    assert user.session.map.overlay.wiring.tallies[0].within == 2


def test_a_pathway_of_other_genes_leaves_the_map(start):
    user = start()
    user.open(CELL)
    errors, before = [], user.session.map
    user.session.jobs.failed.connect(lambda error: errors.append(error))
    user.drop(PATHWAY)
    assert "none of its genes" in str(errors[0]) and user.session.map.layout is before.layout
    assert user.session.view.overlay.files == ()


def test_keggs_names_of_compounds_are_downloaded_on_its_terms_and_written_on_the_map(user, server):
    server.files["/list/compound"] = b"C00001\tH2O; Water\nB\tBeta acid; other\n"
    user.drop(PATHWAY)
    user.choose("KEGG's Names of Compounds")
    dialog = user.dialog(DownloadDialog)
    assert ("academic" in dialog.terms.text(), dialog.start.isEnabled()) == (True, False)
    dialog.agrees.click()
    user.click(dialog.start)

    def written():
        return [text for lines in user.view.frame.base.texts for text, *_ in lines.each()]

    assert "Beta acid" in written()
    user.click(user.window.docks.overlays.no_names)
    assert "Beta acid" not in written()
