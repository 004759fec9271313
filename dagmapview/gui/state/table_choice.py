"""Lays a table on the map as its preview says, in place of the open one or beside it."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from dagmapview.gui.state.data_editor import hiding_without_table
from dagmapview.gui.state.session import Session
from dagmapview.model.view.network import NetworkSettings
from dagmapview.model.view.parts import (
    ColorSettings,
    DataSettings,
    EnrichmentSettings,
    FindingsSettings,
    TableFile,
    ThemeSettings,
)


class TableChoice(NamedTuple):
    table: TableFile
    color: str
    area: str | None
    samples: tuple[str, ...]
    columns: Collection[str]
    hides: bool
    is_open: bool  # it is the map's table already
    species: str | None


def other_table(session: Session, choice: TableChoice) -> tuple[str, str | None]:
    """What an open table could go on giving beside this one, and its file."""
    view, data = session.view, session.map.data if session.map and not choice.is_open else None
    if choice.area:
        return "colours", view.data.table.file if data and data.color else None
    gives_areas = data and data.table and data.area in data.table.columns
    return "areas", view.data.area_table.file or (view.data.table.file if gives_areas else None)


def lay_table(session: Session, choice: TableChoice, keeps_other: bool) -> None:
    view, (role, other) = session.view, other_table(session, choice)
    old, files = view.data, [choice.table.file]
    if other and keeps_other and role == "colours":
        session.read(files, replace(old, area_table=choice.table, area=choice.area), species=choice.species)
        return
    data, coloring = DataSettings(choice.table, area=choice.area, samples=choice.samples), ColorSettings()
    if other and keeps_other:
        data = replace(data, area_table=old.area_table if old.area_table.file else old.table, area=old.area)
    if choice.is_open:  # columns may have other names now
        conditions = tuple(condition for condition in old.filter if condition.column in choice.columns)
        data = replace(
            data, filter=conditions, multiples=old.multiples and bool(choice.samples), group_by=old.group_by
        )
        is_there = view.coloring.saturation in choice.columns
        coloring = view.coloring if is_there else replace(view.coloring, saturation=None)
    hide = "unmeasured" if choice.hides else hiding_without_table(view)
    if view.findings.is_wanted:  # those of another table go with it
        kept = view.findings if choice.is_open else FindingsSettings()
        others: tuple[object, ...] = (
            kept,
            ThemeSettings("hierarchy"),
            *([] if choice.is_open else [EnrichmentSettings(), NetworkSettings()]),
        )
    else:
        others = ()
    session.read(files, data, coloring, *others, color=choice.color, hide=hide, species=choice.species)


def show_findings(session: Session, choice: TableChoice, is_of_terms: bool) -> None:
    """A table of genes also colours the whole hierarchy. Another tool's terms do that as findings."""
    view, file = session.view, choice.table.file or ""
    data = DataSettings(replace(choice.table, file=None) if is_of_terms else choice.table)
    is_open = file in view.findings.findings
    wanted = view.findings if is_open else FindingsSettings((file,))
    lists = EnrichmentSettings(population=view.enrichment.population) if is_open else EnrichmentSettings()
    coloring = ColorSettings(None if is_of_terms else choice.color)
    hide = "unmeasured" if choice.hides or is_of_terms else hiding_without_table(view)
    parts = data, wanted, ThemeSettings(), lists, coloring, NetworkSettings()
    session.read([file], *parts, hide=hide, species=choice.species)
