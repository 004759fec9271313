"""A table laid on a hierarchy: which column holds the ids, and which term each row is about."""

from dataclasses import dataclass

import numpy as np

from dagmapview.model import progress
from dagmapview.model.arrays import Ints
from dagmapview.model.errors import ChoiceNeeded, InputError, Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.matching import date_doubts, matcher_for, why_unmatched
from dagmapview.model.measurements import Column, Rows, find_column, no_such_column
from dagmapview.model.phrases import counted, some_of
from dagmapview.readers.table import Table

_SAMPLE = 2000  # rows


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


def measurements_on(hierarchy: Hierarchy, table: Table, id_column: str | None) -> Measurements:
    """Refuses a table of which no id is known, or in which two columns could hold the ids."""
    if id_column is not None:
        column = column_named(table, id_column)
    else:
        column, *rivals = id_candidates(hierarchy, table)
        if rivals:
            names = [table.names[each] for each in (column, *rivals)]
            raise ChoiceNeeded(f"{table.source}: several columns could hold the ids", "id_column", names)
    measurements = measured_by(hierarchy, table, column)
    if not measurements.matched:
        advice = "choose another --id-column" if len(hierarchy.genes) else "for genes, add --annotations"
        examples = some_of(measurements.unmatched, 3)
        raise InputError(f"{table.source}: none of its ids ({examples}) is in {hierarchy.source}; {advice}")
    if not measurements.columns:
        raise InputError(f"{table.source}: no column holds numbers; for a list of genes, use --study")
    return measurements


def column_named(table: Table, name: str) -> int:
    found = find_column(name, table.names, table.headings, range(1, len(table.names) + 1))
    if not found:
        raise no_such_column(table.source, "--id-column", name, table.names)
    return found[0]


def id_candidates(hierarchy: Hierarchy, table: Table) -> list[int]:
    """The column that names most terms, then any that names nearly as many, but other ones."""
    matcher, step = matcher_for(hierarchy), len(table.body) // _SAMPLE + 1
    found: dict[int, Ints] = {}
    for column, cells in enumerate(table.body.columns):
        progress.report("Looking for the ids", column / len(table.names))
        if column not in table.numeric or _could_be_numeric_ids(cells[::step]):
            found[column] = matcher.terms(cells[::step])
    # Counts can be taken for numeric gene ids, and lists of genes for their first.
    scores = {
        column: len(np.unique(terms[terms >= 0])) * (0.5 if column in table.numeric and column else 1)
        for column, terms in found.items()
    }
    best = max(scores, key=scores.__getitem__, default=0)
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
    repeated = np.flatnonzero(np.bincount(terms[terms >= 0], minlength=1) > 1).tolist()
    if repeated:
        rule = "areas are added, the least p-value is taken, and other values are averaged"
        summary = f"{source}: {counted(len(repeated), 'id')} repeated in several rows; {rule}"
        notices.append(Notice(summary, [hierarchy.ids[term] for term in repeated]))
    return Measurements(table, id_column, rows, tuple(columns), matched, unmatched, tuple(notices))


def _could_be_numeric_ids(cells: list[str]) -> bool:
    return sum(cell.removesuffix(".0").isdigit() for cell in cells) * 2 > len(cells)


def _disagree(terms: Ints, others: Ints) -> bool:
    both = (terms >= 0) & (others >= 0)
    return bool((terms != others)[both].sum() * 2 > both.sum())
