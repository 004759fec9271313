"""Changes to a view that the window makes, as plain functions."""

from dataclasses import replace
from itertools import takewhile
from typing import Any

import numpy as np

from dagmapview.model.dag import Dag, TermPath
from dagmapview.model.view import ALL_ROUNDS, View
from dagmapview.pipeline.keys import key_of
from dagmapview.pipeline.maps import Map

# With a change of these, the networks are embedded anew. A new sample is not drafted: it must arrive whole.
_EMBEDDING = (
    *("overlay", "own_category", "penalty", "pick", "steps", "seed"),
    *("layout", "sides", "start", "pseudo_regions", "template"),
    *("root", "relations", "weight", "hide", "subset", "annotations"),
)


def focus_settings(dag: Dag, path: TermPath) -> dict[str, Any]:
    """The settings that fill the view with one copy."""
    ids = dag.ids(path) if len(path) > 1 else ()
    return {"focus": ids[-1] if ids else None, "focus_via": ids[:-1], "zoom": 1.0, "center": (0.5, 0.5)}


def select_settings(dag: Dag, path: TermPath) -> dict[str, Any]:
    ids = dag.ids(path)
    return {"select": ids[-1] if ids else None, "select_via": ids[:-1]}


def copying(names: tuple[str, ...], source: View, target: View) -> View:
    return replace(target, **{name: getattr(source, name) for name in names})


def embeds_alike(view: View, other: View) -> bool:
    return all(getattr(view, name) == getattr(other, name) for name in _EMBEDDING)


def drafted(view: View) -> View:
    """The first round of a search for embeddings is quick, and is shown while the others run."""
    return replace(view, rounds=1 if view.overlay else ALL_ROUNDS)


def same_focus(view: View, other: View) -> bool:
    return (view.root, view.focus, view.focus_via) == (other.root, other.focus, other.focus_via)


def widened(map_: Map) -> Map:
    """With a focus that holds the selection."""
    if map_.selection is None or map_.focus.contains(map_.selection.path):
        return map_
    pairs = zip(map_.focus.path, map_.selection.path, strict=False)
    common = tuple(term for term, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    settings = focus_settings(map_.dag, common) | select_settings(map_.dag, map_.selection.path)
    return map_.with_view(replace(map_.view, **settings))


def settled(map_: Map) -> Map:
    """On the worker: pin the view to the copies and the shape it led to, and count what the window shows."""
    settings = focus_settings(map_.dag, map_.focus.path)
    if settings["focus"] is not None or map_.view.focus is None:  # a lost focus takes its zoom with it
        del settings["zoom"], settings["center"]
    if map_.selection:
        settings |= select_settings(map_.dag, map_.selection.path)
        _ = map_.selection.number
    _ = map_.region_count, map_.tree_region_count, map_.dag.parent_edges(map_.dag.top)
    _ = map_.membership.gene_counts, map_.shading and map_.shading.summary.holds_value
    if (mosaic := map_.layout.mosaic) and map_.dag.child_count(map_.focus.term):
        mosaic.divide(np.array(mosaic.region_at(map_.focus.route)[-1:]))  # Cancel still keeps the old map
    key_of(map_)  # it may import matplotlib
    settings |= map_.data.settings() if map_.data.columns or map_.data.area else {}
    return replace(map_, view=replace(map_.view, aspect=map_.view.layout_aspect, **settings))
