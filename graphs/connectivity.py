"""The KB-connectivity graph of a hand, whose connected components are its blocks."""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations

import networkx as nx

from mahjong_deficiency.models.tiles import CHOWS, SUITS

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
    for chow in CHOWS:
        if chow[-1] < len(hand) and all(hand[kind] or kb[kind] for kind in chow):
            graph.add_edges_from(combinations((kind for kind in chow if hand[kind]), 2))
    return graph


def blocks(hand: bytes, kb: bytes) -> list[tuple[int, ...]]:
    """Return the kinds of each KB-block. No meld or partial meld of a hand spans two blocks.

    Examples
    --------
    >>> from mahjong_deficiency.models.tiles import counts_of
    >>> blocks(counts_of([0, 1, 3, 6, 27, 27]), counts_of([2]))
    [(0, 1, 3), (6,), (27,)]
    """
    held, left = hand.translate(_PRESENCE), kb.translate(_PRESENCE)
    found = []
    for kinds in SUITS.values():
        suit = slice(kinds.start, kinds.stop)
        if 1 in held[suit]:
            # Only presence counts, and the three number suits share their patterns.
            present = bytes(map(max, held[suit], left[suit])) if len(kinds) == 9 else None
            for ranks in _components(held[suit], present):
                found.append(tuple(kinds.start + rank for rank in ranks))
    return found


@lru_cache(maxsize=3**9 + 2**7)
def _components(held: bytes, present: bytes | None) -> list[list[int]]:
    """Return one suit's components, as ranks. `present` is None for the honours."""
    if present is None:
        first = SUITS["z"].start
        graph = connectivity_graph(bytes(first) + held, bytes(first + len(held)))
    else:
        first, graph = 0, connectivity_graph(held, present)
    return sorted(sorted(kind - first for kind in part) for part in nx.connected_components(graph))
