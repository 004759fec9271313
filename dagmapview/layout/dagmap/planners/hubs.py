"""Children with the very same parents: the parents are cut one way, and the children across them.

A hidden hub stands for each such complete bipartite part, as a vertex does in the inverse line digraph of a
vertex series-parallel graph. Every parent must then meet every child (rule B3), which fixes the direction of
each cut on either side of the hub. Where two hubs ask opposite directions of one cut, they cannot be used.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable

from dagmapview.layout.dagmap.plan import HIDDEN, SIDEWAYS, SPAN, STACKED, TILED
from dagmapview.layout.dagmap.planners.folding import Folded

Parents = tuple[int, ...]
_IS_STACKED = "stacked"  # a vertex of the graph of constraints, with that direction fixed


def add_hubs(folded: Folded, banned: Collection[Parents], locked: Collection[int]) -> dict[int, Parents]:
    twins = defaultdict(list)
    for node in folded.shared():
        if node not in locked:
            twins[tuple(folded.up[node])].append(node)
    return {
        folded.add_hub(list(parents), sorted(children)): parents
        for parents, children in twins.items()
        if len(children) > 1 and parents not in banned
    }


def direct_cuts(folded: Folded, hubs: Collection[int]) -> list[int]:
    """Set the directions that the hubs need. Returns those hubs that cannot have them."""
    import networkx as nx

    draft = folded.finish()
    joined = {hub for hub in hubs if draft.joint[hub]}
    opposite = nx.Graph()  # its edges join cuts that must run across each other
    for node in range(len(draft.slots)):
        exit_ = folded.exit_of(node)
        if exit_ in joined and len(draft.slots[node]) > 1:
            opposite.add_edge(node, ("children", exit_))
    for hub in joined:
        opposite.add_edge(("parents", hub), ("children", hub))
        if draft.joint[hub] == SPAN:
            opposite.add_edge(("parents", hub), _IS_STACKED)
        below = [hub]
        for node in below:
            below += (
                slot for slot in draft.slots[node] if draft.term[slot] == HIDDEN and not draft.joint[slot]
            )
            if len(draft.slots[node]) > 1:
                opposite.add_edge(node, ("parents", hub))
    opposite.add_edges_from(
        [(node, _IS_STACKED) for node in opposite if isinstance(node, int) and draft.cut[node] != TILED]
    )

    failed = []
    for linked in nx.connected_components(opposite):
        own = sorted(node[1] for node in linked if isinstance(node, tuple) and node[0] == "children")
        # Parents side by side keep their labels in one row.
        start: Hashable = _IS_STACKED if _IS_STACKED in linked else ("children", own[0])
        steps = nx.single_source_shortest_path_length(opposite, start)
        clashes = {end for a, b in opposite.edges(linked) if steps[a] % 2 == steps[b] % 2 for end in (a, b)}
        near = {other for end in clashes - {_IS_STACKED} for other in (end, *opposite[end])}
        failed += [hub for hub in own if ("children", hub) in near or ("parents", hub) in near]
        for node in linked:
            if isinstance(node, int):
                draft.cut[node] = SIDEWAYS if steps[node] % 2 else STACKED
    return failed
