"""Another tool's result, as findings."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dagmapview.analysis.findings.comparisons import direction_of, directions_in, is_signed, significances_in
from dagmapview.analysis.findings.contrasts import as_p_values
from dagmapview.analysis.findings.gene_sets import ALL, namespace_in
from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.errors import ChoiceNeeded, Notice, notice_if_any
from dagmapview.model.findings import GIVEN, Findings, Tests
from dagmapview.model.genes.columns import ADJUSTED, ENRICHMENT, LOG_ADJUSTED, LOG_P, Column, P
from dagmapview.model.genes.matching import NOTHING
from dagmapview.model.genes.spellings import NO_ID
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.genes.measurements import Measurements
from dagmapview.readers.profiles import plain_heading
from dagmapview.readers.text.table import Table

# Plain headings, the preferred first.
_NAMES = "description termname name term"
_GENES = "genes geneid symbols leadingedge coreenrichment intersections?"
_SIZES = r"size setsize termsize annotated pophits bgratio ratioinpop populationcount .*reflist\d*"
_HITS = "count significant intersectionsize studycount hits"


def results_in(found: Measurements) -> dict[str, Measurements]:
    """A table that no profile knows may have a column of p-values for each list, as limma's goana has."""
    raw, adjusted = significances_in(found.columns)
    several = adjusted or raw
    if (
        found.table.tool
        or len(several) < 2
        or any(re.search("bonf|benj|holm", c.name, re.I) for c in several)
    ):
        return {"": found}
    others = tuple(each for each in found.columns if not each.is_significance)
    return {each.name: replace(found, columns=(*others, each)) for each in several}


def findings_given(hierarchy: Hierarchy, found: Measurements, namespace: str | None) -> Findings:
    """A term that the hierarchy lacks is kept, under the table's name for it."""
    table, terms, source = found.table, found.rows.term, found.table.source
    raw, adjusted = _significances(found)
    effect = _by_role(found, ENRICHMENT) or next((c for c in found.columns if _is_effect(c)), None)
    unknown = np.full(len(terms), np.nan)
    p_value, fdr = (as_p_values(each) if each else unknown for each in (raw, adjusted))
    namespace = namespace_in(hierarchy, namespace or ALL)
    is_depleted, ids, names = _depleted(table, effect), *_labels(hierarchy, found)
    is_kept = (terms != NOTHING) & ~is_depleted & ~(np.isnan(p_value) & np.isnan(fdr) & bool(raw or adjusted))
    if namespace != ALL:
        is_kept &= np.array([hierarchy.namespaces.get(term) == namespace for term in terms.tolist()])
    symbols: dict[str, int] = {}
    genes = [
        np.array([symbols.setdefault(each, len(symbols)) for each in own], np.int64) for own in _genes(table)
    ]
    counted = np.array([len(own) or np.nan for own in genes], float)
    size, hits, score = (
        _numbers(table, _SIZES, unknown),
        _numbers(table, _HITS, counted),
        _numbers(table, "es enrichmentscore", unknown),
    )
    effects, direction = effect.values if effect else unknown, _directions(found, effect, raw or adjusted)

    groups = []
    for label, rows in found.rows_by_group().items():
        rows = rows[is_kept[rows]]
        keys = np.array(ids)[rows], -np.abs(effects[rows]), fdr[rows], (p_value if raw else fdr)[rows]
        firsts: dict[tuple[str, int], int] = {}
        for row in rows[np.lexsort(keys)].tolist():
            firsts.setdefault((ids[row], direction[row]), row)
        rows = np.array(list(firsts.values()), np.int64)
        groups.append(
            Tests(
                label,
                terms[rows],
                [ids[row] for row in rows],
                [names[row] for row in rows],
                direction[rows],
                size[rows],
                hits[rows],
                score[rows],
                effects[rows],
                p_value[rows],
                fdr[rows],
                [genes[row] for row in rows],
            )
        )

    notices = [*table.notices, *(note for each in (raw, adjusted) if each for note in each.notices)]
    notices = [replace(each, summary=each.summary.partition("; if they are not")[0]) for each in notices]
    strangers = list(dict.fromkeys(ids[row] for row in np.flatnonzero(is_kept & (terms < 0))))
    summary = (
        f"{source}: terms that are obsolete or unknown in {hierarchy.source}, grouped by their genes alone"
    )
    notices += notice_if_any(summary, strangers)
    depleted = [ids[row] for row in np.flatnonzero(is_depleted)]
    notices += notice_if_any(f"{source}: terms with fewer genes than expected, left out", depleted)
    if not adjusted:
        judged = f"the findings are judged by {raw.name} as it is" if raw else "all its terms are findings"
        notices.append(Notice(f"{source}: it has no {'adjusted ' * bool(raw)}p-values, so {judged}"))
    return Findings(
        source=source,
        groups=tuple(groups),
        symbols=list(symbols),
        test=GIVEN,
        tool=table.tool.profile.tool if table.tool else "",
        id_column=table.names[found.id_column],
        ids=found.matched + len(found.unmatched),
        matched=found.matched,
        namespace=namespace,
        background=" and ".join(each.name for each in (raw, adjusted) if each),
        notices=tuple(notices),
    )


def _by_role(found: Measurements, *roles: str) -> Column | None:
    columns = (each for each in found.columns if each.role in roles and not np.isnan(each.values).all())
    return min(columns, key=lambda each: (roles.index(each.role), each.rank), default=None)


def _significances(found: Measurements) -> tuple[Column | None, Column | None]:
    if found.table.tool:
        return _by_role(found, P, LOG_P), _by_role(found, ADJUSTED, LOG_ADJUSTED)
    raw, adjusted = significances_in(found.columns)
    if found.columns and not (raw or adjusted):
        problem = (
            f"{found.table.source}: its rows are terms, but no column holds p-values; to draw its numbers"
        )
        raise ChoiceNeeded(problem, "show", ["hierarchy"])
    return next(iter(raw), None), next(iter(adjusted), None)


def _is_effect(column: Column) -> bool:
    return plain_heading(column.heading) in ("nes", "effect", "foldenrichment")


def _headed(table: Table, patterns: str) -> Iterator[int]:
    plain = list(map(plain_heading, table.headings))
    return (
        at for pattern in patterns.split() for at, text in enumerate(plain) if re.fullmatch(pattern, text)
    )


def _numbers(table: Table, patterns: str, otherwise: Floats) -> Floats:
    """Of a ratio such as 177/18805, the first number."""
    for column in (column for column in _headed(table, patterns) if column in table.numeric):
        ratios = [re.fullmatch(r"(\d+)/\d+", cell) for cell in table.body.columns[column]]
        return np.array([float(each[1]) for each in ratios if each]) if all(ratios) else table.values(column)
    return otherwise


def _labels(hierarchy: Hierarchy, found: Measurements) -> tuple[list[str], list[str]]:
    table, ids, names = found.table, [], []
    texts = (at for at in _headed(table, _NAMES) if at != found.id_column and at not in table.numeric)
    given = table.body.columns[next(texts, found.id_column)]
    for term, cell, name in zip(found.rows.term.tolist(), found.rows.ids, given, strict=True):
        parts = re.fullmatch(r"(?P<id>[\w:-]*\d)[~:](?P<name>\D.*)", cell)
        parts = parts or re.fullmatch(r"(?P<name>.+) \((?P<id>\w+:\d+)\)", cell)
        ids.append(hierarchy.ids[term] if term >= 0 else parts["id"] if parts else cell)
        names.append(hierarchy.names[term] if term >= 0 else parts["name"] if parts else name or cell)
    return ids, names


def _genes(table: Table) -> list[list[str]]:
    columns = (*(table.tool.columns["genes"] if table.tool else ()), *_headed(table, _GENES))
    cells = table.body.columns[columns[0]] if columns else [""] * len(table.body)
    split = (re.findall(r"""[^\s,;/|"'\[\]]+""", re.sub(r"^c\((.*)\)$", r"\1", cell)) for cell in cells)
    return [[gene for gene in dict.fromkeys(own) if not NO_ID.fullmatch(gene)] for own in split]


def _directions(found: Measurements, effect: Column | None, p: Column | None) -> Ints:
    """By the sign of the NES; or by words such as "up" in a column, in a group's name or in that of p."""
    if effect and (is_signed(effect) or plain_heading(effect.heading) == "nes"):
        return np.nan_to_num(np.sign(effect.values)).astype(np.int64)
    if told := directions_in(found.table):
        return told[1]
    return np.array([direction_of(group) or direction_of(p.name if p else "") for group in found.groups])


def _depleted(table: Table, effect: Column | None) -> Flags:
    """goatools and PANTHER test both sides, and a term that is rare among the hits is no finding."""
    is_depleted = np.zeros(len(table.body), np.bool_)
    for column in _headed(table, "enrichment .*overunder"):
        is_depleted |= np.isin(table.body.columns[column], ("p", "-"))
    if effect and "foldenrichment" in plain_heading(effect.heading):
        is_depleted |= effect.values < 1
    return is_depleted
