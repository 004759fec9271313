"""A table of signals, a row or a column a channel. Other columns split it into trials and groups."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagmapview.base.arrays import Floats
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.model.network import Signals, check_size
from dagmapview.readers.text.numbers import is_missing
from dagmapview.readers.text.table import Table

_CHANNEL = re.compile(r"^(channel|sensor|electrode|lead)s?([\W_]*(name|label|position))?$", re.IGNORECASE)
_TRIAL = re.compile(
    r"^(trial|epoch|subject|session|run|group|class|condition|label|state)s?(\b|_|$)", re.IGNORECASE
)
_GROUP = re.compile(r"group|class|condition|label|state", re.IGNORECASE)
_CLOCK = re.compile(
    r"^(t|time|times|timestamp|seconds|secs?|ms|samples?|index|unnamed: 0|)([\W_]+(ms|s|secs?|seconds)\W*)?$",
    re.IGNORECASE,
)
_TOO_LARGE = "if the rows are trials, name the channels' column with --channel-column"


def looks_like_signals(table: Table) -> bool:
    """Far from square, with a column that names channels or times."""
    if len(table.numeric) >= 32 and any(map(_CHANNEL.match, table.headings)):
        return True
    has_clock = any(_CLOCK.match(each) or _TRIAL.match(each) for each in table.headings if each)
    (short, long), is_bare = sorted((len(table.body), len(table.numeric))), 0 in table.numeric
    return (has_clock or is_bare) and long >= max(64, 4 * short) and short > 1


class _Roles(NamedTuple):
    """What the columns of a table are for."""

    data: list[int]
    is_by_rows: bool  # a row is a channel
    channel: int | None
    splits: list[int]  # into trials
    group: int | None
    unused: list[int]


def signals_in(
    table: Table, channel_column: str | None, trial_columns: Sequence[str], group_column: str | None
) -> Signals:
    roles, cells = _roles(table, channel_column, trial_columns, group_column), table.body.columns
    trials = _trials(table, roles)
    values = np.column_stack([table.values(column) for column in roles.data])
    groups = [] if roles.group is None else [cells[roles.group][rows[0]] for rows in trials]
    if roles.is_by_rows:
        numbered = [str(row + 1) for row in range(len(values))]
        labels = numbered if roles.channel is None else cells[roles.channel]
        channels, parts, notices = _by_rows(table, labels, trials, values, roles.data)
    else:
        channels = [table.names[c] if table.header_line else str(c + 1) for c in roles.data]
        parts = [_whole(table, values, rows, roles.data).T for rows in trials]
        summary = f"{table.source}: columns that are neither channels nor trials, left out"
        notices = notice_if_any(summary, [table.names[c] for c in roles.unused])
    check_size(len(channels), table.source, _TOO_LARGE)
    flat = [name for at, name in enumerate(channels) if all(np.ptp(part[at]) == 0 for part in parts)]
    notices += notice_if_any(f"{table.source}: channels that never change, and so have no edges", flat)
    rate = None if roles.is_by_rows else _rate(table)
    return Signals(table.source, channels, parts, groups, rate, table.notices + notices)


def _roles(
    table: Table, channel_column: str | None, trial_columns: Sequence[str], group_column: str | None
) -> _Roles:
    given = [table.column_named("--trial-columns", name) for name in trial_columns]
    group = table.column_named("--group-column", group_column) if group_column else None
    channel = (
        table.column_named("--channel-column", channel_column) if channel_column else _channel_column(table)
    )
    headed = {c for c, heading in enumerate(table.headings) if _TRIAL.match(heading)}
    numeric = [c for c in table.numeric if c not in (*given, group, channel, *headed)]
    is_by_rows = channel is not None or len(numeric) > len(table.body)
    data = _sample_columns(table, numeric) if is_by_rows else [c for c in numeric if not _is_clock(table, c)]
    if len(data) < 2:
        raise InputError(f"{table.source}: signals need a row or a column of numbers for each channel")
    others = [c for c in range(len(table.names)) if c not in {*data, channel} and not _is_clock(table, c)]
    labels = None if channel is None else table.body.columns[channel]
    splits = given or [c for c in others if _splits(table.body.columns[c], labels)]
    if group is None:
        group = _group_column(table, others if given else splits)
    unused = [c for c in others if c not in (*splits, group, *headed)]
    return _Roles(data, is_by_rows, channel, splits, group, unused)


def _trials(table: Table, roles: _Roles) -> list[list[int]]:
    """The rows of each."""
    columns = [table.body.columns[c] for c in (*roles.splits, roles.group) if c is not None]
    trials = defaultdict(list)
    for row in range(len(table.body)):
        trials[tuple(cells[row] for cells in columns)].append(row)
    return list(trials.values())


def _channel_column(table: Table) -> int | None:
    """Headed so, or with words that change from row to row in a table of many samples."""
    if len(table.numeric) < 32:
        return None
    headed = (c for c, heading in enumerate(table.headings) if _CHANNEL.match(heading))
    changing = (
        c
        for c, cells in enumerate(table.body.columns)
        if c not in table.numeric
        and not _is_clock(table, c, True)
        and 2 * sum(a != b for a, b in pairwise(cells)) >= len(cells)
    )
    return next(headed, next(changing, None))


def _sample_columns(table: Table, numeric: list[int]) -> list[int]:
    """Their headings differ only in a number."""
    stems = {
        c: re.sub(r"[-+\d.,]+", "", table.headings[c])
        for c in numeric
        if table.headings[c] or not table.header_line
    }
    usual = Counter(stems.values()).most_common(1)
    return [c for c, stem in stems.items() if stem == usual[0][0]]


def _is_clock(table: Table, column: int, must_be_headed: bool = False) -> bool:
    heading = table.headings[column]
    if heading or must_be_headed or column not in table.numeric:
        return bool(heading and _CLOCK.match(heading))
    steps = np.diff(table.values(column)[:50]) if column == 0 else np.zeros(1)
    return bool(len(steps) and steps[0] > 0 and np.allclose(steps, steps[0], rtol=1e-2))


def _splits(cells: list[str], channels: list[str] | None) -> bool:
    """It does not if it only says more about each channel, or differs on most rows."""
    is_of_channel = channels is not None and len(set(zip(cells, channels, strict=True))) == len(set(channels))
    return 1 < len(set(cells)) <= len(cells) / 2 and not is_of_channel


def _group_column(table: Table, splits: list[int]) -> int | None:
    """One that is headed so, or else one with two words in it."""
    counts = {c: len(set(table.body.columns[c])) for c in splits}
    headed = (c for c in splits if counts[c] > 1 and _GROUP.search(table.headings[c]))
    return next(headed, next((c for c in splits if counts[c] == 2 and c not in table.numeric), None))


def _by_rows(
    table: Table, labels: list[str], trials: list[list[int]], values: Floats, data: list[int]
) -> tuple[list[str], list[Floats], tuple[Notice, ...]]:
    places = []
    for rows in trials:
        places.append(place := dict[str, int]())
        for row in rows:
            if place.setdefault(labels[row], row) != row:
                raise InputError(
                    f"{table.source}: line {table.body.lines[row]}: the channel {labels[row]} comes twice "
                    "in one trial; name the columns that tell trials apart with --trial-columns"
                )
    channels = [label for label in dict.fromkeys(labels) if all(label in place for place in places)]
    lost = sorted(set(labels) - set(channels))
    notices = notice_if_any(f"{table.source}: channels that some trials lack, left out", lost)
    parts = []
    for place in places:
        rows = [place[channel] for channel in channels]
        length = int(np.nonzero(np.isfinite(values[rows]))[1].max(initial=-1)) + 1  # a trial may end early
        parts.append(_whole(table, values[:, :length], rows, data))
    return channels, parts, notices


def _whole(table: Table, values: Floats, rows: list[int], data: list[int]) -> Floats:
    for row, column in np.argwhere(~(np.abs(values[rows]) < 1e70))[:1]:
        cell, place = table.body.columns[data[column]][rows[row]], f"line {table.body.lines[rows[row]]}"
        problem = "a sample is missing" if is_missing(cell) else f"{cell!r} is no usable number"
        raise InputError(f"{table.source}: {place}, column {table.names[data[column]]}: {problem}")
    return values[rows]


def _rate(table: Table) -> float | None:
    """From a column of times whose heading gives their unit."""
    for column in table.numeric:
        heading = table.headings[column].lower()
        if _CLOCK.match(heading) and (unit := re.search(r"(?<![a-z])(ms|s|secs?|seconds)\W*$", heading)):
            steps = np.diff(table.values(column))
            if len(steps := steps[steps > 0]):
                step = steps[steps < 2 * np.median(steps)].mean()  # without the gaps between trials
                return float(f"{(1000 if unit[1] == 'ms' else 1) / step:.5g}")
    return None
