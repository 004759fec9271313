"""GML and GraphML, read by networkx. An edge runs from its source to its target, as in SIF."""

import re
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from dagmapview.base import progress
from dagmapview.base.errors import InputError, Notice
from dagmapview.model.graph.hierarchy import Hierarchy, Links
from dagmapview.model.graph.relations import CONTAINS
from dagmapview.readers.text.documents import parse_xml

_GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"
_NAMES = ("label", "name", "shared name")
_RELATIONS = ("interaction", "relation", "type", "label")
_GML_FLAG = re.compile(r'"[^"]*"|(?<!\S)(directed|multigraph)\s+\d+')


def read_gml(text: str, path: Path) -> Hierarchy:
    import networkx as nx

    is_directed = re.search(r"(?<!\S)directed\s+1\b", text)
    # networkx would forget which way an undirected edge runs, and refuse a repeated one.
    text = _GML_FLAG.sub(lambda match: "" if match[1] else match[0], text)
    text = re.sub(r"(?<!\S)graph\s*\[", lambda match: f"{match[0]} directed 1 multigraph 1 ", text, count=1)
    escaped = text.encode("ascii", "xmlcharrefreplace").decode()
    graph = _parsed(lambda: nx.parse_gml(escaped, label=None), "GML", path)
    return _hierarchy(graph, path, bool(is_directed))


def read_graphml(text: str, path: Path) -> Hierarchy:
    import networkx as nx

    root = parse_xml(text, path)
    for element in root.iter():
        element.tag = element.tag if element.tag.startswith("{") else _GRAPHML + element.tag
    for key in root.iter(f"{_GRAPHML}key"):  # no value is needed as a number, so none can be a wrong one
        key.attrib |= {"attr.type": "string", "attr.name": key.get("attr.name", key.get("id", ""))}
    graphs = root.findall(f"{_GRAPHML}graph")
    if not graphs:
        raise InputError(f"{path}: the GraphML file holds no graph")
    is_directed = graphs[0].get("edgedefault") != "undirected"
    _flatten(graphs[0])
    graph = _parsed(
        lambda: nx.parse_graphml(ElementTree.tostring(root), force_multigraph=True), "GraphML", path
    )
    more = [Notice(f"{path}: only the first of {len(graphs)} graphs is read")] if graphs[1:] else []
    return _hierarchy(graph, path, is_directed, *more)


def _flatten(graph: ElementTree.Element) -> None:
    """Make it directed, and turn the nesting of graphs in nodes into edges."""
    nodes, edges = list(graph.iter(f"{_GRAPHML}node")), list(graph.iter(f"{_GRAPHML}edge"))
    for node in nodes:
        node.attrib.pop("yfiles.foldertype", None)
        for inner in node.findall(f"{_GRAPHML}graph"):
            node.remove(inner)
            ends = (
                {"source": node.get("id", ""), "target": each.get("id", "")}
                for each in inner.findall(f"{_GRAPHML}node")
            )
            edges += (ElementTree.Element(f"{_GRAPHML}edge", pair) for pair in ends)
    for edge in edges:
        edge.attrib.pop("directed", None)
        edge.attrib.pop("id", None)
    graph[:] = [*nodes, *edges, *graph.findall(f"{_GRAPHML}hyperedge")]
    graph.set("edgedefault", "directed")


def _parsed(parse: Callable[[], Any], kind: str, path: Path) -> Any:
    progress.report(f"Reading {path.name}")
    try:
        with warnings.catch_warnings(action="ignore"):
            return parse()
    except MemoryError:
        raise
    except Exception as error:  # networkx lets through whatever a broken file leads to
        raise InputError(f"{path}: the {kind} cannot be read ({error})") from None


def _hierarchy(graph: Any, path: Path, is_directed: bool, *notices: Notice) -> Hierarchy:
    index = {node: term for term, node in enumerate(graph)}
    ids = [str(node) for node in graph]
    names = [_first_of(_NAMES, fields) or str(node) for node, fields in graph.nodes(data=True)]
    # Ids that a program numbered mean nothing to a table of measurements.
    are_serial = all(re.fullmatch(r"n?-?\d+(::n\d+)*", identifier) for identifier in ids)
    edges = list(graph.edges(data=True))
    links = Links.collect(
        [index[source] for source, _, _ in edges],
        [index[target] for _, target, _ in edges],
        [
            _first_of(_RELATIONS, graph.graph.get("edge_default", {}) | fields) or CONTAINS
            for _, _, fields in edges
        ],
    )
    if edges and not is_directed:
        advice = "each source is taken to contain its target; --direction up turns that round"
        notices += (Notice(f"{path}: the graph is undirected, so {advice}"),)
    use_names = are_serial and len(set(names)) == len(names)
    return Hierarchy.plain(path, names if use_names else ids, names, links, notices=notices)


def _first_of(keys: tuple[str, ...], fields: Mapping[str, Any]) -> str:
    return next((text for key in keys if (text := str(fields.get(key) or "").strip())), "")
