"""KEGG BRITE hierarchies: htext (`.keg`), old and new, and JSON."""

import html
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from dagmapview.base.errors import InputError, notice_if_any
from dagmapview.model.graph.hierarchy import Description, Hierarchy
from dagmapview.readers.hierarchies.outline import Label, from_outline, plain_outline
from dagmapview.readers.text.decoding import lines_of

_TAG = re.compile(r"</?(?:a|b|i|u|br|font|span|img|h\d|sub|sup|em|strong)\b[^<>]*>", re.IGNORECASE)
_CATEGORY_ID = re.compile(r"([A-Za-z]{0,4}\d{5}|\d+\.[\dA-Z.n-]*)(?:\s+|$)")
_KEGG_ROW = re.compile(r"^[A-Z]?\d{5}\s|\tK\d{5}")
_LINK = re.compile(r"\s*\[(?:PATH|BR|MD):[^\]]*\]$")
_TITLE = re.compile(r"^#<h2>(.*?)</h2>", re.MULTILINE)
_UPDATED = re.compile(r"^#Last updated: *(.+)", re.MULTILINE)


def read_htext(text: str, path: Path) -> Hierarchy:
    rows, strays = [], []
    for number, line in enumerate(map(str.strip, lines_of(text, f"Reading {path.name}")), 1):
        if "A" <= line[:1] <= "Z" and (line[0] == "A" or not line[1:2].isalnum()):
            if content := _without_html(line[1:]):
                rows.append((ord(line[0]) - ord("A"), content))
        elif line and line[0] not in "+#%!":
            strays.append(f"line {number}: {line}")
    title, updated = _TITLE.search(text, 0, 10_000), _UPDATED.search(text, max(len(text) - 10_000, 0))
    summary = f"{path}: lines that start with no level letter, left out ({len(strays):,})"
    return replace(
        from_outline(rows, path, _label),
        title=(title and _without_html(title[1])) or path.name,
        release=updated[1].strip() if updated else "",
        notices=notice_if_any(summary, strays),
    )


def read_brite_json(top: Any, path: Path) -> Hierarchy:
    """KEGG's top node only names the file. Without KEGG's ids, names are whole, and may have weights."""
    is_file_name = isinstance(top, dict) and re.fullmatch(r"[a-z]{2,4}\d{5}(\.keg)?", str(top.get("name")))
    rows, weights, waiting = [], [], [(0, top)]
    while waiting:
        level, node = waiting.pop()
        children = (node.get("children") or []) if isinstance(node, dict) else None
        if not isinstance(children, list) or not (name := _without_html(str(node.get("name", "")))):
            raise InputError(f'{path}: each node needs a "name", and a list of "children" if it has any')
        rows.append((level, name))
        weight = node.get("value", node.get("size"))
        weights.append(
            float(min(weight, 1e308)) if type(weight) in (int, float) and weight > -1e308 else None
        )
        waiting += ((level + 1, child) for child in reversed(children))
    if not is_file_name and not any(_KEGG_ROW.search(name) for _, name in rows):
        return plain_outline(rows, weights, path)
    return from_outline(rows[1:] if is_file_name else rows, path, _label)


def _without_html(text: str) -> str:
    return html.unescape(_TAG.sub("", text)).strip() if "<" in text or "&" in text else text.strip()


def _label(text: str, is_entry: bool) -> Label:
    own, _, orthology = (part.strip() for part in text.partition("\t"))
    own = _LINK.sub("", own) or own
    numbered = _CATEGORY_ID.match(own)
    identifier, _, rest = (part.strip() for part in own.partition(" "))
    if not is_entry:
        return Label(identifier, rest or identifier) if numbered else Label(own, own)
    if not (orthology or ";" in rest or re.search(r"\d", identifier)):
        return Label(own, own)
    before, has_symbols, definition = rest.partition(";")
    symbols = [symbol.strip() for symbol in before.split(",")]
    if not has_symbols or any(" " in symbol or not symbol for symbol in symbols):
        if not orthology:
            return Label(identifier, rest or identifier)
        symbols, definition = [identifier], rest
    groups = orthology.split(None, 1)[:1]
    xrefs = tuple(f"KEGG.ORTHOLOGY:{group}" for group in groups)
    return Label(
        identifier, symbols[0], Description(definition.strip(), orthology, (*symbols[1:], *groups), xrefs)
    )
