import pytest
import rdflib

from dagmapview.readers import read_hierarchy
from tests.support import statements

TURTLE = """
@prefix : <http://purl.obolibrary.org/obo/X_> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://e.test/#in> a owl:ObjectProperty, owl:TransitiveProperty; rdfs:label "part of"@en .
:1 a owl:Class; rdfs:label "Zelle"@de, "cell"@en-GB .
:2 a owl:Class; rdfs:label "a"; rdfs:subClassOf :1,
    [ owl:onProperty <http://e.test/#in>; owl:someValuesFrom :3 ] .
:3 a owl:Class; rdfs:subClassOf [ owl:intersectionOf (:1
    [ owl:onProperty <http://e.test/#in>; owl:someValuesFrom :4 ]) ] .
:4 a owl:Class; rdfs:subClassOf owl:Thing, [ owl:unionOf (:1 :2) ],
    [ owl:onProperty <http://e.test/#in>; owl:allValuesFrom :1 ] .
:5 a owl:Class; owl:equivalentClass [ owl:intersectionOf (:1 [ owl:onProperty <http://e.test/#in>;
    owl:minQualifiedCardinality 2; owl:onClass :2 ]) ] .
"""


@pytest.mark.parametrize(
    "spelling", [{"format": "xml"}, {"format": "pretty-xml"}, {"format": "pretty-xml", "max_depth": 9}]
)
@pytest.mark.filterwarnings("ignore:Assertions on:UserWarning")
def test_every_spelling_of_a_graph_gives_the_same_edges_and_counts_the_rest(write, spelling):
    read = read_hierarchy(write(rdflib.Graph().parse(data=TURTLE).serialize(**spelling), "x.owl"))
    edges = {f"{child[-1]} {relation} {parent[-1]}" for child, relation, parent in statements(read)}
    assert edges == {"2 is_a 1", "2 part_of 3", "3 is_a 1", "3 part_of 4", "5 is_a 1", "5 part_of 2"}
    assert (read.names[:2], list(read.notices[0].cases)) == (["cell", "a"], ["X:4", "X:4"])


def test_the_real_ontology_is_the_same_when_it_is_spelled_flat(data, write):
    path = data / "owl/go-nucleus.owl"
    flat, nested = (
        read_hierarchy(write(rdflib.Graph().parse(path).serialize(format="xml"), "x.owl")),
        read_hierarchy(path),
    )
    assert (flat.names, statements(flat)) == (nested.names, statements(nested))
