"""OBO Graphs JSON."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dagmapview.base.errors import InputError
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.ontologies.through_pronto import NEEDED, OBO, THING, compact, through_pronto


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
            if edge["sub"] not in others and edge["obj"] not in others and edge["obj"] != THING
        ]
        classes |= {edge["sub"]: _node({"id": edge["sub"]}) for edge in edges if edge["sub"] not in classes}
        loose = {edge["obj"] for edge in edges} - classes.keys()
        declared = [*classes.values(), *(_node({"id": iri}) for iri in sorted(loose))]
        declared += ({"id": iri, "type": "PROPERTY"} for iri in sorted({e["pred"] for e in edges} - {"is_a"}))
        names = {compact(iri): name for iri, name in others.items() if isinstance(name, str)}
        version = str((graphs[0].get("meta") or {}).get("version", ""))
    except (KeyError, IndexError, TypeError, AttributeError) as error:
        raise InputError(f"{path}: this is not valid OBO Graphs JSON ({error!r})") from None
    graph = {"id": f"{OBO}map.owl", "meta": {}, "nodes": declared, "edges": edges}
    return through_pronto(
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
        if NEEDED.fullmatch(each["pred"])
    ]
    return {"id": node["id"], "type": "CLASS", "meta": meta} | (
        {"lbl": node["lbl"]} if node.get("lbl") else {}
    )
