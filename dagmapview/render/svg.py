"""Layers as SVG that can be edited: a named group for each region, shared styles, and real text."""

import base64
import io
import logging
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import groupby, pairwise

import numpy as np
from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtSvg import QSvgGenerator

from dagmapview.base import progress
from dagmapview.base.phrases import one_line
from dagmapview.model.view.paper import PaperSize
from dagmapview.render.painting.fonts import BUNDLED_FAMILY, Face, bundled_file, font_of
from dagmapview.render.painting.layer import Layer, Lines, Polygons, Rectangles, Regions
from dagmapview.render.painting.painter import HALO, RING, painting

# Its older name, and then faces of about its widths that come with office programs.
_STAND_INS = "'Source Sans Pro',Calibri,Carlito,Arial,"


def svg_of(layers: Sequence[Layer], size: tuple[int, int], title: str) -> str:
    svg = _Svg(size)
    body = "\n".join(part for layer in layers for part in svg.layer(layer))
    width, height = (f"{side:g}{size.unit}" for side in size.sides) if isinstance(size, PaperSize) else size
    styles = "\n".join([*svg.fonts(), *(f".{name}{{{rule}}}" for rule, name in svg.styles.items())])
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}" height="{height}" viewBox="0 0 {size[0]} {size[1]}">\n'
        f"<title>{escape(title)}</title><desc>Drawn with DAGmap View</desc>\n"
        f"<style>\n{styles}\n</style>\n{body}\n</svg>\n"
    )


@dataclass
class _Svg:
    size: tuple[int, int]
    styles: dict[str, str] = field(default_factory=dict)
    letters: dict[bool, set[str]] = field(default_factory=lambda: defaultdict(set))  # plain and bold
    names: Counter[str] = field(default_factory=Counter)

    def layer(self, layer: Layer) -> Iterator[str]:
        progress.checkpoint()
        if layer.wash:
            style = self._style(_paint(layer.wash, 0, 0) + ";pointer-events:none")
            yield f'<rect class="{style}" width="{self.size[0]}" height="{self.size[1]}"/>'
        batches = [*map(self._rectangles, layer.rectangles), *map(self._polygons, layer.polygons)]
        if layer.regions and batches:
            yield from self._group("regions", self._regions(batches.pop(0), layer.regions))
        yield from self._group("shapes", [shape for batch in batches for shape in batch], True)
        yield from self._group(
            "plates", [shape for each in layer.plates for shape in self._rectangles(each)], True
        )
        yield from self._group("labels", [text for lines in layer.texts for text in self._texts(lines)], True)
        for points, radius, fill, ring in layer.dots:
            style, inner = self._style(_paint(fill, ring, radius * RING)), radius * (1 - RING / 2)
            dots = [
                f'<circle class="{style}" cx="{x:.2f}" cy="{y:.2f}" r="{inner:.2f}"/>'
                for x, y in points.tolist()
            ]
            yield from self._group("dots", dots, True)
        yield from self._group("diagram", [self._drawn(layer)] if layer.drawings else [])

    def fonts(self) -> Iterator[str]:
        """The letters in use, for browsers. Drawing programs take the font from the computer."""
        from fontTools import subset
        from fontTools.ttLib import TTFont

        logging.getLogger("fontTools").setLevel(logging.ERROR)
        for is_bold, letters in sorted(self.letters.items()):
            options = subset.Options(layout_features=[], hinting=False)
            options.drop_tables += ["GPOS", "GSUB", "GDEF", "BASE"]
            cutter, file = subset.Subsetter(options), io.BytesIO()
            cutter.populate(text="".join(letters))
            with TTFont(bundled_file(is_bold), recalcTimestamp=False, lazy=True) as font:
                cutter.subset(font)
                font.flavor = "woff"
                font.save(file)
            source = f"url(data:font/woff;base64,{base64.b64encode(file.getvalue()).decode()})"
            weight = 700 if is_bold else 400
            yield f"@font-face{{font-family:'{BUNDLED_FAMILY}';font-weight:{weight};src:{source}}}"

    def _style(self, rule: str) -> str:
        return self.styles.setdefault(rule, f"s{len(self.styles)}")

    def _name(self, text: str) -> str:
        """An id that XML allows, and that no other group has."""
        name = re.sub(r"^(?![A-Za-z])|[^A-Za-z\d]+", "_", text)[:80]
        self.names[name] += 1
        return name + f"-{self.names[name]}" * (self.names[name] > 1)

    def _group(self, name: str, parts: list[str], lets_clicks_through: bool = False) -> list[str]:
        parts, passive = list(filter(None, parts)), ' pointer-events="none"' * lets_clicks_through
        return [f'<g id="{self._name(name)}"{passive}>', *parts, "</g>"] if parts else []

    def _regions(self, shapes: list[str], regions: Regions) -> list[str]:
        groups = []
        for owner, run in groupby(zip(regions.owners.tolist(), shapes, strict=False), lambda pair: pair[0]):
            content = "".join(shape for _, shape in run)
            if owner >= 0 and (region := regions.describe(owner)):
                tip = "\n".join(escape(one_line(line)) for line in region.lines)
                names = f'id="{self._name(region.name)}" data-id="{escape(one_line(region.id))}"'
                content = f"<g {names}><title>{tip}</title>{content}</g>"
            groups.append(content)
        return groups + shapes[len(regions.owners) :]

    def _rectangles(self, rectangles: Rectangles) -> list[str]:
        boxes, fills, lines, width = rectangles
        boxes = np.clip(boxes, -width - 1, np.tile(self.size, 2) + width + 1).round(2)
        return [
            f'<rect class="{self._style(_paint(fill, line, width))}" x="{left:g}" y="{top:g}" '
            f'width="{round(right - left, 2):g}" height="{round(bottom - top, 2):g}"/>'
            for (left, top, right, bottom), fill, line in zip(
                boxes.tolist(), fills.tolist(), lines.tolist(), strict=True
            )
        ]

    def _polygons(self, polygons: Polygons) -> list[str]:
        (points, starts), fills, lines, widths, is_one_by_one = polygons
        corners = [f"{x:g},{y:g}" for x, y in points.round(2).tolist()]
        shapes, clear = [" ".join(corners[a:b]) for a, b in pairwise(starts.tolist())], np.zeros_like(fills)
        return [
            f'<polygon class="{self._style(_paint(fill, line, width) + ";stroke-linejoin:round")}" '
            f'points="{shape}"/>'
            if shape and (fill or (line and width))
            else ""
            for brushes, pens in ([(fills, lines)] if is_one_by_one else [(fills, clear), (clear, lines)])
            for shape, fill, line, width in zip(
                shapes, brushes.tolist(), pens.tolist(), widths.tolist(), strict=True
            )
        ]

    def _texts(self, lines: Lines) -> Iterator[str]:
        face, font = lines.face, font_of(lines.face)
        for text, x, y, color in lines.each():
            if font.qt.family() == BUNDLED_FAMILY:
                self.letters[face.bold].update(text)
            content = escape(text, False)
            style = self._style(f"{_type(face)};{_paint(color, face.halo, face.size * HALO)}")
            yield f'<text class="{style}" x="{x:.2f}" y="{y + font.baseline:.2f}">{content}</text>'

    def _drawn(self, layer: Layer) -> str:
        """Diagrams paint themselves, so Qt writes them."""
        generator, buffer = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11), QBuffer()
        generator.setOutputDevice(buffer)
        generator.setResolution(96)
        generator.setViewBox(QRectF(0, 0, *self.size))
        with painting(generator) as painter:
            for draw in layer.drawings:
                painter.save()
                draw(painter)
                painter.restore()
        text = bytes(buffer.data().data()).decode()
        text = text[text.index("<defs>") : text.rindex("</svg>")]
        if used := "".join(re.findall(r">([^<]*)</text>", text)):
            for is_bold in (False, True):
                self.letters[is_bold].update(used + '<>&"')
        return re.sub(r'font-family="([^"]*)"', lambda found: f'font-family="{_families(found[1])}"', text)


def _families(family: str) -> str:
    plain = re.sub(r"[^\w .-]", "", family)
    return f"'{plain}',{_STAND_INS * (family == BUNDLED_FAMILY)}sans-serif"


def _type(face: Face) -> str:
    rule = f"font-family:{_families(font_of(face).qt.family())};font-size:{face.size}px"
    rule += ";font-weight:700" * face.bold + ";paint-order:stroke;stroke-linejoin:round" * bool(face.halo)
    return rule + ";font-kerning:none;font-variant-ligatures:none"


def _paint(fill: int, line: int, width: float) -> str:
    def colored(what: str, color: int) -> str:
        return f"{what}:#{color & 0xFFFFFF:06x}" + f";{what}-opacity:{(color >> 24) / 255:.2f}" * (
            color >> 24 < 255
        )

    rule = colored("fill", fill) if fill else "fill:none"
    return rule + f";{colored('stroke', line)};stroke-width:{round(width, 1) or 0.1:g}" * bool(line and width)
