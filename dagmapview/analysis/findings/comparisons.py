"""Which columns of a table of genes belong to one comparison: its effect, statistic and p-values."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Ints
from dagmapview.model.genes.columns import ADJUSTED, EFFECT, LOG_ADJUSTED, LOG_P, STATISTIC, Column, P
from dagmapview.readers.text.table import Table

_WORD = r"(?<![a-z])(?:{})(?![a-z])".format
_EFFECT = re.compile(
    r"(avg[\W_]*)?(log[\W_]*2?|l2?|ln)[\W_]*(fold[\W_]*changes?|fc|ratio)|fold[\W_]*changes?|"
    + _WORD("fc|ratio|effect|estimate|beta|coef|coefficient|diff|difference"),
    re.IGNORECASE,
)
_STATISTIC = re.compile(_WORD(r"([tz][\W_]?)?(stat|statistic|scores?)|t|z|wald"), re.IGNORECASE)
_ADJUSTED = re.compile(r"adj|fdr|benjamini|bonferroni|corr(?!el)|q[\W_]*val|" + _WORD("q|bh"), re.IGNORECASE)
_ERROR = re.compile(_WORD(r"(lfc)?(se|sd|stderr|error|abs|ci|lower|upper|count)"), re.IGNORECASE)
_OF_P = re.compile(r"log10|log|p?adj[a-z]*|fdr|[pq][\W_]*val(ues?|s)?|" + _WORD("[pq]|neg"), re.IGNORECASE)
_OF_PERSEUS = re.compile(r"^.*?t-?test( test statistic)?", re.IGNORECASE)
_IS_LOG = re.compile(r"log|(?<![a-z])(l2?fc|ln)|diff|beta|coef|estimate|effect", re.IGNORECASE)


_WAY = re.compile(
    r"(?<![a-z])(?:(up|activated|increased)|down|suppressed|decreased)(regulated)?(?![a-z])", re.I
)


class Comparison(NamedTuple):
    name: str  # empty if the table has only one
    effect: Column | None
    statistic: Column | None
    p: Column | None
    adjusted: Column | None

    @property
    def columns(self) -> list[Column]:
        return [each for each in (self.effect, self.statistic, self.p, self.adjusted) if each]


def comparisons_in(columns: Sequence[Column]) -> list[Comparison]:
    """By the roles that a known tool gives them, or else by their headings, or else by their signs."""
    columns = [column for column in columns if not np.isnan(column.values).all()]
    if any(column.role in (EFFECT, STATISTIC) for column in columns):
        effects, statistics, raw, adjusted = (
            sorted((each for each in columns if each.role in roles), key=lambda each: each.rank)
            for roles in ((EFFECT,), (STATISTIC,), (P, LOG_P), (ADJUSTED, LOG_ADJUSTED))
        )
    else:
        raw, adjusted = significances_in(columns)
        others = [
            each for each in columns if not (each.is_significance or each.role or _ERROR.search(each.name))
        ]
        effects = [each for each in others if _EFFECT.search(each.name) and not _labels_it_abs(each)]
        statistics = [each for each in others if each not in effects and _STATISTIC.search(each.name)]
        statistics = [each for each in statistics if is_signed(each)]
        effects = effects or ([] if statistics else list(filter(is_signed, others)))
    # A fold change may stand beside its logarithm.
    leaders: dict[str, Column] = {}
    for column in sorted(effects or statistics, key=is_linear):
        leaders.setdefault(_label(column), column)
    ordered = sorted(leaders.values(), key=lambda column: column.number)
    if len(ordered) < 2:
        effect = ordered[0] if effects else None
        return [Comparison("", effect, *(_first(each) for each in (statistics, raw, adjusted)))]
    return [
        Comparison(
            _label(leader) if all(map(_label, ordered)) else leader.name,
            leader if effects else None,
            *(_partner(leader, ordered, each) for each in (statistics, raw, adjusted)),
        )
        for leader in ordered
    ]


def significances_in(columns: Sequence[Column]) -> tuple[list[Column], list[Column]]:
    """The raw p-values, and the adjusted ones."""
    found = sorted((each for each in columns if each.is_significance), key=lambda each: each.is_log_p)
    adjusted = [each for each in found if _ADJUSTED.search(each.name)]
    return [each for each in found if each not in adjusted], adjusted


def is_signed(column: Column) -> bool:
    return bool((column.values < 0).any() and (column.values > 0).any())


def is_linear(effect: Column) -> bool:
    """Whether it is a ratio, for which 1 is no change."""
    return not (_IS_LOG.search(effect.name) or (effect.values < 0).any())


def is_signed_ratio(effect: Column) -> bool:
    """Some programs write a halving as -2."""
    sizes = np.abs(effect.values[~np.isnan(effect.values)])
    return not _IS_LOG.search(effect.name) and is_signed(effect) and bool(sizes.min() >= 1)


def direction_of(text: str) -> int:
    word = _WAY.search(text)
    return 0 if word is None else 1 if word[1] else -1


def directions_in(table: Table) -> tuple[str, Ints] | None:
    """The name of a column that says up or down, and 1, -1 or 0 for each row."""
    for name, cells in zip(table.names, table.body.columns, strict=True):
        words = set(cells) if len(set(cells[:200])) <= 4 else set()
        if len(words) <= 4 and -1 in (ways := {word: direction_of(word) for word in words}).values():
            return name, np.array([ways[cell] for cell in cells])
    return None


def _labels_it_abs(column: Column) -> bool:
    return "abs" in column.name.lower() and not is_signed(column)


def _first(columns: list[Column]) -> Column | None:
    return columns[0] if columns else None


def _label(column: Column) -> str:
    """What its name says beside its role."""
    role = _OF_P if column.is_significance else _EFFECT if _EFFECT.search(column.name) else _STATISTIC
    return role.sub("", _OF_PERSEUS.sub("", column.name)).strip(" _.:-()[]")


def _partner(leader: Column, leaders: list[Column], candidates: list[Column]) -> Column | None:
    """One with the same label; or one for all; or else they follow in the same order."""
    labels = {_label(each).casefold() for each in leaders}
    for label in (_label(leader).casefold(), *({""} - labels)):
        if same := [each for each in candidates if _label(each).casefold() == label]:
            return same[0]
    is_in_order = len(candidates) == len(leaders) and labels.isdisjoint(
        _label(each).casefold() for each in candidates
    )
    return candidates[leaders.index(leader)] if is_in_order else None
