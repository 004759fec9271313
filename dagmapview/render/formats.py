"""Layers as the bytes of a PNG, JPEG, GIF, SVG or PDF file."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPdfWriter

from dagmapview.base.errors import InputError
from dagmapview.base.phrases import one_line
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
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if kind == "svg":
        _write_svg(buffer, layers, size, one_line(title))
        return _with_fallback_font(bytes(buffer.data().data()))
    if kind == "pdf":
        _write_pdf(buffer, layers, size, one_line(title))
    else:
        writer = QImageWriter(buffer, kind.encode())
        writer.setQuality(95 if kind == "jpeg" else 70)  # for PNG this is speed against size
        if not writer.write(as_image(layers, size, scale)):
            raise InputError(f"the {kind.upper()} image could not be made: {writer.errorString()}")
    return bytes(buffer.data().data())


def encode_film(
    pictures: Iterable[tuple[Sequence[Layer], int]], size: tuple[int, int], scale: float
) -> bytes:
    """An animated GIF that loops. Each picture comes with its milliseconds."""
    from PIL import Image

    def frame(layers: Sequence[Layer], duration: int) -> Image.Image:
        image = as_image(layers, size, scale).convertToFormat(QImage.Format.Format_RGBX8888)
        pixels = Image.frombytes("RGBX", (image.width(), image.height()), bytes(image.constBits()))
        indexed = _indexed(pixels.convert("RGB"))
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
            "in all); lower --size or --scale, or export PDF or SVG"
        )
    image = render_image(layers, size, scale)
    image.setDotsPerMeterX(round(SCREEN_DPI * scale / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def _write_svg(buffer: QBuffer, layers: Sequence[Layer], size: tuple[int, int], title: str) -> None:
    from PySide6.QtSvg import QSvgGenerator

    svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    svg.setOutputDevice(buffer)
    svg.setResolution(SCREEN_DPI)
    svg.setSize(QSize(*size))
    svg.setViewBox(QRectF(0, 0, *size))
    svg.setTitle(title)
    svg.setDescription("Drawn with DAGmap View")
    with painting(svg) as painter:
        paint_vectors(painter, layers, size)


def _with_fallback_font(svg: bytes) -> bytes:
    """A computer without the font would otherwise fall back on a serif one."""
    return re.sub(rb'font-family="([^"\']*)"', rb'''font-family="'\1', sans-serif"''', svg)


def _write_pdf(buffer: QBuffer, layers: Sequence[Layer], size: tuple[int, int], title: str) -> None:
    pdf = QPdfWriter(buffer)
    pdf.setTitle(title)
    pdf.setCreator("DAGmap View")
    pdf.setResolution(72)  # a pixel becomes a point, because Qt's pages come in whole points
    pdf.setPageSize(QPageSize(QSizeF(*size), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    pdf.setPageMargins(QMarginsF())
    with painting(pdf) as painter:
        paint_vectors(painter, layers, size)
