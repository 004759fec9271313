"""Hierarchies that are written as outlines, a row a term: KEGG's and Proteomaps'."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dagmapview.model import progress
from dagmapview.model.errors import InputError
from dagmapview.model.hierarchy import Description, Hierarchy, Links, ListedDescriptions
from dagmapview.readers.identifiers import distinct_ids
from dagmapview.readers.text import lines_of

_PATHWAY = re.compile(r"0\d{4}\b")
_KEGG_ENTRY = re.compile(r"[A-Z]\d{5}\b")
_DIGITS, _LETTERS = re.compile(r"\d+"), re.compile(r"[^\W\d]+")


class Label(NamedTuple):
    id: str
    name: str
    description: Description | None = None


def read_indented(text: str, path: Path) -> Hierarchy:
    """Each level is indented further than the one above."""
    rows = []
    for line in lines_of(text, f"Reading {path.name}"):
        if (name := line.strip()) and not name.startswith("#"):
            rows.append((len(line) - len(line.lstrip()), name))
    return from_outline(rows, path, lambda name, _: Label(name, name))


def from_outline(
    rows: Sequence[tuple[int, str]], path: Path, label: Callable[[str, bool], Label]
) -> Hierarchy:
    """`rows` has each row's level and text. `label` parses a text, given whether it is an entry's.

    An entry that is listed again is the same term. A category never is, and takes no room itself.
    """
    if not rows:
        raise InputError(f"{path}: the hierarchy has no entries")
    labels: list[Label] = []
    entries: dict[str, int] = {}
    first_parents, parents, children = [], [], []
    above: list[tuple[int, int]] = []  # the level and the term of each open category
    for count, ((level, text), is_entry) in enumerate(zip(rows, _entries(rows), strict=True)):
        if count % 8192 == 0:
            progress.report(f"Reading {path.name}", count / len(rows))
        while above and above[-1][0] >= level:
            above.pop()
        found = label(text, is_entry)
        term = entries.setdefault(found.id, len(labels)) if is_entry else len(labels)
        if term == len(labels):
            labels.append(found)
            first_parents.append(above[-1][1] if above else -1)
        if above:
            parents.append(above[-1][1])
            children.append(term)
        above.append((level, term))

    weights = np.zeros(len(labels))
    weights[list(entries.values())] = np.nan
    described = {term: found.description for term, found in enumerate(labels) if found.description}
    genes = [term for identifier, term in entries.items() if not _is_pathway(identifier, described.get(term))]
    return Hierarchy.plain(
        path,
        distinct_ids([found.id for found in labels], first_parents, set(entries.values())),
        [found.name for found in labels],
        Links.containing(parents, children),
        direction="down",
        descriptions=ListedDescriptions(described),
        genes=np.array(genes, np.int64),
        weights=weights,
    )


def _is_pathway(identifier: str, description: Description | None) -> bool:
    return bool(_PATHWAY.fullmatch(identifier)) and not (description and description.xrefs)


def _entries(rows: Sequence[tuple[int, str]]) -> list[bool]:
    """A row without children is an empty category, unless it is written like those of the deepest level."""
    levels = [level for level, _ in rows]
    deepest = max(levels)
    at_bottom = [text for level, text in rows if level == deepest]
    usual = Counter(map(_pattern, at_bottom[:: len(at_bottom) // 1000 + 1])).most_common(1)[0][0]
    return [
        below <= level
        and (level == deepest or usual == "a" or "\t" in text or _pattern(text) in (usual, "entry"))
        for (level, text), below in zip(rows, [*levels[1:], -1], strict=True)
    ]


def _pattern(text: str) -> str:
    """The kind of id that a text starts with; "a" for a plain word."""
    if "\t" in text or _KEGG_ENTRY.match(text):
        return "entry"
    if _PATHWAY.match(text):
        return "pathway"
    word = text.split(None, 1)[0]
    return _DIGITS.sub("9", _LETTERS.sub("a", word)) if _DIGITS.search(word) else "a"
