"""A table of genes as contrasts: for each group, its hits, its ranking, and whether it is a background."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from dagmapview.analysis.findings.comparisons import (
    Comparison,
    comparisons_in,
    directions_in,
    is_linear,
    is_signed,
    is_signed_ratio,
)
from dagmapview.analysis.statistics.enrichment import benjamini_hochberg
from dagmapview.base import progress
from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.errors import Notice
from dagmapview.base.phrases import exact
from dagmapview.model.findings import Contrast
from dagmapview.model.genes.columns import STATISTIC, Column, find_column, no_such_column
from dagmapview.model.genes.matching import CLAIMED, NOTHING
from dagmapview.model.view.conditions import Condition
from dagmapview.readers.genes.measurements import Measurements
from dagmapview.readers.text.filters import rows_meeting

_SIGNIFICANT = 0.05
_ADJUSTED = "padj"  # names a comparison's adjusted p-values, whatever their heading
_TELLING = 30  # rows


def contrasts_of(
    table: Measurements, hits: tuple[Condition, ...], rank: str | None
) -> tuple[list[Contrast], list[Notice]]:
    comparisons, source = comparisons_in(table.columns), table.table.source
    if rank is not None and (own := [each for each in comparisons if rank in (c.name for c in each.columns)]):
        comparisons = own
    contrasts, notices = [], list[Notice]()
    for (label, rows), comparison in product(table.rows_by_group().items(), comparisons):
        progress.checkpoint()
        rows = rows[~np.isin(table.rows.term[rows], (CLAIMED, NOTHING))]
        part = _Part(table, comparison, rows)
        contrasts.append(part.contrast(": ".join(filter(None, (label, comparison.name))), hits, rank))
        notices += part.notices
    if comparisons[1:]:
        cases = [", ".join(column.name for column in each.columns) for each in comparisons]
        notices.append(Notice(f"{source}: each of these comparisons is tested", cases))
    return contrasts, list(dict.fromkeys(notices))


def listed_contrast(name: str, genes: Ints, ids: Sequence[str]) -> Contrast:
    """A plain list, in which all genes are hits."""
    kept = np.array(
        sorted(np.flatnonzero(~np.isin(genes, (CLAIMED, NOTHING))).tolist(), key=ids.__getitem__), int
    )
    kept = kept[_firsts(genes[kept], [ids[at] for at in kept])]
    unknown, every = np.full(len(kept), np.nan), np.ones(len(kept), np.bool_)
    return Contrast(
        name, genes[kept], [ids[at] for at in kept], unknown, "", every, every, "", unknown, "", True
    )


def as_p_values(column: Column) -> Floats:
    return 10 ** -np.abs(column.values) if column.is_log_p else column.values


class _Part:
    """One comparison in the rows of one group."""

    def __init__(self, table: Measurements, comparison: Comparison, rows: Ints) -> None:
        self.table, self.comparison, self.rows, self.source = table, comparison, rows, table.table.source
        self.notices = [notice for column in comparison.columns for notice in column.notices]
        self.unknown = np.full(len(rows), np.nan)
        self.p, self.adjusted = (
            as_p_values(each)[rows] if each else self.unknown for each in (comparison.p, comparison.adjusted)
        )
        self.effect, self.effect_name = self._effect()
        self.is_selection = self._is_selection()
        if comparison.p and not comparison.adjusted and not self.is_selection:
            self.adjusted, known = self.unknown.copy(), ~np.isnan(self.p)
            self.adjusted[known] = benjamini_hochberg(self.p[known])

    def contrast(self, name: str, hits: tuple[Condition, ...], rank_name: str | None) -> Contrast:
        is_hit, could_be_hit, rule = self._by_conditions(hits) if hits else self._by_default()
        rank, rank_name = self._ranks(rank_name)
        finite = np.abs(rank[np.isfinite(rank)]).max(initial=1)
        rank, effect = rank.clip(-finite, finite), self.effect
        if not self.effect_name and (rank < 0).any():
            effect = rank
        genes, ids = self.table.rows.term[self.rows], [self.table.rows.ids[row] for row in self.rows.tolist()]
        # The last key is a scramble: related genes have similar ids, and must not stay side by side in a tie.
        scramble = np.array([zlib.crc32(text.encode(errors="replace")) * 0x9E3779B1 % 2**32 for text in ids])
        order = np.lexsort((effect, scramble, -np.abs(effect), self.p, -np.abs(rank), ~could_be_hit, ~is_hit))
        order = order[_firsts(genes[order], [ids[at] for at in order.tolist()])]
        return Contrast(
            name=name,
            genes=genes[order],
            ids=[ids[at] for at in order.tolist()],
            effect=effect[order],
            effect_name=self.effect_name or rank_name * (effect is rank),
            is_hit=is_hit[order],
            could_be_hit=could_be_hit[order],
            hit_rule=rule,
            rank=rank[order],
            rank_name=rank_name,
            is_selection=self.is_selection,
        )

    def _effect(self) -> tuple[Floats, str]:
        effect, statistic = self.comparison.effect, self.comparison.statistic
        signs = effect or (statistic if statistic and is_signed(statistic) else None)
        values, name = (signs.values[self.rows], signs.name) if signs else (self.unknown, "")
        if effect and (is_linear(effect) or is_signed_ratio(effect)):
            with np.errstate(divide="ignore"):
                values, name = np.log2(np.abs(values)) * np.where(values < 0, -1, 1), f"log2 {name}"
        told = directions_in(self.table.table)
        if told and not (values < 0).any() and (told[1][self.rows] < 0).any():
            return (values if signs else np.ones(len(values))) * told[1][self.rows].astype(
                float
            ), f"{name} {told[0]}".strip()
        if effect and is_linear(effect):
            self.notices.append(
                Notice(f"{self.source}: {effect.name} is taken as a ratio, so below 1 is down")
            )
        if effect and not self.table.table.tool and not (effect.values < is_linear(effect)).any():
            self.notices.append(
                Notice(f"{self.source}: by {effect.name}, no gene is down; has it lost its signs?")
            )
        return values, name

    def _is_selection(self) -> bool:
        """A whole table has genes that did not change: with large p-values, and with effects near 0."""
        p, sizes = (self.p if self.comparison.p else self.adjusted), np.abs(self.effect)
        p, sizes = p[~np.isnan(p)], sizes[np.isfinite(sizes)]
        if len(p) and (p > 0.1).mean() < 0.02:
            return True
        if len(sizes) >= _TELLING and self.comparison.effect:
            # Of a whole table's effects, about a tenth are below a fifth of their median.
            return bool((sizes < 0.2 * np.median(sizes)).mean() < min(0.01, len(sizes) / 1e5))
        return not self.comparison.columns and not self.table.columns

    def _by_default(self) -> tuple[Flags, Flags, str]:
        p, adjusted = self.comparison.p, self.comparison.adjusted
        every = np.ones(len(self.rows), np.bool_)
        if adjusted or (p and not self.is_selection):
            name = "adjusted p" if not adjusted or adjusted.is_log_p else adjusted.name
            if p and not adjusted:
                self.notices.append(
                    Notice(f"{self.source}: no p-values are adjusted, so {p.name} is, by Benjamini-Hochberg")
                )
            return self.adjusted < _SIGNIFICANT, ~np.isnan(self.adjusted), f"{name} < {exact(_SIGNIFICANT)}"
        if p:
            return self.p < _SIGNIFICANT, every, f"{'p' if p.is_log_p else p.name} < {exact(_SIGNIFICANT)}"
        return every & self.is_selection, every, ""

    def _by_conditions(self, hits: tuple[Condition, ...]) -> tuple[Flags, Flags, str]:
        is_hit, could_be_hit, table = *np.ones((2, len(self.rows)), np.bool_), self.table.table
        for condition in hits:
            values, text = self._numbers(condition.column), table.columns_named(condition.column)
            if text and (values is None or isinstance(condition.limit, str)):
                is_hit &= rows_meeting(table, text[0], condition, "--hits")[self.rows]
            elif values is None:
                raise no_such_column(self.source, "--hits", condition.column, table.names)
            else:
                is_hit &= condition.holds_for(values)
                could_be_hit &= ~np.isnan(values)
        return is_hit, could_be_hit, " and ".join(map(str, hits))

    def _column(self, name: str) -> Column | None:
        """Among several comparisons, the start of a heading is enough: `logFC` finds each one's own."""
        columns = self.table.columns
        labels = [[each.name for each in columns], [each.heading for each in columns]]
        found = [
            columns[at] for at in find_column(name, labels[0], labels[1], [each.number for each in columns])
        ]
        own = [each for each in self.comparison.columns if each in found]
        like = [each for each in self.comparison.columns if name.casefold() in each.name.casefold()]
        column = next(iter(own + found + like * (bool(self.comparison.name) and len(like) == 1)), None)
        self.notices += column.notices if column else ()
        return column

    def _numbers(self, name: str) -> Floats | None:
        if column := self._column(name):
            return column.values[self.rows]
        return self.adjusted if name == _ADJUSTED and not np.isnan(self.adjusted).all() else None

    def _ranks(self, name: str | None) -> tuple[Floats, str]:
        if name is None:
            column = next(self._rankings(), None)
        elif (column := self._column(name)) is None:
            names = [each.name for each in self.table.columns]
            raise no_such_column(self.source, "--rank", name, names, "column of numbers")
        if column is None or column is self.comparison.effect:
            return (self.effect, self.effect_name) if column else (self.unknown, "")
        values, signed = column.values[self.rows], "signed " * bool(self.effect_name)
        signs = np.sign(self.effect) if self.effect_name else 1.0
        if column.is_significance and not is_signed(column):
            with np.errstate(divide="ignore"):
                strengths = np.abs(values if column.is_log_p else np.log10(values))
            strengths = np.minimum(strengths, strengths[np.isfinite(strengths)].max(initial=1))
            return strengths * signs, signed + "\u2212log10 " * column.is_p_value + column.name
        if column.role == STATISTIC and not (column.values < 0).any():
            return values * signs, signed + column.name
        return values, column.name

    def _rankings(self) -> Iterator[Column]:
        """F and likelihood ratios have no sign, and another scale than t."""
        _, effect, statistic, p, adjusted = self.comparison
        if statistic and (is_signed(statistic) or not (effect or p or adjusted)):
            yield statistic
        yield from filter(None, (p, adjusted, effect))


def _firsts(genes: Ints, ids: Sequence[str]) -> Ints:
    """The place of each gene's first entry. An unknown gene is known by its id."""
    firsts: dict[int | str, int] = {}
    for at, gene in enumerate(genes.tolist()):
        firsts.setdefault(gene if gene >= 0 else ids[at], at)
    return np.array(list(firsts.values()), np.int64)


def within(contrast: Contrast, genes: Flags) -> Contrast:
    """With only these genes ranked."""
    is_inside = (contrast.genes >= 0) & genes[contrast.genes.clip(0)]
    return replace(contrast, rank=np.where(is_inside, contrast.rank, np.nan))
