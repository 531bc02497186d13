"""The KB-connectivity graph of a hand, whose connected components are its blocks."""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations
from operator import or_

import networkx as nx

from mahjong_deficiency.models.tiles import CHOWS, KINDS, NUMBER_KINDS

_PRESENCE = bytes([0] + [1] * 255)


def connectivity_graph(hand: bytes, kb: bytes) -> nx.Graph[int]:
    """Return the graph of the kinds held, with an edge wherever two could share a chow.

    Two kinds are KB-connected if the hand or the KB has the tile that makes them a chow. Copies
    of one kind are always connected, so they are one node.

    Examples
    --------
    >>> from mahjong_deficiency.models.tiles import counts_of
    >>> list(connectivity_graph(counts_of([0, 1, 3, 6]), counts_of([2])).edges)
    [(0, 1), (1, 3)]
    """
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(kind for kind, held in enumerate(hand) if held)
    present = {kind for kind, copies in enumerate(map(or_, hand, kb)) if copies}
    graph.add_edges_from(
        edge
        for chow in filter(present.issuperset, CHOWS)
        for edge in combinations(filter(hand.__getitem__, chow), 2)
    )
    return graph


def blocks(hand: bytes, kb: bytes) -> list[tuple[int, tuple[int, ...]]]:
    """Return each KB-block, as the first kind of its suit and its ranks counted from 0.

    No meld or partial meld of a hand spans two blocks.

    Examples
    --------
    >>> from mahjong_deficiency.models.tiles import counts_of
    >>> blocks(counts_of([0, 1, 3, 6, 28, 28]), counts_of([2]))
    [(0, (0, 1, 3)), (0, (6,)), (27, (1,))]
    """
    held, left = hand.translate(_PRESENCE), kb.translate(_PRESENCE)
    # Only presence counts, so the three number suits share 3**9 patterns.
    present = bytes(map(or_, held, left))
    found = [
        (first, ranks)
        for first in (0, 9, 18)
        for ranks in _components(held[first : first + 9], present[first : first + 9])
    ]
    return found + [(NUMBER_KINDS, ranks) for ranks in _components(held[NUMBER_KINDS:], None)]


@lru_cache(maxsize=3**9 + 2**7)
def _components(held: bytes, present: bytes | None) -> list[tuple[int, ...]]:
    """Return the components of one suit. `present` is None for the honours."""
    if present is None:
        graph = connectivity_graph(bytes(NUMBER_KINDS) + held, bytes(KINDS))
    else:
        graph = connectivity_graph(held, present)
    return sorted(tuple(sorted(kind % 9 for kind in c)) for c in nx.connected_components(graph))
