"""`Map`: a view resolved against a hierarchy. It is immutable, so threads can share it."""

import os
from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace

import numpy as np

from dagmapview.analysis.membership import Membership
from dagmapview.analysis.shading import Shading
from dagmapview.layout.dagmap.plan import tree_plan
from dagmapview.layout.templates import Template
from dagmapview.model.annotations import Annotations
from dagmapview.model.arrays import Flags
from dagmapview.model.choosing import choose_dag
from dagmapview.model.dag import Dag
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.search import search_index
from dagmapview.model.view import ALL_ROUNDS, View
from dagmapview.pipeline.data import Data, data_of, shading_for
from dagmapview.pipeline.layouts import layout_for
from dagmapview.pipeline.overlays import Overlay, overlay_of
from dagmapview.pipeline.places import Layout, Place
from dagmapview.pipeline.room import drawn_dag, mean_dag, mostly_grey, terms_to_keep
from dagmapview.pipeline.saved_views import MissingInput, is_saved_view, request_for
from dagmapview.pipeline.sources import annotations_of, input_path, subject_of
from dagmapview.pipeline.steps import Steps
from dagmapview.pipeline.templates import GEOMETRY_FORMAT, geometry_template, template_of
from dagmapview.readers.documents import parse_json
from dagmapview.readers.text import read_text

_templates: ContextVar[tuple[str, ...]] = ContextVar("templates", default=())  # those being opened


@dataclass(frozen=True, eq=False)
class Hits:
    terms: Sequence[int]  # best first, and also those that are not on the map
    on_map: Flags


@dataclass(frozen=True, eq=False)
class Map:
    view: View
    file: Hierarchy  # as it was read
    hierarchy: Hierarchy  # with its genes, and cut down to the subset
    annotations: Annotations | None
    membership: Membership
    data: Data
    shading: Shading | None
    template: Template | None  # even if the layout cannot follow it
    overlay: Overlay | None
    layout: Layout
    focus: Place
    selected: int | None  # this may be a term that is not on the map, such as an obsolete one
    selection: Place | None
    also_selected: tuple[int, ...]
    hits: Hits | None
    notices: tuple[Notice, ...]
    steps: Steps

    @property
    def dag(self) -> Dag:
        return self.layout.dag

    @property
    def region_count(self) -> int:
        """An added root and own rooms are not counted."""
        return self.layout.plan.regions_of(self.dag.first_room)

    @property
    def tree_region_count(self) -> int:
        return tree_plan(self.dag).regions_of(self.dag.first_room)

    def has_focus_of(self, other: "Map") -> bool:
        """It has not, where the focus has no area in this sample."""
        are_whole = self.view.focus is None and other.view.focus is None
        return are_whole or self.dag.ids(self.focus.path)[-1:] == other.dag.ids(other.focus.path)[-1:]

    def finished(self) -> "Map":
        """With the whole search for embeddings, so that an export is the same as the command line's."""
        return (
            self.with_view(replace(self.view, rounds=ALL_ROUNDS)) if self.view.rounds < ALL_ROUNDS else self
        )

    def with_view(self, view: View) -> "Map":
        return build_map(self.file, view, self)


def build_map(file: Hierarchy, view: View, previous: Map | None = None) -> Map:
    """Take from `previous` whatever the view leaves as it was.

    A term of the view that is not on the map is passed over: the window's user may just have switched
    off the relation that led to it. `checked` refuses those.
    """
    steps = Steps(previous.steps if previous else None)
    annotations = annotations_of(view, steps)
    hierarchy = subject_of(file, annotations, view, steps)
    data = data_of(hierarchy, view, steps)
    whole = steps(choose_dag, hierarchy, view.relations, view.direction, view.root)
    membership = steps(Membership, whole)
    shading = shading_for(data, membership, view, steps)
    wanted = None
    if view.hide != "nothing":
        # Neither bears on what is empty, so a test or a filter then keeps the layout.
        enrichment, sieve = (data.enrichment, data.sieve) if view.hide == "unmeasured" else (None, None)
        wanted = steps(terms_to_keep, hierarchy, view.hide, data.table, enrichment, sieve)
    dag, lost = steps(drawn_dag, whole, data.area, wanted)

    def term_of(name: str) -> int | None:
        return steps(_by_name, hierarchy, name) if (term := hierarchy.find(name)) is None else term

    def on_map(*names: str | None) -> tuple[int, ...]:
        terms = (term_of(name) for name in names if name is not None)
        return tuple(term for term in terms if term is not None and dag.in_use[term])

    groups = tuple(terms for group in view.together if (terms := on_map(*group)))
    template = None
    if view.template is not None:
        template = steps(_template_at, view.template, view.readings.count(view.template))
    mean = steps(mean_dag, whole, data.samples, wanted) if data.areas_vary else None
    overlay = overlay_of(dag, mean, data, view, steps)
    layout, unmet = layout_for(dag, view, groups, template, mean, overlay.networks if overlay else (), steps)
    focus = steps(Layout.place, layout, (*on_map(view.focus), dag.top)[0], on_map(*view.focus_via), None)
    selected, selection = None if view.select is None else term_of(view.select), None
    if selected is not None and dag.in_use[selected]:
        selection = steps(Layout.place, layout, selected, on_map(*view.select_via), focus)

    notices = hierarchy.notices + dag.notices + data.notices + lost + unmet
    if overlay:
        notices += overlay.notices
    if shading:
        notices += shading.notices
    if shading and shading.is_marked is None:
        notices += steps(mostly_grey, shading.summary, dag)
    hits, also_selected = steps(_search, hierarchy, dag, view.search), on_map(*view.also_select)
    steps.forget_earlier()
    return Map(
        view=view,
        file=file,
        hierarchy=hierarchy,
        annotations=annotations,
        membership=membership,
        data=data,
        shading=shading,
        template=template,
        overlay=overlay,
        layout=layout,
        focus=focus,
        selected=selected,
        selection=selection,
        also_selected=also_selected,
        hits=hits,
        notices=notices,
        steps=steps,
    )


def checked(map_: Map) -> Map:
    """Refuse a map whose view names a term that is not on it."""
    view, hierarchy = map_.view, map_.hierarchy
    named = [("--focus", view.focus), ("--select", view.select)]
    named += [("--together", name) for group in view.together for name in group]
    for option, name in named + [("--also-select", name) for name in view.also_select]:
        if name is not None and not map_.dag.in_use[hierarchy.live_term(name)]:
            is_hidden = map_.membership.dag.in_use[hierarchy.live_term(name)]
            cause = (
                ": --hide leaves it out, or it takes no room"
                if is_hidden
                else " with this --root and --relations"
            )
            raise InputError(f"{hierarchy.source}: {option} {name} is not on the map{cause}")
    for name in (*view.focus_via, *view.select_via, *view.unfold):
        if hierarchy.find(name) is None:
            hierarchy.live_term(name)
    return map_


def _by_name(hierarchy: Hierarchy, name: str) -> int | None:
    try:
        return hierarchy.live_term(name)
    except InputError:
        return None


def _search(hierarchy: Hierarchy, dag: Dag, query: str) -> Hits | None:
    if not query.strip():
        return None
    terms = search_index(hierarchy).find(query)
    on_map = np.zeros_like(dag.in_use)
    on_map[terms] = True
    on_map &= dag.in_use
    return Hits(terms, on_map)


def _template_at(name: str, _reading: int) -> Template:
    """A saved view may have a template of its own."""
    path, within = input_path(name), _templates.get()
    if os.path.realpath(path) in within:
        raise InputError(f"{path}: it is its own template, by way of others; save one of them without")
    if not is_saved_view(path):
        text = read_text(path)
        document = parse_json(text, path) if text.lstrip().startswith("{") else None
        if not isinstance(document, dict) or document.get("format") != GEOMETRY_FORMAT:
            raise InputError(
                f"{path}: a template is a saved view or a geometry file; export this as .dagmap first"
            )
        return geometry_template(document, path)
    token = _templates.set((*within, os.path.realpath(path)))
    try:
        request = request_for(path, {}, View())
        return template_of(build_map(request.hierarchy(), request.view).layout)
    except MissingInput as error:  # the answer to it would go to the wrong view
        raise InputError(f"{path}: its {error.option} file {error.expected} has moved or is gone") from None
    finally:
        _templates.reset(token)
