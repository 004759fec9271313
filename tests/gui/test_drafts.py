"""On a first start, a large map is drawn as a tree until another process has compiled its merging."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

from dagmapview import InputError
from dagmapview.gui.dialogs.export import ExportDialog
from dagmapview.layout.camera import Camera
from dagmapview.layout.dagmap.planners import modes
from tests.experiments import GMT, deseq2
from tests.support import CELL


@pytest.fixture
def compiler(monkeypatch):
    """Every map counts as large. Gives whether the compiler is done, and how often it was waited for."""
    state, merged_plan = SimpleNamespace(is_done=False, waits=0), modes.merged_plan

    def merge(*arguments):
        state.waits += not state.is_done
        return merged_plan(*arguments)

    monkeypatch.setattr(modes, "MOST_EDGES_UNDRAFTED", 0)
    monkeypatch.setattr(modes, "merged_plan", merge)
    monkeypatch.setattr("dagmapview.gui.state.view_edits.is_merging_at_hand", lambda: state.is_done)
    monkeypatch.setattr("dagmapview.gui.state.session._DRAFT_POLL", 5)
    return state


def finish(compiler, user):
    compiler.is_done = True
    user.qtbot.waitUntil(lambda: not user.session.map.layout.is_draft)
    user.wait()


def exported(user, path):
    user.window.exporter.save(path, (600, 400), 1.0)
    user.wait()
    return path.read_bytes()


def test_a_draft_says_so_and_is_replaced_without_a_step_to_undo(compiler, start):
    (user := start()).open(CELL, duplication="merge")
    user.click_region("T:1", "T:3")
    user.qtbot.wait(30)
    draft, counts = user.session.map, user.window.status.counts
    assert draft.region_count == draft.tree_region_count and "Draft" in counts.text()
    finish(compiler, user)
    assert user.session.map.region_count < draft.region_count and "Draft" not in counts.text()
    assert (user.selection, compiler.waits, user.session.history.is_unsaved) == (("T:1", "T:3"), 0, False)
    user.choose(f"Undo {user.session.history.undo_name}")
    assert user.selection is None and not user.window.commands.undo.isEnabled()


@pytest.mark.parametrize("ending", ["png", "json", "tsv", "dagmap"])
def test_a_draft_is_never_exported(compiler, start, tmp_path, ending):
    (user := start()).open(CELL, duplication="merge")
    early = exported(user, tmp_path / f"map.{ending}")
    finish(compiler, user)
    assert early == exported(user, tmp_path / f"map.{ending}")


def test_the_preview_of_an_export_is_no_draft(compiler, start):
    def preview():
        user.window.exporter.ask()
        user.wait()
        picture = (dialog := user.dialog(ExportDialog)).preview.pixmap().toImage()
        dialog.reject()
        return picture

    (user := start()).open(CELL, duplication="merge")
    early = preview()
    finish(compiler, user)
    assert early == preview()


@pytest.mark.parametrize("is_selected", [True, False])
def test_what_was_zoomed_to_stays_in_place_when_a_draft_is_replaced(compiler, start, write, is_selected):
    lines = ["top has a b c d", "a has x", "b has x", "x has x1 x2 x3 x4", "c has c1 c2 c3", "d has d1 d2"]
    (user := start()).open(write("\n".join(lines), "g.sif"), duplication="merge", weight="copies")

    def middle_of(*ids):
        frame = user.view.frame
        box = frame.box_of(frame.copies_along((frame.map.dag.top, *map(frame.map.hierarchy.find, ids))))
        return np.reshape(box, (2, 2)).mean(axis=0) / user.view.map_size

    held = ("c",) if is_selected else ("c", "c2")
    if is_selected:
        user.click_region("top", *held)
    user.session.move_camera(Camera(30, tuple(middle_of("c", "c3" if is_selected else "c2").tolist())))
    user.wait()
    was, camera = middle_of(*held), user.session.camera
    finish(compiler, user)
    assert user.session.camera != camera and middle_of(*held) == pytest.approx(was, abs=0.01)


def test_a_frame_that_python_draws_says_why_it_is_slow(user, monkeypatch):
    jobs, said = user.session.jobs, []
    jobs.activity_changed.connect(lambda: said.append(str(jobs.activity)))
    for is_at_hand in (True, False):
        monkeypatch.setattr("dagmapview.gui.map.frame_source.is_walk_at_hand", partial(bool, is_at_hand))
        user.open(CELL)
        assert any("first start" in text for text in said) != is_at_hand and jobs.activity is None


def test_no_frame_is_drawn_of_a_map_that_findings_hide(user, write):
    user.open(write(deseq2().to_csv(), "de.csv"), hierarchy=str(write(GMT, "sets.gmt")))
    assert user.view.frame is None
    user.session.change(show="hierarchy")
    user.wait()
    assert user.view.frame.size == user.view.map_size


def test_findings_are_shown_and_exported_without_waiting(compiler, start, write, tmp_path):
    table, sets = write(deseq2().to_csv(), "de.csv"), write(GMT, "sets.gmt")
    (user := start()).open(table, hierarchy=str(sets), duplication="merge")
    early = exported(user, tmp_path / "findings.png")
    assert user.window.central_area.findings.figure.spots
    assert user.session.map.layout.is_draft and compiler.waits == 0
    assert "Draft" not in user.window.status.counts.text()
    finish(compiler, user)
    assert early == exported(user, tmp_path / "findings.png")


@pytest.mark.parametrize("options", [{"duplication": "dominators"}, {"layout": "voronoi"}])
def test_a_map_that_needs_no_merging_is_no_draft(compiler, start, options):
    (user := start()).open(CELL, **{"duplication": "auto"} | options)
    assert not user.session.map.layout.is_draft


def test_a_failure_to_replace_it_is_told_once(compiler, start, monkeypatch):
    def refuse(*_):
        raise InputError("invented")

    (user := start()).open(CELL, duplication="merge")
    draft, errors = user.session.map, []
    user.session.jobs.failed.connect(lambda error, _: errors.append(error))
    monkeypatch.setattr(modes, "merged_plan", refuse)
    compiler.is_done = True
    user.qtbot.waitUntil(lambda: bool(errors))
    user.qtbot.wait(100)
    assert len(errors) == 1 and user.session.map.layout is draft.layout


def test_go_is_drafted_with_the_genes_of_a_real_table_but_not_without(user, data, monkeypatch):
    monkeypatch.setattr("dagmapview.gui.state.view_edits.is_merging_at_hand", lambda: False)
    user.open(None, duplication="auto", depth="1")
    assert not user.session.map.layout.is_draft
    user.open(data / "de/human_airway_dex_deseq2_ensembl_only.csv.gz", duplication="auto")
    assert user.session.map.layout.is_draft
