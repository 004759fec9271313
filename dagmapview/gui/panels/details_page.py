"""The Details panel's text. A link is `term:INDEX`, `search:TEXT`, `whole:`, `plot:` or a web address."""

import html
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import quote

import numpy as np

from dagmapview.analysis.findings.methods import described
from dagmapview.base.arrays import Ints
from dagmapview.base.phrases import counted
from dagmapview.gui.widgets.markup import escaped, telling
from dagmapview.model.findings import Tests
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.pipeline.figures.theme_map import group_caption
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.maps.term_numbers import numbers_of

PLOT = "samples.png"

_MOST_LISTED, _MOST_ROWS = 150, 12
_HINTS = (
    ("Click", "select a term and all its copies"),
    ("Ctrl+click", "select several"),
    ("Double click", "go a level down"),
    ("Wheel, drag", "zoom and pan"),
    ("Backspace", "go up a level"),
    ("Ctrl+F", "search"),
)
_FINDINGS_HINTS = (
    ("Click", "select a finding"),
    ("Double click", "see its genes"),
    ("Click on “more”", "see all of a theme"),
    ("Backspace", "go back"),
)
_NETWORK_HINTS = (
    ("Click", "select a vertex"),
    ("Ctrl+click", "select several"),
    ("Del", "take them out"),
    ("Wheel, drag", "zoom and pan"),
)


def network_page(file: str) -> str:
    return (
        f"<h3>{escaped(Path(file).name)}</h3><p>A darker, wider edge is a stronger one. The slider drops the "
        f"weaker edges, and Measures has the numbers.</p>{_hints(_NETWORK_HINTS)}"
    )


def overview_page(map_: Map) -> str:
    hierarchy = map_.hierarchy
    about = hierarchy.credit or (hierarchy.release and f"Release {hierarchy.release}")
    return (
        f'<h3>{escaped(hierarchy.title)}</h3><p class="quiet">{escaped(about, 1000)}</p>{_about_table(map_)}'
        "<p>A region is a term, and holds its children. A term with several parents lies across "
        "their borders, or has a copy in each.</p>"
        f"{_hints(_HINTS)}"
    )


def finding_page(map_: Map) -> str:
    """For another tool's term that the hierarchy lacks, and for no selection."""
    assert map_.study is not None
    for group, row in map_.study.places_of(map_.view.place.select)[:1]:
        tests = map_.study.findings.groups[group]
        return f"<h3>{escaped(tests.names[row], 1000)}</h3>{_as_finding(map_, tests.ids[row], (0, 0))}"
    methods = _paragraph(escaped(map_.study.methods, 5000))
    return f"<h3>Findings</h3>{_hints(_FINDINGS_HINTS)}<h4>Methods</h4>{methods}"


def ranked_finding(map_: Map) -> tuple[Tests, int] | None:
    """The selected term's best place, if it has a running score."""
    places = map_.study.places_of(map_.view.place.select) if map_.study else []
    found = [(map_.study.findings.groups[group], row) for group, row in places if map_.study]
    return min(
        (each for each in found if each[0].ranking), key=lambda each: each[0].fdr[each[1]], default=None
    )


def _as_finding(map_: Map, identifier: str, plot_size: tuple[int, int]) -> str:
    parts = []
    for group, row in map_.study.places_of(identifier) if map_.study else ():
        assert map_.study is not None
        findings, tests = map_.study.findings, map_.study.findings.groups[group]
        symbols = zip(tests.genes[row].tolist(), findings.symbols_of(tests, row), strict=True)
        genes = (
            _link(f"term:{gene}", symbol) if tests.contrast else escaped(symbol) for gene, symbol in symbols
        )
        parts.append(
            f"<h4>{escaped(group_caption(tests) or 'Finding')}: {described(findings, tests, row)}</h4>"
        )
        if ranked_finding(map_) == (tests, row):
            parts.append(_paragraph(f'<img src="{PLOT}" width="{plot_size[0]}" height="{plot_size[1]}">'))
        parts.append(_paragraph(", ".join(genes)))
    return "".join(parts)


def plotted_terms(map_: Map) -> tuple[int, ...]:
    """The selected terms, if there are samples and any of them has a value."""
    shading = map_.shading
    if (
        ranked_finding(map_)
        or shading is None
        or map_.places.selected is None
        or len(shading.summary.series.columns) < 2
    ):
        return ()
    terms = map_.places.selected, *map_.places.also_selected
    return terms if shading.summary.holds_value[list(terms)].any() else ()


def term_page(map_: Map, term: int, plot_size: tuple[int, int]) -> str:
    hierarchy, dag = map_.hierarchy, map_.dag
    description, identifier = hierarchy.descriptions.of(term), hierarchy.ids[term]
    facts = [identifier if identifier != hierarchy.names[term] else "", hierarchy.namespaces.get(term, "")]
    if place := map_.selection:
        facts += [counted(place.copies.count, "copy", "copies"), counted(place.ancestor_count, "ancestor")]
    definition, is_gene = _paragraph(escaped(description.definition, 10_000)), bool(hierarchy.is_gene[term])
    parts = [
        f"<h3>{escaped(hierarchy.names[term], 1000)}</h3>",
        f'<p class="quiet">{escaped(" · ".join(filter(None, facts)))}</p>',
        _paragraph(_absence(map_, term)),
        definition * is_gene,  # it is the gene's full name
        _paragraph(
            "<br>".join(f"{escaped(caption)}: <b>{value}</b>" for caption, value in numbers_of(map_, term))
        ),
        _as_finding(map_, identifier, plot_size),
        _paragraph(_plot(plot_size) if plotted_terms(map_) else ""),
        _own_rows(map_, term),
        _section(
            "Replaced by", [_reference(hierarchy, other) for other in hierarchy.replaced_by.get(term, ())]
        ),
        _section("Consider", [_reference(hierarchy, other) for other in hierarchy.consider.get(term, ())]),
        definition * (not is_gene),
        _paragraph(escaped(description.comment, 10_000), "quiet"),
        _paragraph(_amigo_link(identifier) if hierarchy.is_bundled and not is_gene else "", "quiet"),
        _relatives(
            "Parents",
            map_,
            [e for e in dag.parent_edges(term) if dag.parent[e] != dag.added_root],
            dag.parent,
        ),
        _section("Linked with", _partners(map_, term)),
        _relatives("Children", map_, dag.edges_to_terms(term), dag.child),
        _section("Synonyms", [_link(f"search:{quote(text)}", text) for text in description.synonyms]),
        _section("Cross-references", [_reference(hierarchy, xref) for xref in description.xrefs]),
        _section("Alt ids", [escaped(alt) for alt, owner in hierarchy.alt_ids.items() if owner == term]),
    ]
    return "".join(parts)


def _hints(hints: Iterable[tuple[str, str]]) -> str:
    rows = "".join(f'<tr><td class="quiet">{key}&nbsp;&nbsp;</td><td>{does}</td></tr>' for key, does in hints)
    return f'<table style="margin-top: 6px">{rows}</table>'


def _about_table(map_: Map) -> str:
    if (found := map_.data.table) is None:
        return ""
    about = f"{Path(found.table.source).name}: {found.tally}. {found.table.title}"
    return _paragraph(escaped(about, 600), "quiet")


def _plot(size: tuple[int, int]) -> str:
    return f'<img src="{PLOT}" width="{size[0]}" height="{size[1]}"><br>{_link("plot:", "Save this plot…")}'


def _absence(map_: Map, term: int) -> str:
    if map_.hierarchy.obsolete[term]:
        return "<b>This term is obsolete, and is not on the map.</b>"
    if term in map_.hierarchy.left_out:
        return "<b>This is not in the subset that the map shows.</b>"
    if map_.subject.membership.dag.in_use[term] and not map_.dag.in_use[term]:
        return "<b>This is not on the map: it is hidden, or has no area.</b>"
    if not map_.dag.in_use[term]:
        way_out = f" {_link('whole:', 'Show the whole map')}." if map_.view.place.root else ""
        return f"<b>This term is not on the map with the present root and relations.</b>{way_out}"
    return "The file names this term as a parent, but does not define it." * bool(
        map_.hierarchy.undefined[term]
    )


def _amigo_link(identifier: str) -> str:
    """The bundled GO has no comments or cross-references."""
    return _link(f"https://amigo.geneontology.org/amigo/term/{quote(identifier, safe=':')}", "More on AmiGO")


def _own_rows(map_: Map, term: int) -> str:
    """All cells, as the user's tables spell them."""
    parts = []
    for found in filter(None, (map_.data.table, map_.data.area_table)):
        table, rows = found.table, np.flatnonzero(found.rows.term == term).tolist()
        for row in rows[:_MOST_ROWS]:
            cells = [
                (escaped(name, 40), escaped(column[row], 80))
                for name, column in zip(table.names[:_MOST_LISTED], table.body.columns, strict=False)
            ]
            where = f"{Path(table.source).name}, line {found.rows.lines[row]:,}"
            parts.append(f"<h4>{escaped(where)}</h4>{_hints(cells)}")
        if len(rows) > _MOST_ROWS:
            parts.append(_paragraph(f"and {counted(len(rows) - _MOST_ROWS, 'more row')}", "quiet"))
    return "".join(parts)


def _relatives(title: str, map_: Map, edges: Sequence[int], end: Ints) -> str:
    dag, ends = map_.dag, {edge: int(end[edge]) for edge in edges[:_MOST_LISTED]}
    rows = [
        f"{_link(f'term:{ends[edge]}', dag.name(ends[edge]))} "
        f'<span class="quiet">{escaped(", ".join(telling(dag.relations_of(edge))))}</span>'
        for edge in sorted(ends, key=lambda edge: dag.name(ends[edge]).casefold())
    ]
    return _section(title, rows, len(edges))


def _partners(map_: Map, gene: int) -> list[str]:
    """A row for each step of the overlay."""
    units = map_.overlay.wiring.partners(gene) if map_.overlay else []
    return [", ".join(_link(f"term:{each}", map_.dag.name(each)) for each in unit) for unit in units]


def _reference(hierarchy: Hierarchy, identifier: str) -> str:
    """A term of this file, a web page, or an entry in some other database."""
    term = hierarchy.find(identifier)
    if term is not None:
        return (
            f'{_link(f"term:{term}", hierarchy.names[term])} <span class="quiet">{escaped(identifier)}</span>'
        )
    if address := re.fullmatch(r"(?:url:)?(https?://\S+)", identifier, re.IGNORECASE):
        return _link(address[1], address[1])
    if re.fullmatch(r"[A-Za-z][\w.-]*:[^/\s]\S*", identifier):
        return _link(f"https://bioregistry.io/{quote(identifier, safe=':')}", identifier)
    return escaped(identifier)


def _link(target: str, text: str) -> str:
    return f'<a href="{html.escape(target)}">{escaped(text)}</a>'


def _paragraph(markup: str, kind: str = "") -> str:
    return f'<p class="{kind}">{markup}</p>' if markup else ""


def _section(title: str, rows: Sequence[str], count: int = 0) -> str:
    if not rows:
        return ""
    count = count or len(rows)
    shown: Iterable[str] = rows[:_MOST_LISTED]
    if count > _MOST_LISTED:
        shown = [*shown, f'<span class="quiet">and {count - _MOST_LISTED:,} more</span>']
    items = "".join(f'<p class="row">{row}</p>' for row in shown)
    return f"<h4>{title}{f' ({count:,})' if count > 3 else ''}</h4>{items}"
