"""`View`: one immutable value that holds every setting of a picture, in a few small parts."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import reduce
from typing import Any

from dagmapview.model.view import parts
from dagmapview.model.view.network import NetworkSettings
from dagmapview.model.view.paper import PIXELS_A_POINT


@dataclass(frozen=True)
class View:
    graph: parts.GraphSettings = parts.GraphSettings()
    genes: parts.GeneSettings = parts.GeneSettings()
    enrichment: parts.EnrichmentSettings = parts.EnrichmentSettings()
    data: parts.DataSettings = parts.DataSettings()
    findings: parts.FindingsSettings = parts.FindingsSettings()
    figure: parts.ThemeSettings = parts.ThemeSettings()
    coloring: parts.ColorSettings = parts.ColorSettings()
    overlay: parts.OverlaySettings = field(
        default=parts.OverlaySettings(), metadata=parts.named("overlay", "overlay_")
    )
    embedding: parts.EmbeddingSettings = parts.EmbeddingSettings()
    arrangement: parts.Arrangement = parts.Arrangement()
    copies: parts.CopySettings = parts.CopySettings()
    canvas: parts.Canvas = parts.Canvas()
    place: parts.PlaceSettings = parts.PlaceSettings()
    panels: parts.PanelSettings = parts.PanelSettings()
    style: parts.Style = parts.Style()
    network: NetworkSettings = NetworkSettings()
    compound_names: str | None = None
    search: str = ""
    readings: tuple[str | None, ...] = ()  # no option: a file is read anew each time that it is added here
    postpones_merging: bool = False  # no option: the window draws a tree where it would wait for the compiler

    @property
    def shows_bars(self) -> bool:
        return self.canvas.bars and self.arrangement.is_flat

    @property
    def shows_findings(self) -> bool:
        return self.findings.is_wanted and self.figure.show != "hierarchy"

    @property
    def shows_only_findings(self) -> bool:
        return self.shows_findings and not self.panels.panel and self.panels.beside == "none"

    @property
    def weight_rule(self) -> str:
        """A network reads best on equal cells, which genes have if each copy takes the whole weight."""
        if self.arrangement.weight != "auto":
            return self.arrangement.weight
        return "copies" if self.is_for_the_eye else "shared"

    @property
    def is_for_the_eye(self) -> bool:
        """Whether an overlay's picture may differ from the tables and the geometry, which are promised."""
        return self.arrangement.weight == "auto" and bool(self.overlay.files) and not self.data.area

    def in_pixels(self) -> "View":
        """As it is drawn, if its size is on paper."""
        size, font_size = self.canvas.size, self.style.font_size * PIXELS_A_POINT
        return self.changed(size=(size[0], size[1]), font_size=font_size) if self.canvas.is_paper else self

    def setting(self, name: str) -> Any:
        """By its flat name, as flags and saved views have it."""
        return reduce(getattr, PATHS[name], self)

    def changed(self, *whole_parts: object, **settings: Any) -> "View":
        """With other parts, each known by its type, and then with other settings, by their flat names."""
        view = replace(self, **{_PART_NAMES[type(part)]: part for part in whole_parts})  # type: ignore[arg-type]
        for name, value in settings.items():
            view = _with(view, PATHS[name], value)
        return view


def _with(part: Any, path: tuple[str, ...], value: Any) -> Any:
    return replace(part, **{path[0]: _with(getattr(part, path[0]), path[1:], value) if path[1:] else value})


def _paths(part: Any, first: str = "", prefix: str = "") -> Iterator[tuple[str, tuple[str, ...]]]:
    for at, each in enumerate(fields(part)):
        if is_dataclass(each.default):
            for name, path in _paths(each.default, *each.metadata.get("names", ())):
                yield name, (each.name, *path)
        else:
            yield first if first and not at else prefix + each.name, (each.name,)


PATHS = dict(_paths(View))  # from each flat name to the fields that lead to it
_PART_NAMES = {each.type: each.name for each in fields(View)}
