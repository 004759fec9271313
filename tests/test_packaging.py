import re
import runpy
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
import system_libraries

from dagmapview.model.genes.annotations import Gene
from dagmapview.readers import read_annotations
from dagmapview.render.startup import DEBIAN_PACKAGES
from tests.support import CELL, CHECKOUT, hierarchy_of, statements


def test_the_compact_ontology_keeps_the_structure_and_drops_the_prose(tmp_path):
    subprocess.run(
        [sys.executable, CHECKOUT / "packaging/build_go.py", CELL, "-o", tmp_path / "x.xz"], check=True
    )
    full, compact = hierarchy_of(CELL), hierarchy_of(tmp_path / "x.xz")
    assert (compact.names, compact.alt_ids, compact.replaced_by) == (
        full.names,
        full.alt_ids,
        full.replaced_by,
    )
    assert statements(compact) == statements(full)
    assert not compact.descriptions.of(0).definition


@pytest.fixture
def bootstrap(tmp_path, monkeypatch):
    """Runs the script without installing anything, and gives the modules that it ran."""
    monkeypatch.setenv("DAGMAPVIEW_VENV", str(tmp_path))
    main = runpy.run_path(str(CHECKOUT / "packaging/bootstrap.py"))["main"]
    monkeypatch.setattr(system_libraries, "PACKAGES", {})
    python = main.__globals__["PYTHON"]
    monkeypatch.setattr("venv.create", lambda *_, **__: (python.parent.mkdir(), python.touch()))

    def run(*arguments, status=0):
        calls = []
        monkeypatch.setattr("subprocess.call", lambda command, **_: calls.append(command) or status)
        main(list(arguments))
        return [command[command.index("-m") + 1] for command in calls], calls[-1]

    return run


def test_the_bootstrap_installs_once_and_passes_arguments_on(bootstrap):
    assert bootstrap()[0] == ["pip", "compileall", "dagmapview"]
    modules, last = bootstrap("info", "--json")
    assert (modules, last[-2:]) == (["dagmapview"], ["info", "--json"])
    assert bootstrap("--test")[0] == ["pip", "compileall", "dagmapview.pipeline.warm", "pytest"]


def test_a_failed_installation_is_tried_again(bootstrap):
    with pytest.raises(SystemExit, match="installation failed"):
        bootstrap(status=1)
    assert bootstrap()[0][0] == "pip"


def test_the_example_script_turns_the_database_into_annotations(write):
    database = sqlite3.connect(":memory:")
    database.executescript(
        """
        create table metadata as select 'GOEGSOURCEDATE' name, '2022-Sep12' value;
        create table genes as select 1 _id, '101' gene_id;
        create table gene_info as select 1 _id, 'invented protein' gene_name, 'INV' symbol
                union select 2, 'one without annotations', 'TAKEN';
        create table alias as select 1 _id, 'INV' alias_symbol union select 1, 'OLD'
                union select 1, 'TAKEN';
        create table ensembl as select 1 _id, 'ENSG1' ensembl_id;
        create table uniprot as select 1 _id, 'P1' uniprot_id;
        create table go as select 1 _id, 'GO:0000001' go_id, 'IDA' evidence, 'BP' ontology
            union select 1, 'GO:0000002', 'IEA', 'MF';
        """
    )
    lines = runpy.run_path(str(CHECKOUT / "packaging/build_example.py"))["gaf_lines"](database)
    read = read_annotations(write("\n".join(lines)))
    assert read.genes == [Gene("101", "INV", "invented protein", ("NCBIGene:101", "OLD", "ENSG1", "P1"))]
    assert (read.terms, read.codes) == (["GO:0000001", "GO:0000002"], ["IDA", "IEA"])
    assert "2022-09-12" in read.credit


@pytest.fixture
def lacking(tmp_path, monkeypatch):
    """A system that lacks an invented library, and whose apt and dpkg only pretend. Gives their calls."""
    monkeypatch.setattr(system_libraries, "PACKAGES", {"libinvented.so.1": "libinvented1"})
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")
    calls = []

    def call(command, **_):
        calls.append(line := " ".join(map(str, command)))
        if archives := re.search(r"Archives=(\S+).* install ", line):
            Path(archives[1], "libinvented1.deb").touch()
        elif command[0] == "dpkg-deb":
            (place := command[-1] / "usr/lib/x86_64-linux-gnu").mkdir(parents=True)
            (place / "libinvented.so.1").touch()
        elif " install " in line:
            monkeypatch.setattr(system_libraries, "_loads", lambda _: True)

    monkeypatch.setattr("subprocess.call", call)
    return calls


@pytest.mark.parametrize("is_root", [True, False])
def test_a_missing_system_library_is_installed_or_else_unpacked_once(
    lacking, tmp_path, monkeypatch, capsys, is_root
):
    monkeypatch.setattr("os.geteuid", lambda: 0 if is_root else 1000, raising=False)
    for _ in range(2):
        system_libraries.provide(tmp_path / "system")
    (installing,) = (line for line in lacking if " install " in line)
    assert installing.endswith("libinvented1") and ("Download-Only" in installing) != is_root
    assert capsys.readouterr().err.count("libinvented1") == 1
    found = system_libraries.variables(tmp_path / "system").get("LD_LIBRARY_PATH", "")
    assert found.startswith(str(tmp_path / "system/usr/lib")) != is_root


def test_the_advice_for_a_missing_library_names_the_packages_that_the_bootstrap_gets():
    assert set(DEBIAN_PACKAGES.split()) == set(system_libraries.PACKAGES.values())
