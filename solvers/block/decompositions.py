"""The quasi-decompositions of one block."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from mahjong_deficiency.models.tiles import COPIES
from mahjong_deficiency.solvers.block.bags import (
    CHOW,
    OVERDRAWN,
    STEP,
    Bag,
    bag_of,
    each,
    singles,
    size,
)


class Block(NamedTuple):
    """A block, moved to the start of the tile order, with the part of the KB that it can see."""

    tiles: Bag
    kb: Bag
    chow_starts: Bag


#: (melds, pmelds, pairs, eyes, remainder, borrowed). `borrowed` completes every pmeld but the
#: eye. A plain tuple, since a one-suit hand makes thousands.
QuasiDecomposition: TypeAlias = tuple[int, int, int, int, Bag, Bag]
REMAINDER, BORROWED = 4, 5

_SMALL_BLOCK = 7
_WHOLE_SUIT = bag_of(bytes([COPIES] * 9))


class _Group(NamedTuple):
    """A meld or a pmeld, and what it adds to a quasi-decomposition."""

    tiles: Bag
    borrowed: Bag = 0
    melds: int = 0
    pmelds: int = 0
    pairs: int = 0
    eyes: int = 0


def quasi_decompositions(
    block: Block, needed: int, supply_check: bool, most_spare: int | None = None
) -> set[QuasiDecomposition]:
    """Return the ways to pick melds and pmelds from a block, for a hand that needs `needed` melds.

    As printed, each pmeld is checked against the KB alone, and only a pair that the KB cannot
    complete is set aside as the eye. With the supply check, the KB must complete all the pmelds
    together, and any one pair may be the eye. `most_spare` limits the size of the remainder.
    """
    found: set[QuasiDecomposition] = {(0, 0, 0, 0, block.tiles, 0)}
    for tile in each(singles(block.tiles)):
        for group in _groups_from(tile, block, supply_check):
            found |= (grown := _add(group, found, block.kb, needed))
            if not (block.tiles - 2 * group.tiles) & OVERDRAWN:
                while grown := _add(group, grown, block.kb, needed):
                    found |= grown
        # Copies of this tile that are in the remainder now will stay there.
        if most_spare is not None:
            settled = (tile << STEP) - 1
            found = {one for one in found if size(one[REMAINDER] & settled) <= most_spare}
        if supply_check:
            # No nearest winning hand borrows a tile that it also drops.
            here, before = 255 * tile, 255 * tile >> STEP
            found = {
                one
                for one in found
                if not (one[BORROWED] & here and one[REMAINDER] & here)
                and not (one[BORROWED] & before and one[REMAINDER] & before)
            }
    return found


def supplied(block: Block, needed: int, most_spare: int | None) -> list[QuasiDecomposition]:
    """Return the quasi-decompositions that pass the supply check, the most melds first."""
    if most_spare is not None or size(block.tiles) > _SMALL_BLOCK:
        return sorted(quasi_decompositions(block, needed, True, most_spare), reverse=True)
    # Small blocks recur, though seldom with the same KB.
    possible = _with_any_kb(block.tiles, block.chow_starts, needed)
    return [one for one in possible if not (block.kb - one[BORROWED]) & OVERDRAWN]


@lru_cache(maxsize=1 << 12)
def _with_any_kb(tiles: Bag, chow_starts: Bag, needed: int) -> list[QuasiDecomposition]:
    block = Block(tiles, _WHOLE_SUIT - tiles, chow_starts)
    return sorted(quasi_decompositions(block, needed, True), reverse=True)


def _add(
    group: _Group, decompositions: set[QuasiDecomposition], kb: Bag, needed: int
) -> set[QuasiDecomposition]:
    """Add a group to each quasi-decomposition that has the tiles, the supply and a place."""
    tiles, borrows, meld, pmeld, pair, eye = group
    return {
        (melds + meld, pmelds + pmeld, pairs + pair, eyes + eye, rest - tiles, borrowed + borrows)
        for melds, pmelds, pairs, eyes, rest, borrowed in decompositions
        if not (rest - tiles) & OVERDRAWN
        and eyes + eye <= 1
        and melds + pmelds < needed + (pairs + pair > 0)
        and not (kb - borrowed - borrows) & OVERDRAWN
    }


def _groups_from(tile: Bag, block: Block, supply_check: bool) -> Iterator[_Group]:
    """Yield the block's melds and completable pmelds whose lowest tile is this one."""
    held, available = singles(block.tiles), singles(block.kb)
    charge = int(supply_check)
    if not (block.tiles - 3 * tile) & OVERDRAWN:
        yield _Group(3 * tile, melds=1)
    if not (block.tiles - 2 * tile) & OVERDRAWN:
        if available & tile:
            # `pairs` counts candidates for the eye, and the supply check has picked its own.
            yield _Group(2 * tile, charge * tile, pmelds=1, pairs=int(not supply_check))
        if supply_check or not available & tile:
            yield _Group(2 * tile, pmelds=1, pairs=1, eyes=1)

    previous, second, third = tile >> STEP, tile << STEP, tile << 2 * STEP
    if tile & block.chow_starts and held & second and held & third:
        yield _Group(CHOW * tile, melds=1)
    for start, partner, missing in (
        (previous, second, previous),
        (tile, second, third),
        (tile, third, second),
    ):
        if start & block.chow_starts and held & partner and available & missing:
            yield _Group(tile + partner, charge * missing, pmelds=1)
