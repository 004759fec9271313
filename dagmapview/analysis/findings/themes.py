"""Groups findings into themes, which all groups of a table share.

From the strongest specific finding down, one that is unlike every earlier seed begins a theme, and the others
join the seed that they are most like. Each theme elects its head, and all choose again among the heads.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from dagmapview.analysis.findings.likeness import Likeness, Meanings
from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints, distinct
from dagmapview.model.findings import Findings, Tests, Theme

_ALIKE = 0.38  # to a seed
_SAME = 0.5  # of two heads that are so alike, the weaker gives way
_TORN = 0.9  # a finding belongs to a second theme that it is so nearly as like as its own
_ELIGIBLE = 0.45  # of the strength of a theme's strongest
_MOST_CANDIDATES = 12
_SPECIFIC = 100  # genes
_PARTICULAR = 2.0  # a strength that no other group reaches, and by which it leads them

Row = tuple[int, int]  # a group, and a row of its tests


def themes_of(findings: Findings, limit: float, meanings: Meanings) -> tuple[Theme, ...]:
    """By group, and the one with the strongest finding first."""
    progress.report("Grouping the findings")
    places: dict[int, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for group, tests in enumerate(findings.groups):
        for row in tests.passing(limit).tolist():
            places[int(tests.direction[row])][tests.ids[row]].append((group, row))
    themes: list[Theme] = []
    for direction, by_id in sorted(places.items(), reverse=True):
        first = max((theme.family + 1 for theme in themes), default=0)
        leads = _leads(findings.groups, direction, by_id)
        themes += _of_direction(findings.groups, direction, list(by_id.values()), leads, meanings, first)
    return tuple(sorted(themes, key=lambda theme: (theme.group, theme.members[0])))


def _of_direction(
    groups: Sequence[Tests],
    direction: int,
    items: list[list[Row]],
    leads: dict[Row, float],
    meanings: Meanings,
    first_family: int,
) -> Iterator[Theme]:
    """An item is a term, with its rows in all groups. It counts as in the group where it stands highest."""
    tops = [tests.strength[tests.direction == direction].max(initial=0.01) for tests in groups]

    def standing(row: Row) -> tuple[float, int]:
        return -groups[row[0]].strength[row[1]] / tops[row[0]], row[1]

    items = sorted((sorted(rows, key=standing) for rows in items), key=lambda rows: standing(rows[0]))
    best = [(groups[rows[0][0]], rows[0][1]) for rows in items]
    terms = np.array([tests.terms[row] for tests, row in best])
    genes = [distinct(np.concatenate([groups[group].genes[row] for group, row in rows])) for rows in items]
    likeness = Likeness(meanings, terms, genes)
    strength = -np.array([standing(rows[0])[0] for rows in items])
    appeal = np.array([_appeal(tests, row) for tests, row in best])
    # A large term is strong by its size alone, and comes and goes with the limit on sizes.
    sizes = np.nan_to_num([tests.size[row] for tests, row in best]).clip(_SPECIFIC)
    seeded = _around_seeds(likeness, np.argsort(-strength / np.sqrt(sizes), kind="stable"))
    heads = sorted(_elected(own, strength, appeal, likeness) for own in seeded)
    home, second = _chosen(likeness, heads := _distinct(heads, likeness))

    members: dict[Row, list[tuple[int, int]]] = defaultdict(list)
    guests: dict[Row, list[int]] = defaultdict(list)
    for item, rows in enumerate(items):
        for group, row in rows:
            members[group, home[item]].append((row, item))
            guests[group, second[item]].append(row)
    leaders = {}
    for (group, family), own in members.items():
        own_rows, own_items = np.array(sorted(own)).T
        # The shared head may be feeble in this group, or hide what is particular to it.
        strength[own_items] = groups[group].strength[own_rows]
        is_fit = strength[own_items] >= _ELIGIBLE * strength[own_items].max()
        particular = own_items[is_fit & np.array([(group, row) in leads for row in own_rows.tolist()])]
        head = heads[family]
        if head not in particular and (len(particular) or head not in own_items[is_fit]):
            head = _elected(particular if len(particular) else own_items, strength, appeal, likeness)
        leaders[group, family] = int(own_rows[own_items == head][0])
    leading = {(group, row) for (group, _), row in leaders.items()}
    for (group, family), own in members.items():
        visiting = tuple(sorted(row for row in guests[group, family] if (group, row) not in leading))
        ordered = tuple(sorted(row for row, _ in own))
        ahead = tuple((leads[group, row], row) for row in ordered if (group, row) in leads)
        yield Theme(group, direction, leaders[group, family], ordered, visiting, first_family + family, ahead)


def _leads(groups: Sequence[Tests], direction: int, places: dict[str, list[Row]]) -> dict[Row, float]:
    """The findings that are particular to a group, with their lead in strength over all other groups."""
    strengths = defaultdict(list)
    for tests in groups[: len(groups) * (len(groups) > 1)]:
        for row in np.flatnonzero((tests.direction == direction) & (tests.strength > 0.5)).tolist():
            strengths[tests.ids[row]].append(float(tests.strength[row]))
    leads = {}
    for identifier in strengths.keys() & places.keys():
        *_, second, first = sorted([0.0, *strengths[identifier]])
        if second < _PARTICULAR <= first - second:
            leads[max(places[identifier], key=lambda at: groups[at[0]].strength[at[1]])] = first - second
    return leads


def _around_seeds(likeness: Likeness, order: Ints) -> list[Ints]:
    nearest, home = np.zeros(len(order)), np.zeros(len(order), np.int64)
    for item in order.tolist():
        if nearest[item] < _ALIKE:
            progress.checkpoint()
            alike = likeness.to(item)
            home[alike > nearest] = item
            nearest = np.maximum(nearest, alike)
    return [np.flatnonzero(home == seed) for seed in np.unique(home)]


def _appeal(tests: Tests, row: int) -> float:
    """As a heading: a specific term, whose name is short and names a process rather than its regulation."""
    name, size = tests.names[row], np.nan_to_num(tests.size[row], nan=100)
    is_indirect = bool(re.match(r"(positive |negative )?regulation of", name))
    return float((1 - 0.2 * is_indirect) * max(size, 30) ** -0.25 * max(len(name), 35) ** -0.3)


def _elected(members: Ints, strength: Floats, appeal: Floats, likeness: Likeness) -> int:
    """Among the strongest, the one that stands best for the rest."""
    own = strength[members]
    candidates = members[own >= _ELIGIBLE * own.max()][:_MOST_CANDIDATES]
    fit = np.array([likeness.to(each)[members] @ own**2 for each in candidates.tolist()])
    return int(candidates[np.argmax(fit * strength[candidates] ** 0.5 * appeal[candidates])])


def _distinct(heads: list[int], likeness: Likeness) -> list[int]:
    kept: list[int] = []
    for head in heads:
        kept += [head] * bool(likeness.to(head)[kept].max(initial=0) < _SAME)
    return kept


def _chosen(likeness: Likeness, heads: list[int]) -> tuple[list[int], list[int]]:
    """For each item its theme, and a second one or -1."""
    alike = np.array([likeness.to(head) for head in heads])
    alike[np.arange(len(heads)), heads] = 2
    home, items = alike.argmax(0), np.arange(alike.shape[1])
    least = np.maximum(alike[home, items] * _TORN, _ALIKE)
    alike[home, items] = 0
    return home.tolist(), np.where(alike.max(0) >= least, alike.argmax(0), -1).tolist()
