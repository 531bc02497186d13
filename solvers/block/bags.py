"""Multisets of tiles, packed into one integer with a byte for each kind.

Only this module knows the packing. Elsewhere bags add, subtract and multiply as multisets do, and
0 is the empty one. A bag with at most one copy of each kind is a set, so ``&`` and ``|`` apply.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from mahjong_deficiency.models import tiles

Bag: TypeAlias = int
#: What is left of some tiles and of a KB, as one number: each has half of every byte.
Stock: TypeAlias = int

_STEP, _HALF = 8, 4
_EVERY_KIND = sum(1 << _STEP * kind for kind in range(tiles.KINDS))
_LOW_HALVES = 15 * _EVERY_KIND
# A difference has one of these bits exactly when too much was taken out.
_OVERDRAWN = 0x88 * _EVERY_KIND
_TOP_BITS = 0x80 * _EVERY_KIND
_CHOW_STARTS = sum(1 << _STEP * kind for kind in tiles.CHOW_STARTS)


def bag_of(counts: bytes) -> Bag:
    """Pack counts."""
    return int.from_bytes(counts, "little")


def counts_in(bag: Bag) -> bytes:
    """Unpack counts."""
    return bag.to_bytes(tiles.KINDS, "little")


def of_kinds(kinds: Iterable[int]) -> Bag:
    """Return the bag of some tiles."""
    return bag_of(tiles.counts_of(kinds))


def size(bag: Bag) -> int:
    """Return how many tiles a bag has: the sum of its bytes."""
    return bag % 255


def contains(bag: Bag, part: Bag) -> bool:
    """Tell whether a bag has every copy of another."""
    return not (bag - part) & _OVERDRAWN


def common(one: Bag, other: Bag) -> Bag:
    """Return the intersection: the smaller count of each kind."""
    # A byte's top bit survives the subtraction where `one` has at least as many.
    take_other = ((((one | _TOP_BITS) - other) & _TOP_BITS) >> _STEP - 1) * 255
    return one ^ (one ^ other) & take_other


def part(bag: Bag, first: int, places: tuple[int, ...]) -> Bag:
    """Return the tiles at some places after the kind `first`, moved down by `first` kinds."""
    return bag >> _STEP * first & _all_copies(places)


def moved(bag: Bag, kinds: int) -> Bag:
    """Return the bag with every tile so many kinds higher."""
    return bag << _STEP * kinds


def singles(bag: Bag) -> Bag:
    """Return the set of kinds with one copy or more."""
    return (bag | bag >> 1 | bag >> 2) & _EVERY_KIND


def pairs(bag: Bag) -> Bag:
    """Return the set of kinds with two copies or more."""
    return (bag >> 1 | bag >> 2) & _EVERY_KIND


def pongs(bag: Bag) -> Bag:
    """Return the set of kinds with three copies or more."""
    return (bag & bag >> 1 | bag >> 2) & _EVERY_KIND


def kongs(bag: Bag) -> Bag:
    """Return the set of kinds with four copies."""
    return bag >> 2 & _EVERY_KIND


def chows(bag: Bag) -> Bag:
    """Return the set of kinds at which one of the bag's chows begins."""
    present = singles(bag)
    return present & present >> _STEP & present >> 2 * _STEP & _CHOW_STARTS


@lru_cache(maxsize=1 << 10)
def meld_seeds(kb: Bag) -> Bag:
    """Return the set of kinds that make a meld with two tiles of the KB."""
    several = kb >> 1 | kb >> 2
    low = (kb | several) & _EVERY_KIND
    middle, high = low >> _STEP & _CHOW_STARTS, low >> 2 * _STEP & _CHOW_STARTS
    return (
        several & _EVERY_KIND | middle & high | (low & high) << _STEP | (low & middle) << 2 * _STEP
    )


def lowest(bag: Bag) -> Bag:
    """Return one tile of the lowest kind."""
    kinds = (bag | bag >> 1 | bag >> 2) & _EVERY_KIND
    return kinds & -kinds


def each(kinds: Bag) -> Iterator[Bag]:
    """Yield each kind of a set, lowest first, as a bag of one tile."""
    while kinds:
        yield (tile := kinds & -kinds)
        kinds ^= tile


def stock_of(held: Bag, kb: Bag) -> Stock:
    """Put held tiles and KB tiles side by side."""
    return held | kb << _HALF


def sides(stock: Stock) -> tuple[Bag, Bag]:
    """Return the held tiles and the KB tiles."""
    return stock & _LOW_HALVES, stock >> _HALF & _LOW_HALVES


def take_from_each(stocks: Iterable[Stock], wanted: Stock) -> set[Stock]:
    """Return what is left of each stock that has all that is wanted."""
    return {left for stock in stocks if not (left := stock - wanted) & _OVERDRAWN}


def thrifty(stocks: Iterable[Stock], whole: Stock, kind: Bag) -> set[Stock]:
    """Drop the stocks that still hold a kind which, since `whole`, they have also borrowed."""
    held, kb = 15 * kind, 15 * kind << _HALF
    untouched = whole & kb
    return {stock for stock in stocks if not stock & held or stock & kb == untouched}


@lru_cache(maxsize=1 << 10)
def _all_copies(places: tuple[int, ...]) -> int:
    return 255 * of_kinds(places)
