"""The block algorithm for melds and an eye: split, type, join, decide."""

from collections.abc import Iterator
from functools import lru_cache

from mahjong_deficiency.graphs.connectivity import blocks
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.tiles import NUMBER_KINDS
from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.attributes import Type, join_all, strongest, type_of
from mahjong_deficiency.solvers.block.confirm import Choices, completes_within
from mahjong_deficiency.solvers.block.decide import Goal, least_cost
from mahjong_deficiency.solvers.block.decompositions import (
    Block,
    QuasiDecomposition,
    quasi_decompositions,
)

_EXACT_UP_TO = 4
_NOTHING = frozenset([Type()])
_SUIT_CHOW_STARTS = bags.CHOW_STARTS & (1 << 9 * bags.STEP) - 1


def as_printed(hand: bytes, kb: bytes, needed: int) -> Deficiency:
    """Run Algorithm 2 as the paper prints it. Any answer can be too low."""
    types = _NOTHING
    for _, block in _local_blocks(hand, kb):
        types = join_all(_by_type(block, needed, supply_check=False), types, needed)
    return least_cost(types, _goal(bags.bag_of(kb), needed))


def repaired(hand: bytes, kb: bytes, needed: int) -> Deficiency:
    """Run Algorithm 2 with the supply check, and confirm or raise a bound of 4 or less."""
    available = bags.bag_of(kb)
    goal = _goal(available, needed)
    local = list(_local_blocks(hand, kb))

    types = _NOTHING
    samples: list[Choices] = []
    for first_kind, block in reversed(local):
        local_types, sample = _strongest_types(block, needed)
        samples.insert(0, Choices(sample, first_kind, types))
        types = _join_strongest(local_types, types, needed)
    bound = least_cost(types, goal)

    # One sample of each strongest type nearly always completes.
    if bound > _EXACT_UP_TO or completes_within(int(bound), samples, available, goal):
        return bound
    everything = [
        choices._replace(by_type=_by_type(block, needed, supply_check=True))
        for choices, (_, block) in zip(samples, local, strict=True)
    ]
    while bound <= _EXACT_UP_TO and not completes_within(int(bound), everything, available, goal):
        bound += 1
    return bound


def is_exact(answer: Deficiency) -> bool:
    """Whether an answer of the repaired algorithm is promised to be exact."""
    return answer <= _EXACT_UP_TO or answer == INCOMPLETABLE


def _goal(kb: bags.Bag, needed: int) -> Goal:
    return Goal(needed, bool(bags.pairs(kb)), bool(bags.pongs(kb) or bags.chows(kb)))


def _local_blocks(hand: bytes, kb: bytes) -> Iterator[tuple[int, Block]]:
    """Yield each block, after the kind that it is moved from.

    Moving it, and hiding all of the KB that it could not borrow, lets positions share the work.
    """
    for kinds in blocks(hand, kb):
        if kinds[0] >= NUMBER_KINDS:
            yield kinds[0], Block(hand[kinds[0]], min(kb[kinds[0]], 2), 0)
            continue
        first = kinds[0] - kinds[0] % 9
        tiles = sum(hand[kind] << bags.STEP * (kind - first) for kind in kinds)
        visible = bytes(map(min, kb[first : first + 9], _most_borrowed(tiles)))
        yield first, Block(tiles, bags.bag_of(visible), _SUIT_CHOW_STARTS)


@lru_cache(maxsize=1 << 12)
def _most_borrowed(tiles: bags.Bag) -> bytes:
    """Bound each rank's demand: one for the chow of each tile near it, and two for its own pong."""
    held = tiles.to_bytes(9, "little")
    return bytes(
        sum(held[max(0, rank - 2) : rank + 3]) - held[rank] + 2 * bool(held[rank])
        for rank in range(9)
    )


def _by_type(block: Block, needed: int, supply_check: bool) -> dict[Type, list[QuasiDecomposition]]:
    by_type: dict[Type, list[QuasiDecomposition]] = {}
    for decomposition in quasi_decompositions(block, needed, supply_check):
        by_type.setdefault(type_of(decomposition, block), []).append(decomposition)
    return by_type


@lru_cache(maxsize=1 << 13)
def _strongest_types(
    block: Block, needed: int
) -> tuple[frozenset[Type], dict[Type, list[QuasiDecomposition]]]:
    """Return a block's strongest types, and one quasi-decomposition of each."""
    by_type = _by_type(block, needed, supply_check=True)
    types = strongest(by_type)
    return types, {one: by_type[one][:1] for one in sorted(types, reverse=True)}


@lru_cache(maxsize=1 << 13)
def _join_strongest(ones: frozenset[Type], others: frozenset[Type], needed: int) -> frozenset[Type]:
    return strongest(join_all(ones, others, needed))
