"""Branches drawn together above one row of their leaves."""

from dataclasses import dataclass, field, replace

import numpy as np

from dagmapview.base import progress
from dagmapview.base.arrays import Ints
from dagmapview.base.phrases import counted
from dagmapview.layout.nodelink.algorithms.forests import interleaved, parent_places
from dagmapview.layout.nodelink.algorithms.layered import spread
from dagmapview.layout.nodelink.choosing import Chooser
from dagmapview.layout.nodelink.diagram import Diagram, Edge, Node, fold, smooth
from dagmapview.layout.nodelink.members import REACH, SLANT, SLOT

_WIDTH, _HEIGHT, _GAP = 96.0, 41.0, 44.0
_BRANCHES_OF_ONE = 3  # of a term that is selected alone
_MOST_BRANCHES, _MOST_INNER, _MOST_LEAVES = 8, 4, 90
_LEAST_LEAVES = 6  # that make a branch worth drawing


@dataclass(eq=False)
class _Vertex:
    node: Node | None  # None where an edge only passes
    children: "list[_Vertex]" = field(default_factory=list)
    rank: float = 0.0  # the mean of its leaves'
    repeats: int = 0  # children that are left out, since their leaves are all placed


def branches_diagram(chooser: Chooser, layers: int, is_grouped: bool) -> Diagram:
    """With one term selected, its largest children are the branches. Leaves go by them, or are sorted."""
    roots = list(chooser.selected)
    if len(roots) == 1:
        inner = [child for child in chooser.children(roots[0]) if chooser.children(child)]
        roots = (
            sorted(inner, key=lambda child: -chooser.sizes[child])[:_BRANCHES_OF_ONE] if inner[1:] else roots
        )
    roots = [root for root in roots if _leaves_below(chooser, root)]
    if not roots:
        return Diagram(
            [Node(chooser.selected[0], 0, 0, _WIDTH, _HEIGHT)],
            [],
            caveat="There are no genes or leaves in it.",
        )
    budget = chooser.fewer(_MOST_LEAVES)
    most = min(_MOST_BRANCHES, max(budget // _LEAST_LEAVES, 1))
    left_out, roots = roots[most:], roots[:most]
    height = min(layers - 1, max(map(chooser.dag.height_below, roots)))
    grown = [_grown(chooser, root, height, budget // len(roots), set()) for root in roots]
    levels = _sorted_levels(chooser, grown, height)
    trees = [[np.arange(len(up)).repeat([len(v.children) for v in up]) for up in own[1:]] for own in levels]
    leaves = [own[0] for own in levels]
    grouped = np.arange(len(roots)).repeat([len(row) for row in leaves])
    rows, is_exact = interleaved(trees, grouped if is_grouped else _merged(leaves))
    links = parent_places(trees, rows)
    crossings = sum(int(np.triu(parents[:, None] > parents).sum()) for parents in links)
    quality = (
        "the fewest for this order of the leaves"
        if is_exact
        else "a heuristic, as the branches are too many or too high"
    )
    note = f"{counted(crossings, 'crossing')}: {quality}." if crossings else ""
    caveats = [
        f"Only the first {most} of {most + len(left_out)} branches {'are' if most > 1 else 'is'} drawn."
    ] * bool(left_out)
    if repeats := sum(vertex.repeats for own in levels for level in own for vertex in level):
        caveats.append(f"Left out: {counted(repeats, 'term')} with no leaf that a sibling lacks.")
    return replace(_drawn(levels, rows, links, roots, note), caveat=" ".join(caveats))


def _grown(chooser: Chooser, term: int, height: int, budget: int, seen: set[int]) -> _Vertex:
    """The tree of a term, with each leaf once and about `budget` leaves. Deeper levels are passed over."""
    progress.checkpoint()
    vertex = _Vertex(Node(term, 0, 0))
    children = [child for child in chooser.children(term) if child not in seen]
    inner = [child for child in children if height > 1 and chooser.children(child)]
    shown, folded = chooser.some(inner, term, min(_MOST_INNER, max(budget // 4, 1)))
    seen.update(shown)
    for child in shown:
        below = _grown(chooser, child, height - 1, max(budget // (len(shown) + 1), 2), seen)
        vertex.children += [below] * bool(below.children)
        vertex.repeats += not below.children
    rest = [leaf for leaf in _leaves_below(chooser, term) if leaf not in seen]
    seen.update(rest)
    direct = set(children) if folded else set(rest)
    in_fold, most = [leaf for leaf in rest if leaf not in direct], max(budget // (len(shown) + 1), 2)
    vertex.children += _leaves(chooser, [leaf for leaf in rest if leaf in direct], term, most, height - 1)
    if in_fold:
        box = fold(folded, term)._replace(text=counted(folded, "more term"))
        vertex.children.append(_Vertex(box, _leaves(chooser, in_fold, term, most, height - 2)))
    else:
        vertex.repeats += folded
    return vertex


def _leaves_below(chooser: Chooser, term: int) -> list[int]:
    """On a map with genes, only those count."""
    dag = chooser.dag
    is_leaf = ((dag.levels_below(term) > 0) & dag.is_leaf)[: dag.term_stop]
    if len(dag.hierarchy.genes):
        is_leaf &= dag.hierarchy.is_gene[: dag.term_stop]
    leaves: list[int] = np.flatnonzero(is_leaf).tolist()
    return leaves


def _leaves(chooser: Chooser, terms: list[int], owner: int, most: int, passed: int) -> list[_Vertex]:
    """Some of them, at the end of an edge that passes so many layers."""
    shown, left = chooser.some(terms, owner, most)
    own = [
        _Vertex(node) for node in [*(Node(leaf, 0, 0) for leaf in shown), *[fold(left, owner)] * bool(left)]
    ]
    for _ in range(passed):
        own = [_Vertex(None, own)] * bool(own)
    return own


def _sorted_levels(chooser: Chooser, roots: list[_Vertex], height: int) -> list[list[list[_Vertex]]]:
    """Of each tree, from the leaves up, with siblings in the order of their leaves' mean rank."""

    def levels_of(root: _Vertex) -> list[list[_Vertex]]:
        levels = [[root]]
        for _ in range(height):
            levels.append([child for vertex in levels[-1] for child in vertex.children])
        return levels[::-1]

    unsorted = [levels_of(root) for root in roots]
    terms = {leaf.node.term for own in unsorted for leaf in own[0] if leaf.node and leaf.node.opens is None}
    rank = {term: at for at, term in enumerate(sorted(terms, key=chooser.key))}
    for own in unsorted:
        before = 0.0
        for leaf in own[0]:  # a fold follows its last sibling
            leaf.rank = before = rank.get(leaf.node.term, before + 0.5) if leaf.node else before
        for vertex in (vertex for level in own[1:] for vertex in level):
            vertex.children.sort(key=lambda child: child.rank)
            vertex.rank = float(np.mean([child.rank for child in vertex.children] or [0]))
    return [levels_of(root) for root in roots]


def _merged(rows: list[list[_Vertex]]) -> Ints:
    """One row that keeps each tree's order, and is as near to the order of the ranks as that allows."""
    keys = [spread(np.array([leaf.rank for leaf in row], float), np.zeros(len(row))) for row in rows]
    owners: Ints = np.arange(len(rows)).repeat([len(row) for row in rows])
    return owners[np.argsort(np.concatenate(keys).round(6), kind="stable")]


def _drawn(
    levels: list[list[list[_Vertex]]], rows: list[Ints], links: list[Ints], roots: list[int], note: str
) -> Diagram:
    placed = []
    for layer, row in enumerate(rows):
        queues = [iter(own[layer]) for own in levels]
        placed.append([next(queues[tree]) for tree in row])
    rooms = [np.array([_WIDTH + 8 if vertex.node else 10.0 for vertex in row]) for row in placed[1:]]
    xs = [np.arange(len(rows[0])) * max(SLOT, max(map(np.sum, rooms)) / len(rows[0]))]
    for parents, room in zip(links, rooms, strict=True):
        xs.append(spread(np.bincount(parents, xs[-1]) / np.bincount(parents), room))
    ys = [0.0, *(-(_GAP * 1.8 + _HEIGHT / 2 + layer * (_GAP + _HEIGHT)) for layer in range(len(links)))]
    nodes, index = list[Node](), {}
    for layer, row_vertices in enumerate(placed):
        for at, vertex in enumerate(row_vertices):
            if vertex.node:
                node = vertex.node._replace(x=float(xs[layer][at]), y=ys[layer])
                index[layer, at] = len(nodes)
                nodes.append(
                    node._replace(width=_WIDTH, height=_HEIGHT)
                    if layer
                    else node._replace(angle=SLANT, reach=REACH)
                )
    edges = []
    for (layer, at), start in index.items():
        tree, points = int(rows[layer][at]), [(nodes[start].x, nodes[start].box[1] if layer else 0.0)]
        while layer < len(links):
            layer, at = layer + 1, int(links[layer][at])
            points.append((float(xs[layer][at]), ys[layer] + _HEIGHT / 2))
            if (layer, at) in index:
                edges.append(Edge(start, index[layer, at], smooth(points), tree, width=1.3))
                break
            points.append((float(xs[layer][at]), ys[layer] - _HEIGHT / 2))
    return Diagram(nodes, edges, note, (float(xs[-1][0]), ys[-1] / 3), branches=roots)
