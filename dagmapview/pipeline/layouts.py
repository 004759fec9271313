"""From a DAG to its `Layout`: rectangles or polygons, free or held to a template or to the samples' mean."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dagmapview.analysis.wiring import wiring_of
from dagmapview.layout.dagmap.modes import plan_for
from dagmapview.layout.dagmap.plan import Plan, tree_plan
from dagmapview.layout.dagmap.unfolding import arrange, arrange_spatially, weigh_plan
from dagmapview.layout.embedding.embedder import Embedder
from dagmapview.layout.embedding.rectangles import with_embeddings
from dagmapview.layout.embedding.search import Effort
from dagmapview.layout.polygons.tilers import Recipe, mosaic_for
from dagmapview.layout.templates import Template
from dagmapview.model.arrays import Floats
from dagmapview.model.dag import Dag
from dagmapview.model.errors import InputError, Notice, notice_if_any
from dagmapview.model.overlays import GeneNetwork
from dagmapview.model.phrases import counted
from dagmapview.model.view import FOLLOWERS, View
from dagmapview.model.weights import weigh
from dagmapview.pipeline.places import Layout
from dagmapview.pipeline.steps import Steps
from dagmapview.pipeline.templates import template_of

Groups = tuple[tuple[int, ...], ...]


def layout_for(
    dag: Dag,
    view: View,
    groups: Groups,
    template: Template | None,
    mean: Dag | None,
    networks: tuple[GeneNetwork, ...],
    steps: Steps,
) -> tuple[Layout, tuple[Notice, ...]]:
    """`mean` has the mean areas of the samples, if these are one sample's."""
    notices: tuple[Notice, ...] = ()
    if template and view.layout not in FOLLOWERS:
        cause = f"the {view.layout} layout cannot follow a template; {', '.join(FOLLOWERS)} can"
        notices, template = (Notice(f"{view.template}: {cause}"),), None
    if template and not steps(Template.knows, template, dag):
        notices = (
            Notice(f"{view.template}: no two siblings on this map are in the template, so it has no effect"),
        )
        template = None
    if view.has_polygons or template or mean or networks:
        notices += _unshared(dag, view)
        plan = tree_plan(dag)
    else:
        plan = steps(plan_for, dag, view.duplication, groups, view.is_flat)
        notices += steps(_remaining_copies, dag, plan, groups)

    def laid_out(dag: Dag, plan: Plan, template: Template | None, is_settled: bool) -> Layout:
        embedder = None
        if networks:
            effort = Effort(view.steps, view.rounds, view.pick)
            embedder = steps(
                Embedder, dag, steps(wiring_of, dag, networks), view.penalty, effort, view.seed, is_settled
            )
        if view.has_polygons:
            return steps(_polygons, dag, view.weight, Recipe.of(view), template, embedder)
        layout = steps(_rectangles, dag, plan, view.weight, view.layout, view.layout_aspect, template, mean)
        return steps(_with_embeddings, layout, embedder) if embedder else layout

    if mean is None:
        return laid_out(dag, plan, template, False), notices
    of_mean = steps(template_of, laid_out(mean, tree_plan(mean), template, False))
    if view.has_polygons or networks:
        return laid_out(dag, plan, of_mean, view.layout in FOLLOWERS), notices
    # Rectangles are held by the mean's weights, and take only their colours from its map.
    return steps(_following, laid_out(dag, plan, template, False), template or of_mean), notices


def _rectangles(
    dag: Dag, plan: Plan, rule: str, tiling: str, aspect: float, template: Template | None, mean: Dag | None
) -> Layout:
    weights = weigh_plan(plan, dag, rule)
    if tiling == "squarified" and (template or mean):
        guide = _shares_in(mean, dag, rule) if mean else weights.share
        tree = arrange_spatially(
            plan, weights, guide, template.places(dag, guide) if template else None, aspect
        )
    else:
        tree = arrange(plan, weights, tiling, aspect)
    return Layout(dag, weigh(dag, rule), plan, weights.share, tree, template=template)


def _shares_in(mean: Dag, dag: Dag, rule: str) -> Floats:
    """Of each edge of `dag`. The mean has them all, but may have more own rooms."""
    rooms = mean.first_room + np.searchsorted(mean.owners, dag.owners)
    vertex = np.concatenate([np.arange(dag.first_room), rooms, [mean.added_root]])
    return weigh(mean, rule).share[mean.edges_between(vertex[dag.parent], vertex[dag.child])]


def _following(layout: Layout, template: Template) -> Layout:
    return replace(layout, template=template)


def _with_embeddings(layout: Layout, embedder: Embedder) -> Layout:
    return replace(layout, tree=with_embeddings(layout.tree, layout.weights.share, embedder))


def _polygons(
    dag: Dag, rule: str, recipe: Recipe, template: Template | None, embedder: Embedder | None
) -> Layout:
    plain = _rectangles(dag, tree_plan(dag), rule, "slice-dice", recipe.aspect, None, None)
    return replace(
        plain, mosaic=mosaic_for(dag, plain.weights.share, recipe, template, embedder), template=template
    )


def _unshared(dag: Dag, view: View) -> tuple[Notice, ...]:
    """Only rectangles that are free to move can lie across their parents' borders."""
    if dag.parent_counts.max() < 2 or (view.duplication in ("auto", "tree") and not view.together):
        return ()
    what = (
        f"the {view.layout} layout"
        if view.has_polygons
        else "a map with an overlay, a template or samples as areas"
    )
    cause = f"{dag.hierarchy.source}: {what} cannot share regions"
    if view.duplication == "none":
        raise InputError(f"{cause}, so it needs copies; choose --duplication auto (Copies, in the window)")
    return (Notice(f"{cause}, so it is drawn as a tree, whatever --duplication and --together say"),)


def _remaining_copies(dag: Dag, plan: Plan, groups: Sequence[Sequence[int]]) -> tuple[Notice, ...]:
    if not groups:
        return ()
    cases = [
        f"{dag.hierarchy.ids[term]} has {counted(copies, 'copy', 'copies')}"
        for term, copies in plan.copied_terms(groups).items()
    ]
    summary = (
        f"{dag.hierarchy.source}: a group is drawn together only inside its common parent, "
        "because its ancestors cannot all be drawn without copies"
    )
    return notice_if_any(summary, cases)
