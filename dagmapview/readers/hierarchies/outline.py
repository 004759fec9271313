"""Hierarchies that are written as outlines, a row a term: KEGG's and Proteomaps'."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.model.graph import hierarchy
from dagmapview.model.graph.hierarchy import Description, Hierarchy, Links, ListedDescriptions
from dagmapview.readers.hierarchies.identifiers import distinct_ids
from dagmapview.readers.hierarchies.row_weights import weighted_tree
from dagmapview.readers.text.decoding import lines_of
from dagmapview.readers.text.numbers import number_in

_PATHWAY = re.compile(r"0\d{4}\b")
_KEGG_ENTRY = re.compile(r"[A-Z]\d{5}\b")
_DIGITS, _LETTERS = re.compile(r"\d+"), re.compile(r"[^\W\d]+")


class Label(NamedTuple):
    id: str
    name: str
    description: Description | None = None


def read_indented(text: str, path: Path) -> Hierarchy:
    """Each level is indented further than the one above. A tab after a name leads to its weight."""
    rows, weights = [], []
    names = set[str]() if text.count("\n") > hierarchy.MOST_TERMS else None
    for line in lines_of(text, f"Reading {path.name}"):
        if (content := line.strip()) and not content.startswith("#"):
            name, _, last = content.rpartition("\t")
            weight = (
                number_in(last.strip(), "," if "," in last and "." not in last else ".") if name else None
            )
            rows.append((len(line) - len(line.lstrip()), content if weight is None else name.strip()))
            weights.append(weight)
            if names is not None:
                names.add(rows[-1][1])
                hierarchy.check_term_count(len(names), str(path))
    return plain_outline(rows, weights, path)


def plain_outline(rows: Sequence[tuple[int, str]], weights: Sequence[float | None], path: Path) -> Hierarchy:
    """With weights, each row is a term of its own."""
    if all(weight is None for weight in weights):
        return from_outline(rows, path, lambda name, _: Label(name, name))
    names, values = [name for _, name in rows], np.array([weight or 0 for weight in weights], float)
    for row in np.flatnonzero(~np.isfinite(values) | (values < 0))[:1].tolist():
        raise InputError(
            f"{path}: {names[row]} weighs {values[row]:g}, and an area cannot be negative or infinite"
        )
    return weighted_tree(_parent_rows(rows), names, values, path)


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
    first_parents, terms, parent_rows = [], list[int](), _parent_rows(rows)
    for count, ((_, text), is_entry, above) in enumerate(zip(rows, _entries(rows), parent_rows, strict=True)):
        if count % 8192 == 0:
            progress.report(f"Reading {path.name}", count / len(rows))
            hierarchy.check_term_count(len(labels), str(path))
        found = label(text, is_entry)
        terms.append(entries.setdefault(found.id, len(labels)) if is_entry else len(labels))
        if terms[-1] == len(labels):
            labels.append(found)
            first_parents.append(terms[above] if above >= 0 else -1)
    parents = [terms[above] for above in parent_rows if above >= 0]
    children = [term for term, above in zip(terms, parent_rows, strict=True) if above >= 0]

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


def _parent_rows(rows: Sequence[tuple[int, str]]) -> list[int]:
    parents, above = [], list[int]()
    for row, (level, _) in enumerate(rows):
        while above and rows[above[-1]][0] >= level:
            above.pop()
        parents.append(above[-1] if above else -1)
        above.append(row)
    return parents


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
