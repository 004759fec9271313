"""Groups findings into themes, which all groups of a table share.

Themes are merged by average linkage, in which a stronger finding weighs more. That changes far less with the
data than seeds that are taken in turn. Each theme then elects its head.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from dagmapview.analysis.findings.likeness import Likeness, Meanings
from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints, distinct
from dagmapview.model.findings import Findings, Tests, Theme

_ALIKE = 0.38
_TORN = 0.9  # a finding belongs to a second theme whose head it is so nearly as like as its own
_ELIGIBLE = 0.6  # of the strength of a theme's strongest
_MOST_CANDIDATES = 12
_MOST_LINKED = 800  # of a direction; weaker findings only join the head that they are most like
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
    clusters = _linked(likeness, strength[:_MOST_LINKED])
    heads = [_elected(own, strength, appeal, likeness) for own in clusters]
    home = _homes(likeness, clusters, heads, len(items))
    second = _second_homes(likeness, heads, home)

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


def _linked(likeness: Likeness, weights: Floats) -> list[Ints]:
    """Clusters of the first items. scipy's linkage takes no weights."""
    count, weights = len(weights), weights.copy()
    alike = np.array([likeness.to(item)[:count] for item in range(count)]) * (1 - np.eye(count))
    cluster, at_most = np.arange(count), alike.max(axis=1)
    while at_most[one := int(at_most.argmax())] >= _ALIKE:
        progress.checkpoint()
        other = int(alike[one].argmax())
        if alike[one, other] < at_most[one]:  # its best partner has been merged since
            at_most[one] = alike[one, other]
            continue
        alike[one] = alike[:, one] = np.average(alike[[one, other]], 0, weights[[one, other]])
        alike[other] = alike[:, other] = alike[one, one] = at_most[other] = 0
        weights[one] += weights[other]
        cluster[cluster == other] = one
    return [np.flatnonzero(cluster == number) for number in np.unique(cluster)]


def _homes(likeness: Likeness, clusters: list[Ints], heads: list[int], count: int) -> list[int]:
    """The theme of each item. One of the weakest that is like no head is added to `heads`."""
    alike = np.array([likeness.to(head) for head in heads])
    home, nearest = alike.argmax(axis=0), alike.max(axis=0)
    for item in range(_MOST_LINKED, count):
        if nearest[item] < _ALIKE:
            progress.checkpoint()
            home[likeness.to(item) > nearest] = home[item] = len(heads)
            nearest = np.maximum(nearest, likeness.to(item))
            heads.append(item)
    home[heads] = range(len(heads))
    for number, own in enumerate(clusters):
        home[own] = number
    return list(map(int, home))


def _appeal(tests: Tests, row: int) -> float:
    """As a heading: a specific term, whose name is short and names a process rather than its regulation."""
    name, size = tests.names[row], np.nan_to_num(tests.size[row], nan=100)
    is_indirect = bool(re.match(r"(positive |negative )?regulation of", name))
    return float((1 - 0.2 * is_indirect) * max(size, 30) ** -0.1 * max(len(name), 35) ** -0.3)


def _elected(members: Ints, strength: Floats, appeal: Floats, likeness: Likeness) -> int:
    """Among the strongest, the one that stands best for the rest."""
    own = strength[members]
    candidates = members[own >= _ELIGIBLE * own.max()][:_MOST_CANDIDATES]
    fit = np.array([likeness.to(each)[members] @ own**2 for each in candidates.tolist()])
    return int(candidates[np.argmax(fit * strength[candidates] ** 0.5 * appeal[candidates])])


def _second_homes(likeness: Likeness, heads: list[int], home: list[int]) -> list[int]:
    """For each item another theme that it belongs to as well, or -1."""
    alike, items = np.array([likeness.to(head) for head in heads]), np.arange(len(home))
    least = np.maximum(alike[home, items] * _TORN, _ALIKE)
    alike[home, items] = 0
    return list(map(int, np.where(alike.max(axis=0) >= least, alike.argmax(axis=0), -1)))
