"""Two layers: a term's children above, and their genes or their own children below."""

from collections.abc import Callable
from itertools import chain

import numpy as np

from dagmapview.base import progress
from dagmapview.layout.nodelink.algorithms.two_layers import PLACINGS
from dagmapview.layout.nodelink.choosing import Chooser
from dagmapview.layout.nodelink.diagram import Diagram, Edge, Node, fold
from dagmapview.model.view.choices import WITH_FIXED_TERMS

SLOT = 19.0
_LEAST_GAP, _MOST_GAP = 70.0, 170.0  # between the layers; flat edges would run together
SLANT = 50.0  # degrees
REACH = 170.0
_TERM_REACH = 300.0
_MOST_TERMS, _MOST_MEMBERS, _LEAST_EACH = 24, 48, 3
_MOST_OWN = 72
_MOST_ROOMY = 20  # places, up to which a name gets room for two lines
_MOST_PLACED = 2000  # more members stay in order, whichever layer is to be fixed


def members_diagram(
    chooser: Chooser, members_of: Callable[[int], list[int]], fixed: str, objective: str
) -> Diagram:
    """`fixed` is terms or members. Of a leaf, the terms are its parents."""
    term, children = chooser.selected[0], chooser.children(chooser.selected[0])
    inner = [child for child in children if chooser.children(child)] if children else chooser.parents(term)
    tops, hidden = chooser.some(inner, term, chooser.fewer(_MOST_TERMS))
    groups = {top: members_of(top) for top in tops}
    if leaves := [child for child in children if not chooser.children(child)]:
        groups[term] = leaves
    groups = {top: members for top, members in groups.items() if members}
    if not groups:
        return Diagram([Node(term, 0, 0, angle=0, reach=REACH)], [], caveat="It has no members.")

    lower, held = _lower_layer(chooser, groups)
    if fixed == "members" or len(lower) > _MOST_PLACED:
        x_lower, x_upper, is_exact = np.arange(len(lower)), PLACINGS[objective](held), True
    else:  # each term gets the room that its members need
        holders = [[top for top, own in enumerate(held) if at in own] for at in range(len(lower))]
        needs = np.maximum([round(sum(1 / len(holders[at]) for at in own)) for own in held], 1)
        x_upper = np.cumsum(needs) - (needs + 1) // 2
        placing = WITH_FIXED_TERMS.get(objective, objective)
        x_lower = PLACINGS[placing]([x_upper[own].tolist() for own in holders])
        is_exact = placing == objective

    distances = np.concatenate([np.abs(x_lower[own] - x) for x, own in zip(x_upper, held, strict=True)])
    is_roomy = int(np.ptp(np.append(x_upper, x_lower))) < chooser.fewer(_MOST_ROOMY)
    slot = SLOT * (2.6 if is_roomy else 1)
    gap = float(np.clip(distances.max() * slot / 3, _LEAST_GAP, _MOST_GAP))
    nodes = [
        Node(top, x * slot, 0, 13, 13, -SLANT, _TERM_REACH)
        for top, x in zip(groups, x_upper.tolist(), strict=True)
    ]
    nodes += [
        n._replace(x=x * slot, y=gap, angle=SLANT, reach=REACH)
        for n, x in zip(lower, x_lower.tolist(), strict=True)
    ]
    edges = [
        Edge(top, end, np.array([(nodes[top].x, 0), (nodes[end].x, gap)]), top, width=1.1)
        for top, own in enumerate(held)
        for end in (len(groups) + at for at in own)
    ]
    if hidden:
        nodes.append(fold(hidden, term)._replace(x=(x_upper.max() + 2) * slot, angle=-SLANT, reach=REACH))
    nodes = [node._replace(may_wrap=is_roomy) for node in nodes]
    windows = [np.ptp([x, *x_lower[own]]) for x, own in zip(x_upper, held, strict=True)]
    figure, what = {
        "window-width": (max(windows), "widest window of a term and its members"),
        "window-sum": (sum(windows), "sum of the windows"),
        "x-distance": (distances.max(), "longest x-distance"),
        "x-distance-sum": (distances.sum(), "sum of the x-distances"),
    }[objective]
    bound = "at most twice the least" if objective == "window-width" else "a heuristic"
    quality = "the least possible" if is_exact else bound
    return Diagram(nodes, edges, f"The {what} is {figure:,} places: {quality}.", (nodes[0].x, gap / 2))


def _lower_layer(chooser: Chooser, groups: dict[int, list[int]]) -> tuple[list[Node], list[list[int]]]:
    """Its nodes in order, and the places of each term's. A fold follows the last member of its term."""
    progress.checkpoint()
    sizes = np.array([len(members) for members in groups.values()])
    least, room = chooser.fewer(_LEAST_EACH), chooser.fewer(_MOST_MEMBERS)
    most = max((n for n in range(least, room + 1) if sizes.clip(0, n).sum() <= room), default=least)
    shown = {member for top, members in groups.items() for member in chooser.some(members, top, most)[0]}
    if len(own_genes := set(chooser.own(chain(*groups.values())))) <= chooser.fewer(_MOST_OWN):
        shown |= own_genes
    ranked = [((chooser.key(member), member, 0), Node(member, 0, 0)) for member in shown]
    for top, members in groups.items():
        if left := len(members) - len(own := shown.intersection(members)):
            ranked.append(((*max((chooser.key(member), member) for member in own), 1), fold(left, top)))
    nodes = [node for _, node in sorted(ranked, key=lambda pair: pair[0])]
    place = {node.key: at for at, node in enumerate(nodes)}
    keys = ([*((member, None) for member in members), fold(0, top).key] for top, members in groups.items())
    return nodes, [sorted(place[key] for key in own if key in place) for own in keys]
