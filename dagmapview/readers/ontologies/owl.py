"""OWL, as RDF/XML."""

from pathlib import Path
from xml.etree import ElementTree

from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.ontologies.through_pronto import NEEDED, THING, compact, through_pronto
from dagmapview.readers.text.documents import parse_xml

_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_RDFS = "{http://www.w3.org/2000/01/rdf-schema#}"
_OWL = "{http://www.w3.org/2002/07/owl#}"
_ABOUT, _RESOURCE = f"{_RDF}about", f"{_RDF}resource"


def read_owl(text: str, path: Path) -> Hierarchy:
    root = parse_xml(text, path)
    header = root.find(f"{_OWL}Ontology")
    header = ElementTree.Element(f"{_OWL}Ontology") if header is None else header
    imports = [element.get(_RESOURCE, "") for element in header.findall(f"{_OWL}imports")]
    classes = [element for element in root.findall(f"{_OWL}Class") if element.get(_ABOUT, THING) != THING]
    relations = [element for element in root if element.tag.endswith("Property") and element.get(_ABOUT)]
    ids = {
        compact(element.attrib[_ABOUT]): identifier
        for element in classes
        if (identifier := element.findtext(f"{{{_IN_OWL}}}id"))
    }
    names = {
        compact(element.attrib[_ABOUT]): name
        for element in relations
        if (name := element.findtext(f"{{{_IN_OWL}}}shorthand") or element.findtext(f"{_RDFS}label"))
    }
    for element in (header, *classes):
        element[:] = [child for child in element if NEEDED.fullmatch(child.tag)]

    def named_in(*tags: str) -> set[str]:
        found = (inner for element in classes for tag in tags for inner in element.iter(tag))
        return {inner.attrib[_RESOURCE] for inner in found if _RESOURCE in inner.attrib}

    declared = {element.attrib[_ABOUT] for element in classes}
    loose = named_in(f"{_RDFS}subClassOf", f"{_OWL}someValuesFrom") - declared - {THING}
    header.attrib.clear()
    root[:] = [header, *classes]
    for kind, iris in (("Class", loose), ("ObjectProperty", named_in(f"{_OWL}onProperty"))):
        root.extend(ElementTree.Element(_OWL + kind, {_ABOUT: iri}) for iri in sorted(iris))
    data = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return through_pronto(data, path, ids, names, loose, imports)
