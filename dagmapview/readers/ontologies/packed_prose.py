"""Definitions and synonyms in a file of their own, which is read only when one is asked for.

It is packed with xz, and has a line for each term: its id, its definition and its synonyms, between tabs.
"""

import lzma
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from dagmapview.base.phrases import one_line
from dagmapview.model.graph.hierarchy import Description, Descriptions, Hierarchy


class PackedProse(Descriptions):
    def __init__(self, path: Path, ids: Sequence[str]) -> None:
        self._path, self._ids = path, ids

    def of(self, term: int) -> Description:
        definition, *synonyms = self._fields(term)
        return Description(definition, synonyms=tuple(synonyms))

    def synonyms(self, term: int) -> Sequence[str]:
        return self._fields(term)[1:]

    def _fields(self, term: int) -> list[str]:
        """Genes come after the terms, and have none."""
        return (_lines_by_id(self._path).get(self._ids[term], "") if term < len(self._ids) else "").split(
            "\t"
        )


def prose_lines(hierarchy: Hierarchy) -> Iterator[str]:
    for term, identifier in enumerate(hierarchy.ids):
        about = hierarchy.descriptions.of(term)
        yield "\t".join(map(one_line, (identifier, about.definition, *about.synonyms)))


@cache
def _lines_by_id(path: Path) -> dict[str, str]:
    lines = lzma.decompress(path.read_bytes()).decode().split("\n")
    return {identifier: rest for identifier, _, rest in (line.partition("\t") for line in lines)}
