"""Confirm a bound, by completing real quasi-decompositions against the real KB.

Types forget which tiles a group made from scratch would borrow, so two groups can count on
one last copy. A completion cannot.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from mahjong_deficiency.models.results import Deficiency
from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.attributes import Type, Typed, join, join_all
from mahjong_deficiency.solvers.block.bags import CHOW, OVERDRAWN, STEP, Bag, each
from mahjong_deficiency.solvers.block.decide import Goal, least_cost
from mahjong_deficiency.solvers.block.decompositions import BORROWED, REMAINDER

#: A block's quasi-decompositions, the kind that it was moved from, and the joined types of all
#: the blocks after it.
Choices: TypeAlias = tuple[Sequence[Typed], int, frozenset[Type]]


def completes(
    blocks: Sequence[Choices], so_far: Type, remainder: Bag, kb: Bag, goal: Goal, bound: int
) -> bool:
    """Whether a quasi-decomposition from each block, added to those so far, wins in the bound."""
    if not blocks:
        unfinished = so_far.pmelds - so_far.eyes
        melds = goal.needed - so_far.melds - unfinished
        return _from_scratch(melds, 1 - so_far.eyes, remainder, kb, bound - unfinished)
    choices, first_kind, later = blocks[0]
    for local, decomposition in choices:
        if (joined := join(so_far, local, goal.needed)) and _outlook(joined, later, goal) <= bound:
            # Pmelds that want the same tile are in one block, so the KB still has these.
            spare = remainder + (decomposition[REMAINDER] << STEP * first_kind)
            left = kb - (decomposition[BORROWED] << STEP * first_kind)
            if completes(blocks[1:], joined, spare, left, goal, bound):
                return True
    return False


@lru_cache(maxsize=1 << 14)
def _outlook(so_far: Type, later: frozenset[Type], goal: Goal) -> Deficiency:
    """Return the least cost that any choice in the later blocks could give."""
    return least_cost(join_all([so_far], later, goal.needed), goal)


def _from_scratch(melds: int, eyes: int, remainder: Bag, kb: Bag, budget: int) -> bool:
    """Whether these groups can be made within the budget, each from one spare tile or none."""
    if 2 * melds + eyes > budget:
        return False
    if not melds and not eyes:
        return True
    size = 3 if melds else 2
    others = (melds - 1, eyes) if melds else (0, 0)
    return any(
        _from_scratch(*others, remainder - seed, kb - group + seed, budget - size + bool(seed))
        for group, seed in (_new_melds if melds else _new_eyes)(remainder, kb)
    )


def _new_eyes(remainder: Bag, kb: Bag) -> Iterator[tuple[Bag, Bag]]:
    for seed in each(bags.singles(remainder) & bags.singles(kb)):
        yield 2 * seed, seed
    for tile in each(bags.pairs(kb)):
        yield 2 * tile, 0


def _new_melds(remainder: Bag, kb: Bag) -> Iterator[tuple[Bag, Bag]]:
    for seed in each(bags.singles(remainder) & bags.meld_seeds(kb)):
        starts = (seed | seed >> STEP | seed >> 2 * STEP) & bags.CHOW_STARTS
        for meld in (3 * seed, *(CHOW * start for start in each(starts))):
            if not (kb + seed - meld) & OVERDRAWN:
                yield meld, seed
    for tile in each(bags.pongs(kb)):
        yield 3 * tile, 0
    for start in each(bags.chows(kb)):
        yield CHOW * start, 0
