"""OWL (as RDF/XML) and OBO Graphs JSON, read by pronto.

pronto refuses a file that refers to something it does not declare, or that has one malformed date or
cross-reference. So each file is first cut down to what a map needs, and its loose ends are declared.
"""

import io
import json
import re
import warnings
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from dagmapview.model import progress
from dagmapview.model.errors import InputError
from dagmapview.model.hierarchy import Description, Hierarchy, ListedDescriptions
from dagmapview.model.relations import USUAL_NAMES
from dagmapview.readers.documents import parse_xml
from dagmapview.readers.ontology import OntologyDraft

_OBO = "http://purl.obolibrary.org/obo/"
_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_RDFS = "{http://www.w3.org/2000/01/rdf-schema#}"
_OWL = "{http://www.w3.org/2002/07/owl#}"
_ABOUT, _RESOURCE = f"{_RDF}about", f"{_RDF}resource"
_THING = "http://www.w3.org/2002/07/owl#Thing"
_NEEDED = re.compile(
    r".*[}#/](label|comment|subClassOf|deprecated|IAO_0000115|IAO_0100001|consider|inSubset|shorthand"
    r"|has(Exact|Narrow|Broad|Related)Synonym|hasDbXref|hasAlternativeId|hasOBONamespace|versionIRI"
    r"|default-namespace)"
)


def read_owl(text: str, path: Path) -> Hierarchy:
    root = parse_xml(text, path)
    header = root.find(f"{_OWL}Ontology")
    header = ElementTree.Element(f"{_OWL}Ontology") if header is None else header
    imports = [element.get(_RESOURCE, "") for element in header.findall(f"{_OWL}imports")]
    classes = [element for element in root.findall(f"{_OWL}Class") if element.get(_ABOUT, _THING) != _THING]
    relations = [element for element in root if element.tag.endswith("Property") and element.get(_ABOUT)]
    ids = {
        _compact(element.attrib[_ABOUT]): identifier
        for element in classes
        if (identifier := element.findtext(f"{{{_IN_OWL}}}id"))
    }
    names = {
        _compact(element.attrib[_ABOUT]): name
        for element in relations
        if (name := element.findtext(f"{{{_IN_OWL}}}shorthand") or element.findtext(f"{_RDFS}label"))
    }
    for element in (header, *classes):
        element[:] = [child for child in element if _NEEDED.fullmatch(child.tag)]

    def named_in(*tags: str) -> set[str]:
        found = (inner for element in classes for tag in tags for inner in element.iter(tag))
        return {inner.attrib[_RESOURCE] for inner in found if _RESOURCE in inner.attrib}

    declared = {element.attrib[_ABOUT] for element in classes}
    loose = named_in(f"{_RDFS}subClassOf", f"{_OWL}someValuesFrom") - declared - {_THING}
    header.attrib.clear()
    root[:] = [header, *classes]
    for kind, iris in (("Class", loose), ("ObjectProperty", named_in(f"{_OWL}onProperty"))):
        root.extend(ElementTree.Element(_OWL + kind, {_ABOUT: iri}) for iri in sorted(iris))
    data = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return _through_pronto(data, path, ids, names, loose, imports)


def read_obographs(document: Mapping[str, Any], path: Path) -> Hierarchy:
    try:
        graphs = document["graphs"]
        nodes = [node for graph in graphs for node in graph.get("nodes", ())]
        linked = {edge[end] for graph in graphs for edge in graph.get("edges", ()) for end in ("sub", "obj")}
        kinds = (node.get("type", "CLASS" if node["id"] in linked else "") for node in nodes)
        classes = {
            node["id"]: _node(node) for node, kind in zip(nodes, kinds, strict=True) if kind == "CLASS"
        }
        others = {node["id"]: node.get("lbl") for node in nodes if node["id"] not in classes}
        edges = [
            {key: edge[key] for key in ("sub", "pred", "obj")}
            for graph in graphs
            for edge in graph.get("edges", ())
            if edge["sub"] not in others and edge["obj"] not in others and edge["obj"] != _THING
        ]
        classes |= {edge["sub"]: _node({"id": edge["sub"]}) for edge in edges if edge["sub"] not in classes}
        loose = {edge["obj"] for edge in edges} - classes.keys()
        declared = [*classes.values(), *(_node({"id": iri}) for iri in sorted(loose))]
        declared += ({"id": iri, "type": "PROPERTY"} for iri in sorted({e["pred"] for e in edges} - {"is_a"}))
        names = {_compact(iri): name for iri, name in others.items() if isinstance(name, str)}
        version = str((graphs[0].get("meta") or {}).get("version", ""))
    except (KeyError, IndexError, TypeError, AttributeError) as error:
        raise InputError(f"{path}: this is not valid OBO Graphs JSON ({error!r})") from None
    graph = {"id": f"{_OBO}map.owl", "meta": {}, "nodes": declared, "edges": edges}
    return _through_pronto(
        json.dumps({"graphs": [graph]}, ensure_ascii=False).encode(errors="replace"),
        path,
        {},
        names,
        loose,
        (),
        version,
    )


def _node(node: Mapping[str, Any]) -> dict[str, Any]:
    given = node.get("meta") or {}
    meta = {key: given[key] for key in ("comments", "subsets", "deprecated") if key in given}
    if definition := (given.get("definition") or {}).get("val"):
        meta["definition"] = {"val": definition}
    meta["synonyms"] = [
        {"pred": "hasRelatedSynonym", "val": each["val"]} for each in given.get("synonyms", ())
    ]
    meta["xrefs"] = [
        {"val": each["val"]} for each in given.get("xrefs", ()) if re.fullmatch(r"\w+:[\w.-]+", each["val"])
    ]
    meta["basicPropertyValues"] = [
        {"pred": each["pred"], "val": each["val"]}
        for each in given.get("basicPropertyValues", ())
        if _NEEDED.fullmatch(each["pred"])
    ]
    return {"id": node["id"], "type": "CLASS", "meta": meta} | (
        {"lbl": node["lbl"]} if node.get("lbl") else {}
    )


def _compact(iri: str) -> str:
    return re.sub(rf"^{re.escape(_OBO)}([^#_]+)_", r"\1:", iri)


def _through_pronto(
    data: bytes,
    path: Path,
    ids: Mapping[str, str],
    relation_names: Mapping[str, str],
    loose: Collection[str],
    imports: Sequence[str],
    version: str = "",
) -> Hierarchy:
    """`ids` gives the ids that the file prefers to those that pronto makes of its addresses."""
    from pronto.ontology import Ontology

    progress.report(f"Reading {path.name}")
    try:
        with warnings.catch_warnings(action="ignore"):
            ontology = Ontology(io.BytesIO(data), import_depth=0, threads=1, encoding="utf-8")
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic of its Rust parser is no Exception
        raise InputError(f"{path}: the ontology cannot be read ({error})") from None

    def own_id(given: str) -> str:
        return ids.get(_compact(given), _compact(given))

    def relation(given: str) -> str:
        short = _compact(given)
        return USUAL_NAMES.get(short) or relation_names.get(short, re.split("[#/]", short)[-1]).replace(
            " ", "_"
        )

    draft, described, undeclared = OntologyDraft(path), {}, set(map(own_id, loose))
    merged = {own_id(alt_id) for term in ontology.terms() for alt_id in term.alternate_ids}
    for term in sorted(ontology.terms(), key=lambda term: own_id(term.id)):
        progress.checkpoint()
        identifier = own_id(term.id)
        if identifier in undeclared or (identifier in merged and term.obsolete and not term.name):
            continue  # OWL keeps an alt id as a nameless obsolete class, too
        at = draft.terms.setdefault(identifier, len(draft.terms))
        draft.names[at] = term.name or re.split("[#/]", identifier)[-1]
        if term.namespace:
            draft.namespaces[at] = term.namespace
        if term.obsolete:
            draft.obsolete.add(at)
        draft.alt_ids += ((own_id(alt_id), at) for alt_id in sorted(term.alternate_ids))
        # The public accessors look each id up, and fail on one that is in another ontology.
        raw = term._data()
        for advice, others in ((draft.replaced_by, raw.replaced_by), (draft.consider, raw.consider)):
            if others:
                advice[at] = sorted(map(own_id, others))
        for subset in raw.subsets:
            draft.subsets[re.split("[#/:]", subset)[-1]].append(at)
        parents = {"is_a": {above.id for above in term.superclasses(1, with_self=False)}} | raw.relationships
        draft.statements += sorted(
            (at, relation(kind), own_id(other), 0) for kind, others in parents.items() for other in others
        )
        synonyms = tuple(sorted({synonym.description for synonym in raw.synonyms}))
        xrefs = tuple(sorted(xref.id for xref in raw.xrefs))
        described[at] = Description(str(term.definition or ""), term.comment or "", synonyms, xrefs)
    if not draft.terms:
        raise InputError(f"{path}: the ontology has no classes")
    dated = re.search(r"\d{4}-\d\d-\d\d", version or ontology.metadata.data_version or "")
    namespace = ontology.metadata.default_namespace
    return draft.finish(ListedDescriptions(described), dated[0] if dated else "", namespace, imports)
