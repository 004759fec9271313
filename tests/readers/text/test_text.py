import bz2
import gzip
import lzma

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview import InputError
from dagmapview.base import progress
from dagmapview.readers import read_hierarchy
from dagmapview.readers.text import decoding as text
from dagmapview.readers.text.decoding import lines_of, read_text
from dagmapview.readers.text.table import read_table

SAMPLE = "[Term]\nid: X:1\nname: caf\xe9 “au lait”\n"
PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, *PACKERS])
def test_any_encoding_newline_and_archive_gives_the_same_text(write, encoding, newline, pack):
    assert read_text(write(pack(SAMPLE.replace("\n", newline).encode(encoding)))) == SAMPLE


@given(st.text("aé漢😀 \n", max_size=40), st.sampled_from(["utf-8", "utf-16"]), st.integers(1, 7))
def test_chunks_may_end_inside_a_letter_or_a_line_end(write, monkeypatch, body, encoding, chunk):
    monkeypatch.setattr(text, "_CHUNK", chunk)
    read = read_text(write(f"x{body}x".replace("\n", "\r\n").encode(encoding)))
    assert read == f"x{body}x"
    assert list(lines_of(read, "")) == read.split("\n")


def test_a_stray_windows_byte_leaves_the_rest_of_utf8_intact(write):
    assert read_text(write("漢 ".encode() + b"caf\xe9")) == "漢 café"


def test_split_accents_and_no_break_spaces_give_the_names_that_users_type(write):
    assert read_text(write("cafe\u0301\xa0noir")) == "caf\xe9 noir"


def test_another_code_page_gets_a_warning_and_windows_1252_none(write):
    assert (
        read_hierarchy(write("a pp b\na pp 细胞核".encode("gbk"))).notices[0].cases[0].startswith("line 2: ")
    )
    assert read_hierarchy(write(SAMPLE.encode("cp1252"))).notices == ()


def test_an_archive_packed_twice_opens(write):
    assert read_text(write(gzip.compress(gzip.compress(b"a pp b")))) == "a pp b"


@pytest.mark.parametrize("pack", PACKERS)
def test_a_cut_off_archive_is_named_as_such(write, pack):
    with pytest.raises(InputError, match="archive is cut off"):
        read_text(write(pack(SAMPLE.encode() * 50)[:-12]))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (gzip.compress(b"", mtime=0), "is empty"),
        (gzip.compress(b"abc", mtime=0)[:-8] + b"checksum", "archive is damaged"),
        (b"\n<!DOCTYPE html>\n<html>404</html>", "HTML page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"PK\x03\x04...", "zip archive"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx"),
        (SAMPLE.encode("utf-16")[:-1], "UTF-16 text is cut off"),
        (b'<?xml version="1.0"?><rdf:RDF/>', "XML is damaged"),
        (b'{"graphs": []}', "not valid OBO Graphs"),
        (b"404 Not Found", "choose --format"),
        (b"gene\tvalue\tother\na\t1.5\t2\nb\t2.5\t3\n", "table of measurements.*--data"),
        (b"format-version: 1.2\n", r"no \[Term\]"),
    ],
)
def test_an_unusable_file_gets_its_name_and_the_cause(write, content, cause):
    with pytest.raises(InputError, match=rf"file\.obo: .*{cause}"):
        read_hierarchy(write(content))


def test_a_missing_file_and_a_folder_are_told_apart(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_text(tmp_path / "missing.obo")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("name", ["x.obo", "x.SIF", "x.txt", "x.sif.gz", "x"])
def test_the_format_is_told_from_the_content(write, name):
    assert read_hierarchy(write(SAMPLE, name)).is_ontology
    assert not read_hierarchy(write("a binds b\nb binds c\n", name)).is_ontology


def test_a_file_over_the_size_limit_is_refused_unread(write):
    path = write("")
    with path.open("wb") as file:
        file.truncate(2_000_000_001)
    with pytest.raises(InputError, match="limit of 2 GB"):
        read_text(path)


def test_a_large_archive_is_measured_before_it_is_kept(write, monkeypatch):
    monkeypatch.setattr(text, "_KEPT_UNCHECKED", 1_500_000)
    monkeypatch.setattr(text, "MOST_BYTES", 4_000_000)
    assert read_text(write(gzip.compress(b"a" * 3_999_999))) == "a" * 3_999_999
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(write(gzip.compress(b"a" * 4_000_001)))


@pytest.mark.parametrize("content", ["a pp b c d", "".join(f"[Term]\nid: X:{i}\n" for i in range(4))])
def test_too_many_terms_are_refused(write, monkeypatch, content):
    monkeypatch.setattr("dagmapview.model.graph.hierarchy.MOST_TERMS", 3)
    with pytest.raises(InputError, match="limit of 3 terms"):
        read_hierarchy(write(content))


@pytest.mark.parametrize(
    ("kind", "row"),
    [
        ("edges", "top\tn{}"),
        ("paths", "top\tmiddle\tn{}"),
        ("indented", " n{}"),
        ("sif", "top has n{}"),
        ("obo", "[Term]\nid: X:{}"),
    ],
)
def test_too_many_terms_are_refused_long_before_the_end_of_the_file(write, monkeypatch, kind, row):
    monkeypatch.setattr("dagmapview.model.graph.hierarchy.MOST_TERMS", 2000)
    path, fractions = write("".join(row.format(at) + "\n" for at in range(200_000))), []
    watching = progress.Task(lambda _, fraction: fractions.append(fraction or 0)).running()
    with watching, pytest.raises(InputError, match="limit of 2,000 terms"):
        read_hierarchy(path, kind)
    assert max(fractions) < 0.2


def test_too_many_cells_are_refused_before_they_are_cut(write, monkeypatch):
    monkeypatch.setattr("dagmapview.readers.text.grid._MOST_CELLS", 500_000)
    path, fractions = write("a,1,2\n" * 200_000), []
    watching = progress.Task(lambda _, fraction: fractions.append(fraction or 0)).running()
    with watching, pytest.raises(InputError, match="limit of 500,000 cells"):
        read_table(path)
    assert max(fractions) == 0
