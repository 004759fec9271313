import pytest

from dagmapview.base.errors import InputError
from dagmapview.readers import read_annotations
from tests.support import CELL, GENES, edges_of, map_of


def gaf_row(gene, term, qualifier="", code="IDA", columns=17):
    fields = [
        "DB",
        gene,
        gene.upper(),
        qualifier,
        term,
        "REF",
        code,
        "",
        "C",
        "",
        "",
        "gene",
        "taxon:1",
        "1",
        "DB",
    ]
    return "\t".join([*fields, "", ""][:columns]) + "\n"


def places(map_):
    genes = {map_.hierarchy.ids[gene] for gene in map_.hierarchy.genes}
    return {edge for edge in edges_of(map_.dag) if edge[1] in genes}


PAIRS = [("01", "GO:0000001"), ("01", "GO:0000002"), ("02", "GO:0000002")]


@pytest.mark.parametrize(
    "text",
    [
        "!gaf-version: 2.2\n"
        + "".join(gaf_row(*pair) for pair in PAIRS)
        + gaf_row("03", "GO:0000001", "NOT|enables"),
        "".join(gaf_row(*pair, columns=15) for pair in PAIRS),
        "#tax_id\tGeneID\tGO_ID\tEvidence\tQualifier\n9\t03\tGO:0000001\tIDA\tNOT enables\n"
        + "".join(f"9\t{gene}\t{term}\tIEA\t-\tname\t-\tProcess\n" for gene, term in PAIRS),
        "01\tGO:0000001;GO:0000002\n02\tGO:0000002\n",
        "01\tGO:0000001, GO:0000002\n02\tGO:0000002\n03\t\n",
        "01 GO:0000001;GO:0000002\n02 GO:0000002\n",
        "gene,go_id\n" + "".join(f"{gene},{term}\n" for gene, term in PAIRS),
        "".join(f"{term}\t{gene}\n" for gene, term in PAIRS),
        '"","gene","go"\n' + "".join(f'"{n}","{gene}","{term}"\n' for n, (gene, term) in enumerate(PAIRS, 1)),
        "gene\tqualifier\tgo\n03\tNOT\tGO:0000001\n" + "".join(f"{g}\tenables\t{t}\n" for g, t in PAIRS),
        "GO:0000001\tfirst set\t01\nGO:0000002\tsecond\t01\t02\n",
        "GO:0000001\tna\t01\nGO:0000002\thttp://x\t01\t02\n",
    ],
)
def test_each_format_gives_the_same_annotations(write, text):
    read = read_annotations(write(text, "file.txt"))
    assert (
        sorted((read.genes[g].id, read.terms[t]) for g, t in zip(read.gene, read.term, strict=True)) == PAIRS
    )


def test_alt_ids_and_replacements_are_followed_and_the_rest_is_counted(write):
    obo = write(
        CELL.read_text() + "\n[Term]\nid: T:12\nis_obsolete: true\nreplaced_by: T:1\nreplaced_by: T:2\n"
    )
    rows = [
        gaf_row("a", "T:40"),
        gaf_row("b", "T:11"),
        gaf_row("c", "T:12"),
        gaf_row("d", "T:99"),
        "broken\n",
    ]
    map_ = map_of(obo, annotations=write("!gaf-version: 2.1\n" + "".join(rows), "x.gaf"))
    assert places(map_) == {("T:4", "a"), ("T:6", "b")}
    assert [list(notice.cases) for notice in map_.notices] == [["line 6: broken"], ["T:12"], ["T:99"]]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"evidence": "iea"}, {("T:8", "g1"), ("T:7", "g2")}),
        ({"evidence": "experimental", "without_evidence": "IDA"}, {("T:5", "g3")}),
        ({"without_evidence": ["IDA", "IMP"]}, {("T:8", "g1"), ("T:7", "g2")}),
    ],
)
def test_evidence_codes_choose_the_annotations(options, expected):
    assert places(map_of(CELL, annotations=GENES, **options)) == expected


def test_evidence_that_the_file_lacks_is_refused_with_what_it_has():
    with pytest.raises(InputError, match="IDA; IEA; IMP"):
        map_of(CELL, annotations=GENES, evidence="TAS")


def test_gene2go_of_several_species_needs_the_taxon(write):
    path = write("9606\t1\tGO:0000001\tIDA\t-\n10090\t2\tGO:0000001\tIDA\t-\n", "gene2go")
    with pytest.raises(InputError, match="--taxon from 9606; 10090"):
        read_annotations(path)
    assert [gene.id for gene in read_annotations(path, "10090").genes] == ["2"]


def test_gene_sets_that_are_no_terms_become_the_map(write):
    sets = write("first\tname: One; x\ta\tb\nsecond\tna\tb\n", "sets.gmt")
    expected = {("first", "a"), ("first", "b"), ("second", "b")}
    assert edges_of(map_of(CELL, annotations=sets).dag) == edges_of(map_of(sets).dag) == expected
    assert map_of(sets).hierarchy.names[:2] == ["One", "second"]


def test_genes_stay_whatever_relations_are_drawn_and_empty_terms_can_be_hidden():
    assert len(places(map_of(CELL, annotations=GENES, relations="regulates"))) == 6
    shown, hidden = (
        map_of(CELL, annotations=GENES, evidence="IMP", hide=hide) for hide in ("nothing", "empty")
    )
    assert (shown.dag.term_count, edges_of(hidden.dag)) == (
        11,
        {("T:1", "T:2"), ("T:2", "T:5"), ("T:5", "g3")},
    )


def test_a_slim_holds_each_gene_in_its_nearest_terms(write):
    named = write(
        CELL.read_text()
        .replace("name: nucleus", "name: nucleus\nsubset: s")
        .replace("id: T:2\n", "id: T:2\nsubset: s\n")
    )
    expected = {("T:1", "T:2"), ("T:2", "T:5"), ("T:5", "g1"), ("T:5", "g2"), ("T:5", "g3")}
    for subset in (
        "s",
        write("T:2\nT:5\n", "slim.txt"),
        write("[Term]\nid: T:2\n[Term]\nid: T:5\n", "slim.obo"),
    ):
        map_ = map_of(named, annotations=GENES, subset=subset)
        assert (edges_of(map_.dag), map_.notices[0].cases) == (expected, ["GHI", "JKL"])
    with pytest.raises(InputError, match="neither a file nor one of its subsets; it has s"):
        map_of(named, subset="other")


def test_a_go_slim_that_is_the_file_gets_its_genes_through_the_bundled_go(write):
    slim = write("".join(f"[Term]\nid: GO:000{n}\nsubset: goslim_x\n" for n in (5634, 5739)))
    map_ = map_of(slim, annotations=write("a\tGO:0005730\nb\tGO:0005743\n", "genes.txt"))
    assert edges_of(map_.dag) == {("GO:0005634", "a"), ("GO:0005739", "b")}
