"""Zoom and pan: where the focused region lies, in the pixels of a viewport."""

from typing import NamedTuple

from dagmapview.base.arrays import Box
from dagmapview.model.view.choices import MOST_ZOOM

Size = tuple[float, float]


class Camera(NamedTuple):
    zoom: float = 1.0
    center: tuple[float, float] = (0.5, 0.5)  # the point of the focus in the middle of the viewport

    def confined(self) -> "Camera":
        """The nearest camera that shows nothing but the focus."""
        zoom = min(max(self.zoom, 1.0), MOST_ZOOM)
        x, y = (min(max(value, 0.5 / zoom), 1 - 0.5 / zoom) for value in self.center)
        return Camera(zoom, (x, y))

    def box(self, size: Size) -> Box:
        width, height = size[0] * self.zoom, size[1] * self.zoom
        left, top = size[0] / 2 - self.center[0] * width, size[1] / 2 - self.center[1] * height
        return left, top, left + width, top + height

    def panned(self, dx: float, dy: float, size: Size) -> "Camera":
        """With the map moved by so many pixels."""
        x, y = self.center
        return Camera(self.zoom, (x - dx / size[0] / self.zoom, y - dy / size[1] / self.zoom)).confined()

    def zoomed(self, factor: float, x: float, y: float, size: Size) -> "Camera":
        """Magnified about a point of the viewport."""
        zoom = min(max(self.zoom * factor, 1.0), MOST_ZOOM)
        growth = zoom / self.zoom - 1
        return Camera(zoom, self.center).panned((size[0] / 2 - x) * growth, (size[1] / 2 - y) * growth, size)
