"""Draws the blocks of a DAG that have a one-dimensional DAGmap: all regions side by side.

A block has one exactly if it is planar with its source and all its ways out on the outer face. The embedding
orders each vertex's edges from left to right. With the weights as widths, that is its directed visibility
representation.
"""

from collections.abc import Collection, Iterator
from typing import Any

from dagmapview.base import progress
from dagmapview.layout.dagmap.plan import SIDEWAYS, SPAN
from dagmapview.layout.dagmap.planners.folding import Folded

_OUT = -1  # the hidden sink that every way out leads to
_FIRST_TRY = 200  # vertices


def draw_blocks(folded: Folded, locked: Collection[int]) -> tuple[list[list[int]], list[list[int]]]:
    """The blocks that were drawn without copies, and those that cannot be; each lists its source first."""
    drawn, tangled = [], []
    for block in sorted(_blocks(folded), key=lambda block: -folded.rank[block[0]]):
        progress.checkpoint()
        embedding = None if any(node in locked for node in block[1:]) else _embedding(folded, block)
        if embedding is None:
            tangled.append(block)
        else:
            _draw(folded, block, embedding)
            drawn.append(block)
    return drawn, tangled


def _blocks(folded: Folded) -> Iterator[list[int]]:
    """The biconnected components with a cycle. Each has one source, and can be drawn on its own."""
    above = folded.shared()
    if not above:
        return
    import networkx as nx

    graph, seen = nx.Graph(), set(above)
    for node in above:
        progress.checkpoint()
        graph.add_edges_from((parent, node) for parent in folded.up[node])
        above += (parent for parent in folded.up[node] if parent not in seen)
        seen.update(folded.up[node])
    for block in nx.biconnected_components(graph):
        if len(block) > 2:
            yield sorted(block, key=lambda node: (folded.rank[node], node))


def _embedding(folded: Folded, block: list[int]) -> Any:
    """The upper part of a tangled block is usually tangled too, and much quicker to test."""
    import networkx as nx

    size = _FIRST_TRY
    while True:
        progress.checkpoint()
        upper = set(block[:size])
        graph = nx.Graph([(block[0], _OUT)])
        for node in block[:size]:
            inner = [child for child in folded.down[node] if child in upper]
            graph.add_edges_from((node, child) for child in inner)
            if len(inner) < max(len(folded.slots(node)), 1):
                graph.add_edge(node, _OUT)
        is_planar, embedding = nx.check_planarity(graph)
        if not is_planar or size >= len(block):
            return embedding
        size *= 8


def _draw(folded: Folded, block: list[int], embedding: Any) -> None:
    draft, source, inside = folded.draft, block[0], set(block)

    def left_to_right(node: int) -> list[int]:
        """Around a vertex, the edges that come in are all next to one another."""
        around = list(embedding.neighbors_cw_order(node))[:: -1 if is_mirrored else 1]
        entering = {_OUT} if node == source else set(folded.up[node])
        start = next(i for i, other in enumerate(around) if other in entering)
        return [
            folded.entry.get(other, other)
            for other in around[start:] + around[:start]
            if other not in entering
        ]

    is_mirrored = False
    first, *_, last = left_to_right(source)
    is_mirrored = first > last  # either way round will do, and this is nearer to the file's order
    head = folded.group(source, left_to_right(source))
    draft.cut[head] = SIDEWAYS
    for node in block[1:]:
        if len(folded.up[node]) > 1:
            draft.head[node], draft.joint[node] = head, SPAN
        if inside.isdisjoint(folded.down[node]):
            continue
        row = left_to_right(node)
        if _OUT in row:
            in_row = set(row)
            others = [slot for slot in folded.slots(node) if slot not in in_row]
            row[row.index(_OUT)] = folded.group(node, others) if len(others) > 1 else others[0]
        folded.slots(node)[:] = row
        draft.cut[node] = SIDEWAYS
        draft.feeds[node] = draft.feeds[folded.entry.get(node, node)] = SPAN
