"""The bar below a map with samples: Play, a slider, and small multiples."""

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSlider, QToolButton, QWidget

from dagmapview.base.phrases import one_line, shortened
from dagmapview.gui.state.data_editor import DataEditor
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import lined_up, plain_label
from dagmapview.gui.widgets.theme import changes_theme, icon
from dagmapview.render.formats import SAMPLE_DURATION


class SampleBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._editor = DataEditor(session)
        self._names: list[str] = []
        self.play = QToolButton(autoRaise=True)
        self.play.setText("Play")
        self.play.setToolTip("Play the samples in turn (Space)")
        self.play.setCheckable(True)
        self.slider = QSlider(Qt.Orientation.Horizontal, tickPosition=QSlider.TickPosition.TicksBelow)
        self.slider.setPageStep(1)
        self.slider.setToolTip("The sample that is shown (, and .)")
        self.slider.setAccessibleName("Sample")
        self.name = plain_label()
        self.name.setWordWrap(False)
        self.multiples = QCheckBox("Side by side")
        self.multiples.setToolTip("A small map for each sample, all on one scale")
        widgets = self.play, self.slider, self.name, self.multiples
        lined_up(QHBoxLayout(self), *widgets, stretched=1, margins=(4, 2, 8, 0))

        self._timer = QTimer(self, interval=SAMPLE_DURATION)
        self._timer.timeout.connect(self._advance)
        self.play.toggled.connect(self._run)
        self.slider.valueChanged.connect(self._editor.show_sample)
        self.multiples.clicked.connect(self._show_multiples)
        session.jobs.failed.connect(lambda _: self.play.setChecked(False))
        session.jobs.cancelled.connect(lambda: self.play.setChecked(False))
        session.map_changed.connect(self._refresh)
        self._run(False)
        self.hide()

    def step(self, step: int) -> None:
        if self._names:
            self.slider.setValue((self.slider.value() + step) % len(self._names))

    def changeEvent(self, event: QEvent) -> None:
        if changes_theme(event):
            self._run(self.play.isChecked())

    def _show_multiples(self, is_on: bool) -> None:
        self.play.setChecked(False)
        self._editor.show_sample(self.slider.value(), is_on)

    def _run(self, plays: bool) -> None:
        self.play.setIcon(icon("pause" if plays else "play"))
        if plays:
            self._timer.start()
        else:
            self._timer.stop()

    def _advance(self) -> None:
        if not any(map(self._session.jobs.is_busy, ("map", "frame"))):
            self.step(1)

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None:
            return
        names = [sample.name for sample in map_.data.samples]
        self._names = names if len(names) > 1 else []
        self.setVisible(bool(self._names))
        if not self._names:
            self.play.setChecked(False)
            return
        captions = [shortened(one_line(name), 44) for name in names]
        self.name.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, captions)) + 12)
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(names) - 1)
            if map_.data.sample:
                self.slider.setValue(map_.data.samples.index(map_.data.sample))
        is_shown = map_.data.sample and not map_.view.data.multiples
        self.name.setText(captions[self.slider.value()] if is_shown else "")
        self.multiples.setChecked(map_.view.data.multiples)
