import os
import pickle
import time

import pytest

from dagmapview.base import parsed
from dagmapview.base.kept import remove_unused
from dagmapview.base.parsed import parsed_once
from dagmapview.pipeline.inputs.sources import open_hierarchy
from tests.support import CHECKOUT, statements


@pytest.fixture
def entries(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(parsed, "_LEAST_BYTES", 0)
    return lambda: sorted(tmp_path.glob("dagmapview/parsed/*"))


@pytest.fixture
def words():
    def read(path):
        read.count += 1
        return path.read_text().split()

    read.count = 0
    return read


def test_a_file_is_parsed_once_until_it_changes_even_with_the_same_size_and_time(entries, words, write):
    path = write("a b")
    assert [parsed_once(words, path) for _ in range(2)] == [["a", "b"]] * 2
    assert words.count == 1
    before = path.stat()
    path.write_text("a c")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert (parsed_once(words, path), len(entries())) == (["a", "c"], 1)


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda data: data[:-3], lambda data: data.replace(b"gene", b"gone")]
)
def test_a_damaged_entry_is_made_anew(entries, words, write, damage):
    parsed_once(words, path := write("one gene"))
    entries()[0].write_bytes(damage(entries()[0].read_bytes()))
    assert [parsed_once(words, path) for _ in range(2)] == [["one", "gene"]] * 2
    assert words.count == 2


def test_a_cache_that_cannot_be_written_only_costs_time(entries, words, write):
    write("", "dagmapview")
    assert parsed_once(words, write("a")) == ["a"]


def test_only_the_entries_used_last_are_kept(entries, words, write, monkeypatch):
    monkeypatch.setattr(parsed, "_MOST_ENTRIES", 2)
    for name in "abacab":
        parsed_once(words, write(name, name))
        time.sleep(0.02)  # for a coarse clock
    assert (words.count, len(entries())) == (4, 2)


def test_a_folder_that_was_not_used_for_a_month_is_removed(tmp_path):
    for name, days in (("old", 31), ("new", 29)):
        (tmp_path / name / "kernel").mkdir(parents=True)
        os.utime(tmp_path / name, (time.time() - days * 86400,) * 2)
    remove_unused(tmp_path.iterdir(), 4)
    assert [path.name for path in tmp_path.iterdir()] == ["new"]


def test_a_hierarchy_of_every_format_comes_back_as_it_was_read(entries, write):
    files = [
        CHECKOUT / "tests/files/cell.obo",
        write("((a:1,b:2)c,d)e;", "x.nwk"),
        write("a has b\nb has c", "x.sif"),
        write("+D\tKO\nA09100 Top\nB  09101 Sub\nC    00010 Path\nD      b0001 thrL; leader\n", "x.keg"),
        write("graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]", "x.gml"),
    ]
    for path in files:
        first, again = open_hierarchy(path), open_hierarchy(path)
        assert (again.ids, again.names, statements(again)) == (first.ids, first.names, statements(first))
        assert (again.descriptions.of(1), again.notices) == (first.descriptions.of(1), first.notices)
    assert len(entries()) == len(files)


def test_an_ontologys_prose_is_kept_packed_and_is_whole_however_often_it_is_kept(write):
    stanzas = (f'[Term]\nid: T:{n}\ndef: "{"long " * 500}{n}" []\nsynonym: "s{n}" []\n' for n in range(100))
    hierarchy = open_hierarchy(path := write("\n".join(stanzas), "x.obo"))
    for _ in range(2):
        hierarchy = pickle.loads(kept := pickle.dumps(hierarchy))
        assert len(kept) < path.stat().st_size / 10
    prose = hierarchy.descriptions.of(hierarchy.find("T:7"))
    assert (prose.definition, prose.synonyms) == ("long " * 500 + "7", ("s7",))
