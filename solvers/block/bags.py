"""Multisets of tiles, packed into one integer with a byte for each kind.

Bags add and subtract as integers, and shifting by `STEP` moves every tile one rank. A bag with
at most one copy of each kind is a set, so ``&`` and ``|`` apply.
"""

from collections.abc import Iterator
from typing import TypeAlias

from mahjong_deficiency.models import tiles

Bag: TypeAlias = int

STEP = 8
_EVERY_KIND = sum(1 << STEP * kind for kind in range(tiles.KINDS))
#: A difference of bags has one of these bits exactly when too much was taken out.
OVERDRAWN = _EVERY_KIND << STEP - 1
CHOW_STARTS = sum(1 << STEP * kind for kind in tiles.CHOW_STARTS)
CHOW = 1 | 1 << STEP | 1 << 2 * STEP


def bag_of(counts: bytes) -> Bag:
    """Pack counts."""
    return int.from_bytes(counts, "little")


def size(bag: Bag) -> int:
    """Return how many tiles a bag has: the sum of its bytes."""
    return bag % 255


def common(one: Bag, other: Bag) -> Bag:
    """Return the intersection: the smaller count of each kind."""
    # A byte's top bit survives the subtraction where `one` has at least as many.
    take_other = ((((one | OVERDRAWN) - other) & OVERDRAWN) >> STEP - 1) * 255
    return one ^ (one ^ other) & take_other


def singles(bag: Bag) -> Bag:
    """Return the set of kinds with one copy or more."""
    return (bag | bag >> 1 | bag >> 2) & _EVERY_KIND


def pairs(bag: Bag) -> Bag:
    """Return the set of kinds with two copies or more."""
    return (bag >> 1 | bag >> 2) & _EVERY_KIND


def pongs(bag: Bag) -> Bag:
    """Return the set of kinds with three copies or more."""
    return (bag & bag >> 1 | bag >> 2) & _EVERY_KIND


def chows(bag: Bag, starts: Bag = CHOW_STARTS) -> Bag:
    """Return the set of kinds at which one of the bag's chows begins."""
    present = singles(bag)
    return present & present >> STEP & present >> 2 * STEP & starts


def meld_seeds(kb: Bag, starts: Bag = CHOW_STARTS) -> Bag:
    """Return the set of kinds that make a meld with two tiles of the KB."""
    low = singles(kb)
    middle, high = low >> STEP, low >> 2 * STEP
    return (
        pairs(kb)
        | middle & high & starts
        | (low & high & starts) << STEP
        | (low & middle & starts) << 2 * STEP
    )


def each(kinds: Bag) -> Iterator[Bag]:
    """Yield each kind of a set, lowest first, as a bag of one tile."""
    while kinds:
        yield (lowest := kinds & -kinds)
        kinds ^= lowest
