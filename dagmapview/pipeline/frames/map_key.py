"""The key to a map: what its colours, areas and marks mean."""

import numpy as np

from dagmapview.base.phrases import counted
from dagmapview.layout.camera import Size
from dagmapview.pipeline.frames.overlay_frames import overlay_key
from dagmapview.pipeline.maps.map import Map
from dagmapview.render.color import colors
from dagmapview.render.color.coloring import legend_for
from dagmapview.render.color.colors import CLEAR
from dagmapview.render.color.value_colors import color_bars, shading_legend
from dagmapview.render.painting.layer import Layer
from dagmapview.render.text.key import Key, key_height, key_layers


def key_of(map_: Map) -> Key:
    if not map_.view.style.legend:
        return Key()
    own, more = _key_of_cells(map_), overlay_key(map_)
    return Key(
        own.legend + tuple(entry for entry in more.legend if entry not in own.legend), own.bars + more.bars
    )


def exported_key(map_: Map) -> Key:
    """It also names the selection and says what an area is, which the window does in its panels."""
    key, style = key_of(map_), map_.view.style
    if style.legend and not map_.data.area:
        key = key._replace(legend=(*key.legend, (CLEAR, _plain_area(map_))))
    if style.legend and map_.linked_genes:
        term, genes = map_.linked_genes
        entry = colors.parse(style.copy_color), f"{counted(len(genes), 'hit')} in {map_.dag.name(term)}"
        key = key._replace(legend=(entry, *key.legend))
    if not (style.legend and map_.selection):
        return key
    others, copies = len(map_.places.terms) - 1, map_.selection.copies.count - 1
    name = map_.dag.name(map_.selection.term) + f" and {others:,} more" * bool(others)
    is_named = any(meaning == name for _, meaning in key.legend)
    named = [(colors.parse(style.select_color), "selected" if is_named else name)]
    if copies:
        meaning = f"its {counted(copies, 'other copy', 'other copies')}"
        named.append(
            (colors.parse(style.copy_color), meaning + ", joined by lines" * map_.view.canvas.link_copies)
        )
    return key._replace(legend=(*named, *key.legend))


def _plain_area(map_: Map) -> str:
    hierarchy, dag = map_.hierarchy, map_.dag
    if hierarchy.weights is not None and not np.isin(np.nan_to_num(hierarchy.weights), (0, 1)).all():
        return "Area: the weights in the file"
    leaves = "genes" if dag.in_use[hierarchy.genes].any() else "most specific terms"
    if map_.tree_region_count <= dag.in_use[: dag.term_stop].sum():
        return f"Area: number of {leaves}"
    is_split = map_.view.weight_rule == "shared"
    return f"Area: number of {leaves}, each {'split among' if is_split else 'counted in all'} its places"


def _key_of_cells(map_: Map) -> Key:
    view, shading = map_.view, map_.shading
    is_one_area = map_.data.area and not (view.data.multiples and map_.data.areas_vary)
    area = ((CLEAR, map_.data.area_caption),) if map_.data.area and is_one_area else ()
    if shading is None:
        return Key(legend_for(map_.dag, map_.layout.ranks, map_.focus.term, view.style) + area)
    series = shading.summary.series
    title = series.caption(series.subject) if view.data.multiples else shading.title
    return Key(
        shading_legend(shading, map_.dag, map_.focus.term) + area,
        color_bars(shading, view.coloring.palette, title),
    )


def key_strip(map_: Map) -> tuple[Size, list[Layer]]:
    """What the legend leaves of the picture for the map, and the legend below that."""
    (width, height), style, key = map_.view.canvas.size, map_.view.style, exported_key(map_)
    strip = key_height(key, (width, height), style)
    return (width, height - strip), [*key_layers(key, height - strip, (width, strip), style)]
