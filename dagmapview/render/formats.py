"""Layers as the bytes of a PNG, JPEG, GIF, SVG or PDF file."""

import io
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPdfWriter

from dagmapview.base.errors import InputError
from dagmapview.base.phrases import one_line
from dagmapview.model.view.paper import PIXELS_A_POINT, PaperSize
from dagmapview.render.painting.layer import Layer
from dagmapview.render.painting.painter import paint_vectors, painting, render_image

if TYPE_CHECKING:
    from PIL import Image

_MOST_SIDE = 32_000  # QPainter's limit, less a little
_MOST_PIXELS = 500_000_000
SCREEN_DPI = 96
SAMPLE_DURATION = 600  # ms


def encode(layers: Sequence[Layer], size: tuple[int, int], kind: str, scale: float, title: str) -> bytes:
    """`scale` multiplies the pixels of an image. Vectors have no resolution, and ignore it."""
    if kind == "svg":
        from dagmapview.render.svg import svg_of

        return ('<?xml version="1.0" encoding="UTF-8"?>\n' + svg_of(layers, size, one_line(title))).encode(
            errors="replace"
        )
    if kind == "eps":
        from dagmapview.render.eps import eps_of

        return eps_of(layers, size, _points(size), one_line(title))
    if kind == "tiff":  # Qt's writer of it is not among its essentials
        image, file = as_image(layers, size, scale), io.BytesIO()
        _in_pillow(image).save(
            file, "TIFF", compression="tiff_lzw", dpi=(round(image.dotsPerMeterX() * 0.0254),) * 2
        )
        return file.getvalue()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if kind == "pdf":
        _write_pdf(buffer, layers, size, one_line(title))
    else:
        writer = QImageWriter(buffer, kind.encode())
        writer.setQuality(95 if kind == "jpeg" else 70)  # for PNG this is speed against size
        if not writer.write(as_image(layers, size, scale)):
            raise InputError(f"the {kind.upper()} image could not be made: {writer.errorString()}")
    return bytes(buffer.data().data())


def _points(size: tuple[int, int]) -> tuple[float, float]:
    """Without a unit, a pixel becomes a point."""
    return size.points if isinstance(size, PaperSize) else size


def _in_pillow(image: QImage) -> "Image.Image":
    from PIL import Image

    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    return Image.frombytes("RGBX", (image.width(), image.height()), bytes(image.constBits())).convert("RGB")


def encode_film(
    pictures: Iterable[tuple[Sequence[Layer], int]], size: tuple[int, int], scale: float
) -> bytes:
    """An animated GIF that loops. Each picture comes with its milliseconds."""
    from PIL import Image

    def frame(layers: Sequence[Layer], duration: int) -> Image.Image:
        indexed = _indexed(_in_pillow(as_image(layers, size, scale)))
        indexed.info["duration"] = duration
        return indexed

    frames, file = (frame(*picture) for picture in pictures), io.BytesIO()
    next(frames).save(file, "GIF", save_all=True, append_images=frames, loop=0)
    return file.getvalue()


def _indexed(image: "Image.Image") -> "Image.Image":
    """The commonest colours stay exact, or a fill would flicker from one picture to the next."""
    from PIL import Image
    from scipy.spatial import cKDTree

    words = np.asarray(image.convert("RGBX")).view(np.uint32)[..., 0]
    found, which, counts = np.unique(words, return_inverse=True, return_counts=True)
    shades = found[:, None].view(np.uint8)[:, :3]
    others = np.reshape(image.quantize(96, Image.Quantize.MAXCOVERAGE).getpalette() or [], (-1, 3))[:96]
    palette = np.vstack([shades[np.argsort(-counts)[:160]], others]).astype(np.uint8)
    indexed = Image.fromarray(cKDTree(palette).query(shades)[1].astype(np.uint8)[which].reshape(words.shape))
    indexed.putpalette(palette.tobytes())
    return indexed


def as_image(layers: Sequence[Layer], size: tuple[int, int], scale: float) -> QImage:
    width, height = round(size[0] * scale), round(size[1] * scale)
    if max(width, height) > _MOST_SIDE or width * height > _MOST_PIXELS:
        raise InputError(
            f"{width:,} x {height:,} pixels are too many (at most {_MOST_SIDE:,} a side and {_MOST_PIXELS:,} "
            "in all); lower --size, --scale or --dpi, or export PDF or SVG"
        )
    image = render_image(layers, size, scale)
    dpi = width / size.points[0] * 72 if isinstance(size, PaperSize) else SCREEN_DPI * scale
    image.setDotsPerMeterX(round((round(dpi) if isinstance(size, PaperSize) else dpi) / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def _write_pdf(buffer: QBuffer, layers: Sequence[Layer], size: tuple[int, int], title: str) -> None:
    pdf = QPdfWriter(buffer)
    pdf.setTitle(title)
    pdf.setCreator("DAGmap View")
    pdf.setResolution(72 * PIXELS_A_POINT if isinstance(size, PaperSize) else 72)
    page = QSizeF(*map(round, _points(size)))  # Qt's pages come in whole points
    pdf.setPageSize(QPageSize(page, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    pdf.setPageMargins(QMarginsF())
    with painting(pdf) as painter:
        paint_vectors(painter, layers, size)
