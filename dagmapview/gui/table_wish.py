"""Lays a table on the map as its preview says, in place of the open one or beside it."""

from collections.abc import Collection
from typing import Any, NamedTuple

from dagmapview.gui.data_editor import hiding_without_table
from dagmapview.gui.session import Session
from dagmapview.model.options import AREA_TABLE_DEFAULTS, MEASUREMENT_DEFAULTS, TABLE_OPTIONS


class TableWish(NamedTuple):
    settings: dict[str, Any]  # how it is read, and the columns to use
    columns: Collection[str]
    hides: bool
    is_open: bool  # it is the map's table already


def other_table(session: Session, wish: TableWish) -> tuple[str, str | None]:
    """What an open table could go on giving beside this one, and its file."""
    view, data = session.view, session.map.data if session.map and not wish.is_open else None
    if wish.settings["area"]:
        return "colours", view.data if data and data.color else None
    gives_areas = data and data.table and data.area in data.table.columns
    return "areas", view.area_data or (view.data if gives_areas else None)


def lay_table(session: Session, wish: TableWish, keeps_other: bool) -> None:
    view, (role, other) = session.view, other_table(session, wish)
    if other and keeps_other and role == "colours":
        moved = {f"area_{name}": wish.settings[name] for name in TABLE_OPTIONS}
        session.read("area_data", **moved, area=wish.settings["area"])
        return
    settings = ({} if wish.is_open else MEASUREMENT_DEFAULTS) | wish.settings | AREA_TABLE_DEFAULTS
    if other and keeps_other:
        prefix = "area_" if view.area_data else ""
        settings |= {f"area_{name}": getattr(view, prefix + name) for name in TABLE_OPTIONS}
        settings["area"] = view.area
    if wish.is_open:  # columns may have other names now
        settings["filter"] = tuple(condition for condition in view.filter if condition.column in wish.columns)
        settings["saturation"] = view.saturation if view.saturation in wish.columns else None
        settings["multiples"] = view.multiples and bool(settings["samples"])
    session.read("data", **settings, hide="unmeasured" if wish.hides else hiding_without_table(view))
