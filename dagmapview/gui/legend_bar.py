"""One row of legend, drawn as in exports but in the window's colours."""

from dataclasses import replace

from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from dagmapview.gui.markup import escaped
from dagmapview.model.view import Style
from dagmapview.render.coloring import Legend
from dagmapview.render.legend import legend_height, legend_layer
from dagmapview.render.painter import paint_vectors, painting


class LegendBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.legend: Legend = ()
        self._style = Style()
        self.setFixedHeight(legend_height(1, self._style))

    def show_legend(self, legend: Legend, style: Style) -> None:
        self.legend, self._style = legend, replace(style, font_size=Style().font_size)
        rows = (
            f'<span style="color: #{color & 0xFFFFFF:06x}">{"■ " * bool(color)}</span>{escaped(meaning, 90)}'
            for color, meaning in legend[:40]
        )
        self.setToolTip(f'<p style="white-space: pre">{"<br>".join(rows)}</p>' if legend else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        style = replace(self._style, background=self.palette().window().color().name())
        with painting(self) as painter:
            layer = legend_layer(self.legend, 0, self.width(), 1, style)
            paint_vectors(painter, [layer], (self.width(), self.height()))
