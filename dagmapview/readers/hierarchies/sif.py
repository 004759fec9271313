"""The simple interaction format, as Cytoscape reads it: `source type target [target …]`."""

import re
from collections.abc import Callable
from pathlib import Path

from dagmapview.base.errors import Notice
from dagmapview.base.phrases import counted
from dagmapview.model.graph.hierarchy import Hierarchy, Links, check_term_count
from dagmapview.readers.text.decoding import lines_of


def field_splitter(text: str) -> Callable[[str], list[str]]:
    """A tab anywhere makes tabs the only separator."""
    separator = "\t" if "\t" in text else " "
    return lambda line: [field for part in line.split(separator) if (field := part.strip())]


def read_sif(text: str, path: Path) -> Hierarchy:
    if header := re.match(r"\s*PARTICIPANT_A\tINTERACTION_TYPE\t.*", text):
        # Pathway Commons adds columns to each edge, and then a table of the nodes.
        edges = re.split(r"\n\s*\n|\nPARTICIPANT\t", text[header.end() :], maxsplit=1)[0]
        text = re.sub(r"(?m)^([^\t\n]*\t[^\t\n]*\t[^\t\n]*).*", r"\1", edges)
    split, source = field_splitter(text), str(path)
    nodes: dict[str, int] = {}
    kinds: dict[str, str] = {}  # so that a million edges share one string
    sources, targets, relations, incomplete = [], [], [], []
    for number, line in enumerate(lines_of(text, f"Reading {path.name}"), 1):
        fields = split(line)
        if not fields:
            continue
        node = nodes.setdefault(fields[0], len(nodes))
        if len(fields) == 2:
            incomplete.append(f"line {number}: {' '.join(fields)}")
        for target in fields[2:]:
            sources.append(node)
            targets.append(nodes.setdefault(target, len(nodes)))
            relations.append(kinds.setdefault(fields[1], fields[1]))
        check_term_count(len(nodes), source)

    notices = []
    if incomplete:
        summary = f"{source}: {counted(len(incomplete), 'line')} with no target, read as a lone node"
        notices.append(Notice(summary, incomplete))
    if "\t" in text and not sources and any(name.count(" ") > 1 for name in nodes):
        notices.append(
            Notice(f"{source}: no edges were found; the file has a tab, so spaces do not separate")
        )
    names = list(nodes)
    links = Links.collect(sources, targets, relations)
    return Hierarchy.plain(path, names, names, links, notices=tuple(notices))
