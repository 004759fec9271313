"""Seeded damage to a file of each kind. DAGMAPVIEW_TEST_SEEDS asks for more rounds."""

import random
import re

import pytest

from tests.support import CATEGORIES, CELL, FILES, GENES, MATRIX, PATHWAY, SEEDS, SERIES, run

ROUNDS = 40 * SEEDS
TOKENS = [
    *"\t\n\r ,;:!#[](){}<>\"'\\=/|-.0\u00e9\u2028\u00b2\ufeff",
    *(
        "",
        "\n\n",
        "NA",
        "nan",
        "inf",
        "-1",
        "1e999",
        "1e-320",
        "9" * 30,
        "1,5",
        "null",
        "true",
        "[]",
        "{}",
        "[Term]",
    ),
]
_OWL = (
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
    'xmlns:owl="http://www.w3.org/2002/07/owl#" '
    'xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">\n<owl:Ontology rdf:about="urn:x"/>\n'
    '<owl:Class rdf:about="urn:a"><rdfs:label>a</rdfs:label></owl:Class>\n'
    '<owl:Class rdf:about="urn:b"><rdfs:subClassOf rdf:resource="urn:a"/></owl:Class>\n</rdf:RDF>'
)
_SIGNALS = "group,trial,Fz,C3,Oz\n" + "".join(
    f"{'ab'[i // 80]},{i // 40},{i % 7},{i * i % 11},{i % 5}.5\n" for i in range(160)
)
HIERARCHY = ("export", "{}", "-o", "{}.json")
CASES = {
    "a.obo": (CELL.read_text(), HIERARCHY),
    "a.sif": (CATEGORIES.read_text(), HIERARCHY),
    "a.keg": (
        "+D\tGENES\n!\nA09100 Top\nB  09101 Middle\nC    00010 Low [PATH:x1]\n"
        "D      b1 abc; one\tK1 abc\nD      b2\n",
        HIERARCHY,
    ),
    "keg.json": (
        '{"name": "x", "children": [{"name": "1 a", "children": [{"name": "b1 c; d"}, {"name": "b2"}]}]}',
        HIERARCHY,
    ),
    "a.nwk": ("((a:0.1,'b c':2)ab[note]:1,(d,e)90:3e-2,f)root;", HIERARCHY),
    "a.gml": (
        'graph [\ndirected 1\nnode [ id 0 label "a" ]\nnode [ id 1 label "b" ]\n'
        "edge [ source 0 target 1 ]\n]",
        HIERARCHY,
    ),
    "a.graphml": (
        '<graphml><graph edgedefault="directed">\n<node id="a"/><node id="b"/>\n'
        '<edge source="a" target="b"/></graph></graphml>',
        HIERARCHY,
    ),
    "a.owl": (_OWL, HIERARCHY),
    "edges.csv": ("parent,child,weight\na,b,1\na,c,2.5\nb,d,3\nc,d,3\n", HIERARCHY),
    "paths.txt": ("3\ta\tb\tc\n2.5\ta\tb\td\n1\ta\te\n4\tf\n", HIERARCHY),
    "outline.txt": ("a\n\tb\n\t\tc\t2\n\t\td\t3\n\te\t1\n", HIERARCHY),
    "sets.gmt": ("one\tna\ta\tb\tc\ntwo\tna\tb\td\n", HIERARCHY),
    "a.gaf": (GENES.read_text(), ("info", CELL, "--annotations", "{}")),
    "a.csv": (
        SERIES.read_text(),
        ("export", CELL, "--annotations", GENES, "--data", "{}", "-o", "{}.png", "--size", "200x150"),
    ),
    "study.txt": (
        "gene\nABC1\nABC2, ABC3\n",
        ("enrich", CELL, "--annotations", GENES, "--study", "{}", "-o", "{}.tsv"),
    ),
    "a.xml": (PATHWAY.read_text(), ("info", CATEGORIES, "--overlay", "{}")),
    "operons.tsv": (
        "gene\tstart\tstrand\toperon\ng1\t10\t+\tA\ng2\t20\t+\tA\ng3\t5\t-\tB\ng4\t7\t-\tB\n",
        ("info", CATEGORIES, "--overlay", "{}"),
    ),
    "a.dagmap": (
        (FILES / "view-1.dagmap").read_text().replace('"./', f'"{FILES.as_posix()}/'),
        ("info", "{}"),
    ),
    "template.json": (
        (FILES / "geometry-1.json").read_text(),
        ("info", CELL, "--template", "{}", "--quality"),
    ),
    "matrix.csv": (
        MATRIX,
        ("network", "{}", "--json", "--convert", "pad,rescale", "-o", "{}.png", "--size", "300x200"),
    ),
    "pairs.csv": ("a,b,0.5\nb,c,0.25\nc,a,1\n", ("network", "{}", "--json", "--convert", "pairs")),
    "signals.csv": (_SIGNALS, ("network", "{}", "--signals", "pdc", "--json", "--patterns", "1")),
    "places.csv": (
        "label,x,y,z\na,0,1,0.5\nb,1,0,0.5\nc,-1,0,0.2\nd,0,0,1\n",
        (
            "network",
            "MATRIX",
            "--positions",
            "{}",
            "--topography",
            "yes",
            "-o",
            "{}.png",
            "--size",
            "300x200",
        ),
    ),
}


def damaged(text, chance):
    pieces = re.findall(r"\w+|\W", text) if chance.random() < 0.7 else text.splitlines(keepends=True)
    for _ in range(chance.choice([1, 1, 2, 4, 12])):
        at = chance.randrange(len(pieces) + 1)
        end = chance.choice([at, at + 1, at + 1, at + 1, at + 4, at + len(pieces) * (chance.random() < 0.2)])
        pieces[at:end] = [chance.choice(chance.choice([TOKENS, pieces or TOKENS]))]
    return "".join(pieces)


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("name", CASES)
def test_a_damaged_file_is_read_or_refused_in_one_line(name, write, capsys, monkeypatch):
    # A hierarchy that is damaged into a table opens on the bundled files, which take seconds to read.
    small = {"go.obo.xz": CELL, "human.gaf.xz": GENES}
    monkeypatch.setattr("dagmapview.pipeline.inputs.sources.resource", small.get)
    (text, words), matrix, statuses = CASES[name], write(MATRIX, "whole.csv"), set()
    for seed in range(ROUNDS):
        path = write(content := damaged(text, random.Random(seed)) if seed else text, name)
        try:
            status, _, errors = run(
                capsys, *(matrix if w == "MATRIX" else str(w).replace("{}", str(path)) for w in words)
            )
        except Exception as error:
            raise AssertionError(f"seed {seed}: {content[:600]!r}") from error
        assert status == 0 or (seed and status == 1 and errors.count("dagmapview: error:") == 1), errors
        assert "encountered in" not in errors, (seed, content[:600], errors)  # numpy's own complaints
        statuses.add(status)
    assert statuses == {0, 1}
