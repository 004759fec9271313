"""The figure of the findings. A click selects, and a double click opens."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QImage, QMouseEvent, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QToolTip, QWidget

from dagmapview.analysis.findings.methods import described
from dagmapview.base.phrases import some_of
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.markup import escaped
from dagmapview.model.view.parts import Canvas
from dagmapview.pipeline.figures.building import figure_layers, figure_of, selection_marks
from dagmapview.pipeline.figures.figure import Figure, Spot
from dagmapview.pipeline.inputs.findings import Study
from dagmapview.render.painting.painter import paint_vectors, painting, render_image


class FigureView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._asked: object = None
        self._study: Study | None = None  # that the figure is of
        self._image: QImage | None = None
        self.figure = Figure()
        self.setAccessibleName("Findings")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        session.map_changed.connect(self._request)
        session.jobs.cancelled.connect(self._forget)

    def showEvent(self, event: QShowEvent) -> None:
        self._request()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._request()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._image and self._study:
            view = self._session.view
            marks = selection_marks(self.figure, self._study, view.place, view.search, view.style)
            with painting(self) as painter:
                painter.drawImage(QRectF(self.rect()), self._image)
                paint_vectors(painter, [marks.layer(view.style.font)], (self.width(), self.height()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.tip_at(QPointF(event.pos())), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        spot, place = self._spot_at(event.position()), self._session.view.place
        if spot and spot.is_fold:
            self._session.change(theme=self._id_of(spot), genes_of=None)
            return
        chosen = spot and self._id_of(spot)
        keeps = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        others = [each for each in (*place.also_select, place.select) if keeps and each and each != chosen]
        self._session.change(select=chosen, select_via=(), also_select=tuple(others))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (spot := self._spot_at(event.position())) and spot.gene < 0 and not spot.is_fold:
            self._session.change(genes_of=self._id_of(spot))

    def tip_at(self, point: QPointF) -> str:
        if not (self._study and (spot := self._spot_at(point))):
            return ""
        findings, tests = self._study.findings, self._study.findings.groups[spot.group]
        if spot.is_fold:
            return "Click to see all of this theme"
        if spot.gene >= 0:
            effect = tests.effects_of(spot.row)[tests.genes[spot.row] == spot.gene][0]
            value = (
                f"<br>{escaped(tests.contrast.effect_name)}: {effect:.3g}"
                if tests.contrast and effect == effect
                else ""
            )
            return f"<b>{escaped(findings.symbols[spot.gene])}</b>{value}"
        lines = (
            tests.ids[spot.row],
            described(findings, tests, spot.row),
            some_of(findings.symbols_of(tests, spot.row), 8),
        )
        return "<br>".join([f"<b>{escaped(tests.names[spot.row])}</b>", *map(escaped, filter(None, lines))])

    def _spot_at(self, point: QPointF) -> Spot | None:
        return self.figure.spot_at(point.x(), point.y())

    def _id_of(self, spot: Spot) -> str:
        assert self._study is not None
        tests = self._study.findings.groups[spot.group]
        if spot.gene < 0 or tests.contrast is None:  # another tool's genes are only names
            return tests.ids[spot.row]
        return self._study.subject.hierarchy.ids[spot.gene]

    def _forget(self) -> None:
        self._asked = None

    def _request(self) -> None:
        self.update()
        map_, scale = self._session.map, self.devicePixelRatioF()
        if not (map_ and (study := map_.study) and map_.view.shows_findings and self.isVisible()):
            return
        size, view = (max(self.width(), 16), max(self.height(), 16)), map_.view
        wanted = view.figure, view.arrangement, Canvas(size), view.style
        if self._asked == (study.themes, study.findings, wanted, scale):
            return
        self._asked = study.themes, study.findings, wanted, scale

        def work() -> tuple[Figure, QImage]:
            figure = figure_of(study, *wanted, has_heading=False)
            return figure, render_image(figure_layers(figure, view.style), size, scale)

        def show(result: tuple[Figure, QImage]) -> None:
            self._study, (self.figure, self._image) = study, result
            self.update()

        self._session.jobs.run("findings", work, show)
