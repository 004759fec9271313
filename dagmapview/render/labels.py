"""Places each cell's label: in its band if it shows children, otherwise wrapped in its middle.

A label keeps to room that no other cell has, so labels cannot overlap.
"""

import numpy as np

from dagmapview.layout.nesting import Cells
from dagmapview.model.arrays import Colors, Ints
from dagmapview.model.dag import Dag
from dagmapview.model.view import Style
from dagmapview.render import colors
from dagmapview.render.layer import Text
from dagmapview.render.typesetter import Face, typesetter

_PADDING = 3
_WIDTH_STEP = 4  # fits are cached by width, and zooming would otherwise never meet one twice


def band_height(style: Style) -> float:
    return round(style.font_size * 1.5)


def label_text(dag: Dag, term: int, labels: str) -> str:
    if term == dag.added_root:
        return ""
    name, identifier = dag.hierarchy.names[term], dag.hierarchy.ids[term]
    if labels == "both" and name != identifier:
        return f"{identifier} {name}"
    return identifier if labels == "id" else name


def place_labels(cells: Cells, rows: Ints, fills: Colors, dag: Dag, style: Style) -> list[Text]:
    """The labels of some cells, which have these colours."""
    if style.labels == "none":
        return []
    regions, size = cells.regions, style.font_size
    heading, normal = Face(style.font, size, bold=True), Face(style.font, size)
    small = Face(style.font, max(round(size * 0.84), min(size, 9)))
    setters = {face: typesetter(face) for face in (heading, normal, small)}

    is_open = cells.is_open[rows]
    room = regions.box[rows]
    room[is_open, 3] = cells.inner[rows[is_open], 1]
    room = np.clip(room, np.tile(cells.viewport[:2], 2), np.tile(cells.viewport[2:], 2))  # follow a pan
    padding = _PADDING + style.line_width / 2
    width = (room[:, 2] - room[:, 0] - 2 * padding) // _WIDTH_STEP * _WIDTH_STEP
    height = room[:, 3] - room[:, 1] - style.line_width - 1
    usable = (width >= small.size * 1.5) & (height >= setters[small].line_height)
    usable &= ~is_open | cells.has_band[rows]
    inks = np.full(len(rows), colors.parse(style.text_color)) if style.text_color else colors.text_on(fills)
    is_heading = regions.level[rows] <= regions.level[0] + 1

    texts = []
    columns = regions.term[rows], room, width, height, inks, is_open, is_heading
    for term, (left, top, right, bottom), wide, high, ink, in_band, leads in zip(
        *(column[usable].tolist() for column in columns), strict=True
    ):
        text = label_text(dag, term, style.labels)
        for face in (heading, normal, small) if leads else (normal, small):
            setter = setters[face]
            most_lines = min(int(high // setter.line_height), 1 if in_band else 12)
            lines, shown, lost = setter.fit(text, min(wide, 4000), most_lines)
            if not lost:
                break
        if lost and not _is_telling(shown, lost, len(lines), in_band):
            continue
        y = (top + bottom - len(lines) * setter.line_height) / 2
        for line in lines:
            x = left + padding if in_band else (left + right - line.width) / 2
            texts.append(Text(face, ink, x, y, line.text))
            y += setter.line_height
    return texts


def _is_telling(shown: int, lost: int, lines: int, in_band: bool) -> bool:
    """Whether a shortened label is worth showing: a map full of "regul…" is only noise."""
    return shown >= 6 * lines and (in_band or shown >= min(1.5 * lost, 24))
