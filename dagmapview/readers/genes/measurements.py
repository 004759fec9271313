"""A table laid on a hierarchy: which column holds the ids, and which term each row is about."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.base.errors import ChoiceNeeded, InputError, Notice
from dagmapview.base.phrases import counted, flag_of, some_of
from dagmapview.model.genes.columns import Column, Rows
from dagmapview.model.genes.matching import date_doubts, matcher_for, why_unmatched
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.text.header import ID_HEADING
from dagmapview.readers.text.table import Table

_SAMPLE = 2000  # rows
_LISTING = re.compile(r"genes|parents|intersections?|core_enrichment|leading ?edge", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Measurements:
    table: Table
    id_column: int
    rows: Rows
    columns: tuple[Column, ...]  # those of numbers
    matched: int  # distinct ids
    unmatched: list[str]
    notices: tuple[Notice, ...]

    @property
    def tally(self) -> str:
        return f"{self.matched:,} of {counted(self.matched + len(self.unmatched), 'id')} matched"


def measurements_on(
    hierarchy: Hierarchy, table: Table, id_column: str | None, option: str = "id_column"
) -> Measurements:
    """Refuses a table of which no id is known, or in which two columns could hold the ids.

    `option` is the one that gives `id_column` for this table.
    """
    flag = flag_of(option)
    if id_column is not None:
        column = table.column_named(flag, id_column)
    else:
        column, *rivals = id_candidates(hierarchy, table)
        if rivals:
            names = [table.names[each] for each in (column, *rivals)]
            raise ChoiceNeeded(f"{table.source}: several columns could hold the ids", option, names)
    measurements = measured_by(hierarchy, table, column)
    if not measurements.matched:
        advice = _why_none_matches(hierarchy, table, flag)
        examples = some_of(measurements.unmatched, 3)
        raise InputError(f"{table.source}: none of its ids ({examples}) is on the map; {advice}")
    if not measurements.columns:
        raise InputError(f"{table.source}: no column holds numbers; for a list of genes, use --study")
    return measurements


def id_candidates(hierarchy: Hierarchy, table: Table) -> list[int]:
    """The column that names most terms, then any that names nearly as many, but other ones."""
    matcher, step = matcher_for(hierarchy), len(table.body) // _SAMPLE + 1
    found: dict[int, Ints] = {}
    for column, cells in enumerate(table.body.columns):
        progress.report("Looking for the ids", column / len(table.names))
        if column not in table.numeric or _could_be_numeric_ids(cells[::step]):
            found[column] = matcher.terms(cells[::step])
    scores = {
        column: _credit(table, column) * len(np.unique(terms[terms >= 0])) for column, terms in found.items()
    }
    best = max(scores, key=scores.__getitem__, default=0)
    # Other databases have pathways that are named like a term, so the ids of terms win over their names.
    by_id = [
        c for c, terms in found.items() if _spells_term_ids(hierarchy, table.body.columns[c][::step], terms)
    ]
    if best not in by_id:
        twins = (c for c in by_id if (found[c] == found[best])[found[c] >= 0].mean() > 0.5)
        best = next(twins, best)
    return [best] + [
        column
        for column, score in scores.items()
        if score and score >= 0.8 * scores[best] and _disagree(found[column], found[best])
    ]


def measured_by(hierarchy: Hierarchy, table: Table, id_column: int) -> Measurements:
    progress.report("Matching the ids")
    ids, source = table.body.columns[id_column], table.source
    terms = matcher_for(hierarchy).terms(ids)
    rows = Rows(source, terms, ids, table.body.lines, len(hierarchy))
    columns = []
    for column in table.numeric:
        if column != id_column:
            progress.report("Reading the numbers", column / len(table.names))
            numbers, doubts = table.numbers(column)
            labels = table.headings[column], table.groups[column], column + 1
            columns.append(Column(table.names[column], rows, numbers.values, *labels, tuple(doubts)))

    outcome = dict(zip(ids, terms.tolist(), strict=True))
    outcome.pop("", None)
    unknown = [identifier for identifier, term in outcome.items() if term < 0]
    unmatched = [identifier + why_unmatched(outcome[identifier]) for identifier in unknown]
    matched, notices = len(outcome) - len(unknown), list(table.notices)
    if unmatched:
        notices.append(Notice(f"{source}: {matched:,} of {len(outcome):,} ids matched; not found", unmatched))
    notices += date_doubts(unknown, source)
    if nameless := [f"line {rows.lines[row]}" for row, identifier in enumerate(ids) if not identifier]:
        notices.append(Notice(f"{source}: {counted(len(nameless), 'row')} with no id, left out", nameless))
    spellings = defaultdict(list)
    for identifier, term in zip(ids, terms.tolist(), strict=True):
        spellings[term].append(identifier)
    if repeated := [
        " = ".join(dict.fromkeys(same)) for term, same in spellings.items() if term >= 0 and same[1:]
    ]:
        rule = "areas are added, the least p-value is taken, and other values are averaged"
        notices.append(Notice(f"{source}: {counted(len(repeated), 'id')} in several rows; {rule}", repeated))
    heading = table.headings[id_column]
    if not ID_HEADING.fullmatch(heading) and matcher_for(hierarchy).terms([heading])[0] >= 0:
        advice = f"if line {table.header_line} is no header, add --header-line 0"
        notices.append(Notice(f"{source}: the heading {heading} is an id on the map; {advice}"))
    return Measurements(table, id_column, rows, tuple(columns), matched, unmatched, tuple(notices))


def _credit(table: Table, column: int) -> float:
    """Counts can be taken for numeric gene ids, and a list of a term's genes for its first."""
    is_listing = _LISTING.fullmatch(table.headings[column])
    return 0.4 if column and (column in table.numeric or is_listing) else 1


def _spells_term_ids(hierarchy: Hierarchy, cells: list[str], terms: Ints) -> bool:
    matched = [(cell, term) for cell, term in zip(cells, terms.tolist(), strict=True) if term >= 0]
    return sum(
        not hierarchy.is_gene[term] and hierarchy.ids[term] in cell for cell, term in matched
    ) * 2 > len(matched)


def _why_none_matches(hierarchy: Hierarchy, table: Table, flag: str) -> str:
    if (matcher_for(hierarchy).terms(table.headings) >= 0).sum() * 2 > len(table.headings):
        return "its headings are, so transpose it to a row for each"
    if len(table.sheets) > 1:
        return f"choose another --sheet from {some_of(table.sheets)}"
    if len(hierarchy.genes):
        return f"check that the genes are of the same species, or choose another {flag}"
    return "for genes, add --annotations"


def _could_be_numeric_ids(cells: list[str]) -> bool:
    return sum(cell.removesuffix(".0").isdigit() for cell in cells) * 2 > len(cells)


def _disagree(terms: Ints, others: Ints) -> bool:
    both = (terms >= 0) & (others >= 0)
    return bool((terms != others)[both].sum() * 2 > both.sum())
