"""Invented files in every format but OBO and SIF. Each is named .txt, so its content must tell."""

import json

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dagmapview.base.errors import InputError
from dagmapview.readers import read_hierarchy
from tests.support import dags, edges_of, geometry_of, map_of, statements

KEG = """+D\tGENES\tKO
#<h2><a href="x">&nbsp; Invented &amp; small</a></h2>
!
A
A09100 Metabolism
B
B  09101 Sugars
C    00010 Splitting [PATH:xyz00010]
D      x01 abcA; first enzyme\tK00001 abc; an enzyme [EC:1.1.1.1]
D      x02 plain protein\tK00002 another
C    00020 Empty [PATH:xyz00020]
C    00030 Joining
D      x01 abcA; first enzyme\tK00001 abc; an enzyme [EC:1.1.1.1]
B  09102 Shallow
C    x03 defB; higher up\tK00003 def
!
#Last updated: May 1, 2020
"""
KEG_EDGES = "09100>09101 09100>09102 09101>00010 09101>00030 00010>x01 00010>x02 00030>x01 09102>x03"


@pytest.fixture
def read(write):
    return lambda text, kind="auto": read_hierarchy(write(text, "file.txt"), kind)


def pairs(text):
    return {tuple(word.split(">")) for word in text.split()}


def drawn(hierarchy, **options):
    return edges_of(map_of(hierarchy, **options).dag)


def weights(hierarchy):
    return {region["id"]: region["weight"] for region in geometry_of(hierarchy, weight="copies")["regions"]}


def test_a_kegg_entry_under_two_categories_is_one_term_and_an_empty_category_takes_no_room(read):
    keg = read(KEG)
    assert drawn(keg) == pairs(KEG_EDGES)
    assert {keg.ids[gene]: keg.names[gene] for gene in keg.genes} == {
        "x01": "abcA",
        "x02": "x02",
        "x03": "defB",
    }
    assert (keg.title, keg.release, keg.names[keg.find("00010")]) == (
        "Invented & small",
        "May 1, 2020",
        "Splitting",
    )


def test_htext_without_its_framing_and_as_json_is_the_same(read):
    bare = [line for line in KEG.splitlines() if line[0] not in "+#!" and len(line) > 1]
    above = [{"name": "xyz00001"}]
    for line in bare:
        del above[ord(line[0]) - 64 :]
        above[-1].setdefault("children", []).append(node := {"name": line[1:].strip()})
        above.append(node)
    assert drawn(read("\n".join(bare))) == drawn(read(json.dumps(above[0]))) == pairs(KEG_EDGES)


def test_old_categories_that_share_a_name_stay_apart(read):
    old = read(
        "A<b>One</b>\nB  <b>Other</b>\nC    K00001  a; x\nA<b>Two</b>\nB  <b>Other</b>\nC    K00002  b; y\n"
    )
    assert drawn(old) == pairs("One>One/Other Two>Two/Other One/Other>K00001 Two/Other>K00002")


@pytest.mark.parametrize("indent", ["\t", "  "])
def test_an_outline_shares_its_entries(read, indent):
    text = "KO\n\tA\n\t\tK00001\n\t\tK00002\n\tEmpty\n\tB\n\t\tK00001\n".replace("\t", indent)
    assert drawn(read(text)) == pairs("KO>A KO>B A>K00001 A>K00002 B>K00001")


@pytest.mark.parametrize(
    "text",
    [
        "parent,child\nr,a\nr,b\na,c\nb,c\n",
        "An export\n\nChild;Parent\na;r\nb;r\nc;a\nc;b\n",
        "id\tparent\tname\nr\t\tRoot\na\tr\tA\nb\tr\tB\nc\ta\tC\nc\tb\tC\n",
        "child,relation,parent\na,is_a,r\nb,is_a,r\nc,part_of,a\nc,is_a,b\n",
        "source,target\nr,a\nr,b\na,c\nb,c\n",
        "r\ta\nr\tb\na\tc\nb\tc\n",
        "# a comment\nr,a\nr,b\na,c\nb,c\n",
        "r\ta\tdefault\nr\tb\tdefault\na\tc\tgene\nb\tc\tgene\n",
        "parent\tchild\n1\tr\ta\n2\tr\tb\n3\ta\tc\n4\tb\tc\n",
        "subject\tpredicate\tobject\na\tis_a\tr\nb\tis_a\tr\nc\tis_a\ta\nc\tis_a\tb\n",
        "a\tr\tis_a\nb\tr\tis_a\nc\ta\tis_a\nc\tb\tpart_of\n",
        '<graphml><key id="d" for="edge" attr.name="relation"><default>is_a</default></key><graph>'
        + "".join(f'<edge source="{child}" target="{parent}"/>' for parent, child in ("ra", "rb", "ac", "bc"))
        + "</graph></graphml>",
        "level 1,level 2,level 3\nr,a,c\nr,b,c\n",
        "r\ta\tc\nr\tb\tc\n",
        'graph [ directed 1 node [ id 0 label "r" ] node [ id 1 label "a" ] node [ id 2 label "b" ] '
        'node [ id 3 label "c" ] edge [ source 0 target 1 ] edge [ source 0 target 2 ] '
        "edge [ source 1 target 3 ] edge [ source 2 target 3 ] edge [ source 2 target 3 ] ]",
        '<graphml><graph edgedefault="undirected"><node id="c"/><node id="r"><graph><node id="a"/>'
        '<node id="b"/></graph></node><edge source="a" target="c"/>'
        '<edge source="b" target="c"/></graph></graphml>',
    ],
)
def test_a_diamond_in_each_format(read, text):
    assert drawn(read(text)) == pairs("r>a r>b a>c b>c")


def test_a_headless_table_that_looks_child_first_gets_a_hint(read):
    table = read("a,r\nb,r\nc,a\n")
    assert "--direction up" in str(table.notices[0])
    assert drawn(table, direction="up") == pairs("r>a r>b a>c")


@pytest.mark.parametrize(
    "text",
    [
        "5\tA\tx\n2.5\tA\ty\n1\tA\n4\tB\tB\n",
        "Phylum;Genus;reads\nA;x;5\nA;y;2,5\nA;;1\nB;B;4\nTotal;;12,5\n",
        "reads,Phylum,Genus,notes\n5,A,x,ok\n2.5,A,y,ok\n1,A,,ok\n4,B,B,ok\n",
        "phylum,genus,count\nA,x,5\n,y,2.5\nA,,1\nB,B,4\n",
        "#OTU ID\tsample\nk__A;p__x\t5\nk__A; p__y\t2.5\nk__A;p__\t1\nk__B;p__B\t4\n",
        "A\t1\n\tx\t5\n\ty\t2.5\nB\n\tB\t4\n",
        "A,x,2\nA,x,3\nA,y,2.5\nA,,1\nB,B,4\n",
    ],
)
def test_paths_have_weights_and_an_inner_one_has_its_own(read, text):
    assert weights(read(text)) == {None: 12.5, "A": 8.5, "x": 5, "y": 2.5, "B": 4, "B/B": 4}


def test_a_parent_child_table_has_weights(read):
    table = read("parent,child,size\nr,a,1\na,x,2\na,y,0\nr,b,4\n")
    assert weights(table) == {"r": 7, "a": 3, "x": 2, "b": 4}
    assert map_of(table).notices[0].cases == ["y"]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\nr,CD4 naive,1\nr,CD4 memory,9\n",
        "id,parent,value\nr,,10\nCD4 naive,r,1\nCD4 memory,r,9\n",
        '{"name": "r", "children": [{"name": "CD4 naive", "value": 1}, {"name": "CD4 memory", "size": 9}]}',
    ],
    ids=["edges", "totals", "json"],
)
def test_other_ways_to_weigh_a_tree(read, text):
    assert weights(read(text)) == {"r": 10, "CD4 naive": 1, "CD4 memory": 9}


def test_a_header_of_unknown_words_is_dropped_if_it_stands_out_and_otherwise_named(read):
    text = "Tissue\tCell\tMarker\nBlood\tT\tCD3\nBlood\tB\tCD19\nLiver\tHep\tALB\n"
    assert "--format paths+header" in str(read(text).notices[0])
    assert drawn(read(text, "paths+header")) == pairs("Blood>T Blood>B Liver>Hep T>CD3 B>CD19 Hep>ALB")
    longer = read("Region,Area\n" + "".join(f"R{n % 2},A{n}\n" for n in range(10)))
    assert (longer.find("Region"), "taken as a header" in str(longer.notices[0])) == (None, True)


def test_the_row_names_of_a_taxonomy_table_are_its_leaves(read):
    table = read('"","Kingdom","Phylum"\n"ASV1","B","F"\n"ASV2","B","P"\n')
    assert drawn(table) == pairs("B>F B>P F>ASV1 P>ASV2")


def test_further_numbers_in_a_path_table_are_no_levels(read):
    table = read("Process,Protein,ctrl,treated\nM,pgi,3,7\nM,gltA,4,8\n", "paths")
    assert (weights(table), table.notices[0].cases) == ({"M": 7, "pgi": 3, "gltA": 4}, ["treated"])


def test_newick_has_quotes_comments_lengths_and_support(read):
    tree = read("[&R] ((Homo_sapiens:0.1,'Pan (''x'')':2e-3)95:0.5[&c=1,2],(a,a)inner,\n b);\n(c,d);")
    assert [name for name in tree.names if "…" not in name] == [
        "Homo sapiens",
        "Pan ('x')",
        "inner",
        "a",
        "a",
        "b",
    ]
    assert (tree.names[1], len(set(tree.ids))) == ("Homo sapiens … Pan ('x')", 8)
    assert "first of 2 trees" in str(tree.notices[0])


def test_a_deep_newick_tree_needs_no_recursion(read):
    assert map_of(read("(" * 5000 + "a" + "".join(f",n{i})" for i in range(5000)) + ";")).dag.depth == 5000


@given(st.recursive(st.just([]), lambda inner: st.lists(inner, min_size=1, max_size=4)).filter(bool))
def test_any_newick_tree_comes_back(tmp_path_factory, tree):
    expected, names = set(), (f"n{i}" for i in range(10_000))

    def written(children):
        name, below = next(names), [written(child) for child in children]
        expected.update((name, child) for child, _ in below)
        return name, f"({','.join(text for _, text in below)}){name}:1" if below else name

    (path := tmp_path_factory.mktemp("tree") / "tree").write_text(written(tree)[1] + ";")
    assert drawn(read_hierarchy(path)) == expected


@given(dags(), st.sampled_from([nx.write_gml, nx.write_graphml]))
def test_any_graph_that_networkx_writes_comes_back(tmp_path_factory, graph, write):
    write(graph, path := tmp_path_factory.mktemp("graph") / "graph")
    hierarchy = read_hierarchy(path)
    assert (set(hierarchy.ids), drawn(hierarchy)) == (set(graph), set(graph.edges))


PURL = "http://purl.obolibrary.org/obo/"
OWL = f"""<?xml version="1.0" encoding="ISO-8859-1"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"
 xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:o="http://www.geneontology.org/formats/oboInOwl#">
<owl:Ontology rdf:about="x"><owl:imports rdf:resource="elsewhere.owl"/><o:date>soon</o:date></owl:Ontology>
<owl:Class rdf:about="{PURL}X_1"><rdfs:label>Größe</rdfs:label>
 <o:hasAlternativeId>X:9</o:hasAlternativeId></owl:Class>
<owl:Class rdf:about="{PURL}X_9"><owl:deprecated>true</owl:deprecated></owl:Class>
<owl:Class rdf:about="{PURL}X_2"><rdfs:subClassOf rdf:resource="{PURL}X_1"/>
 <o:hasExactSynonym>two</o:hasExactSynonym><o:inSubset rdf:resource="{PURL}x#slim"/>
 <rdfs:subClassOf><owl:Restriction><owl:onProperty rdf:resource="{PURL}BFO_0000050"/>
 <owl:someValuesFrom rdf:resource="{PURL}X_3"/></owl:Restriction></rdfs:subClassOf></owl:Class>
</rdf:RDF>"""
ALT_ID = {"pred": "http://www.geneontology.org/formats/oboInOwl#hasAlternativeId", "val": "X:9"}
GRAPH = {
    "nodes": [
        {"id": f"{PURL}X_1", "lbl": "Größe", "type": "CLASS", "meta": {"basicPropertyValues": [ALT_ID]}},
        {"id": f"{PURL}X_9", "type": "CLASS", "meta": {"deprecated": True}},
        {"id": f"{PURL}X_2", "meta": {"synonyms": [{"val": "two"}], "subsets": [f"{PURL}x#slim"]}},
    ],
    "edges": [
        {"sub": f"{PURL}X_2", "pred": "is_a", "obj": f"{PURL}X_1"},
        {"sub": f"{PURL}X_2", "pred": f"{PURL}BFO_0000050", "obj": f"{PURL}X_3"},
    ],
}


@pytest.mark.parametrize("text", [OWL, json.dumps({"graphs": [GRAPH]})], ids=["owl", "json"])
def test_owl_and_obo_graphs_open_with_loose_ends(read, text):
    ontology = read(text)
    assert statements(ontology) == {("X:2", "is_a", "X:1"), ("X:2", "part_of", "X:3")}
    assert (ontology.ids, ontology.names[0], ontology.find("X:9")) == (["X:1", "X:2", "X:3"], "Größe", 0)
    assert (ontology.descriptions.of(1).synonyms, ontology.subsets) == (("two",), {"slim": [1]})
    assert ontology.notices[0].cases == ["X:3"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE r [<!ENTITY a "b">]>\n<graphml>&a;</graphml>', "declares entities"),
        (OWL[:600], "damaged or cut off"),
        ('// note\n{"name": "a",\n  "children": []}', "JSON is damaged"),
        ('{"name": "a", "children": [3]}', 'needs a "name"'),
        ('{"a": 1}', "neither OBO Graphs nor"),
        ("((a,b),c", "cut off"),
        ("(a,b));", "line 1, character 6"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "GML cannot be read"),
        ("3\tA\tx\n-1\tA\ty\n", r"line 2 \(A\).*negative"),
        ("g1\tGO:0000001;GO:0000002\n", "--annotations"),
        ("@prefix : <x> .", "RDF/XML"),
        ('<?xml version="1.0"?><pathway/>', "KGML"),
    ],
)
def test_a_broken_file_gets_its_cause(read, text, cause):
    with pytest.raises(InputError, match=rf"file\.txt: .*{cause}"):
        read(text)


def test_a_format_can_be_named(read):
    assert drawn(read("r,1\ns,2\n", "edges")) == pairs("r>1 s>2")


_PIECES = [
    "A",
    "B  ",
    "a",
    "b",
    "1",
    "-2,5",
    "\t",
    ",",
    ";",
    "\n",
    "\n",
    "(",
    ")",
    '"',
    " ",
    "#",
    "parent",
    "child",
]


@given(
    st.lists(st.sampled_from(_PIECES), max_size=25).map("".join),
    st.sampled_from(["auto", "keg", "newick", "edges", "paths", "indented", "gmt", "gml", "json", "owl"]),
)
def test_any_text_is_drawn_or_refused_by_name(tmp_path_factory, text, kind):
    (path := tmp_path_factory.mktemp("text") / "noise").write_text(text)
    try:
        map_ = map_of(read_hierarchy(path, kind))
    except InputError as error:
        assert "noise" in str(error)
    else:
        assert len(set(map_.hierarchy.ids)) == len(map_.hierarchy) >= map_.dag.term_count > 0
