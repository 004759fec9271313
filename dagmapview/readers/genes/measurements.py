"""A table laid on a hierarchy: which term each row is about, and what its columns of numbers are."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Ints
from dagmapview.base.errors import ChoiceNeeded, InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted, flag_of, in_natural_order, some_of
from dagmapview.model.genes.columns import OTHER, SAMPLE, Column, P, Rows
from dagmapview.model.genes.fit import advice_on, fit_of, species_doubts, synonym_doubts, too_poor
from dagmapview.model.genes.matching import AMBIGUOUS, CLAIMED, NOTHING, OWN, matcher_for, why_unmatched
from dagmapview.model.genes.spellings import date_doubts
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.genes.id_columns import are_earned, id_candidates
from dagmapview.readers.profiles import plain_heading
from dagmapview.readers.text.header import ID_HEADING
from dagmapview.readers.text.table import Table

AVERAGED = "areas are added, the least p-value is taken, and other values are averaged"
STRONGEST = "the strongest row counts"  # for findings, in its place
_FLAG = re.compile("reverse|decoy|(potential)?contaminant")
_GROUP = re.compile(r"(seurat)?clusters?|group|contrast|comparison|condition|celltype|query|sample")


@dataclass(frozen=True, eq=False)
class Measurements:
    table: Table
    id_column: int
    rows: Rows
    columns: tuple[Column, ...]  # those of numbers
    matched: int  # distinct ids
    unmatched: list[str]
    group_columns: tuple[int, ...]  # that divide a long table into clusters or contrasts
    notices: tuple[Notice, ...]

    @property
    def tally(self) -> str:
        return f"{self.matched:,} of {counted(self.matched + len(self.unmatched), 'id')} matched"

    @property
    def groups(self) -> list[str]:
        """Of each row."""
        return labels_in(self.table, self.group_columns)

    @property
    def matched_ids(self) -> set[str]:
        return set(compress(self.rows.ids, (self.rows.term >= 0).tolist()))

    def rows_by_group(self) -> dict[str, Ints]:
        rows = defaultdict(list)
        for row, label in enumerate(self.groups):
            rows[label].append(row)
        return {label: np.array(rows[label]) for label in in_natural_order(rows)}


def measurements_on(
    hierarchy: Hierarchy,
    table: Table,
    id_column: str | None,
    option: str = "id_column",
    group_by: str | None = None,
    is_trusted: bool = False,
) -> Measurements:
    measurements = checked_measurements(hierarchy, table, id_column, option, group_by, is_trusted)
    if not measurements.columns:
        raise InputError(f"{table.source}: no column holds numbers; for a list of genes, use --study")
    return measurements


def checked_measurements(
    hierarchy: Hierarchy,
    table: Table,
    id_column: str | None,
    option: str,
    group_by: str | None,
    is_trusted: bool,
) -> Measurements:
    """Refuses a table whose ids fit badly, unless it `is_trusted`, or in which two columns could hold them.

    `option` is the one that gives `id_column` for this table.
    """
    if id_column is not None:
        column = table.column_named(flag_of(option), id_column)
    else:
        column, *rivals = id_candidates(hierarchy, table)
        if rivals:
            names = [table.names[each] for each in sorted((column, *rivals))]
            raise ChoiceNeeded(f"{table.source}: several columns could hold the ids", option, names)
    measurements = measured_by(hierarchy, table, column, group_by)
    check_fit(hierarchy, measurements, option, id_column is not None, is_trusted)
    return measurements


def check_fit(
    hierarchy: Hierarchy, found: Measurements, option: str, is_named: bool, is_trusted: bool
) -> None:
    """`is_named` says that the user chose the column."""
    table, name, ids = found.table, found.table.names[found.id_column], found.rows.ids
    if not found.matched:
        advice = _why_none_matches(hierarchy, found, flag_of(option))
        examples = some_of(found.unmatched, 3)
        raise InputError(f"{table.source}: none of its ids in {name} ({examples}) is on the map; {advice}")
    if is_trusted:
        return
    if (
        not is_named
        and found.id_column in table.numeric
        and not are_earned(hierarchy, table, found.id_column)
    ):
        problem = f"{table.source}: no column names genes or terms, and {name} may be row numbers or counts"
        raise ChoiceNeeded(problem, option, table.names)
    if (fit := fit_of(hierarchy, ids)).is_poor and fit.is_of_genes:
        raise too_poor(hierarchy, ids, fit, table.source)
    if fit.is_poor and not is_named:
        problem = f"{table.source}: in {name}, only {found.tally}, too few to be sure that these are the ids"
        raise ChoiceNeeded(problem, option, [name, *(each for each in table.names if each != name)])


def measured_by(
    hierarchy: Hierarchy, table: Table, id_column: int, group_by: str | None = None
) -> Measurements:
    progress.report("Matching the ids")
    ids, source, is_decoy = table.body.columns[id_column], table.source, decoys_in(table, id_column)
    needs_ids = bool(table.tool and table.tool.profile.tool == "DAVID")  # its keywords are named like terms
    cells = ["" if flag else cell for cell, flag in zip(ids, is_decoy.tolist(), strict=True)]
    terms = matcher_for(hierarchy).rows(cells, needs_ids and hierarchy.is_ontology)
    terms = _by_symbols(hierarchy, terms, ids, table.symbols) if table.symbols else terms
    rows = Rows(source, terms, ids, table.body.lines, len(hierarchy))
    outcome = {cell: term for cell, term in zip(cells, terms.tolist(), strict=True) if term != NOTHING}
    unknown = [identifier for identifier, term in outcome.items() if term < 0]
    unmatched = [identifier + why_unmatched(outcome[identifier]) for identifier in unknown]
    matched, groups = len(outcome) - len(unknown), _group_columns(table, id_column, group_by)

    notices = list(table.notices)
    notices += notice_if_any(f"{source}: {matched:,} of {len(outcome):,} ids matched; not found", unmatched)
    notices += date_doubts(unknown, source) + species_doubts(hierarchy, cells, source)
    for kind, is_left_out in (
        ("with no id", (terms == NOTHING) & ~is_decoy),
        ("of reverse hits and contaminants", is_decoy),
    ):
        lines = [f"line {line}" for line in rows.lines[is_left_out].tolist()]
        notices += notice_if_any(f"{source}: {counted(len(lines), 'row')} {kind}, left out", lines)
    notices += synonym_doubts(hierarchy, cells, terms, source)
    notices += _repeats(rows, labels_in(table, groups))
    heading = table.headings[id_column]
    if (
        not ID_HEADING.fullmatch(heading)
        and not table.tool
        and matcher_for(hierarchy).terms([heading])[0] >= 0
    ):
        advice = f"if line {table.header_line} is no header, add --header-line 0"
        notices.append(Notice(f"{source}: the heading {heading} is an id on the map; {advice}"))
    columns = _with_likely_p_values(hierarchy, tuple(_columns(table, rows, id_column, groups)))
    return Measurements(table, id_column, rows, columns, matched, unmatched, groups, tuple(notices))


def _by_symbols(hierarchy: Hierarchy, terms: Ints, ids: list[str], symbols: list[str]) -> Ints:
    """Ensembl may have two genes where NCBI has one, or one for two. The symbols tell which is meant."""
    named, trust, _ = matcher_for(hierarchy).matches(symbols)
    is_official = (named >= 0) & (trust == OWN) & hierarchy.is_gene[named.clip(0)]
    is_free = ~np.isin(named, terms[terms == named])
    terms = np.where((terms == AMBIGUOUS) & is_official & is_free, named, terms)
    is_confirmed = is_official & (terms == named)
    confirmed = {ids[row] for row in np.flatnonzero(is_confirmed).tolist()}
    is_other = np.array([identifier not in confirmed for identifier in ids])
    return np.where(np.isin(terms, terms[is_confirmed]) & is_other, CLAIMED, terms)


def decoys_in(table: Table, id_column: int) -> Flags:
    """The reverse hits and contaminants of a table of proteins."""
    is_decoy = np.array([cell.startswith(("REV__", "CON__")) for cell in table.body.columns[id_column]])
    for heading, cells in zip(table.headings, table.body.columns, strict=True):
        if _FLAG.fullmatch(plain_heading(heading)) and set(cells) <= {"", "+", "NA", "NaN"}:
            is_decoy |= np.array(cells) == "+"
    return is_decoy


def labels_in(table: Table, columns: tuple[int, ...]) -> list[str]:
    """Cuffdiff names a contrast by its reference, and then by the sample that is compared with it."""
    rows = zip(*(table.body.columns[column] for column in columns[::-1]), strict=True)
    return list(map(" vs ".join, rows)) if columns else [""] * len(table.body)


def _group_columns(table: Table, id_column: int, group_by: str | None) -> tuple[int, ...]:
    if group_by is not None:
        return () if group_by == "none" else (table.column_named("--group-by", group_by),)
    ids = table.body.columns[id_column]
    if table.tool and (known := tuple(table.tool.columns["group"])):
        return known if len(set(labels_in(table, known))) > 1 else ()
    for column in sorted(range(len(table.names)), key=table.headings.__getitem__):
        if column != id_column and _GROUP.fullmatch(plain_heading(table.headings[column])):
            # Most repeats of an id must be explained by it, or it merely describes the genes.
            pairs, distinct = len(set(zip(ids, table.body.columns[column], strict=True))), len(set(ids))
            if pairs - distinct > max(len(ids) - pairs, 0.02 * len(ids)):
                return (column,)
    return ()


def group_headed(table: Table, id_column: int) -> int | None:
    """A column whose heading is one that groups have."""
    headed = (at for at, text in enumerate(table.headings) if _GROUP.fullmatch(plain_heading(text)))
    return next((column for column in headed if column != id_column), None)


def _block_of(table: Table, id_column: int) -> range:
    """Tables that stand side by side repeat their headings, and each has ids of its own."""
    heading, cells = table.headings[id_column], table.body.columns
    same = [at for at, text in enumerate(table.headings) if text == heading and heading]
    if not same[1:] or all(cells[at] == cells[id_column] for at in same):
        return range(len(cells))
    starts = [*(at - same[0] for at in same), len(cells)]
    return range(*starts[same.index(id_column) :][:2])


def _columns(table: Table, rows: Rows, id_column: int, groups: tuple[int, ...]) -> Iterator[Column]:
    block = _block_of(table, id_column)
    for column in table.numeric:
        if column != id_column and column in block:
            progress.report("Reading the numbers", column / len(table.names))
            (values, _), doubts = table.numbers(column)
            role, rank = table.roles.get(column, (OTHER if column in groups else "", 0))
            if (
                role == SAMPLE
                and table.tool
                and table.tool.profile.tool == "MaxQuant"
                and (values == 0).any()
            ):
                values = np.where(values == 0, np.nan, values)
                doubts.append(Notice(f"{table.source}: an intensity of 0 is taken as not measured"))
            labels = table.headings[column], table.groups[column], column + 1
            yield Column(table.names[column], rows, values, *labels, tuple(doubts), role, rank)


def _with_likely_p_values(hierarchy: Hierarchy, columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """An ontology's terms with numbers from 0 to 1, some tiny, have p-values, whatever the heading."""
    if not columns or any(column.role or column.is_significance for column in columns):
        return columns
    rows = columns[0].rows
    is_of_terms = hierarchy.is_ontology and not hierarchy.is_gene[rows.has_row].any()
    known = [column.values[~np.isnan(column.values)] for column in columns]
    fitting = [
        bool(len(own)) and own.min() >= 0 and own.max() <= 1 and abs(own.sum() - 1) > 1e-3 for own in known
    ]
    values = np.concatenate(
        [np.ones(0), *(own[own > 0] for own, fits in zip(known, fitting, strict=True) if fits)]
    )
    is_tiny = values.min(initial=1) <= (1e-3 if is_of_terms else 1e-15)
    if not (is_tiny or (is_of_terms and len(values) and values.max() <= 0.05)):
        return columns
    advice = "if they are not, add --color-scale sequential --aggregate mean"
    doubt = Notice(f"{rows.source}: its numbers from 0 to 1 are taken as p-values; {advice}")
    return tuple(
        replace(column, role=P, notices=(*column.notices, doubt)) if fits else column
        for column, fits in zip(columns, fitting, strict=True)
    )


def _repeats(rows: Rows, groups: list[str]) -> tuple[Notice, ...]:
    spellings = defaultdict(list)
    for identifier, term, group in zip(rows.ids, rows.term.tolist(), groups, strict=True):
        if term >= 0:
            spellings[term, group].append(identifier)
    repeated = list(dict.fromkeys(" = ".join(dict.fromkeys(same)) for same in spellings.values() if same[1:]))
    return notice_if_any(
        f"{rows.source}: {counted(len(repeated), 'id')} in several rows; {AVERAGED}", repeated
    )


def _why_none_matches(hierarchy: Hierarchy, found: Measurements, flag: str) -> str:
    table = found.table
    if (matcher_for(hierarchy).terms(table.headings) >= 0).sum() * 2 > len(table.headings):
        return "its headings are, so transpose it to a row for each"
    if len(table.sheets) > 1:
        return f"choose another --sheet from {some_of(table.sheets)}"
    return advice_on(hierarchy, found.rows.ids) + f"; or choose another {flag}" * bool(len(hierarchy.genes))
