import json
import shlex
import shutil

import pytest

import dagmapview
from dagmapview.model.view import View
from dagmapview.model.view.conditions import Condition
from dagmapview.model.view.options import OPTIONS
from dagmapview.pipeline.inputs.saved_views import request_for
from dagmapview.pipeline.outputs.picture import Picture
from dagmapview.pipeline.outputs.scripts import export_command, python_program
from tests.support import CELL, FILES, GENES, SERIES, map_of, run

pytestmark = pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")
SETTINGS = {
    "area": "mass",
    "samples": "t1..t3",
    "color": "t2",
    "color_range": (-2, 2),
    "filter": ["padj<0.5", "|t1|>0.1"],
    "study_genes": "ABC1,DEF",
    "select": "T:7",
    "layout": "strip",
    "size": "640x400",
    "labels": "id",
}


@pytest.fixture
def project(tmp_path, qapp):
    """A folder with a saved view, its inputs, and the picture that it stands for."""
    (folder := tmp_path / "first place").joinpath("inputs").mkdir(parents=True)
    hierarchy, genes, series = (shutil.copy(file, folder / "inputs") for file in (CELL, GENES, SERIES))
    (slim := folder / "slim.txt").write_text("T:2\nT:7\nT:9")
    picture = dagmapview.draw(hierarchy, annotations=genes, data=series, subset=slim, **SETTINGS)
    picture.save(folder / "view.dagmap")
    picture.save(folder / "expected.png")
    return folder


def draws_the_same(capsys, folder, *words):
    status, _, errors = run(capsys, "export", folder / "view.dagmap", "-o", folder / "again.png", *words)
    assert status == 0, errors
    return (folder / "again.png").read_bytes() == (folder / "expected.png").read_bytes()


def test_a_view_holds_every_setting_and_outlasts_a_move_of_its_folder(capsys, project):
    text = (project / "view.dagmap").read_text()
    assert (json.loads(text)["options"].keys(), project.name in text) == (OPTIONS.keys(), False)
    moved = project.rename(project.with_name("second"))
    assert draws_the_same(capsys, moved)
    assert not draws_the_same(capsys, moved, "--color", "t1")
    assert not draws_the_same(capsys, moved, "--data=")


@pytest.mark.parametrize(("name", "option"), [("cell.obo", "--hierarchy"), ("series.csv", "--data")])
def test_an_input_that_has_moved_is_asked_for_unless_it_lies_beside_the_view(capsys, project, name, option):
    moved = (project / "inputs" / name).rename(project.parent / name)
    status, _, errors = run(capsys, "info", project / "view.dagmap")
    assert (status, name in errors, errors.strip().endswith(option)) == (1, True, True)
    assert draws_the_same(capsys, project, option, moved)
    moved.rename(project / name)
    assert draws_the_same(capsys, project)


def test_the_command_and_the_program_draw_it_again(capsys, project, monkeypatch):
    map_ = dagmapview.draw(project / "view.dagmap")._map
    monkeypatch.chdir(project.parent)
    assert run(capsys, *shlex.split(export_command(map_).replace("map.pdf", "command.png"))[1:])[0] == 0
    exec(python_program(map_).replace("map.pdf", "program.png"), {})
    pictures = {path.read_bytes() for path in (project / "expected.png", *project.parent.glob("*.png"))}
    assert (len(list(project.parent.glob("*.png"))), len(pictures)) == (2, 1)


def test_bundled_files_are_saved_by_name(tmp_path):
    map_ = map_of(CELL)
    view = request_for("bundled:example.dagmap", {}, View()).view
    Picture(type(map_)(**vars(map_) | {"view": view})).save(tmp_path / "x.dagmap")
    assert json.loads((tmp_path / "x.dagmap").read_text())["options"]["annotations"] == "bundled:human.gaf.xz"


def test_a_view_of_format_version_1_opens_whole():
    map_ = dagmapview.draw(FILES / "view-1.dagmap")._map
    view, stored = map_.view, json.loads((FILES / "view-1.dagmap").read_text())["options"]
    assert (view.data.filter, view.coloring.color_range) == (
        (Condition("padj", "<", 0.5), Condition("t1", ">", 0.1, True)),
        (-2, 2),
    )
    assert (map_.data.area.name, map_.data.enrichment.study_size, view.genes.annotations) == (
        "mass",
        2,
        str(GENES),
    )
    for name, text in stored.items():
        if not OPTIONS[name].is_file:
            value = view.setting(name)
            assert (None if value is None else OPTIONS[name].format(value)) == text


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "needs a newer"),
        ({"options": []}, "damaged"),
        ({"options": {"depth": "deep"}}, "depth: expected"),
        ({"options": {"data": 3}}, "data: expected"),
        ({"format": "other"}, "not a saved view"),
    ],
)
def test_a_view_that_cannot_be_used_says_why(capsys, write, change, cause):
    document = {"format": "dagmapview-view", "version": 1, "hierarchy": str(CELL), "options": {}} | change
    status, _, errors = run(capsys, "info", write(json.dumps(document), "x.dagmap"))
    assert (status, "x.dagmap" in errors, cause in errors) == (1, True, True)


def test_a_mistyped_bundled_name_is_a_missing_file():
    with pytest.raises(dagmapview.InputError, match="goo"):
        dagmapview.load("bundled:goo")
