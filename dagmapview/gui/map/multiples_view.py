"""Small multiples in the window. A click opens one of them."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from dagmapview.gui.state.data_editor import DataEditor
from dagmapview.gui.state.session import Session
from dagmapview.pipeline.frames.multiples import multiples_layers, panel_boxes
from dagmapview.render.painting.painter import painting, render_image


class MultiplesView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._editor = DataEditor(session)
        self._image: QImage | None = None
        self.setAccessibleName("Samples side by side")
        self.setToolTip("Click a sample to open it")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        session.map_changed.connect(self._request)

    def showEvent(self, event: QShowEvent) -> None:
        self._image = None
        self._request()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._request()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._image:
            with painting(self) as painter:
                painter.drawImage(QRectF(self.rect()), self._image)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        map_, x, y = self._session.map, event.position().x(), event.position().y()
        if map_ and map_.view.data.multiples and event.button() == Qt.MouseButton.LeftButton:
            boxes = panel_boxes(map_, (self.width(), self.height()))
            for sample, (left, top, right, bottom) in enumerate(boxes):
                if left <= x < right and top <= y < bottom:
                    self._editor.show_sample(sample)

    def _request(self) -> None:
        map_, size, scale = self._session.map, (self.width(), self.height()), self.devicePixelRatioF()
        if map_ and map_.view.data.multiples and self.isVisible():
            self._session.jobs.run(
                "multiples",
                lambda: render_image(multiples_layers(map_, size), size, scale, for_screen=True),
                self._receive,
            )

    def _receive(self, image: QImage) -> None:
        self._image = image
        self.update()
