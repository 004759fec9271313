"""A user's own data in the window."""

import csv
import gzip
import shutil

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QInputDialog, QMessageBox

from dagmapview.gui.dialogs.download import DownloadDialog
from dagmapview.gui.dialogs.table_preview import TablePreview
from dagmapview.model.view.conditions import Condition
from dagmapview.pipeline.frames.multiples import panel_boxes
from dagmapview.pipeline.maps.term_numbers import numbers_of
from tests.support import CELL, GENES, SERIES

CYTOSOL = "T:1", "T:9"


@pytest.fixture
def measured(user):
    user.open(CELL, annotations=GENES, data=SERIES, samples="t1..t3")
    user.window.docks.data.more.click()
    return user


def click_row(user, rows, term):
    row = rows.table.columns["id"].tolist().index(term)
    rows.scrollTo(index := rows.model().index(row, 0))
    user.click(rows.viewport(), rows.visualRect(index).center())


def test_dropped_files_lead_through_a_preview_to_a_coloured_map(user):
    user.drop(SERIES, GENES)
    preview = user.dialog(TablePreview)
    assert (preview.tally.text(), preview.unmatched.toPlainText()) == (
        "4 of 5 ids matched; not found:",
        "nope",
    )
    assert (preview.header.value(), preview.ids.currentText(), preview.color.currentText()) == (
        2,
        "gene",
        "padj",
    )
    user.pick(preview.ids, "mass")
    assert not preview.add.isEnabled()
    user.pick(preview.ids, "gene")
    user.pick(preview.color, "t1")
    user.pick(preview.area, "mass")
    user.click(preview.add)
    assert [bar.title for bar in user.window.central_area.legend.bars] == ["t1"]
    assert (user.window.docks.data.isVisible(), user.window.status.counts.text()[:19]) == (
        True,
        "8 terms and 3 genes",
    )
    assert user.window.controls.coloring.currentText() == "t1"


def test_a_table_that_fits_nothing_is_explained_and_the_map_stays(user):
    before = user.session.map
    user.drop(SERIES)
    preview = user.dialog(TablePreview)
    assert (preview.add.isEnabled(), "annotations" in preview.advice.text()) == (False, True)
    preview.reject()
    assert user.session.map is before


def test_a_wrong_area_is_refused_and_the_controls_go_back(measured):
    measured.pick(measured.window.docks.data.area, "t1")
    assert "line 5 (DEF)" in measured.dialog(QMessageBox).text()
    assert measured.window.docks.data.area.currentText() == "Equal"


def test_a_table_that_was_edited_is_read_anew(measured, write):
    for value in (1, 2):
        measured.drop(write(f"gene,v\nDEF,{value}\n", "t.csv"))
        measured.click(measured.dialog(TablePreview).add)
        assert measured.session.map.data.color.values.tolist() == [value]


def test_the_slider_and_play_recolour_without_a_new_layout(measured, qtbot):
    bar, layout, point = (
        measured.window.central_area.samples,
        measured.session.map.layout,
        measured.point(*CYTOSOL),
    )
    first = measured.color_at(point)
    bar.slider.setFocus()
    QTest.keyClick(bar.slider, Qt.Key.Key_Right)
    measured.wait()
    assert (bar.name.text(), measured.color_at(point) != first) == ("t2", True)
    measured.click(bar.play)
    qtbot.waitUntil(lambda: bar.name.text() == "t1", timeout=20_000)
    measured.click(bar.play)
    assert (measured.session.map.layout is layout, bar.play.isChecked()) == (True, False)


def test_small_multiples_open_the_sample_that_is_clicked(measured):
    center = measured.window.central_area
    measured.click(center.samples.multiples, QPoint(8, 8))
    assert (center.multiples.isVisible(), center.map_view.isVisible()) == (True, False)
    left, top, *_ = panel_boxes(measured.session.map, center.picture_size())[2]
    measured.click(center.multiples, QPoint(int(left) + 20, int(top) + 20))
    assert (center.map_view.isVisible(), center.samples.name.text()) == (True, "t3")


def test_the_data_panel_sets_the_view(measured):
    panel, session = measured.window.docks.data, measured.session
    measured.pick(panel.choices["aggregate"], "Extreme")
    measured.pick(panel.choices["palette"], "Viridis")
    measured.pick(panel.saturation, "padj")
    measured.enter(panel.color_range.end, "5")
    measured.pick(panel.filter.rows[0].column, "t1")
    measured.pick(panel.filter.rows[0].comparison, "|x| >")
    measured.enter(panel.filter.rows[0].limit, "0,75")
    measured.pick(panel.choices["hide"], "All without a value")
    panel.evidence.boxes["IMP"].click()
    measured.wait()
    view = session.map.view
    assert (view.coloring.aggregate, view.coloring.palette, view.coloring.color_range) == (
        "extreme",
        "viridis",
        (-3, 5),
    )
    assert (view.data.filter, view.genes.without_evidence) == ((Condition("t1", ">", 0.75, True),), ("IMP",))
    assert (
        len(measured.window.central_area.legend.bars),
        "2 genes" in measured.window.status.counts.text(),
    ) == (
        2,
        True,
    )
    measured.enter(panel.filter.rows[0].limit, "")
    measured.enter(panel.color_range.end, "")
    assert (session.map.view.data.filter, session.map.view.coloring.color_range) == ((), None)
    measured.click(panel.no_annotations)
    assert (session.map.dag.term_count, session.map.shading, panel.color.isVisible()) == (10, None, False)


def test_the_toolbar_switches_between_a_column_and_the_branches(measured):
    coloring = measured.window.controls.coloring
    measured.pick(coloring, "Branch")
    assert measured.session.map.shading is None
    measured.pick(coloring, "mass")
    assert measured.session.map.shading.title == "mass"


def test_details_has_the_values_and_a_plot_that_can_be_saved(measured, tmp_path):
    measured.click_region("T:1", "T:3")
    details = measured.window.docks.details
    assert ("t1: 1.5 (mean; 2 of 2 measured)" in details.toPlainText(), details.plot.width() > 150) == (
        True,
        True,
    )
    details.anchorClicked.emit(QUrl("plot:"))
    measured.give_file_name(tmp_path / "plot")
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")


def test_a_click_on_a_terms_own_room_selects_the_term(user, write):
    user.open(write("9\tA\n1\tA\tx\n2\tB\ty\n", "krona.txt"))
    left, top, right, bottom = user.view.frame.cells.box[
        user.view.frame.cells.term == user.session.map.dag.term_stop
    ][0]
    user.click(user.view.viewport(), QPoint(int(left + right) // 2, int(top + bottom) // 2))
    assert (user.selection, "itself" in user.window.docks.details.toPlainText()) == (("A",), False)
    assert numbers_of(user.session.map, user.session.map.places.selected) == [("Weight", "10 (83.33%)")]


def test_the_table_sorts_shares_the_selection_and_exports(measured, tmp_path):
    measured.press("Ctrl+6")
    panel = measured.window.docks.table
    header = panel.rows.horizontalHeader()
    column = list(panel.rows.table.columns).index("t1")
    measured.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 12, 8))
    click_row(measured, panel.rows, "g2")
    assert measured.selection[-1] == "g2"
    measured.click_region(*CYTOSOL)
    assert panel.rows.table.columns["id"][panel.rows.selectionModel().selectedRows()[0].row()] == "T:9"
    measured.click(panel.save)
    measured.give_file_name(tmp_path / "shown.tsv")
    rows = list(csv.DictReader((tmp_path / "shown.tsv").read_text().splitlines(), delimiter="\t"))
    assert [(row["id"], row["t1"]) for row in (rows[0], rows[-1])] == [("g3", "-3"), ("g5", "NA")]


def test_a_saved_view_opens_again_and_asks_for_an_input_that_has_moved(user, start, tmp_path):
    table = shutil.copy(SERIES, tmp_path / "mine.csv")
    user.open(CELL, annotations=GENES, data=table, color="t2", labels="id", layout="strip")
    user.double_click_region("T:1", "T:2")
    user.press("Ctrl+S")
    user.give_file_name(tmp_path / "figure")
    moved = table.rename(tmp_path / "renamed.csv")

    other = start()
    other.drop(tmp_path / "figure.dagmap")
    other.click(other.dialog(QMessageBox).button(QMessageBox.StandardButton.Yes))
    other.give_file_name(moved)
    view = other.session.map.view
    assert (other.focus, view.coloring.color, view.arrangement.layout, view.style.labels) == (
        ("T:1", "T:2"),
        "t2",
        "strip",
        "id",
    )


def test_the_copied_program_draws_what_the_window_exports(measured, tmp_path, monkeypatch):
    measured.choose("Copy as Python")
    monkeypatch.chdir(tmp_path)
    with pytest.warns(UserWarning, match="4 of 5"):
        exec(QApplication.clipboard().text().replace("map.pdf", "program.png"), {})
    measured.window.exporter.save(tmp_path / "window.png", None, 1)
    measured.wait()
    assert (tmp_path / "program.png").read_bytes() == (tmp_path / "window.png").read_bytes()


def test_the_window_asks_for_the_species_of_gene2go(user, write):
    user.open(write("[Term]\nid: GO:0000001\n"))
    user.drop(write("9606\t1\tGO:0000001\tIDA\t-\n10090\t2\tGO:0000001\tIDA\t-\n", "gene2go"))
    question = user.dialog(QInputDialog)
    question.setTextValue("10090")
    question.accept()
    user.wait()
    assert user.session.map.hierarchy.ids == ["GO:0000001", "2"]


def test_kegg_is_downloaded_only_after_its_terms_are_accepted(user, server):
    server.files["/get/br:eco00001"] = b"+D\tKO\nA Top\nB  K00001  a; b\n"
    user.choose("A KEGG Hierarchy")
    dialog = user.dialog(DownloadDialog)
    QTest.keyClicks(dialog.organism, "eco")
    assert ("academic" in dialog.terms.text(), dialog.start.isEnabled(), server.requests) == (True, False, [])
    dialog.agrees.click()
    user.click(dialog.start)
    assert user.session.map.hierarchy.ids == ["Top", "K00001"]


def test_downloaded_annotations_go_on_the_go_and_a_failure_keeps_the_map(user, server):
    before = user.session.map
    user.choose("The Current Gene Ontology")
    user.click(user.dialog(DownloadDialog).start)
    box = user.dialog(QMessageBox)
    assert ("HTTP 404" in box.text(), user.session.map) == (True, before)
    box.close()
    gaf = GENES.read_bytes().replace(b"T:7", b"GO:0005634")
    server.files["/annotations/gaf/HUMAN-uniprot.gaf.gz"] = gzip.compress(gaf)
    user.choose("A Species' Annotations")
    user.click(user.dialog(DownloadDialog).start)
    assert (user.session.map.hierarchy.title, "2 genes" in user.window.status.counts.text()) == (
        "Gene Ontology",
        True,
    )


def test_the_example_opens_dated_credited_and_marked_as_invented_in_a_small_window(user):
    user.choose("Open Invented Time Series")
    text = user.window.docks.details.toPlainText()
    assert [word in text for word in ("2022-09-12", "org.Hs.eg.db", "Invented")] == [True] * 3
    user.press("Ctrl+L")
    assert (user.window.central_area.samples.isVisible(), user.window.size().toTuple()) == (True, (1280, 720))


def test_the_data_panel_adds_edits_and_removes_a_table(user):
    user.choose("Add Annotations")
    user.give_file_name(GENES)
    panel = user.window.docks.data
    user.click(panel.table)
    user.give_file_name(SERIES)
    user.click(user.dialog(TablePreview).add)
    assert user.session.map.data.table.tally == "4 of 5 ids matched"
    for name in ("t2", "t3"):
        panel.samples.boxes[name].click()
        user.wait()
    assert [each.name for each in user.session.map.data.samples] == ["t2", "t3"]
    user.click(panel.table)
    preview = user.dialog(TablePreview)
    user.pick(preview.area, "mass")
    user.click(preview.add)
    assert (user.session.map.data.area.name, user.session.map.data.color.name) == ("mass", "t2")
    user.click(panel.no_table)
    assert user.session.map.data.columns == () and len(user.session.map.hierarchy.genes)


def test_a_subset_is_taken_from_a_file_and_dropped_again(measured, write):
    user, panel, whole = measured, measured.window.docks.data, measured.session.map.dag.term_count
    user.pick(panel.subset, "From a file…")
    user.give_file_name(write("T:1\nT:9\n", "slim.txt"))
    map_ = user.session.map
    terms = {map_.hierarchy.ids[term] for term in map_.dag.order if not map_.hierarchy.is_gene[term]}
    assert (terms, panel.subset.currentText()) == ({"T:1", "T:9"}, "slim.txt")
    user.pick(panel.subset, "All terms")
    assert user.session.map.dag.term_count == whole


def test_a_question_about_the_second_table_names_its_own_option(measured, write):
    table = write("this,that,size\nABC1,DEF,1\nABC2,GHI,2\n", "two.csv")
    measured.session.read("area_data", area_data=str(table), area="size")
    measured.wait()
    question = measured.dialog(QInputDialog)
    question.setTextValue("that")
    question.accept()
    measured.wait()
    assert (
        measured.session.map.view.data.area_table.id_column,
        measured.session.map.view.data.table.id_column,
    ) == ("that", None)


def test_the_data_panel_shows_four_rows_until_more_are_asked_for(user):
    user.open(CELL, annotations=GENES, data=SERIES)
    panel = user.window.docks.data
    form = panel.widget().layout()
    assert sum(map(form.isRowVisible, range(form.rowCount()))) == 4 + 1
    panel.more.click()
    assert panel.area.isVisible() and panel.subset.isVisible()


def test_removing_the_table_keeps_the_table_of_areas(user, write):
    areas = write("gene,size\nABC1,1\nDEF,3\n", "areas.csv")
    user.open(CELL, annotations=GENES, data=SERIES, area_data=areas, area="size", color="t1")
    user.click(user.window.docks.data.no_table)
    assert (user.session.map.data.table, user.session.map.data.area.name) == (None, "size")


@pytest.mark.parametrize("hide", ["nothing", "empty", "unmeasured"])
def test_a_list_that_is_tested_and_cleared_leaves_hide_and_no_text(user, hide):
    user.open(CELL, annotations=GENES, data=SERIES, hide=hide)
    user.press("Ctrl+L")
    panel = user.window.docks.findings
    panel.genes.setPlainText("ABC1 DEF")
    user.click(panel.run)
    user.click(panel.clear)
    assert (user.session.view.graph.hide, panel.genes.toPlainText()) == (hide, "")
    panel.genes.setPlainText("ABC1")
    user.open(CELL)
    assert panel.genes.toPlainText() == ""


def test_side_by_side_keeps_the_colours_of_the_selection(measured):
    center = measured.window.central_area
    measured.session.change(select="T:3", multiples=True)
    measured.wait()
    image = center.multiples.grab().toImage()
    green = [
        [image.pixelColor(x, y).name() == "#3ddc5a" for x in range(0, image.width(), 4)]
        for y in range(image.height())
    ]
    thick = np.lib.stride_tricks.sliding_window_view(np.array(green), (8, 4)).all(axis=(2, 3))
    assert np.any(green) and not thick.any()
