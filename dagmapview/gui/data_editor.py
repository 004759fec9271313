"""What a user does to the genes, tables and overlays on the map, as changes to the session."""

from collections.abc import Sequence
from typing import Any

from dagmapview.gui.session import Session
from dagmapview.model.network_view import NetworkView
from dagmapview.model.options import COLOR_DEFAULTS, MEASUREMENT_DEFAULTS, OVERLAY_DEFAULTS
from dagmapview.model.view import NO_COLUMN, View
from dagmapview.pipeline.maps import Map


class DataEditor:
    def __init__(self, session: Session) -> None:
        self._session = session

    def color_by(self, column: str) -> None:
        """The scale that was set for one column would not suit another, unless both are samples."""
        view, map_ = self._session.view, self._session.map
        if column != view.color and map_ and (map_.data.columns or column != NO_COLUMN):
            kept = column in view.samples and view.color in view.samples
            scale = {name: COLOR_DEFAULTS[name] for name in ("transform", "color_scale", "color_range")}
            self._session.change(color=column, multiples=False, **({} if kept else scale))

    def show_sample(self, sample: int, multiples: bool = False) -> None:
        if map_ := self._session.map:
            self._session.change(**map_.data.showing(map_.data.samples[sample]), multiples=multiples)

    def add_overlays(self, paths: Sequence[str]) -> None:
        """One that is there already is read anew."""
        view = self._session.view
        self._session.change(
            overlay=tuple(dict.fromkeys((*view.overlay, *paths))), readings=(*view.readings, *paths)
        )

    def remove_overlay(self, path: str) -> None:
        others = tuple(each for each in self._session.view.overlay if each != path)
        self._session.change(**{"overlay": others} if others else OVERLAY_DEFAULTS)

    def use_overlay_table(self, path: str | None) -> None:
        columns = {"overlay_id_column": None, "overlay_color": None, "overlay_range": None}
        self._session.read("overlay_data", overlay_data=path, **columns)

    def remove_table(self) -> None:
        view = self._session.view
        color = view.overlay_color if view.overlay_data else None
        self._session.change(**MEASUREMENT_DEFAULTS, hide=hiding_without_table(view), overlay_color=color)

    def remove_enrichment(self) -> None:
        if map_ := self._session.map:
            self._session.change(**_without_enrichment(map_))

    def remove_annotations(self) -> None:
        """What was measured or tested on the genes goes with them."""
        if map_ := self._session.map:
            table, own_terms = map_.data.table, len(map_.file)
            is_of_terms = table and bool(((table.rows.term >= 0) & (table.rows.term < own_terms)).any())
            settings = _without_enrichment(map_) | ({} if is_of_terms else MEASUREMENT_DEFAULTS)
            settings |= {"annotations": None, "hide": "nothing", **OVERLAY_DEFAULTS}
            self._session.change(**settings)


def hiding_without_table(view: View) -> str:
    return "empty" if view.annotations and view.hide != "nothing" else "nothing"


def _without_enrichment(map_: Map) -> dict[str, Any]:
    view, data = map_.view, map_.data
    gone = {column.name for column in data.enrichment.columns} if data.enrichment else set()
    settings: dict[str, Any] = {"study": None, "study_genes": (), "population": None, "population_genes": ()}
    settings |= {name: None for name in ("area", "color", "saturation") if getattr(view, name) in gone}
    settings["filter"] = tuple(condition for condition in view.filter if condition.column not in gone)
    if view.network.is_of_map and view.network.source == "enriched":
        settings["network"] = NetworkView()
    return settings
