"""From a DAG to its `Layout`: rectangles or polygons, free or held to a template or to the samples' mean."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dagmapview.analysis.overlays.wiring import wiring_of
from dagmapview.base.arrays import Floats
from dagmapview.base.errors import InputError, Notice, notice_if_any
from dagmapview.base.phrases import counted
from dagmapview.layout.dagmap.plan import Plan, tree_plan
from dagmapview.layout.dagmap.planners.modes import needs_compiled_merging, plan_for
from dagmapview.layout.dagmap.unfolding import arrange, arrange_spatially, weigh_plan
from dagmapview.layout.embedding.embedder import Embedder
from dagmapview.layout.embedding.rectangles import with_embeddings
from dagmapview.layout.embedding.search import Effort
from dagmapview.layout.mosaics import mosaic_for
from dagmapview.layout.naming import note_names
from dagmapview.layout.templates import Template
from dagmapview.model.genes.gene_graphs import GeneGraph
from dagmapview.model.graph.dag import Dag
from dagmapview.model.graph.weights import weigh
from dagmapview.model.view.choices import FOLLOWERS
from dagmapview.model.view.parts import Arrangement, CopySettings, EmbeddingSettings
from dagmapview.pipeline.maps.places import Layout, terms_on_map
from dagmapview.pipeline.maps.pruning import Drawn
from dagmapview.pipeline.maps.templates import template_of
from dagmapview.pipeline.steps import Steps


def layout_for(
    drawn: Drawn,
    template: Template | None,
    graphs: tuple[GeneGraph, ...],
    arrangement: Arrangement,
    copies: CopySettings,
    embedding: EmbeddingSettings,
    is_for_the_eye: bool,
    postpones_merging: bool,
    aspect: float,
    steps: Steps,
) -> tuple[Layout, tuple[Notice, ...]]:
    (hierarchy, dag, mean, _), tiling, rule = drawn, arrangement.layout, arrangement.weight
    template, notices = _followed(template, dag, arrangement, steps)
    if arrangement.has_polygons or template or mean or graphs or dag.edge_parts is not None:
        notices += _unshared(dag, arrangement, copies)
        plan, is_draft = tree_plan(dag), False
    else:
        groups = tuple(filter(None, (terms_on_map(hierarchy, dag, steps, *each) for each in copies.together)))
        is_draft = postpones_merging and needs_compiled_merging(dag, copies.duplication)
        plan = steps(plan_for, dag, "tree" if is_draft else copies.duplication, groups, arrangement.is_flat)
        notices += steps(_remaining_copies, dag, plan, groups)

    def laid_out(dag: Dag, plan: Plan, template: Template | None, is_settled: bool) -> Layout:
        embedder = None
        if graphs:
            wiring = steps(wiring_of, dag, graphs)
            effort = Effort(embedding.steps, embedding.rounds, embedding.pick)
            embedder = steps(
                Embedder, dag, wiring, embedding.penalty, effort, arrangement.seed, is_settled, is_for_the_eye
            )
        if arrangement.has_polygons:
            return steps(_polygons, dag, arrangement, aspect, template, embedder)
        layout = steps(_rectangles, dag, plan, rule, tiling, aspect, template, mean)
        return steps(_with_embeddings, layout, embedder) if embedder else layout

    if mean is None:
        layout = laid_out(dag, plan, template, False)
        return steps(_as_draft, layout) if is_draft else layout, notices
    of_mean = steps(template_of, laid_out(mean, tree_plan(mean), template, False))
    if arrangement.has_polygons or graphs:
        return laid_out(dag, plan, of_mean, tiling in FOLLOWERS), notices
    # Rectangles are held by the mean's weights, and take only their colours from its map.
    return steps(_following, laid_out(dag, plan, template, False), template or of_mean), notices


def _followed(
    template: Template | None, dag: Dag, arrangement: Arrangement, steps: Steps
) -> tuple[Template | None, tuple[Notice, ...]]:
    if template and arrangement.layout not in FOLLOWERS:
        cause = f"the {arrangement.layout} layout cannot follow a template; {', '.join(FOLLOWERS)} can"
    elif template and not steps(Template.knows, template, dag):
        cause = "no two siblings on this map are in the template, so it has no effect"
    else:
        return template, ()
    return None, (Notice(f"{arrangement.template}: {cause}"),)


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
    own = weigh(dag, rule)
    note_names(tree, dag, own.share)
    return Layout(dag, own, plan, weights.share, tree, template=template)


def _shares_in(mean: Dag, dag: Dag, rule: str) -> Floats:
    """Of each edge of `dag`. The mean has them all, but may have more own leaves."""
    own_leaves = mean.term_stop + np.searchsorted(mean.owners, dag.owners)
    vertex = np.concatenate([np.arange(dag.term_stop), own_leaves, [mean.added_root]])
    return weigh(mean, rule).share[mean.edges_between(vertex[dag.parent], vertex[dag.child])]


def _as_draft(layout: Layout) -> Layout:
    return replace(layout, is_draft=True)


def _following(layout: Layout, template: Template) -> Layout:
    return replace(layout, template=template)


def _with_embeddings(layout: Layout, embedder: Embedder) -> Layout:
    return replace(
        layout, tree=with_embeddings(layout.tree, layout.weights.share, embedder), embedder=embedder
    )


def _polygons(
    dag: Dag, arrangement: Arrangement, aspect: float, template: Template | None, embedder: Embedder | None
) -> Layout:
    plain = _rectangles(dag, tree_plan(dag), arrangement.weight, "slice-dice", aspect, None, None)
    mosaic = mosaic_for(dag, plain.weights.share, arrangement, aspect, template, embedder)
    return replace(plain, mosaic=mosaic, embedder=embedder, template=template)


def _unshared(dag: Dag, arrangement: Arrangement, copies: CopySettings) -> tuple[Notice, ...]:
    """Only rectangles that are free to move can lie across their parents' borders."""
    if dag.parent_counts.max() < 2 or (copies.duplication in ("auto", "tree") and not copies.together):
        return ()
    held = "a map with an overlay, a template, samples as areas or weights on edges"
    what = f"the {arrangement.layout} layout" if arrangement.has_polygons else held
    cause = f"{dag.hierarchy.source}: {what} cannot share regions"
    if copies.duplication == "none":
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
