from pypdf import PdfReader

from dagmapview.gui.dialogs.export import ExportDialog
from tests.support import CELL


def saved_as(user, dialog, path):
    user.click(dialog.save)
    user.give_file_name(path)
    return PdfReader(path).pages[0]


def test_a_preset_a_title_and_a_live_preview_lead_to_a_pdf_without_the_selection(user, tmp_path):
    user.open(CELL, select="T:7")
    user.press("Ctrl+E")
    dialog = user.dialog(ExportDialog)
    wide = dialog.preview.pixmap()
    assert wide.width() / wide.height() == 560 / 373
    user.pick(dialog.preset, "One column")
    plain = dialog.preview.pixmap().toImage()
    dialog.title.setText("My figure")
    user.wait()
    assert dialog.preview.pixmap().toImage() != plain and plain.height() == 420
    page = saved_as(user, dialog, tmp_path / "x.pdf")
    assert page.mediabox.width == round(85 / 25.4 * 72) and "My figure" in " ".join(
        page.extract_text().split()
    )


def test_the_selection_is_exported_only_if_asked(user):
    user.open(CELL, select="T:7")
    user.press("Ctrl+E")
    dialog = user.dialog(ExportDialog)
    assert dialog.chosen.selection is None
    dialog.selection.click()
    assert dialog.chosen.selection is not None


def test_a_view_on_paper_is_legible_in_the_window_and_exports_at_its_own_size(user, tmp_path):
    user.open(CELL, size="100x50mm", font_size="8")
    assert user.session.view.style.font_size == 16
    user.press("Ctrl+E")
    assert saved_as(user, user.dialog(ExportDialog), tmp_path / "x.pdf").mediabox.width == 283


def test_a_branch_is_left_out_from_the_menu_and_brought_back(user):
    user.open(CELL, select="T:2")
    term = user.session.map.selection.term
    user.choose("Leave Out This Branch")
    assert not user.session.map.dag.in_use[term]
    user.choose("Bring Back All Branches")
    assert user.session.map.dag.in_use[term]
