"""The similarity network that is on show. Its settings are part of the session's view."""

from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.model.view.network import NetworkSettings
from dagmapview.model.view.options import with_options
from dagmapview.pipeline.network.analysis import analysis_of
from dagmapview.pipeline.network.drawing import Drawing, drawing_of, selected_labels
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
    def view(self) -> NetworkSettings:
        return self.session.view.network

    def open_file(self, path: str) -> None:
        self.session.read([path], self._fresh(matrix=path))

    def use_source(self, source: str) -> None:
        """The selection is written down, so that clicking a vertex leaves the network as it is."""
        if map_ := self.session.map:
            terms = () if source == "enriched" else map_.places.terms or (map_.focus.term,)
            self.session.change(self._fresh(source=source, vertices=map_.dag.ids(terms)))

    def close(self) -> None:
        self.session.change(self._fresh())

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
                self.session.change(vertices=map_.dag.ids(map_.places.terms))
            if adds:
                self._navigator.toggle((term,))
            else:
                self._navigator.select_hit(term)

    def remove_chosen(self) -> None:
        if self.drawing and (
            labels := [each for each in self.drawing.analysis.network.labels if each in self.chosen]
        ):
            self.session.change(remove=(*self.view.remove, *labels))

    def refresh(self) -> None:
        if (map_ := self.session.map) is None:
            return
        view, paper, chosen = map_.view, self._window.palette().base().color().rgba(), self.chosen
        of_map = map_.subject.membership, map_.shading, map_.data.enrichment, map_.places.terms
        own = (of_map, view.coloring.palette) if view.network.is_of_map else chosen
        settings = view.network, view.readings, view.style, view.arrangement.seed
        wanted = (settings, paper, own) if view.network.is_wanted else None
        if wanted == self._wanted:
            return
        self._wanted, steps = wanted, Steps(self._steps, view.readings)
        self.session.jobs.cancel(_LANE)
        if wanted is None:
            self._show((None, frozenset(), Steps()))
            return

        def work() -> tuple[Drawing, frozenset[str], Steps]:
            analysis = analysis_of(view.network, view.arrangement.seed, map_, steps)
            labels = selected_labels(analysis, map_) if view.network.is_of_map else chosen
            drawing = drawing_of(analysis, view.style, map_, paper, labels, steps)
            steps.forget_earlier()
            return drawing, labels, steps

        def retry(answer: dict[str, str]) -> None:
            self.session.change(with_options(view, answer).network)

        self.session.jobs.run(_LANE, work, self._show, lambda: self._fail(view.network), retry)

    def _fresh(self, **settings: Any) -> NetworkSettings:
        return NetworkSettings(edge_palette=self.view.edge_palette, length=self.view.length, **settings)

    def _show(self, result: tuple[Drawing | None, frozenset[str], Steps]) -> None:
        self.drawing, self.chosen, self._steps = result
        self.changed.emit()

    def _fail(self, failed: NetworkSettings) -> None:
        """If the same settings worked before, it is the map that has changed, and the network closes."""
        if self.view != failed:  # the user has gone on, perhaps by Undo
            self._wanted = object()
        elif self.drawing and self.drawing.analysis.view == failed:
            self.session.withdraw(self._fresh())
        else:
            self._fall_back()

    def _fall_back(self) -> None:
        if not self.session.jobs.is_busy(_LANE):
            self.session.withdraw(self.drawing.analysis.view if self.drawing else self._fresh())
            self.changed.emit()
