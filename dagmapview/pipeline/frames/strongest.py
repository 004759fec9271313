"""The regions of a frame that must be named, because their values are the strongest."""

from typing import NamedTuple

import numpy as np

from dagmapview.analysis.values.shading import Shading
from dagmapview.base.arrays import Box, Floats, Ints
from dagmapview.layout.around import WHOLE_PLANE
from dagmapview.pipeline.frames.frame import Frame
from dagmapview.render.color.value_colors import term_colors
from dagmapview.render.painting.layer import Layer
from dagmapview.render.text.callouts import Callout, with_callouts
from dagmapview.render.text.labels import label_texts

_AREA_OF_ONE, _MOST = 600, 10  # the first in font sizes squared
_VISIBLE, _STRONG = 0.4, 0.6  # as reaches
_LEAST_AREA, _LARGE = 0.6, 4  # in font sizes squared
_SIGNIFICANT = 0.05


class _Spot(NamedTuple):
    term: int
    point: Floats
    home: Box  # as in a callout


def with_strongest_named(frame: Frame) -> Layer:
    """Terms with values of their own are sought however deep they lie. Else only what is drawn counts."""
    map_, (width, height) = frame.map, frame.size
    shading, style = map_.shading, map_.view.style
    if shading is None or style.labels == "none" or frame.overlay or frame.cells.as_bars:
        return frame.base
    most = min(int(width * height / style.font_size**2 / _AREA_OF_ONE), _MOST)
    most *= 2 if shading.summary.is_of_genes else 1
    spots = _drawn(frame, shading, most) if shading.summary.is_of_genes else _sought(frame, shading, most)
    spots = [spot for spot in spots if (spot.point >= 0).all() and (spot.point <= frame.size).all()]
    if not spots:
        return frame.base
    names = label_texts(map_.dag, [spot.term for spot in spots], style.labels)
    fills = term_colors(shading, map_.view.coloring.palette)
    wanted = [
        Callout(name, spot.point, int(fills[spot.term]), spot.home)
        for name, spot in zip(names, spots, strict=True)
    ]
    return with_callouts(frame.base, wanted, most, frame.cells.sight.viewport, style)


def _reaches(shading: Shading, terms: Ints | slice = slice(None)) -> Floats:
    """0 for a thin mean, or for none."""
    reach = shading.scale.reach(shading.scale.position(shading.values[terms]))
    return np.where(shading.is_thin[terms], 0, np.nan_to_num(reach))


def _strengths(shading: Shading) -> Floats:
    """-inf for a term that is not worth pointing at."""
    values = shading.values
    if shading.summary.series.are_p_values:
        return np.where(values < _SIGNIFICANT, -values, -np.inf)
    return np.where(_reaches(shading) >= _STRONG, np.abs(values), -np.inf)


def _drawn(frame: Frame, shading: Shading, most: int) -> list[_Spot]:
    """Those that catch the eye, which a large region does with less colour than a small one."""
    cells = frame.cells
    areas = (cells.box[:, 2:] - cells.box[:, :2]).prod(axis=1) / frame.map.view.style.font_size**2
    terms = frame.map.dag.stands_for[cells.term]
    reach = _reaches(shading, terms.clip(0, len(shading.values) - 1)) * (terms < len(shading.values))
    rows = np.flatnonzero(~cells.is_open & (reach >= _VISIBLE) & (areas > _LEAST_AREA))
    rows = rows[(reach[rows] >= _STRONG) | (areas[rows] > _LARGE)]
    beyond = np.abs(shading.values[terms[rows]]) / max(abs(shading.scale.start), abs(shading.scale.end))
    claims = reach[rows] * np.maximum(beyond, 1) ** 0.5 * areas[rows].clip(0, _LARGE) ** 0.3
    rows = rows[np.argsort(-claims, kind="stable")]
    # Many have room for their names, so more are offered than may get a plate. Further copies come last.
    firsts = np.sort(np.unique(terms[rows], return_index=True)[1])
    rows = np.append(rows[firsts][: 2 * most], np.delete(rows, firsts)[:most])
    return [
        _Spot(int(terms[row]), cells.outline(row).mean(axis=0), tuple(cells.box[row]))
        for row in rows.tolist()
    ]


def _sought(frame: Frame, shading: Shading, most: int) -> list[_Spot]:
    map_, terms = frame.map, shading.summary.series.terms
    strengths = _strengths(shading)[terms]
    is_wanted = (strengths > -np.inf) & map_.dag.in_use[terms]
    if map_.focus.term != map_.dag.top:
        is_wanted &= map_.dag.levels_below(map_.focus.term)[terms] >= 0
    spots = []
    for term in terms[is_wanted][np.argsort(-strengths[is_wanted], kind="stable")[:most]].tolist():
        if box := frame.box_of(map_.layout.largest_inside(term, map_.focus)):
            spots.append(_Spot(term, np.reshape(box, (2, 2)).mean(axis=0), WHOLE_PLANE))
    return spots
