"""OBO Graphs JSON."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dagmapview.base.errors import InputError
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.ontologies.classes import DEFINITION, SYNONYMS, ClassDraft, Values, local_name


def read_obographs(document: Mapping[str, Any], path: Path) -> Hierarchy:
    try:
        graphs = document["graphs"]
        version = str((graphs[0].get("meta") or {}).get("version", ""))
        nodes = [node for graph in graphs for node in graph.get("nodes", ())]
        edges = [(e["sub"], e["pred"], e["obj"]) for graph in graphs for e in graph.get("edges", ())]
        linked = {end for child, _, parent in edges for end in (child, parent)}
        classes, others = dict[str, Values](), dict[str, Values]()
        for node in nodes:
            is_class = node.get("type", "CLASS" if node["id"] in linked else "") == "CLASS"
            (classes if is_class else others)[node["id"]] = _values(node)
        edges = [edge for edge in edges if edge[0] not in others and edge[2] not in others]
        draft = ClassDraft({child: {} for child, _, _ in edges} | classes, others, path)
        draft.link(edges)
        return draft.hierarchy(version, None, ())
    except (KeyError, IndexError, TypeError, AttributeError) as error:
        raise InputError(f"{path}: this is not valid OBO Graphs JSON ({error!r})") from None


def _values(node: Mapping[str, Any]) -> Values:
    """As OWL has them."""
    meta, values = node.get("meta") or {}, defaultdict[str, list[Any]](list)
    for each in meta.get("basicPropertyValues", ()):
        values[local_name(each["pred"])].append(each["val"])
    values["label"], values["comment"] = [node.get("lbl")], meta.get("comments", [])
    values["inSubset"], values["deprecated"] = meta.get("subsets", []), [meta.get("deprecated")]
    values[DEFINITION] = [(meta.get("definition") or {}).get("val")]
    values[SYNONYMS[0]] = [each["val"] for each in meta.get("synonyms", ())]
    values["hasDbXref"] = [each["val"] for each in meta.get("xrefs", ())]
    return {key: [str(text) for text in texts if text] for key, texts in values.items() if key != "id"}
