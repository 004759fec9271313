"""A fresh 1600x1000 frame, against a QGraphicsScene with an item for each of the same regions."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from measure import Result, median_seconds, seconds
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPen
from PySide6.QtWidgets import QGraphicsScene

from dagmapview.gui.map.frame_source import take_shot
from dagmapview.layout.camera import Camera
from dagmapview.model.view import View
from dagmapview.pipeline.maps.map import Map, build_map
from dagmapview.readers import read_hierarchy
from dagmapview.render.painting.fonts import font_of
from dagmapview.render.painting.layer import Layer
from dagmapview.render.painting.painter import painting
from dagmapview.render.startup import start_painting

_SIZE = 1600, 1000
_RUNS = 15


def run(obo: Path, scratch: Path) -> Iterator[Result]:
    start_painting()
    go = read_hierarchy(obo)
    for levels, view in (("auto", View()), ("all", View().changed(depth="all"))):
        map_ = build_map(go, view)
        shoot = partial(take_shot, map_, Camera(), _SIZE, 1.0, None)
        frame = shoot().frame
        # In turns, so that a busy moment hits both.
        turns = [(median_seconds(shoot, 5), _item_scene_seconds(frame.base)) for _ in range(_RUNS)]
        time, peer = np.median(turns, axis=0)
        what = f"A fresh frame, levels {levels} ({len(frame.cells):,} regions)"
        figure = f"{time * 1000:.1f} ms, {peer / time:.1f} times as fast as items' {peer * 1000:.0f} ms"
        yield Result(what, figure)
        median, slow = np.percentile(_journey(map_), (50, 95)) * 1000
        figure = f"median {median:.1f} ms, 95% within {slow:.1f} ms"
        yield Result(f"Frames while zooming and panning, levels {levels}", figure)
    colored = build_map(go, View().changed(data="bundled:macrophage-ifng.tsv.xz", species="human"))
    median, slow = np.percentile(_journey(colored), (50, 95)) * 1000
    yield Result(
        "The same, levels auto, coloured by the example's genes",
        f"median {median:.1f} ms, 95% within {slow:.1f} ms",
    )


def _journey(map_: Map) -> list[float]:
    """Zoom in 40 steps, pan 60, zoom out 40."""
    camera, times = Camera(), []
    for step in range(140):
        if 40 <= step < 100:
            camera = camera.panned(-25, -10, _SIZE)
        else:
            camera = camera.zoomed(1.08 if step < 40 else 1 / 1.08, 500, 400, _SIZE)
        times.append(seconds(partial(take_shot, map_, camera, _SIZE, 1.0, None)))
    return times


def _item_scene_seconds(layer: Layer) -> float:
    """Build and paint the scene. It is handed the boxes, colours and labels that our frame works out."""
    boxes, fills, lines, _ = layer.rectangles[0]
    scene = QGraphicsScene(0, 0, *_SIZE)

    def build_and_paint() -> None:
        for (left, top, right, bottom), fill, line in zip(
            boxes.tolist(), fills.tolist(), lines.tolist(), strict=True
        ):
            scene.addRect(
                left, top, right - left, bottom - top, QPen(QColor.fromRgba(line)), QColor.fromRgba(fill)
            )
        for block in layer.texts:
            for text, x, y, color in block.each():
                item = scene.addSimpleText(text, font_of(block.face).qt)
                item.setBrush(QColor.fromRgba(color))
                item.setPos(x, y)
        image = QImage(*_SIZE, QImage.Format.Format_RGB32)
        with painting(image) as painter:
            painter.setRenderHint(painter.RenderHint.Antialiasing, False)  # sharp like ours, and faster
            scene.render(painter, QRectF(image.rect()), scene.sceneRect())

    return seconds(build_and_paint)
