"""The similarity network that is on show. Its settings are part of the session's view."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dagmapview.gui.navigator import Navigator
from dagmapview.gui.session import Session
from dagmapview.model.network_view import NetworkView
from dagmapview.model.options import with_options
from dagmapview.pipeline.greyscale.analysis import analysis_of, selected_terms
from dagmapview.pipeline.greyscale.drawing import Drawing, drawing_of, selected_labels
from dagmapview.pipeline.steps import Steps

_LANE = "network"


class NetworkState(QObject):
    changed = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self.session, self._window, self._navigator = session, window, Navigator(session)
        self.drawing: Drawing | None = None
        self.chosen: frozenset[str] = frozenset()  # labels; of terms, they follow the map's selection
        self._steps = Steps()
        self._wanted: object = None
        session.map_changed.connect(self.refresh)
        session.jobs.cancelled.connect(self._fall_back)

    @property
    def view(self) -> NetworkView:
        return self.session.view.network

    def change(self, **settings: Any) -> None:
        self.session.change(network=replace(self.view, **settings))

    def open_file(self, path: str) -> None:
        """Even one that is open is read again: it may be newer."""
        self.session.change(network=self._fresh(matrix=path), readings=(*self.session.view.readings, path))

    def use_source(self, source: str) -> None:
        """The selection is written down, so that clicking a vertex leaves the network as it is."""
        if map_ := self.session.map:
            terms = () if source == "enriched" else selected_terms(map_) or (map_.focus.term,)
            self.session.change(network=self._fresh(source=source, vertices=map_.dag.ids(terms)))

    def close(self) -> None:
        self.session.change(network=self._fresh())

    def choose(self, vertex: int, adds: bool = False) -> None:
        if self.drawing is None:
            return
        network, map_ = self.drawing.analysis.network, self.session.map
        label = network.labels[vertex]
        if network.terms is None or map_ is None:
            self.chosen = self.chosen ^ {label} if adds else frozenset([label])
            self.refresh()
        elif (term := map_.hierarchy.find(label)) is not None:
            if self.view.source != "enriched" and not self.view.vertices:
                self.change(vertices=map_.dag.ids(selected_terms(map_)))
            if adds:
                self._navigator.toggle((term,))
            else:
                self._navigator.select_hit(term)

    def remove_chosen(self) -> None:
        if self.drawing and (
            labels := [each for each in self.drawing.analysis.network.labels if each in self.chosen]
        ):
            self.change(remove=(*self.view.remove, *labels))

    def refresh(self) -> None:
        if (map_ := self.session.map) is None:
            return
        view, paper, chosen = map_.view, self._window.palette().base().color().rgba(), self.chosen
        of_map = map_.membership, map_.shading, map_.data.enrichment, selected_terms(map_), view.palette
        own = of_map if view.network.is_of_map else chosen
        wanted = (
            (view.network, view.readings, view.style, view.seed, paper, own)
            if view.network.is_wanted
            else None
        )
        if wanted == self._wanted:
            return
        self._wanted, steps = wanted, Steps(self._steps)
        self.session.jobs.cancel(_LANE)
        if wanted is None:
            self._show((None, frozenset(), Steps()))
            return

        def work() -> tuple[Drawing, frozenset[str], Steps]:
            analysis = analysis_of(view, map_, steps)
            labels = selected_labels(analysis, map_) if view.network.is_of_map else chosen
            drawing = drawing_of(analysis, view, map_, paper, labels, steps)
            steps.forget_earlier()
            return drawing, labels, steps

        def retry(answer: dict[str, str]) -> None:
            self.session.change(network=with_options(view, answer).network)

        self.session.jobs.run(_LANE, work, self._show, lambda: self._fail(view.network), retry)

    def _fresh(self, **settings: Any) -> NetworkView:
        return NetworkView(edge_palette=self.view.edge_palette, length=self.view.length, **settings)

    def _show(self, result: tuple[Drawing | None, frozenset[str], Steps]) -> None:
        self.drawing, self.chosen, self._steps = result
        self.changed.emit()

    def _fail(self, failed: NetworkView) -> None:
        """If the same settings worked before, it is the map that has changed, and the network closes."""
        if self.drawing and self.drawing.analysis.view == failed:
            self.close()
        else:
            self._fall_back()

    def _fall_back(self) -> None:
        if not self.session.jobs.is_busy(_LANE):
            self.session.change(network=self.drawing.analysis.view if self.drawing else self._fresh())
            self.changed.emit()
