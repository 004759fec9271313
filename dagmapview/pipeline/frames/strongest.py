"""The regions of a frame that must be named, because their values are the strongest."""

from weakref import WeakKeyDictionary

import numpy as np

from dagmapview.analysis.values.shading import Shading
from dagmapview.base.arrays import Floats
from dagmapview.layout.dagmap.unfolding import Records, Route
from dagmapview.pipeline.frames.frame import Frame
from dagmapview.pipeline.maps.places import Layout
from dagmapview.render.color.value_colors import term_colors
from dagmapview.render.text.callouts import Callout
from dagmapview.render.text.labels import label_texts

_AREA_OF_ONE, _MOST = 600, 10  # the first in font sizes squared
_STRONG = 0.6  # of the way from the scale's neutral point to its end
_SIGNIFICANT = 0.05
_routes: "WeakKeyDictionary[Layout, dict[tuple[int, Route], Records]]" = WeakKeyDictionary()


def strongest_of(frame: Frame) -> list[Callout]:
    """Terms with values of their own are sought however deep they lie. Else only what is drawn counts."""
    map_, (width, height) = frame.map, frame.size
    shading, style = map_.shading, map_.view.style
    if shading is None or style.labels == "none" or frame.overlay or frame.cells.as_bars:
        return []
    most = min(int(width * height / style.font_size**2 / _AREA_OF_ONE), _MOST)
    points = _drawn(frame, shading, most) if shading.summary.is_of_genes else _sought(frame, shading, most)
    points = {term: at for term, at in points.items() if (at >= 0).all() and (at <= frame.size).all()}
    names, fills = (
        label_texts(map_.dag, points, style.labels),
        term_colors(shading, map_.view.coloring.palette),
    )
    return [
        Callout(name, at, int(fills[term])) for name, (term, at) in zip(names, points.items(), strict=True)
    ]


def _strengths(shading: Shading) -> Floats:
    """-inf for a term that is not worth pointing at."""
    values, series = shading.values, shading.summary.series
    if series.are_p_values:
        return np.where(values < _SIGNIFICANT, -values, -np.inf)
    position = shading.scale.position(values)
    reach = np.abs(2 * position - 1) if shading.scale.is_diverging else position
    return np.where((reach >= _STRONG) & ~shading.is_thin, np.abs(values), -np.inf)


def _drawn(frame: Frame, shading: Shading, most: int) -> dict[int, Floats]:
    cells, points = frame.cells, dict[int, Floats]()
    areas = (cells.box[:, 2:] - cells.box[:, :2]).prod(axis=1)
    strengths = np.append(_strengths(shading), -np.inf)[frame.map.dag.stands_for[cells.term]]
    rows = np.flatnonzero(
        ~cells.is_open & (strengths > -np.inf) & (areas > frame.map.view.style.font_size**2)
    )
    for row in rows[np.lexsort((-areas[rows], -strengths[rows]))].tolist():
        if len(points) < most // 2:
            points.setdefault(int(frame.map.dag.stands_for[cells.term[row]]), cells.outline(row).mean(axis=0))
    return points


def _sought(frame: Frame, shading: Shading, most: int) -> dict[int, Floats]:
    map_, terms = frame.map, shading.summary.series.terms
    strengths = _strengths(shading)[terms]
    is_wanted = (strengths > -np.inf) & map_.dag.in_use[terms]
    if map_.focus.term != map_.dag.top:
        is_wanted &= map_.dag.levels_below(map_.focus.term)[terms] >= 0
    known, points = _routes.setdefault(map_.layout, {}), {}
    for term in terms[is_wanted][np.argsort(-strengths[is_wanted], kind="stable")[:most]].tolist():
        if (key := (term, map_.focus.route)) not in known:
            known[key] = map_.layout.place(term, (), map_.focus).along
        if box := frame.box_of(known[key]):
            points[term] = np.reshape(box, (2, 2)).mean(axis=0)
    return points
