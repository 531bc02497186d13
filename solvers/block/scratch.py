"""Make groups from scratch: each from one tile of the remainder, its *seed*, or from none."""

from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.bags import Bag
from mahjong_deficiency.solvers.block.groups import MELDS_WITH


def from_scratch(melds: int, eyes: int, remainder: Bag, kb: Bag, budget: int) -> bool:
    """Whether so many melds, and an eye or none, can be made with `budget` tiles of the KB."""
    # A group without a seed costs one more.
    seedless = budget - 2 * melds - eyes
    if seedless < 0:
        return False
    if not eyes:
        return _melds(melds, remainder, kb, seedless)
    # Honours come last in a set, and are the seeds that melds miss least.
    for seed in reversed([*bags.each(bags.singles(remainder) & bags.singles(kb))]):
        if _melds(melds, remainder - seed, kb - seed, seedless):
            return True
    return seedless > 0 and any(
        _melds(melds, remainder, kb - 2 * tile, seedless - 1) for tile in bags.each(bags.pairs(kb))
    )


def _melds(melds: int, remainder: Bag, kb: Bag, seedless: int) -> bool:
    """Whether so many melds can be made, with at most `seedless` of them from the KB alone."""
    if not melds:
        return True
    seeds = bags.singles(remainder) & bags.meld_seeds(kb)
    for seed in bags.each(seeds):
        for meld in MELDS_WITH[seed]:
            if bags.contains(kb, meld - seed) and _melds(
                melds - 1, remainder - seed, kb - meld + seed, seedless
            ):
                return True
        # No way uses this seed.
        remainder -= bags.common(remainder, 4 * seed)
    return seedless >= melds and any(
        bags.contains(kb, meld) and _melds(melds - 1, 0, kb - meld, seedless - 1)
        for tile in bags.each(bags.pongs(kb) | bags.chows(kb))
        for meld in MELDS_WITH[tile]
    )
