"""The block algorithm for melds and an eye: split, type, join, decide."""

from functools import lru_cache

from mahjong_deficiency.graphs.connectivity import blocks
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.tiles import NUMBER_KINDS
from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.attributes import (
    Type,
    Typed,
    join_all,
    strongest,
    strongest_examples,
    type_of,
)
from mahjong_deficiency.solvers.block.confirm import Choices, completes
from mahjong_deficiency.solvers.block.decide import Goal, least_cost
from mahjong_deficiency.solvers.block.decompositions import (
    Block,
    quasi_decompositions,
    supplied,
)

_EXACT_UP_TO = 4
_LARGE_BLOCK = 11
_EMPTY = Type()
_NOTHING = frozenset([_EMPTY])
_SUIT_CHOW_STARTS = bags.CHOW_STARTS & (1 << 9 * bags.STEP) - 1


def as_printed(hand: bytes, kb: bytes, needed: int) -> Deficiency:
    """Run Algorithm 2 as the paper prints it. Any answer can be too low."""
    types = _NOTHING
    for _, block in _local_blocks(hand, kb):
        decompositions = quasi_decompositions(block, needed, supply_check=False)
        types = join_all({type_of(one, block) for one in decompositions}, types, needed)
    return least_cost(types, _goal(bags.bag_of(kb), needed))


def repaired(hand: bytes, kb: bytes, needed: int) -> Deficiency:
    """Run Algorithm 2 with the supply check, and confirm or raise a bound of 4 or less."""
    local, available = _local_blocks(hand, kb), bags.bag_of(kb)
    goal = _goal(available, needed)
    if local and bags.size(local[-1][1].tiles) >= _LARGE_BLOCK:
        # Such a hand is usually within two changes, and then most of its quasi-decompositions are
        # too wasteful: the remainder is the tiles dropped, and at most one that begins a group.
        most_spare = sum(hand) - (3 * needed + 2) + 2 + 1
        if (answer := _bound(local, available, goal, 2, most_spare)) <= 2:
            return answer
    return _bound(local, available, goal, _EXACT_UP_TO, None)


def _bound(
    local: list[tuple[int, Block]],
    kb: bags.Bag,
    goal: Goal,
    confirm_to: int,
    most_spare: int | None,
) -> Deficiency:
    """Join and decide. Then raise the bound until it is confirmed, or passes `confirm_to`."""
    types = _NOTHING
    examples: list[Choices] = []
    for first_kind, block in local:
        local_types, typed = _strongest_types(block, goal.needed, most_spare)
        examples.insert(0, (typed, first_kind, types))
        types = _join_strongest(local_types, types, goal.needed)
    bound = least_cost(types, goal)

    # One example of each strongest type nearly always completes.
    if bound > confirm_to or completes(examples, _EMPTY, 0, kb, goal, int(bound)):
        return bound
    everything: list[Choices] = []
    for (_, first_kind, later), (_, block) in zip(examples, reversed(local), strict=True):
        choices = [(type_of(one, block), one) for one in supplied(block, goal.needed, most_spare)]
        everything.append((choices, first_kind, later))
    while bound <= confirm_to and not completes(everything, _EMPTY, 0, kb, goal, int(bound)):
        bound += 1
    return bound


def is_exact(answer: Deficiency) -> bool:
    """Whether an answer of the repaired algorithm is promised to be exact."""
    return answer <= _EXACT_UP_TO or answer == INCOMPLETABLE


def _goal(kb: bags.Bag, needed: int) -> Goal:
    return Goal(needed, bool(bags.pairs(kb)), bool(bags.pongs(kb) or bags.chows(kb)))


def _local_blocks(hand: bytes, kb: bytes) -> list[tuple[int, Block]]:
    """Return each block after the kind that it is moved from, smallest first.

    Moving it, and hiding all of the KB that it could not borrow, lets positions share the work.
    """
    local, available = [], bags.bag_of(kb)
    for first, ranks in blocks(hand, kb):
        if first == NUMBER_KINDS:
            kind = first + ranks[0]
            local.append((hand[kind], kind, Block(hand[kind], min(kb[kind], 2), 0)))
        else:
            tiles = sum([hand[first + rank] << bags.STEP * rank for rank in ranks])
            visible = bags.common(available >> bags.STEP * first, _most_borrowed(tiles))
            local.append((bags.size(tiles), first, Block(tiles, visible, _SUIT_CHOW_STARTS)))
    return [(first, block) for _, first, block in sorted(local)]


@lru_cache(maxsize=1 << 12)
def _most_borrowed(tiles: bags.Bag) -> bags.Bag:
    """Bound each rank's demand: one for the chow of each tile near it, and two for its own pong."""
    held = tiles.to_bytes(9, "little")
    near = (sum(held[max(0, rank - 2) : rank + 3]) - held[rank] for rank in range(9))
    return bags.bag_of(bytes(near)) + 2 * bags.singles(tiles)


@lru_cache(maxsize=1 << 13)
def _strongest_types(
    block: Block, needed: int, most_spare: int | None
) -> tuple[frozenset[Type], tuple[Typed, ...]]:
    return strongest_examples(supplied(block, needed, most_spare), block)


@lru_cache(maxsize=1 << 13)
def _join_strongest(ones: frozenset[Type], others: frozenset[Type], needed: int) -> frozenset[Type]:
    return strongest(join_all(ones, others, needed))
