"""What the colours of a map stand for: a value for each term, on a scale."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dagmapview.analysis.membership import Membership
from dagmapview.analysis.values.scales import Scale, suitable_scale
from dagmapview.analysis.values.series import Series, series_of
from dagmapview.base.arrays import Flags, Floats, Ints
from dagmapview.base.errors import Notice
from dagmapview.base.phrases import counted
from dagmapview.model.genes.columns import Column
from dagmapview.model.view.conditions import Condition

_CERTAIN, _DOUBTFUL = 0.01, 0.5  # p-values
_MANY, _FEW_OF_ITS_OWN = 10, 0.25  # genes, and their share


@dataclass(frozen=True, eq=False)
class Sieve:
    conditions: tuple[Condition, ...]
    fails: Flags  # for each term


def sieve_of(
    conditions: tuple[Condition, ...], judged: tuple[tuple[Condition, Column], ...], failed: Flags | None
) -> Sieve:
    """A condition judges only the terms that its column's table has a row for. Some have `failed` already."""
    fails = [column.rows.has_row & ~condition.holds_for(column.by_term()) for condition, column in judged]
    return Sieve(conditions, np.any(fails if failed is None else [*fails, failed], axis=0))


@dataclass(frozen=True, eq=False)
class Summary:
    """A series on a DAG: terms without a value of their own get one from the distinct genes in them."""

    series: Series
    membership: Membership
    aggregate: str
    sieve: Sieve | None

    @cached_property
    def rule(self) -> str:
        """A term's significance is its own: those around it do not share it."""
        if self.aggregate != "auto":
            return self.aggregate
        is_significance = self.series.columns[0].is_significance
        return "none" if is_significance and not self.is_of_genes and self._has_inner_terms else "mean"

    @cached_property
    def is_of_genes(self) -> bool:
        return bool(self.membership.dag.hierarchy.is_gene[self.series.terms].any())

    @cached_property
    def counted(self) -> Flags:
        """Which rows of the series count towards a category."""
        terms = self.series.terms
        is_gene = self.membership.dag.hierarchy.is_gene[terms]
        return self.passes & self.membership.dag.in_use[terms] & (is_gene if self.is_of_genes else True)

    @cached_property
    def passes(self) -> Flags:
        terms = self.series.terms
        return ~self.sieve.fails[terms] if self.sieve else np.ones(len(terms), np.bool_)

    @cached_property
    def holds_value(self) -> Flags:
        """For each term, whether it has a row, or holds a gene that counts."""
        holds = self.membership.holding(self.series.terms[self.counted])
        holds[self.series.terms] = True
        return holds

    @cached_property
    def holds_kept(self) -> Flags:
        return self.membership.holding(self.series.terms[self.passes])

    def values(self, sample: int) -> Floats:
        """For each term; NaN where there is none, or it is filtered out."""
        own = self.series.values[:, sample]
        values = (
            np.full(self.membership.size, np.nan) if self.rule == "none" else self.combined(own, self.rule)
        )
        known = ~np.isnan(own)
        values[self.series.terms[known]] = own[known]
        return np.where(self.sieve.fails, np.nan, values) if self.sieve else values

    def measured(self, sample: int) -> Ints:
        """For each term, how many genes its mean rests on. Most samples have the same."""
        is_known = self.counted & ~np.isnan(self.series.values[:, sample])
        if (key := np.packbits(is_known).tobytes()) not in self._counts:
            self._counts[key] = self.membership.count(self.series.terms[is_known])
        return self._counts[key]

    @cached_property
    def _counts(self) -> dict[bytes, Ints]:
        return {}

    def across_samples(self, term: int) -> tuple[Floats, Floats]:
        """A term's value in each sample, and a row of values for each gene in it."""
        series = self.series
        members = series.values[self.counted & self.membership.inside(term)[series.terms]]
        own = np.full(len(series.columns), np.nan)
        if len(members) and self.rule != "none":
            own = np.array([self._of_members(column[~np.isnan(column)]) for column in members.T])
        for row in series.values[series.terms == term]:
            own = np.where(np.isnan(row), own, row)
        return own, members

    def combined(self, own: Floats, rule: str) -> Floats:
        if rule == "extreme":
            return np.append(own, np.nan).take(self.strongest(own))
        return self.membership.combine(self.series.terms[self.counted], own[self.counted], rule)

    def strongest(self, own: Floats) -> Ints:
        """For each term, the row in it that is farthest from 0, or has the least p-value; -1 for none."""
        rows = np.flatnonzero(self.counted & ~np.isnan(own))
        rows = rows[np.argsort(-self._strength(own[rows]), kind="stable")]
        return np.append(rows, -1).take(self.membership.first_of(self.series.terms[rows]))

    def _of_members(self, values: Floats) -> float:
        if not len(values):
            return np.nan
        extreme = values[np.argmax(self._strength(values))]
        return float({"mean": values.mean(), "sum": values.sum()}.get(self.rule, extreme))

    def _strength(self, values: Floats) -> Floats:
        return -values if self.series.are_p_values else np.abs(values)

    @cached_property
    def _has_inner_terms(self) -> bool:
        dag = self.membership.dag
        return dag.hierarchy.is_ontology or not dag.is_leaf[self.series.terms].all()


def scale_of(summary: Summary, kind: str, limits: tuple[float, float] | None) -> Scale:
    """One for all samples. A filter leaves it as it is, so that no colour changes."""
    series = summary.series
    values = series.values[summary.membership.dag.in_use[series.terms]]
    if summary.rule == "sum":
        values = np.array([summary.values(sample) for sample in range(len(series.columns))])
    return suitable_scale(values.ravel(), kind, limits, series.are_p_values)


@dataclass(frozen=True, eq=False)
class Doubt:
    """How uncertain each term's value is, from 0 to 1."""

    name: str
    scale: Scale
    values: Floats
    level: Floats


def doubt_of(column: Column, summary: Summary, limits: tuple[float, float] | None) -> Doubt:
    """A category has the mean level of its genes. A value whose uncertainty is missing is wholly in doubt."""
    series = series_of((column,), "none")
    values = np.full(summary.membership.size, np.nan)
    values[series.terms] = series.values[:, 0]
    if column.is_p_value and (limits is None or min(limits) > 0):
        scale = Scale(*limits or (_CERTAIN, _DOUBTFUL), is_log=True, cuts_start=True, cuts_end=True)
    else:
        scale = suitable_scale(values, "sequential", limits)
        if limits is None and scale.start > scale.end:  # as for the logarithm of a p-value
            scale = Scale(scale.end, scale.start, cuts_start=scale.cuts_end, cuts_end=scale.cuts_start)
    own = np.nan_to_num(scale.position(values[summary.series.terms]), nan=1.0)
    level = summary.combined(own, "mean")
    level[summary.series.terms] = own
    return Doubt(column.name, scale, values, np.nan_to_num(level))


@dataclass(frozen=True, eq=False)
class Shading:
    """Arrays have an entry for each term."""

    summary: Summary
    sample: int
    scale: Scale
    doubt: Doubt | None
    values: Floats
    shown_when_closed: Ints | None  # the strongest term at or below each
    is_faded: Flags  # filtered out, or holding only what is
    is_marked: Flags | None  # the genes of a study
    is_thin: Flags  # a mean that rests on few genes, and on few of its own

    @property
    def notices(self) -> tuple[Notice, ...]:
        series = self.summary.series
        count = int((series.values < 0).sum()) if self.scale.is_log else 0
        summary = f"{counted(count, 'negative value')} drawn as the start of the logarithmic scale"
        return series.notices + (Notice(f"{series.columns[0].rows.source}: {summary}"),) * bool(count)

    @property
    def title(self) -> str:
        series = self.summary.series
        column = series.columns[self.sample]
        if column.group:
            return series.caption(f"{column.group}: {column.heading}")
        is_bare = len(series.columns) > 1 and not any(map(str.isalpha, column.name))  # a time or a dose
        return series.caption(f"sample {column.name}" if is_bare else column.name)


def shading_of(
    summary: Summary, sample: int, scale: Scale, doubt: Doubt | None, study: Flags | None
) -> Shading:
    membership, values = summary.membership, summary.values(sample)
    inside = None
    if summary.rule == "none" and summary.aggregate == "auto":
        row = summary.strongest(summary.series.values[:, sample])
        inside = np.where(row >= 0, summary.series.terms[row], np.arange(len(values)))
    is_faded = np.zeros(membership.size, np.bool_)
    if summary.sieve:
        is_faded = membership.holding(np.flatnonzero(summary.sieve.fails)) & np.isnan(values)
        is_faded &= summary.sieve.fails | ~summary.holds_kept
    is_thin = np.zeros(membership.size, np.bool_)
    if summary.rule == "mean" and summary.is_of_genes:
        count = summary.measured(sample)
        is_thin = (count > 0) & (count < _MANY) & (count < _FEW_OF_ITS_OWN * membership.gene_counts)
    return Shading(summary, sample, scale, doubt, values, inside, is_faded, study, is_thin)
