"""The picture of a similarity network, with the threshold's slider and the key below it."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QLabel, QSlider, QVBoxLayout, QWidget

from dagmapview.analysis.network.adjacency import SIGMOID_MIDDLE
from dagmapview.analysis.values.scales import rounded
from dagmapview.base.phrases import counted
from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.network.state import NetworkState
from dagmapview.gui.widgets.controls import NumberField, in_a_row, lined_up, plain_label, tool_button
from dagmapview.gui.widgets.diagram_view import DiagramView
from dagmapview.gui.widgets.legend_bar import LegendBar
from dagmapview.gui.widgets.markup import escaped
from dagmapview.gui.widgets.theme import changes_theme
from dagmapview.layout.nodelink.diagram import Node
from dagmapview.pipeline.network.drawing import Drawing

_STEPS = 1000
_REST = 250  # ms after a key or the wheel has moved the slider


class NetworkPane(QWidget):
    def __init__(self, state: NetworkState, exporter: Exporter, show_measures: Callable[[], None]) -> None:
        super().__init__()
        self._state, self._exporter = state, exporter
        self.view, self.legend = DiagramView(self._tooltip, least_scale=0.01), LegendBar()
        self.view.setAccessibleName("Network")
        self.note = plain_label()
        self.note.setMargin(4)
        self.remove = tool_button(
            "Remove", "Take the selected vertices out of the network (Del)", state.remove_chosen
        )
        self.restore = tool_button(
            "", "Put the removed vertices back", lambda: state.session.change(remove=())
        )
        self.export = tool_button("Export…", "Save this network as PDF, SVG or PNG", self._export)
        self.close_button = tool_button("✕", "Close the network", state.close)
        self.measures = tool_button("Measures", "Show the tables of this network", show_measures)
        buttons = self.remove, self.restore, self.measures, self.export, self.close_button
        for button in buttons:
            button.setAutoRaise(True)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_STEPS)
        self.slider.setSingleStep(10)
        self.slider.setPageStep(50)
        self.slider.setToolTip("The least value of an edge")
        self.slider.setAccessibleName("Threshold")
        self.field = NumberField(
            "none", "The threshold; without one, only the strongest edges are drawn", self._take_field
        )
        self.field.setFixedWidth(60)
        self._timer = QTimer(self, singleShot=True, interval=_REST)
        below = in_a_row(QLabel("Threshold"), self.slider, self.field, stretched=1)
        below.setContentsMargins(6, 3, 6, 0)
        above = in_a_row(self.note, *buttons)
        lined_up(QVBoxLayout(self), above, self.view, below, self.legend, stretched=1, gap=0)
        delete = self.view.addAction(
            "Remove the Selected Vertices", QKeySequence.StandardKey.Delete, state.remove_chosen
        )
        delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.view.node_clicked.connect(self._click)
        self.slider.valueChanged.connect(self._preview)
        self.slider.sliderReleased.connect(self._commit)
        self._timer.timeout.connect(self._commit)
        state.changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        if changes_theme(event):
            QTimer.singleShot(0, self, self._state.refresh)

    def _refresh(self) -> None:
        if (drawing := self._state.drawing) is None:
            self.view.show_hint("")
            return
        view = drawing.analysis.view
        self.remove.setVisible(not self._state.chosen.isdisjoint(drawing.analysis.network.labels))
        self.restore.setVisible(bool(view.remove))
        self.restore.setText(f"Restore {len(view.remove):,}")
        if self.slider.isSliderDown() or self._timer.isActive():
            self._preview()
            return
        drawn = drawing.painter.edges.values[: len(drawing.painter.shades.strengths)]
        unset = SIGMOID_MIDDLE if view.adjacency == "sigmoid" else drawn.min(initial=1)
        shown = unset if view.threshold is None else view.threshold
        with QSignalBlocker(self.slider):
            self.slider.setValue(int(shown * _STEPS + 1e-6))
        self._show(drawing, view.threshold)

    def _show(self, drawing: Drawing, threshold: float | None) -> None:
        self.field.show_value(threshold)
        self.view.show_diagram(drawing.painter)
        legend, bars = drawing.key(threshold)
        self.legend.show_legend(legend[:-1], self._state.session.view.style, bars)
        self.note.setText(f"{counted(len(drawing.analysis.network), 'vertex', 'vertices')} · {legend[-1][1]}")

    def _preview(self) -> None:
        if self._state.drawing:
            threshold = self.slider.value() / _STEPS
            self._show(self._state.drawing.at_threshold(threshold), threshold)
            if not self.slider.isSliderDown():
                self._timer.start()

    def _commit(self) -> None:
        self._timer.stop()
        self._set_threshold(self.slider.value() / _STEPS)

    def _take_field(self) -> None:
        self._set_threshold(None if (value := self.field.value) is None else min(max(value, 0.0), 1.0))

    def _set_threshold(self, threshold: float | None) -> None:
        if threshold == self._state.view.threshold:
            self._refresh()
        else:
            self._state.session.change(threshold=threshold)

    def _click(self, node: Node) -> None:
        self._state.choose(
            node.term, bool(QApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier)
        )

    def _tooltip(self, node: Node) -> str:
        if self._state.drawing is None:
            return ""
        measures, at = self._state.drawing.analysis.measures, node.term
        network = measures.network
        names = dict.fromkeys(((network.names or network.labels)[at], network.labels[at]))
        values = {
            name: measures.of_vertices(name)[at] for name in (*network.attributes, "degree", "strength")
        }
        lines = [f"{escaped(name)}: {rounded(value)}" for name, value in values.items() if value == value]
        return "<br>".join([f"<b>{escaped(' · '.join(names))}</b>", *lines])

    def _export(self) -> None:
        if drawing := self._state.drawing:
            self._exporter.ask_panel(
                "network", drawing.painter.diagram.bounds, drawing.key(self._state.view.threshold)
            )
