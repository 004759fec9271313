"""On a first start, a large map is drawn as a tree until another process has compiled its merging."""

from types import SimpleNamespace

import pytest

from dagmapview import InputError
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

    monkeypatch.setattr(modes, "MOST_EDGES_IN_PYTHON", 0)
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
    assert draft.region_count == draft.tree_region_count and "a draft" in counts.text()
    finish(compiler, user)
    assert user.session.map.region_count < draft.region_count and "draft" not in counts.text()
    assert (user.selection, compiler.waits, user.session.history.is_unsaved) == (("T:1", "T:3"), 0, False)
    user.choose(f"Undo {user.session.history.undo_name}")
    assert user.selection is None and not user.window.commands.undo.isEnabled()


@pytest.mark.parametrize("ending", ["png", "json", "tsv", "dagmap"])
def test_a_draft_is_never_exported(compiler, start, tmp_path, ending):
    (user := start()).open(CELL, duplication="merge")
    early = exported(user, tmp_path / f"map.{ending}")
    finish(compiler, user)
    assert early == exported(user, tmp_path / f"map.{ending}")


def test_findings_are_shown_and_exported_without_waiting(compiler, start, write, tmp_path):
    table, sets = write(deseq2().to_csv(), "de.csv"), write(GMT, "sets.gmt")
    (user := start()).open(table, hierarchy=str(sets), duplication="merge")
    early = exported(user, tmp_path / "findings.png")
    assert user.window.central_area.findings.figure.spots
    assert user.session.map.layout.is_draft and compiler.waits == 0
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
