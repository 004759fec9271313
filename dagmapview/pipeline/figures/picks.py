"""The order in which the findings of a group claim room on the map."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from dagmapview.model.findings import Tests, Theme

BEST = 10
_PARTICULAR = 3  # themes
_FADING = 0.72  # of a claim, for each stronger member of its theme: a new theme tells more
_FEEBLE = 0.2  # of the strongest of its direction
_THEMES, _THEMES_OF_A_HALF, _MEMBERS = 12, 8, 5
_MOST = 50  # cells; more take too long to read


class Pick(NamedTuple):
    theme: Theme
    row: int


class Claims(NamedTuple):
    """A head always comes before its members."""

    needed: list[Pick]
    further: list[Pick]


def claims_of(
    tests: Tests, themes: Sequence[Theme], best: int, least_themes: int, most_themes: int | None
) -> Claims:
    """The `best` findings are needed, with their heads; and so are the first theme of each direction,
    and what is most particular to the group.
    """
    home = {row: theme for theme in themes for row in theme.members}
    rows = sorted(home)
    tops = {theme.direction: theme for theme in reversed(themes)}
    needed = [rows[0], *(home[row].head for row in rows[:best]), *(theme.head for theme in tops.values())]
    particular = sorted((max(theme.leads) for theme in themes if theme.leads), reverse=True)[:_PARTICULAR]
    needed += [*rows[:best], *(each for _, row in particular for each in (home[row].head, row))]
    needed = [home[rows[0]].head, *needed, *(theme.head for theme in themes[:least_themes])]

    def claim(row: int) -> float:
        theme = home[row]
        strength = tests.strength[theme.members[0] if row == theme.head else row]
        earlier = (
            0
            if row == theme.head
            else 1 + sum(each < row for each in theme.members[:12] if each != theme.head)
        )
        return float(strength / tests.strength[tops[theme.direction].members[0]] ** 0.75 * _FADING**earlier)

    picks, heads, members = dict[int, Pick](), Counter[int](), Counter[int]()
    for row in dict.fromkeys(needed + sorted(rows, key=claim, reverse=True)):
        theme, is_needed = home[row], row in needed
        is_feeble = tests.strength[row] < _FEEBLE * tests.strength[tops[theme.direction].members[0]]
        if row != theme.head:
            has_room = members[theme.head] < _MEMBERS and len(picks) < _MOST and not is_feeble
            is_wanted = theme.head in picks and (is_needed or has_room)
            members[theme.head] += is_wanted
        else:
            most = _THEMES_OF_A_HALF if len(tops) > 1 else _THEMES
            is_usual = heads[theme.direction] < (3 if is_feeble else most)
            is_wanted = heads.total() < most_themes if most_themes else is_needed or is_usual
            heads[theme.direction] += is_wanted
        if is_wanted:
            picks[row] = Pick(theme, row)
    return Claims(
        *([pick for row, pick in picks.items() if (row in needed) == wanted] for wanted in (True, False))
    )


def claims_inside(theme: Theme) -> Claims:
    """Of a theme that is opened."""
    return Claims([Pick(theme, theme.head)], [Pick(theme, row) for row in theme.members if row != theme.head])
