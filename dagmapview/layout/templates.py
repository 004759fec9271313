"""`Template`: another map, as far as it says where things lie. Regions are matched by their paths of ids."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Floats, Ints
from dagmapview.layout.polygons.region import Sketch
from dagmapview.layout.polygons.shapes import Shapes, measure
from dagmapview.model.graph.dag import Dag


class Spot(Protocol):
    """A region of a template."""

    @property
    def polygon(self) -> Floats:
        """On the unit square. It may take work, so it is asked for only where it matters."""

    @property
    def size(self) -> float:
        """To compare with its siblings'."""

    @property
    def children(self) -> Mapping[str, "Spot"]: ...


@dataclass(frozen=True, eq=False)
class Template:
    top: Spot
    find: Callable[[str], Spot | None]  # a term's largest region, wherever that is

    def spot_of(self, dag: Dag, term: int) -> Spot | None:
        found = None if term == dag.added_root else self.find(dag.hierarchy.ids[term])
        return found or (self.top if term == dag.top else None)

    def knows(self, dag: Dag) -> bool:
        """Whether it has any two siblings."""
        for term in dag.order[dag.child_counts[dag.order] > 1].tolist():
            progress.checkpoint()
            spot = self.spot_of(dag, term)
            if spot and sum(dag.hierarchy.ids[child] in spot.children for child in dag.children(term)) > 1:
                return True
        return False

    def children_for(
        self, dag: Dag, spot: Spot | None, children: Sequence[int]
    ) -> tuple[list[Spot | None], Sketch | None]:
        """The spots of a region's children, and where they lie in it, if that is known of two.

        A child that the template has only elsewhere has no place, but can still be arranged inside.
        """
        ids = [dag.hierarchy.ids[child] for child in children]
        below = [spot.children.get(identifier) if spot else None for identifier in ids]
        known, sketch = {at: each for at, each in enumerate(below) if each}, None
        if spot and len(known) > 1:
            places = np.full((len(ids), 2), np.nan)
            places[list(known)] = measure(*Shapes.of([each.polygon for each in known.values()]))[2]
            sketch = Sketch(spot.polygon, places)
        for at, child in enumerate(children):
            if below[at] is None and dag.child_count(child):
                below[at] = self.find(ids[at])
        return below, sketch

    def places(self, dag: Dag, share: Floats) -> Floats:
        """For each edge, where the child lies in its parent's box, from 0 to 1; or NaN.

        All copies of a term are arranged like its largest.
        """
        places = np.full((len(dag.child), 2), np.nan)
        spots = {dag.top: (1.0, self.spot_of(dag, dag.top))}
        inner = dag.order[~dag.is_leaf[dag.order]].tolist()
        for done, term in enumerate(inner):
            if done % 100 == 0:
                progress.report("Following the template", done / len(inner))
            edges = dag.child_slice(term)
            (size, spot), children = spots.pop(term), dag.children(term)
            below, sketch = self.children_for(dag, spot, children)
            if sketch:
                near, sides = sketch.polygon.min(axis=0), np.ptp(sketch.polygon, axis=0)
                places[edges] = (sketch.places - near) / np.maximum(sides, 1e-300)
            for child, part, each in zip(children, share[edges].tolist(), below, strict=True):
                if size * part >= spots.get(child, (0.0,))[0]:
                    spots[child] = size * part, each
        return places

    def ranks(self, dag: Dag, term: int, own: Ints) -> Ints:
        """Its children's ranks by size in the template; those that it lacks follow, as in `own`."""
        spot, ids = self.spot_of(dag, term), [dag.hierarchy.ids[child] for child in dag.children(term)]
        theirs = spot.children if spot else {}
        rank = {name: at for at, name in enumerate(sorted(theirs, key=lambda name: -theirs[name].size))}
        ranks = np.array([rank.get(name, -1) for name in ids], np.int64)
        is_new = ranks < 0
        ranks[is_new] = ranks.max(initial=-1) + 1 + np.argsort(np.argsort(own[is_new]))
        return ranks
