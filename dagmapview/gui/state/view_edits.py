"""Changes to a view that the window makes, as plain functions."""

from dataclasses import replace
from itertools import takewhile
from typing import Any

import numpy as np

from dagmapview.layout.dagmap.planners.merging import is_merging_at_hand
from dagmapview.layout.embedding.embedder import is_search_at_hand
from dagmapview.model.graph.dag import Dag, TermPath
from dagmapview.model.view import View
from dagmapview.model.view.choices import ALL_ROUNDS
from dagmapview.pipeline.frames.map_key import key_of
from dagmapview.pipeline.maps.map import Map


def focus_settings(dag: Dag, path: TermPath) -> dict[str, Any]:
    """The settings that fill the view with one copy."""
    ids = dag.ids(path) if len(path) > 1 else ()
    return {"focus": ids[-1] if ids else None, "focus_via": ids[:-1], "zoom": 1.0, "center": (0.5, 0.5)}


def select_settings(dag: Dag, path: TermPath) -> dict[str, Any]:
    ids = dag.ids(path)
    return {"select": ids[-1] if ids else None, "select_via": ids[:-1]}


def for_another_file(view: View) -> View:
    """Keeps the settings that mean the same for any file."""
    kept = view.embedding, view.arrangement, view.canvas, view.panels, view.style
    more = {"duplication": view.copies.duplication, "overlay_palette": view.overlay.palette}
    return View().changed(*kept, **more, panel=None, unfold=(), title="")


def embeds_alike(view: View, other: View) -> bool:
    """Or else an overlay is embedded anew. Another sample is not drafted: it must arrive whole."""
    this, that = (
        (v.graph, v.genes, v.place.root, v.overlay.files, v.arrangement, replace(v.embedding, rounds=0))
        for v in (view, other)
    )
    return this == that


def drafted(view: View) -> View:
    """The first round of a search for embeddings is quick, and is shown while the others run.

    On a first start even that would wait for the compiler, so the search's starting point comes before it.
    So would a large map's merging, and with it the findings in front of that map.
    """
    rounds = int(is_search_at_hand()) if view.overlay.files else ALL_ROUNDS
    return view.changed(rounds=rounds, postpones_merging=not is_merging_at_hand())


def same_focus(view: View, other: View) -> bool:
    a, b = view.place, other.place
    return (a.root, a.focus, a.focus_via) == (b.root, b.focus, b.focus_via)


def widened(map_: Map) -> Map:
    """With a focus that holds the selection."""
    if map_.selection is None or map_.focus.contains(map_.selection.path):
        return map_
    pairs = zip(map_.focus.path, map_.selection.path, strict=False)
    common = tuple(term for term, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    settings = focus_settings(map_.dag, common) | select_settings(map_.dag, map_.selection.path)
    return map_.with_view(map_.view.changed(**settings))


def settled(map_: Map) -> Map:
    """On the worker: pin the view to the copies and the shape it led to, and count what the window shows."""
    settings = focus_settings(map_.dag, map_.focus.path)
    if settings["focus"] is not None or map_.view.place.focus is None:  # a lost focus takes its zoom with it
        del settings["zoom"], settings["center"]
    if map_.selection:
        settings |= select_settings(map_.dag, map_.selection.path)
        _ = map_.selection.number
    if map_.places.selected is not None:
        map_.hierarchy.descriptions.of(map_.places.selected)  # the first may read a file
    _ = map_.region_count, map_.tree_region_count, map_.dag.parent_edges(map_.dag.top)
    _ = map_.subject.membership.gene_counts, map_.shading and map_.shading.summary.holds_value
    if (mosaic := map_.layout.mosaic) and map_.dag.child_count(map_.focus.term):
        mosaic.divide(np.array(mosaic.region_at(map_.focus.route)[-1:]))  # Cancel still keeps the old map
    key_of(map_)  # it may import matplotlib
    settings |= map_.data.settings() if map_.data.columns or map_.data.area else {}
    return replace(map_, view=map_.view.changed(aspect=map_.view.canvas.layout_aspect, **settings))
