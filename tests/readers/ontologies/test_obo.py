import contextlib
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview import InputError
from dagmapview.model.graph.hierarchy import Description
from dagmapview.readers.ontologies.obo import read_obo
from tests.support import CELL, hierarchy_of, map_of, statements


def obo(text):
    return read_obo(text, Path("x.obo"))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("plain", "plain"),
        ("  padded \t", "padded"),
        ('a {source="x"} ! comment', "a"),
        ('a {note="has ! and } inside", n=2}', "a"),
        ("a ! comment {x=1}", "a"),
        (r"one\ntwo\Wthree\tfour \"q\" \! \{x=1\} \\", 'one\ntwo three\tfour "q" ! {x=1} \\'),
        ('say "hi!" twice ! comment', 'say "hi!" twice'),
        ('5" end ! comment', '5" end'),
        ("P{GawB}", "P{GawB}"),
        ("4-{(1->4)-glucano}trehalose {a=1}", "4-{(1->4)-glucano}trehalose"),
        ("{a=1} first", "{a=1} first"),
        ("with: a colon", "with: a colon"),
        ("broken \\\nover two lines", "broken over two lines"),
    ],
)
def test_a_name_loses_its_comment_modifiers_and_escapes(written, meant):
    assert obo(f"[Term]\nid: X:1\nname: {written}\n").names == [meant]


@given(st.text(' ab!{}"\\=,:\n\té', min_size=1).filter(lambda name: name == name.strip()))
def test_any_escaped_name_comes_back(name):
    escaped = re.sub(r'([!{}"\\])', r"\\\1", name).replace("\n", "\\n").replace("\t", "\\t")
    assert obo(f'[Term]\nid: X:1\nname: {escaped} {{a="!"}} ! no\n').names == [name]


def test_comments_unknown_parts_and_malformed_prose_do_not_stop_it():
    read = obo(
        "! first\n[Widget]\nid: W:1\n[Term] ! here\n! is_a: X:9\n  id : X:1 {a=1}\ncolour: red\n"
        'def: "never closed [\nsynonym: no quotes EXACT []\nxref:\n'
        "[Instance]\nid: I:1\n[Typedef]\nid: r\nis_a: s"
    )
    assert (read.ids, statements(read), read.notices) == (["X:1"], set(), ())
    assert read.descriptions.of(0) == Description("never closed [", "", ("no quotes",), ())


def test_stanzas_of_one_id_merge_with_tags_in_any_order():
    read = obo(
        '[Term]\nis_a: X:2\nid: X:1\nsynonym: "a" []\n[Term]\nid: X:2\n'
        '[Term]\nname: late\nid: X:1\nrelationship: part_of X:2\nexact_synonym: "b" []'
    )
    assert read.names == ["late", "X:2"]
    assert statements(read) == {("X:1", "is_a", "X:2"), ("X:1", "part_of", "X:2")}
    assert read.descriptions.synonyms(0) == ["a", "b"]


def test_an_undefined_parent_is_kept_and_its_line_is_named():
    map_ = map_of(obo("[Term]\nid: X:1\nis_a: Y:1 ! elsewhere\nrelationship: in_taxon Z:1\n"))
    assert [map_.dag.name(root) for root in map_.dag.roots] == ["Y:1"]
    assert map_.dag.term_count == 2  # Z:1 is no parent while in_taxon is not drawn
    assert map_.notices[0].cases == ["line 3: Y:1", "line 4: Z:1"]


def test_an_alt_id_leads_to_the_live_term_even_past_an_obsolete_stanza():
    read = obo("[Term]\nid: X:1\nis_obsolete: true\n[Term]\nid: X:2\nalt_id: X:1\n[Term]\nid: X:3\nis_a: X:1")
    assert read.ids[read.find("X:1")] == "X:2"
    assert statements(read) == {("X:3", "is_a", "X:2")}


def test_what_is_left_out_is_counted():
    read = obo(
        "import: other.obo\n[Term]\nname: no id\n[Term]\nid: X:1\nis_obsolete: true\n"
        "[Term]\nid: X:2\nis_a: X:1\nrelationship: part_of\nid: X:3\n"
    )
    assert statements(read) == set()
    cases = sorted(case for notice in read.notices for case in notice.cases)
    assert cases == [
        "line 10: relationship: part_of",
        "line 11: X:3",
        "line 2: [Term]",
        "line 9: X:1",
        "other.obo",
    ]


def test_logical_definitions_make_no_edges_and_no_terms():
    read = obo("[Term]\nid: X:1\nintersection_of: X:2\nintersection_of: part_of X:3\nunion_of: X:4\n")
    assert (read.ids, statements(read)) == (["X:1"], set())


def test_a_relation_written_as_its_id_gets_its_usual_name():
    assert statements(obo("[Term]\nid: X:1\nrelationship: BFO:0000050 X:2\n")) == {("X:1", "part_of", "X:2")}


def test_prose_release_namespace_and_replacements_are_read():
    cell = hierarchy_of(CELL)
    assert cell.descriptions.of(cell.find("T:40")) == Description(
        "A membrane <b>around</b> an organelle.", "", ("envelope",), ("Wikipedia:Membrane",)
    )
    assert (cell.release, cell.namespaces[0]) == ("2020-02-02", "parts")
    with pytest.raises(InputError, match=r"obsolete.*replaced by T:6; consider T:4"):
        cell.live_term("T:11")


@given(st.lists(st.tuples(st.integers(0, 900), st.integers(0, 9), st.text('[]{}!"\\:\n T1', max_size=4))))
def test_a_mangled_file_opens_with_all_its_live_terms_or_is_refused_cleanly(edits):
    text = CELL.read_text()
    for at, removed, added in edits:
        text = text[:at] + added + text[at + removed :]
    with contextlib.suppress(InputError):
        map_ = map_of(read := obo(text))
        assert map_.dag.in_use[:-1][~read.obsolete & ~read.undefined].all()
        assert all(isinstance(read.descriptions.of(term).definition, str) for term in range(len(read)))
