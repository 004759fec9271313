"""Reads the tables and lists that findings are made from, and matches their genes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dagmapview.analysis.findings.comparisons import direction_of
from dagmapview.analysis.findings.contrasts import contrasts_of, listed_contrast
from dagmapview.analysis.findings.experiment import Experiment
from dagmapview.analysis.values.guesses import FOLD_CHANGE
from dagmapview.base.errors import ChoiceNeeded, InputError, Notice
from dagmapview.model.findings import LIST, Contrast, Findings
from dagmapview.model.genes.columns import P_VALUE, GeneList
from dagmapview.model.genes.fit import fit_of
from dagmapview.model.genes.matching import RESPELLED, matcher_for
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view.conditions import Condition
from dagmapview.model.view.in_memory import InMemory
from dagmapview.model.view.parts import TableFile
from dagmapview.pipeline.inputs.sources import input_path, kind_of_file, table_at
from dagmapview.pipeline.steps import Steps
from dagmapview.readers import detect
from dagmapview.readers.genes.gene_list import read_gene_list
from dagmapview.readers.genes.id_columns import id_candidates, possible_id_columns
from dagmapview.readers.genes.measurements import (
    AVERAGED,
    STRONGEST,
    Measurements,
    checked_measurements,
    group_headed,
    measured_by,
)
from dagmapview.readers.profiles import TERMS
from dagmapview.readers.text.table import Table, read_table

_MOST_LISTS = 100
_LONG = 10  # rows
_POPULATION = re.compile(r"(background|universe|population|all)([\W_]?genes)?", re.IGNORECASE)


def experiment_table(source: TableFile, steps: Steps) -> Table:
    """Of a table, or of a plain list."""
    if isinstance(source.file, InMemory) or source.sheet or source.header_line is not None:
        return table_at(source, steps)
    path = input_path(source.file or "")
    kind = steps.reading(source.file, kind_of_file, path)
    if kind in (*detect.DOCUMENTS, "gaf", "gpad", "gene2go", "gmt"):
        advice = "--annotations" if kind in detect.ANNOTATION_FORMATS else "--hierarchy"
        raise InputError(f"{path}: this is no table or list of genes or terms; give it as {advice}")
    if kind == detect.MEASUREMENTS:
        return table_at(source, steps)
    return steps.reading(source.file, _table_or_list, path)


def _table_or_list(path: Path) -> Table:
    """Genes between commas are one list. Columns count where they have headings or numbers, or are long."""
    listed = read_gene_list(path)
    if len(listed.names) > 1 or len(listed.body) < 3:
        return listed
    try:
        table = read_table(path, header_line=1)
    except InputError:
        return listed
    is_regular = len(table.names) > 1 and all(table.headings[1:]) and not table.notices
    has_headings = any(
        re.search(r"[a-z]{2}.*[\W_]|^(up|down|gene|cluster|group|list|set)", h.lower())
        for h in table.headings
    )
    return table if is_regular and (has_headings or len(table.body) >= _LONG) else listed


def suggests_findings(table: Table) -> bool:
    """Whether it is the result of a comparison or of a test of terms, rather than a table of abundances."""
    if table.tool:
        return not table.tool.columns["sample"] and table.tool.profile.tool != "DIA-NN"
    names = [table.names[column] for column in table.numeric]
    is_of_terms = len(names) == 1 and table.body.columns[0][0].startswith("GO:")
    is_of_terms = is_of_terms and not (np.abs(table.values(table.numeric[0]) - 0.5) > 0.5).any()
    return is_of_terms or any(P_VALUE.search(name) or FOLD_CHANGE.search(name) for name in names)


def is_of_terms(hierarchy: Hierarchy, table: Table, id_column: str | None) -> bool:
    """Rather than of genes, which in a hierarchy without any are its leaves."""
    if table.tool:
        return table.tool.profile.rows == TERMS
    column = table.column_named("--id-column", id_column) if id_column else id_candidates(hierarchy, table)[0]
    fit = fit_of(hierarchy, table.body.columns[column])
    return bool(fit.matched) and not fit.is_of_genes and (hierarchy.is_ontology or bool(len(hierarchy.genes)))


def measured(
    hierarchy: Hierarchy, table: Table, id_column: str | None, group_by: str | None, is_trusted: bool
) -> Measurements:
    """Another tool's terms need not be in the hierarchy. Lists may be told apart by a column of names."""
    if table.tool and table.tool.profile.rows == TERMS:
        ids = table.column_named("--id-column", id_column) if id_column else possible_id_columns(table)[0]
        return measured_by(hierarchy, table, ids, group_by)
    found = checked_measurements(hierarchy, table, id_column, "id_column", group_by, is_trusted)
    if group_by is None and not found.group_columns and (dividing := _dividing(table, found.id_column)):
        if dividing[1:] and len({len(set(table.body.columns[at])) for at in dividing}) > 1:
            problem = f"{table.source}: its genes have a row for each of several groups"
            raise ChoiceNeeded(problem, "group_by", [*(table.names[at] for at in dividing), "none"])
        return measured_by(hierarchy, table, found.id_column, table.names[dividing[0]])
    column = group_headed(table, found.id_column)
    if group_by is None and not found.group_columns and column is not None:
        others = [each for each in found.columns if each.number != column + 1]
        p_values = [each.values for each in others if each.is_p_value]
        is_of_lists = not others or any(not (values > 0.1).any() for values in p_values)
        if is_of_lists and 1 < len(set(table.body.columns[column])) <= _MOST_LISTS:
            return measured_by(hierarchy, table, found.id_column, table.names[column])
    return found


def _dividing(table: Table, id_column: int) -> list[int]:
    """The columns of a few labels that tell the rows of most genes apart, whatever their headings."""
    ids = table.body.columns[id_column]
    if (repeats := len(ids) - len(set(ids))) < 0.2 * len(ids):
        return []
    return [
        at
        for at, cells in enumerate(table.body.columns)
        if at not in table.roles
        and len(set(cells)) <= min(_MOST_LISTS, len(ids) / 10)
        and len(ids) - len(set(zip(ids, cells, strict=True))) < 0.1 * repeats
        and not any(map(direction_of, set(cells)))
    ]


def experiment_of(
    hierarchy: Hierarchy,
    tables: tuple[Table, ...],
    id_column: str | None,
    group_by: str | None,
    is_trusted: bool,
    hits: tuple[Condition, ...],
    rank: str | None,
) -> Experiment:
    """Each of several tables gives its name to its groups."""
    parts = [
        (name, measured(hierarchy, part, id_column, group_by, is_trusted))
        for title, table in zip(titles_of(tables), tables, strict=True)
        for name, part in _lists_in(hierarchy, table, title, id_column)
    ]
    contrasts, notices, population = list[Contrast](), list[Notice](), None
    for part in [part for part in parts[: len(parts) * bool(parts[1:])] if _POPULATION.fullmatch(part[0])][
        :1
    ]:
        parts.remove(part)
        population = GeneList(part[1].table.source, tuple(part[1].rows.ids))
        notices.append(Notice(f"{population.source}: by its name, this list is the background"))
    for name, found in parts:
        own, doubts = _contrasts(hierarchy, found, hits, rank)
        contrasts += [replace(each, name=": ".join(filter(None, (name, each.name)))) for each in own]
        notices += [
            *(replace(each, summary=each.summary.replace(AVERAGED, STRONGEST)) for each in found.notices),
            *doubts,
        ]
    first, ids = parts[0][1], {cell for _, found in parts for cell in found.matched_ids}
    unmatched = {cell for _, found in parts for cell in found.unmatched}
    about = Findings(
        source=", ".join(table.source for table in tables),
        groups=(),
        symbols=hierarchy.names,
        test=LIST,
        tool=first.table.tool.profile.tool if first.table.tool else "",
        id_column=first.table.names[first.id_column],
        ids=len(ids) + len(unmatched),
        matched=len(ids),
        columns=[column.name for column in first.columns],
        notices=tuple(notices),
    )
    return Experiment(about, tuple(contrasts), population)


def titles_of(tables: Sequence[Table]) -> list[str]:
    """The shortest names that tell them apart; none for a single one."""
    stems = [re.sub(r"(\.[a-z]+\d?)+$", "", Path(table.source).name) for table in tables]
    names = stems if len(set(stems)) == len(stems) else [table.source for table in tables]
    return names if names[1:] else [""]


def _lists_in(
    hierarchy: Hierarchy, table: Table, title: str, id_column: str | None
) -> list[tuple[str, Table]]:
    """A table may have a list in each column, under its name. Other names for the same genes are no lists."""
    if id_column or table.tool or len(table.names) < 2:
        return [(title, table)]
    columns = table.body.columns
    whole = [at for at in table.numeric if all(cell.isdigit() for cell in columns[at] if cell)]
    if table.numeric and not (len(whole) == len(columns) and not all(map(all, columns))):
        return [(title, table)]
    if _is_one_list(hierarchy, table):
        genes = [cell for cells in (table.headings, *columns) for cell in cells if cell]
        notice = Notice(f"{table.source}: its first row names genes too, so all its columns are one list")
        return [(title, replace(Table.of_columns(table.source, {"gene": genes}), notices=(notice,)))]
    terms = [matcher_for(hierarchy).terms(cells) for cells in columns]
    lists = [
        at for at, own in enumerate(terms) if (own >= 0).sum() * 2 > len(list(filter(None, columns[at])))
    ]
    lists = [at for at in lists if len(set(columns[at])) * 2 > (terms[at] >= 0).sum()]
    if len(lists) < 2:
        return [(title, table)]
    first, second = (np.array(columns[at]) for at in lists[:2])
    are_one_gene = (terms[lists[0]] == terms[lists[1]]) & (terms[lists[0]] >= 0)
    is_longer = (first != "").sum() != (second != "").sum()  # as one of two lists that begin alike is
    if np.mean(are_one_gene & (first != second) if is_longer else are_one_gene) > 0.5:
        return [(title, table)]
    if len(lists) < len(columns):
        lists = [at for at, cells in enumerate(columns) if any(cells)]  # so that a poor one is refused
    return [
        (
            ": ".join(filter(None, (title, table.names[at]))),
            Table.of_columns(
                f"{table.source} ({table.names[at]})", {"gene": list(filter(None, columns[at]))}
            ),
        )
        for at in lists
    ]


def _is_one_list(hierarchy: Hierarchy, table: Table) -> bool:
    """One that runs on from row to row, and so has no heading, and no column that ends early."""
    terms, trust, _ = matcher_for(hierarchy).matches(table.headings)
    lengths = [len(list(filter(None, cells))) for cells in table.body.columns]
    is_headed = any(map(_POPULATION.fullmatch, table.headings))
    return (
        not is_headed and np.ptp(lengths) <= 1 and bool(((terms >= 0) & (trust != RESPELLED)).mean() >= 0.5)
    )


def _contrasts(
    hierarchy: Hierarchy, found: Measurements, hits: tuple[Condition, ...], rank: str | None
) -> tuple[list[Contrast], list[Notice]]:
    has_numbers = any(column.number - 1 not in found.group_columns for column in found.columns)
    if has_numbers or hits or rank:
        return contrasts_of(found, hits, rank)
    groups = found.rows_by_group().items()
    ids = {name: [found.rows.ids[row] for row in rows.tolist()] for name, rows in groups}
    return [listed_contrast(name, matcher_for(hierarchy).listed(own), own) for name, own in ids.items()], []
