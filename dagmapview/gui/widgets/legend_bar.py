"""A row of legend, or colour bars, drawn as in exports but in the window's colours."""

from dataclasses import replace

from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from dagmapview.gui.widgets.markup import escaped
from dagmapview.model.view.parts import Style
from dagmapview.render.color.coloring import ColorBar, Legend
from dagmapview.render.painting.painter import paint_vectors, painting
from dagmapview.render.text.key import Key, key_height, key_layers
from dagmapview.render.text.legend import legend_height


class LegendBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.legend: Legend = ()
        self.bars: tuple[ColorBar, ...] = ()
        self._style = Style()
        self._fit()

    def show_legend(self, legend: Legend, style: Style, bars: tuple[ColorBar, ...] = ()) -> None:
        shown = legend, bars, replace(style, font_size=Style().font_size)
        if shown == (self.legend, self.bars, self._style):
            return
        self.legend, self.bars, self._style = shown
        self._fit()
        rows = (
            f'<span style="color: #{color & 0xFFFFFF:06x}">{"■ " * bool(color)}</span>{escaped(meaning, 90)}'
            for color, meaning in legend[:40]
        )
        self.setToolTip(f'<p style="white-space: pre">{"<br>".join(rows)}</p>' if legend else "")
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        style = replace(self._style, background=self.palette().window().color().name())
        size = self.width(), self.height()
        with painting(self) as painter:
            paint_vectors(painter, key_layers(Key(self.legend, self.bars), 0, size, style), size)

    def _fit(self) -> None:
        """Its height does not follow the legend, or the map would jump as the focus changes."""
        key = Key(self.legend[:1], self.bars)
        height = (
            key_height(key, (self.width(), 1000), self._style) if self.bars else legend_height(1, self._style)
        )
        self.setFixedHeight(height)
