"""OWL as RDF/XML. It is read as the graph that it states, which has many spellings."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.ontologies.classes import THING, ClassDraft, local_name
from dagmapview.readers.text.documents import parse_xml

_RDF, _OWL = "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "http://www.w3.org/2002/07/owl#"
_BLANK = "_:"

Graph = dict[str, dict[str, list[str]]]  # by subject, and by the last part of the property's address


def read_owl(text: str, path: Path) -> Hierarchy:
    graph = _graph_of(text, path)

    def of_type(*names: str) -> Graph:
        return {key: own for key, own in graph.items() if any(t.endswith(names) for t in own.get("type", ()))}

    named = of_type("owl#Class", "rdf-schema#Class") | {
        key: own for key, own in graph.items() if "subClassOf" in own
    }
    classes = {iri: own for iri, own in named.items() if not iri.startswith(_BLANK) and iri != THING}
    draft, edges = ClassDraft(classes, of_type("Property"), path), []
    for iri, own in classes.items():
        above = own.get("subClassOf", [])
        if all(parent.startswith(_BLANK) or parent == THING for parent in above):  # no reasoner has placed it
            above = above + [
                each for each in own.get("equivalentClass", ()) if "intersectionOf" in graph.get(each, ())
            ]
        for found in (found for parent in above for found in _parents(graph, parent, set())):
            if found is None:
                draft.fault("superclasses that name no single parent, left out", 0, draft.id_of(iri))
            else:
                edges.append((iri, *found))
    draft.link(edges)
    header = next(iter(of_type("owl#Ontology").values()), {})
    namespace = next(iter(header.get("default-namespace", ())), None)
    return draft.hierarchy("".join(header.get("versionIRI", ())), namespace, header.get("imports", ()))


def _parents(graph: Graph, node: str, seen: set[str]) -> Iterator[tuple[str, str] | None]:
    """The relations and parents that a superclass stands for, and None for a part of it that names none."""
    if not node.startswith(_BLANK):
        yield "is_a", node
        return
    own = {} if node in seen or len(seen) > 200 else graph.get(node, {})
    seen.add(node)
    if parts := own.get("intersectionOf") or (own.get("first", []) + own.get("rest", [])):
        for part in parts:
            yield from _parents(graph, part, seen) if part != f"{_RDF}nil" else ()
        return
    least = own.get("minQualifiedCardinality") or own.get("qualifiedCardinality") or ["0"]
    filler = own.get("someValuesFrom") or (least != ["0"] and own.get("onClass")) or [_BLANK]
    relation = own.get("onProperty", [_BLANK])[0]
    yield None if relation.startswith(_BLANK) or filler[0].startswith(_BLANK) else (relation, filler[0])


def _graph_of(text: str, path: Path) -> Graph:
    import rdflib

    root = parse_xml(text, path)
    # Remarks on axioms are half of a large ontology. One may also be where a restriction is spelled out.
    root[:] = [
        each
        for each in root
        if each.tag != f"{{{_OWL}}}Axiom" or each.find(f".//*/*[@{{{_RDF}}}nodeID]/*") is not None
    ]
    graph: Graph = defaultdict(lambda: defaultdict(list))
    foreign: list[tuple[str, str, str]] = []

    def spelled(node: Any) -> str:
        return _BLANK + str(node) if isinstance(node, rdflib.BNode) else str(node)

    class Sink(rdflib.Graph):
        def add(self, triple: Any) -> "Sink":
            progress.checkpoint()
            subject, key, value = spelled(triple[0]), local_name(str(triple[1])), spelled(triple[2])
            if (getattr(triple[2], "language", None) or "en")[:2].lower() == "en":
                graph[subject][key].append(value)
            else:
                foreign.append((subject, key, value))
            return self

    progress.report(f"Reading {path.name}")
    logging.getLogger("rdflib").setLevel(logging.ERROR)  # it would tell of each malformed date and address
    try:
        Sink().parse(data=ElementTree.tostring(root), format="xml", publicID="file:///")
    except (progress.Cancelled, MemoryError):
        raise
    except Exception as error:  # rdflib lets through whatever its parsers raise
        raise InputError(f"{path}: the ontology cannot be read ({error})") from None
    for subject, key, value in sorted(foreign):  # English is preferred
        graph[subject][key].append(value)
    return graph
