"""`Map`: a view resolved against a hierarchy. It is immutable, so threads can share it."""

import os
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property

from dagmapview.analysis.findings.on_the_hierarchy import as_enrichment
from dagmapview.analysis.values.shading import Shading
from dagmapview.base.errors import InputError, Notice
from dagmapview.base.kernel import expect_kernels
from dagmapview.layout.dagmap.plan import tree_plan
from dagmapview.layout.templates import Template
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view import View
from dagmapview.model.view.choices import ALL_ROUNDS
from dagmapview.model.view.parts import GeneListFile
from dagmapview.pipeline.inputs.data import Data, data_of, enrichment_of
from dagmapview.pipeline.inputs.findings import Study, checked_study, study_of
from dagmapview.pipeline.inputs.genes import choose_genes
from dagmapview.pipeline.inputs.saved_views import MissingInput, is_saved_view, request_for
from dagmapview.pipeline.inputs.sources import input_path
from dagmapview.pipeline.inputs.subject import Subject, subject_of
from dagmapview.pipeline.maps.fitted_scale import with_fitted_scale
from dagmapview.pipeline.maps.layouts import layout_for
from dagmapview.pipeline.maps.overlays import Overlay, overlay_of, with_compound_names
from dagmapview.pipeline.maps.places import Layout, Place, Places, bare_shares, places_of
from dagmapview.pipeline.maps.pruning import drawn_of, shading_notices
from dagmapview.pipeline.maps.templates import GEOMETRY_FORMAT, geometry_template, template_of
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.text.decoding import read_text
from dagmapview.readers.text.documents import parse_json

_templates: ContextVar[tuple[str, ...]] = ContextVar("templates", default=())  # those being opened


@dataclass(frozen=True, eq=False)
class Map:
    view: View
    subject: Subject
    study: Study | None
    data: Data
    template: Template | None  # even if the layout cannot follow it
    overlay: Overlay | None
    layout: Layout
    places: Places
    notices: tuple[Notice, ...]
    steps: Steps

    @property
    def hierarchy(self) -> Hierarchy:
        return self.subject.hierarchy

    @property
    def shading(self) -> Shading | None:
        return self.data.shading

    @property
    def focus(self) -> Place:
        return self.places.focus

    @property
    def selection(self) -> Place | None:
        return self.places.selection

    @property
    def dag(self) -> Dag:
        return self.layout.dag

    @property
    def region_count(self) -> int:
        """An added root and own leaves are not counted."""
        return self.layout.plan.regions_of(self.dag.term_stop)

    @property
    def tree_region_count(self) -> int:
        return tree_plan(self.dag).regions_of(self.dag.term_stop)

    @cached_property
    def linked_genes(self) -> tuple[int, tuple[int, ...]] | None:
        """An opened finding, unless another term is selected, and those of its hits that are on the map."""
        wanted = self.view.figure.genes_of if self.view.canvas.link_copies else None
        if not (self.study and (places := self.study.places_of(wanted))):
            return None
        findings, hierarchy = self.study.findings, self.hierarchy
        term = hierarchy.find(findings.groups[places[0][0]].ids[places[0][1]])
        if term is None or not self.dag.in_use[term] or self.places.selected not in (None, term):
            return None
        hits = {hit for group, row in places for hit in findings.symbols_of(findings.groups[group], row)}
        below = hierarchy.genes[self.dag.levels_below(term)[hierarchy.genes] >= 0].tolist()
        return term, tuple(gene for gene in below if {hierarchy.names[gene], hierarchy.ids[gene]} & hits)

    def has_focus_of(self, other: "Map") -> bool:
        """It has not, where the focus has no area in this sample."""
        are_whole = self.view.place.focus is None and other.view.place.focus is None
        return are_whole or self.dag.ids(self.focus.path)[-1:] == other.dag.ids(other.focus.path)[-1:]

    @property
    def is_draft(self) -> bool:
        return self.layout.is_draft or self.view.embedding.rounds < ALL_ROUNDS

    def finished(self) -> "Map":
        """No draft, so that an export is the same as the command line's. Findings show nothing of a map."""
        postpones = self.view.postpones_merging and self.view.shows_only_findings
        view = self.view.changed(rounds=ALL_ROUNDS, postpones_merging=postpones)
        return self if view == self.view else self.with_view(view)

    def for_numbers(self) -> "Map":
        """Tables and geometry keep the shared weights, where only the picture's default is another."""
        return self.with_view(self.view.changed(weight="shared")) if self.view.is_for_the_eye else self

    def unselected(self) -> "Map":
        view = self.view.changed(select=None, select_via=(), also_select=(), search="")
        return replace(self, view=view, places=Places(self.focus, None, None, (), None))

    def with_view(self, view: View) -> "Map":
        return build_map(self.subject.file, view, self)


def build_map(file: Hierarchy, view: View, previous: Map | None = None) -> Map:
    """Takes from `previous` whatever the view leaves as it was."""
    expect_kernels()
    steps = Steps(previous.steps if previous else None, view.readings)
    tables = view.data.table, view.data.area_table
    study = study_of(file, view, steps) if view.findings.is_wanted else None
    if study and len(study.subject.hierarchy.genes):
        genes = study.subject.genes
    else:
        genes = choose_genes(file, view.genes, tables, view.enrichment.study, steps)
    subject = subject_of(file, genes, view.graph, view.place.root, steps)
    if study and view.enrichment.study == GeneListFile():
        enrichment = steps(as_enrichment, study.findings, subject.hierarchy)
    else:
        enrichment = enrichment_of(subject, view.enrichment, steps)
    data = data_of(subject, view.data, enrichment, view.coloring, steps)

    drawn = drawn_of(subject, data, steps)
    template = steps.reading(name, _template_at, name) if (name := view.arrangement.template) else None
    overlay = overlay_of(drawn, data, view.overlay, view.embedding.own_category, view.shows_bars, steps)
    overlay = overlay and with_compound_names(overlay, view.compound_names, steps)
    graphs, of_overlay = (overlay.graphs, overlay.notices) if overlay else ((), ())
    settings = (
        replace(view.arrangement, weight=view.weight_rule),
        view.copies,
        view.embedding,
        view.is_for_the_eye,
        view.postpones_merging,
        view.canvas.layout_aspect,
    )
    layout, unmet = layout_for(drawn, template, graphs, *settings, steps)
    if (
        len(subject.genes.hierarchy) > len(file)
        and view.graph.subset is None
        and file.ids[:1] == subject.hierarchy.ids[:1]
    ):
        root = view.place.root if subject.membership.dag.top < len(file) else None
        layout = steps(
            Layout.with_hues_of,
            layout,
            steps(bare_shares, file, view.graph.relations, view.graph.direction, root, view.weight_rule),
        )
    places = places_of(
        layout, subject.hierarchy, view.place, view.search, data.table.rows if data.table else None, steps
    )

    data = with_fitted_scale(data, layout, places.focus.term, view.canvas.depth, view.coloring, steps)

    notices = subject.notices + drawn.dag.notices + data.notices + drawn.notices + unmet
    notices += of_overlay + shading_notices(data.shading, drawn.dag, steps)
    if study:  # those about the hierarchy's look do not bear on the figure
        notices = tuple(dict.fromkeys(study.notices + notices * (not view.shows_findings)))
    if places.hits and places.hits.mended:
        notices += (Notice(f"Nothing matches {view.search!r}, so the search is for {places.hits.mended!r}"),)
    steps.forget_earlier()
    return Map(view, subject, study, data, template, overlay, layout, places, notices, steps)


def checked(map_: Map) -> Map:
    """Refuses a map whose view names a term that is not on it, which `build_map` passes over."""
    view, hierarchy = map_.view, map_.hierarchy
    if map_.study:
        checked_study(map_.study, view.figure, view.arrangement)
    named = [("--focus", view.place.focus), ("--select", view.place.select)]
    named += [("--together", name) for group in view.copies.together for name in group]
    for option, name in named + [("--also-select", name) for name in view.place.also_select]:
        if name is not None and not map_.dag.in_use[hierarchy.live_term(name)]:
            is_hidden = map_.subject.membership.dag.in_use[hierarchy.live_term(name)]
            cause = (
                ": --hide leaves it out, or it takes no room"
                if is_hidden
                else " with this --root and --relations"
            )
            raise InputError(f"{hierarchy.source}: {option} {name} is not on the map{cause}")
    for name in (*view.place.focus_via, *view.place.select_via, *view.panels.unfold):
        if hierarchy.find(name) is None:
            hierarchy.live_term(name)
    return map_


def _template_at(name: str) -> Template:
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
        return template_of(build_map(*request.opened()).layout)
    except MissingInput as error:  # the answer to it would go to the wrong view
        raise InputError(f"{path}: its {error.option} file {error.expected} has moved or is gone") from None
    finally:
        _templates.reset(token)
