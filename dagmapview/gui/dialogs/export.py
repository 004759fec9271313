"""Asks for the format, size and resolution of an export."""

from PySide6.QtWidgets import QDialog, QFormLayout, QLabel, QSpinBox, QWidget

from dagmapview.gui.dialogs import dialog_buttons
from dagmapview.gui.widgets.controls import Choice
from dagmapview.model.view.choices import PANELS
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.outputs.picture import MAP_PART
from dagmapview.render.formats import SCREEN_DPI

FORMATS = {
    ".pdf": "PDF (vectors)",
    ".svg": "SVG (vectors)",
    ".png": "PNG image",
    ".jpg": "JPEG image",
    ".gif": "GIF that plays the samples",
    ".tsv": "Table (TSV)",
    ".json": "Geometry (JSON)",
}
_OUTCOMES = {".json": "Every region, before nesting", ".tsv": "A row for each term"}


class ExportDialog(QDialog):
    def __init__(self, map_: Map, suffix: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        size, self._width = map_.view.canvas.size, map_.view.canvas.size[0]
        formats = {ending: name for ending, name in FORMATS.items() if map_.data.samples or ending != ".gif"}
        self.format = Choice(
            formats, "PDF and SVG stay sharp at any size, and their text can be edited", self._update
        )
        self.picture_width, self.picture_height = (
            QSpinBox(minimum=16, maximum=30_000, value=side, suffix=" px", singleStep=100) for side in size
        )
        for side in (self.picture_width, self.picture_height):
            side.setToolTip("A larger picture shows more levels and more labels")
        self.resolution = QSpinBox(minimum=24, maximum=4800, value=300, suffix=" dpi", singleStep=50)
        self.resolution.setToolTip("The same picture with more pixels; the screen has 96")
        panels = {"none": "Nothing"} | {name: f"The selection's {name.capitalize()}" for name in PANELS}
        self.beside = Choice(panels, "A side panel, at the right of the map", self._make_room)
        self.outcome = QLabel()
        self.outcome.setMinimumWidth(260)
        buttons, self.save = dialog_buttons(self, "Save As…")
        self.save.setToolTip("Go on to choose the file")

        form = QFormLayout(self)
        form.addRow("&Format", self.format)
        form.addRow("&Beside it", self.beside)
        form.setRowVisible(self.beside, bool(map_.selection and not map_.view.panels.panel))
        form.addRow("&Width", self.picture_width)
        form.addRow("&Height", self.picture_height)
        form.addRow("&Resolution", self.resolution)
        form.addRow("", self.outcome)
        form.addRow(buttons)
        for box in (self.picture_width, self.picture_height, self.resolution):
            box.valueChanged.connect(self._update)
        self.format.show_value(suffix if suffix in formats else ".pdf")
        self._update()

    @property
    def suffix(self) -> str:
        return str(self.format.currentData())

    @property
    def picture_size(self) -> tuple[int, int]:
        return self.picture_width.value(), self.picture_height.value()

    @property
    def scale(self) -> float:
        return 1.0 if self.suffix == ".gif" else self.resolution.value() / SCREEN_DPI

    @property
    def panel(self) -> str:
        return str(self.beside.currentData()) if self.beside.isEnabled() else "none"

    def _make_room(self, panel: str) -> None:
        self.picture_width.setValue(self._width if panel == "none" else round(self._width / MAP_PART))

    def _update(self, *_: object) -> None:
        is_image = self.suffix in (".png", ".jpg")
        self.resolution.setEnabled(is_image)
        self.beside.setEnabled(is_image or self.suffix in (".pdf", ".svg"))
        width, height = (round(side * self.scale) for side in self.picture_size)
        pixels = f"{width:,} × {height:,} pixels"
        other = _OUTCOMES.get(self.suffix, "Sharp at any size, with real text")
        self.outcome.setText(pixels if is_image or self.suffix == ".gif" else other)
