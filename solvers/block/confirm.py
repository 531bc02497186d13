"""Confirm a bound, by completing real quasi-decompositions against the real KB.

Types forget which tiles a group made from scratch would borrow, so two groups can count on
one last copy. A completion cannot.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.attributes import Type, join
from mahjong_deficiency.solvers.block.bags import CHOW, OVERDRAWN, STEP, Bag, each
from mahjong_deficiency.solvers.block.decide import Goal, decide
from mahjong_deficiency.solvers.block.decompositions import QuasiDecomposition


class Choices(NamedTuple):
    """One block's quasi-decompositions by type, and the types of all the later blocks joined."""

    by_type: dict[Type, list[QuasiDecomposition]]
    first_kind: int
    later: frozenset[Type]


def completes_within(bound: int, blocks: Sequence[Choices], kb: Bag, goal: Goal) -> bool:
    """Whether some amalgamation of these quasi-decompositions wins in `bound` changes."""

    def promising(so_far: Type, later: frozenset[Type]) -> bool:
        for rest in later:
            if (whole := join(so_far, rest, goal.needed)) and decide(whole, goal) <= bound:
                return True
        return False

    def search(place: int, so_far: Type, remainder: Bag, kb: Bag) -> bool:
        if place == len(blocks):
            unfinished = so_far.pmelds - so_far.eyes
            melds = goal.needed - so_far.melds - unfinished
            return _from_scratch(melds, 1 - so_far.eyes, remainder, kb, bound - unfinished)
        by_type, first_kind, later = blocks[place]
        shift = STEP * first_kind
        for local, decompositions in by_type.items():
            if (joined := join(so_far, local, goal.needed)) and promising(joined, later):
                # Pmelds that want the same tile are in one block, so the KB still has these.
                for *_, rest, borrowed in decompositions:
                    spare, left = remainder + (rest << shift), kb - (borrowed << shift)
                    if search(place + 1, joined, spare, left):
                        return True
        return False

    return search(0, Type(), 0, kb)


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
