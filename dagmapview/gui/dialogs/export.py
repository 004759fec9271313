"""Asks for the format, size and title of an export, and shows how it will look."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from dagmapview.base.errors import InputError
from dagmapview.gui.dialogs import dialog_buttons
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import Choice
from dagmapview.gui.widgets.plain_words import in_plain_words
from dagmapview.model.view.choices import PANELS
from dagmapview.model.view.paper import POINTS_IN, USUAL_POINTS, PaperSize
from dagmapview.pipeline.maps.map import Map
from dagmapview.pipeline.outputs.picture import MAP_PART, picture_layers
from dagmapview.render.formats import SCREEN_DPI
from dagmapview.render.painting.painter import render_image

FORMATS = {
    ".pdf": "PDF (vectors)",
    ".svg": "SVG (vectors)",
    ".eps": "EPS (vectors)",
    ".png": "PNG image",
    ".tif": "TIFF image",
    ".jpg": "JPEG image",
    ".html": "Report to send (HTML)",
    ".gif": "GIF that plays the samples",
    ".tsv": "Table (TSV)",
    ".json": "Geometry (JSON)",
}
_IMAGES = ".png", ".tif", ".jpg"
_OUTCOMES = {
    ".json": "Every region, before nesting",
    ".tsv": "A row for each term",
    ".html": "One file with the figure, a table and the methods",
    ".eps": "Sharp at any size, with letters as outlines",
}
_WINDOW = "As in the window (pixels)"
_PRESETS = {
    "One column": (85, 75, 6),
    "Two columns": (180, 120, USUAL_POINTS),
    "Slide": (254, 143, 10),
}  # mm, pt
_PREVIEW = 560, 420


class ExportDialog(QDialog):
    def __init__(self, session: Session, map_: Map, suffix: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._jobs, self._map, self._presets = session.jobs, map_, dict(_PRESETS)
        if session.paper:
            width, height = (round(side / POINTS_IN["mm"]) for side in session.paper[0].points)
            self._presets = {"As in the saved view": (width, height, session.paper[1])} | self._presets
        formats = {ending: name for ending, name in FORMATS.items() if map_.data.samples or ending != ".gif"}
        self.format = Choice(formats, "PDF and SVG stay sharp, and their text can be edited", self._update)
        self.preset = Choice(
            {name: name for name in (*self._presets, _WINDOW)}, "A usual size", self._take_preset
        )
        self.picture_width, self.picture_height = QSpinBox(), QSpinBox()
        for side in (self.picture_width, self.picture_height):
            side.setToolTip("A larger picture shows more levels and more labels")
        self.type_size = QSpinBox(minimum=5, maximum=48, suffix=" pt")
        self.type_size.setToolTip("Of the usual labels. None is smaller than 5 pt")
        self.resolution = QSpinBox(
            minimum=24, maximum=4800, value=map_.view.canvas.dpi, suffix=" dpi", singleStep=50
        )
        self.resolution.setToolTip("The same picture with more pixels; the screen has 96")
        self.title = QLineEdit(map_.view.canvas.title, placeholderText="None")
        self.title.setToolTip("Written above the picture")
        self.selection = QCheckBox("Show the &selection")
        self.selection.setToolTip("And what the search has found")
        panels = {"none": "Nothing"} | {name: f"The selection's {name.capitalize()}" for name in PANELS}
        self.beside = Choice(panels, "A side panel, at the right of the map", self._make_room)
        self.outcome, self.preview = QLabel(wordWrap=True), QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setFixedSize(*_PREVIEW)
        self.preview.setWordWrap(True)
        self.preview.setTextFormat(Qt.TextFormat.PlainText)
        self.preview.setAccessibleName("Preview")
        buttons, self.save = dialog_buttons(self, "Save As…")
        self.save.setToolTip("Go on to choose the file")

        self._form = form = QFormLayout()
        for caption, widget in (
            ("&Format", self.format),
            ("Si&ze", self.preset),
            ("&Width", self.picture_width),
            ("&Height", self.picture_height),
            ("T&ype", self.type_size),
            ("&Resolution", self.resolution),
            ("&Title", self.title),
            ("", self.selection),
            ("&Beside it", self.beside),
            ("", self.outcome),
        ):
            form.addRow(caption, widget)
        form.addRow(buttons)
        form.setRowVisible(self.selection, bool(map_.view.place.select or map_.view.search))
        form.setRowVisible(self.beside, bool(map_.selection and not map_.view.panels.panel))
        row = QHBoxLayout(self)
        row.addWidget(self.preview)
        row.addLayout(form)
        self.format.show_value(suffix if suffix in formats else ".pdf")
        self.preset.show_value(next(iter(self._presets)) if session.paper else "Two columns")
        self._take_preset(self.preset.currentData())
        for box in (self.picture_width, self.picture_height, self.type_size, self.resolution):
            box.valueChanged.connect(self._update)
        self.title.textChanged.connect(self._update)
        self.selection.toggled.connect(self._update)
        self.finished.connect(lambda: self._jobs.cancel("export preview"))

    @property
    def suffix(self) -> str:
        return str(self.format.currentData())

    @property
    def scale(self) -> float:
        """On paper, the view has the resolution."""
        return (
            self.resolution.value() / SCREEN_DPI if self.suffix in _IMAGES and not self._is_on_paper else 1.0
        )

    @property
    def chosen(self) -> Map:
        sides, beside = (self.picture_width.value(), self.picture_height.value()), self.beside.currentData()
        view = self._map.view.changed(
            size=sides, title=self.title.text(), beside=beside if self.beside.isEnabled() else "none"
        )
        if self._is_on_paper:
            dpi = SCREEN_DPI * 3 // 2 if self.suffix == ".gif" else self.resolution.value()
            view = view.changed(size=PaperSize(*sides, "mm"), font_size=self.type_size.value(), dpi=dpi)
        map_ = replace(self._map, view=view)
        is_needed = view.panels.panel or view.panels.beside != "none" or self.selection.isChecked()
        return map_ if is_needed else map_.unselected()

    @property
    def _is_on_paper(self) -> bool:
        return bool(self.preset.currentData() != _WINDOW)

    def _take_preset(self, name: str) -> None:
        *sides, points = self._presets.get(name) or (*self._map.view.canvas.size, USUAL_POINTS)
        for box, value in zip((self.picture_width, self.picture_height), sides, strict=True):
            with QSignalBlocker(box):
                box.setRange(*((10, 5000) if self._is_on_paper else (16, 30_000)))
                box.setSuffix(" mm" if self._is_on_paper else " px")
                box.setSingleStep(5 if self._is_on_paper else 100)
                box.setValue(value)
        with QSignalBlocker(self.type_size):
            self.type_size.setValue(points)
        self._form.setRowVisible(self.type_size, self._is_on_paper)
        self._update()

    def _make_room(self, panel: str) -> None:
        """A page cannot grow."""
        if not self._is_on_paper:
            self.picture_width.setValue(
                round(self._map.view.canvas.size[0] / (1 if panel == "none" else MAP_PART))
            )
        self._update()

    def _update(self, *_: object) -> None:
        self.resolution.setEnabled(self.suffix in _IMAGES)
        self.beside.setEnabled(self.suffix not in (".gif", ".tsv", ".json"))
        map_, ratio = self.chosen, self.devicePixelRatioF()
        size = map_.view.canvas.size
        width, height = (round(side * self.scale * map_.view.canvas.image_scale) for side in size)
        other = _OUTCOMES.get(self.suffix, "Sharp at any size, with real text")
        self.outcome.setText(f"{width:,} × {height:,} pixels" if self.suffix in (*_IMAGES, ".gif") else other)

        def work() -> QImage | InputError:
            try:
                scale = min(_PREVIEW[0] / size[0], _PREVIEW[1] / size[1]) * ratio
                return render_image(picture_layers(map_.finished()), size, scale)
            except InputError as error:
                return error

        def show(image: QImage | InputError) -> None:
            if isinstance(image, InputError):
                self.preview.setText(in_plain_words(str(image)))
            else:
                image.setDevicePixelRatio(ratio)
                self.preview.setPixmap(QPixmap.fromImage(image))

        self._jobs.run("export preview", work, show)
