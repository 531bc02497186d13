"""The quasi-decompositions of one block."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.bags import Bag, Stock
from mahjong_deficiency.solvers.block.groups import GROUPS_FROM


class Shape(NamedTuple):
    """How many groups of each sort a quasi-decomposition has: the first four attributes."""

    melds: int = 0
    pmelds: int = 0
    pairs: int = 0
    eyes: int = 0


class QuasiDecomposition(NamedTuple):
    """Some groups of a block, its remainder, and the KB that is left for new groups."""

    shape: Shape
    remainder: Bag
    kb: Bag


_MELD, _PMELD = Shape(melds=1), Shape(pmelds=1)
_PAIR, _EYE = Shape(pmelds=1, pairs=1), Shape(pmelds=1, pairs=1, eyes=1)


def quasi_decompositions(
    tiles: Bag, kb: Bag, needed: int, supply_check: bool
) -> list[tuple[Shape, Iterator[QuasiDecomposition]]]:
    """Return the ways to pick groups from a block: by shape, with the most melds first.

    As printed, each pmeld is checked against the KB alone, and only a pair that the KB cannot
    complete is set aside as the eye. With the supply check, the KB must complete all the pmelds
    together, and any one pair may be the eye. The hand needs `needed` melds.
    """
    whole = bags.stock_of(tiles, kb)
    found = {Shape(): {whole}}
    previous = 0
    for tile in bags.each(bags.singles(tiles)):
        for group, takes in _groups_from(tile, tiles, kb, supply_check):
            for shape, stocks in [(shape, stocks.copy()) for shape, stocks in found.items()]:
                # A block may have one group several times.
                while (grown := _grow(shape, group, needed)) and (
                    stocks := bags.take_from_each(stocks, takes)
                ):
                    found.setdefault(shape := grown, set()).update(stocks)
        if supply_check:
            # No nearest winning hand borrows a tile that it also drops.
            for kind in (previous, tile):
                if kind & bags.singles(kb):
                    found = {shape: bags.thrifty(found[shape], whole, kind) for shape in found}
        previous = tile
    return [(shape, _unpacked(shape, found[shape])) for shape in sorted(found, reverse=True)]


def _unpacked(shape: Shape, stocks: set[Stock]) -> Iterator[QuasiDecomposition]:
    return (QuasiDecomposition(shape, *bags.sides(stock)) for stock in stocks)


@lru_cache(maxsize=1 << 12)
def _grow(shape: Shape, group: Shape, needed: int) -> Shape | None:
    """Add a group, if there is a place for it."""
    grown = Shape(*map(int.__add__, shape, group))
    has_room = grown.eyes <= 1 and grown.melds + grown.pmelds <= needed + (grown.pairs > 0)
    return grown if has_room else None


def _groups_from(tile: Bag, tiles: Bag, kb: Bag, supply_check: bool) -> list[tuple[Shape, Stock]]:
    """List the groups whose lowest tile is this one, with what each takes from block and KB."""
    found = []
    for group, lacks in GROUPS_FROM[tile]:
        if not bags.contains(tiles, group):
            continue
        is_pair, completable = lacks == tile, bags.contains(kb, lacks)
        if completable:
            # `pairs` counts candidates for the eye, and the supply check picks its own.
            shape = _MELD if not lacks else _PAIR if is_pair and not supply_check else _PMELD
            found.append((shape, bags.stock_of(group, lacks if supply_check else 0)))
        if is_pair and (supply_check or not completable):
            found.append((_EYE, bags.stock_of(group, 0)))
    return found
