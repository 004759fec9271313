"""Builds the bundled Gene Ontology: python packaging/build_go.py go.obo.gz

It keeps ids, names, namespaces, relations, alt ids, replacements and slims.
Definitions and synonyms go to a second file beside it, so that opening need not read them.
"""

import argparse
import lzma
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from dagmapview.base.files import write_whole
from dagmapview.base.folders import resource
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.pipeline.inputs.sources import BUNDLED_GO, BUNDLED_PROSE, GO_DOWNLOADS
from dagmapview.readers import read_hierarchy
from dagmapview.readers.ontologies.packed_prose import prose_lines


def compact_obo(go: Hierarchy) -> Iterator[str]:
    yield "format-version: 1.2"
    yield f"data-version: releases/{go.release}"
    yield "remark: The Gene Ontology, copyright the Gene Ontology Consortium, licensed under CC BY 4.0."
    yield f"remark: Shortened for DAGmap View. The full ontology is at {GO_DOWNLOADS}"
    yield from (f'subsetdef: {name} "{name}"' for name in sorted(go.subsets) if name.startswith("goslim_"))
    yield "ontology: go"
    yield "property_value: http://purl.org/dc/terms/license http://creativecommons.org/licenses/by/4.0/"

    lines = defaultdict(list)
    for alt_id, term in sorted(go.alt_ids.items()):
        lines[term].append(f"alt_id: {alt_id}")
    for name, terms in sorted(go.subsets.items()):
        for term in terms if name.startswith("goslim_") else ():
            lines[term].append(f"subset: {name}")
    links = go.links
    for child, relation, parent in zip(links.source.tolist(), links.relation, links.target, strict=True):
        name = links.relations[relation]
        lines[child].append(f"{'is_a:' if name == 'is_a' else 'relationship: ' + name} {go.ids[parent]}")
    for term, identifier in enumerate(go.ids):
        yield f"\n[Term]\nid: {identifier}"
        yield "name: " + re.sub(r'([\\!{}"])', r"\\\1", go.names[term])
        if term in go.namespaces:
            yield f"namespace: {go.namespaces[term]}"
        yield from lines[term]
        if go.obsolete[term]:
            yield "is_obsolete: true"
        yield from (f"replaced_by: {other}" for other in go.replaced_by.get(term, ()))
        yield from (f"consider: {other}" for other in go.consider.get(term, ()))
    yield from (f"\n[Typedef]\nid: {name}" for name in links.relations if name != "is_a")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("go", type=Path, help="a release of go.obo, packed or not")
    parser.add_argument("-o", "--output", type=Path, default=resource(BUNDLED_GO))
    arguments = parser.parse_args()
    go, prose = read_hierarchy(arguments.go), arguments.output.with_name(BUNDLED_PROSE)
    for path, lines in (arguments.output, compact_obo(go)), (prose, prose_lines(go)):
        text = "\n".join(lines) + "\n"
        write_whole(path, [lzma.compress(text.encode(), preset=9 | lzma.PRESET_EXTREME)])


if __name__ == "__main__":
    main()
