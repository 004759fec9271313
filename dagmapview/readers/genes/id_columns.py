"""Finds the column of a table that holds its ids. The order of rows and of columns has no bearing on it."""

import re
from collections.abc import Sequence

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.model.genes.fit import fit_of
from dagmapview.model.genes.matching import matcher_for
from dagmapview.model.genes.species import is_database_id, sample_of
from dagmapview.model.genes.spellings import NO_ID
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.readers.profiles import TERMS
from dagmapview.readers.text.header import ID_HEADING
from dagmapview.readers.text.table import Table

_LISTING = re.compile(r"genes|parents|intersections?|core_enrichment|leading ?edge", re.IGNORECASE)
_OF_NCBI = re.compile(r"entrez|ncbi", re.IGNORECASE)
_WHOLE_NUMBERS = re.compile(r"(\d{1,15})(\.0|( *(;|\||///) *\d+)*;?)")
_NEARLY = 0.8  # of the best column's matches
_TESTABLE = 30  # numbers
_DECOYS = (-131, -59, 47, 97)  # farther than the members of a gene family lie apart


def id_candidates(hierarchy: Hierarchy, table: Table) -> list[int]:
    """The column of the ids, then any that names nearly as many terms, but other ones.

    If no column names any, it is the one that looks most like ids, so that an error can name it.
    """
    matcher, columns, suspects = matcher_for(hierarchy), table.body.columns, possible_id_columns(table)
    samples = {column: sample_of(columns[column]) for column in suspects}
    numbers = {column: whole for column in suspects if (whole := _whole_numbers(samples[column])) is not None}
    texts = [column for column in suspects if column not in numbers and column not in table.numeric]

    def named(column: int, cells: Sequence[str]) -> float:
        progress.report("Looking for the ids")
        terms = matcher.terms(cells)
        is_listing = _LISTING.fullmatch(table.headings[column]) and not table.tool
        return len(np.unique(terms[terms >= 0])) * (0.4 if is_listing else 1)

    shares = {column: named(column, samples[column]) / max(len(samples[column]), 1) for column in suspects}
    has_text_ids = any(shares[c] > 0.5 and len(samples[c]) * 4 >= _most(samples, numbers) for c in texts)
    is_rivalled = any(ID_HEADING.fullmatch(table.headings[column]) for column in texts)
    earned = [
        column
        for column, whole in numbers.items()
        if len(suspects) == len(table.names) == 1
        or _are_ids(hierarchy, whole, table.headings[column], has_text_ids, is_rivalled)
    ]
    rough = {column: shares[column] * len(set(columns[column])) for column in (*texts, *earned)}
    finalists = [column for column in rough if rough[column] >= 0.5 * max(rough.values()) > 0]
    if not finalists:
        return [max(texts or suspects or [0], key=lambda column: _looks(table, column))]
    scores = {column: named(column, list(set(columns[column]))) for column in finalists}
    good = [column for column in finalists if scores[column] >= _NEARLY * max(scores.values())]
    best = max(good, key=lambda column: (scores[column], _looks(table, column)))
    for column in (column for column in _expected(table) if column in good):
        # A user may have added symbols under any heading, and they give way to ids that find more.
        if scores[column] == scores[best] or not fit_of(hierarchy, samples[column]).is_by_symbols:
            return [column]
    rows = sorted(range(len(table.body)), key=columns[best].__getitem__)[:: len(table.body) // 2000 + 1]
    cells = {column: [columns[column][row] for row in rows] for column in rough if rough[column]}
    found = {column: matcher.terms(own) for column, own in cells.items()}
    # Other databases have pathways that are named like a term, so the ids of terms win over their names.
    by_id = [column for column in found if _spells_term_ids(hierarchy, cells[column], found[column])]
    if best not in by_id:
        best = next((c for c in by_id if (found[c] == found[best])[found[c] >= 0].mean() > 0.5), best)
    return [best, *(column for column in good if _disagree(found[column], found[best]))]


def possible_id_columns(table: Table) -> list[int]:
    """Those that a tool's profile expects come first. Its results name their terms in no other."""
    expected = _expected(table)
    if table.tool and table.tool.profile.rows == TERMS and expected:
        return expected[:1]
    taken = set(table.roles).union(table.tool.columns["group"] if table.tool else ())
    return [column for column in dict.fromkeys((*expected, *range(len(table.names)))) if column not in taken]


def are_earned(hierarchy: Hierarchy, table: Table, column: int) -> bool:
    """Whether a column of numbers would pass for ids if no other did."""
    numbers = _whole_numbers(sample_of(table.body.columns[column]))
    return numbers is not None and _are_ids(hierarchy, numbers, table.headings[column], False, False)


def _expected(table: Table) -> list[int]:
    return list(table.tool.columns.get("id", ())) if table.tool else []


def _whole_numbers(cells: Sequence[str]) -> Ints | None:
    """Of a list of numbers, such as MaxQuant's peptides, the first."""
    filled = [cell for cell in cells if not NO_ID.fullmatch(cell)]
    found = [int(match[1]) for match in map(_WHOLE_NUMBERS.fullmatch, filled) if match]
    return np.unique(found) if len(found) > 0.9 * len(filled) else None


def _are_ids(
    hierarchy: Hierarchy, numbers: Ints, heading: str, has_text_ids: bool, is_rivalled: bool
) -> bool:
    """Any small number is some gene's id, so row numbers and counts must not pass for ids."""
    is_headed = bool(ID_HEADING.fullmatch(heading))
    if _OF_NCBI.search(heading):
        return True
    if has_text_ids and not is_headed:
        return False

    def share(shift: int) -> float:
        return float((matcher_for(hierarchy).terms(list(map(str, (numbers + shift).tolist()))) >= 0).mean())

    counts_rows = len(numbers) > 2 and numbers[0] <= 1 and np.ptp(np.diff(numbers)) == 0
    if not len(hierarchy.genes):  # its nodes may well be numbered from 1
        return not (has_text_ids and counts_rows)
    if counts_rows:
        return False
    if len(numbers) < _TESTABLE:
        return is_headed or not (is_rivalled or heading)
    own, by_chance = share(0), float(np.mean(list(map(share, _DECOYS))))
    return own - by_chance > 0.08 + 1 / len(numbers) ** 0.5 or (is_headed and own > 0.95)


def _most(samples: dict[int, list[str]], numbers: dict[int, Ints]) -> int:
    return max((len(samples[column]) for column in numbers), default=0)


def _looks(table: Table, column: int) -> tuple[bool, bool, bool, int, str]:
    """How much like ids its cells and its heading are."""
    sample, heading = sample_of(table.body.columns[column], 50), table.headings[column]
    are_of_a_database = sum(map(is_database_id, sample)) * 2 > len(sample)
    is_headed = not heading or bool(ID_HEADING.fullmatch(heading))
    count = len(set(table.body.columns[column]))
    return column in _expected(table), are_of_a_database, is_headed, count, heading


def _spells_term_ids(hierarchy: Hierarchy, cells: list[str], terms: Ints) -> bool:
    matched = [(cell, term) for cell, term in zip(cells, terms.tolist(), strict=True) if term >= 0]
    spelled = sum(not hierarchy.is_gene[term] and hierarchy.ids[term] in cell for cell, term in matched)
    return spelled * 2 > len(matched)


def _disagree(terms: Ints, others: Ints) -> bool:
    both = (terms >= 0) & (others >= 0)
    return bool((terms != others)[both].sum() * 2 > both.sum())
