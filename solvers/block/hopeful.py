"""A first pass, which hopes that every spare tile can begin a group, and then checks.

With re = rm = 1 and em = 0, a type comes down to its melds, its pmelds and its eye, and a block
seldom has more than one quasi-decomposition worth keeping. The cost is still a lower bound. So
if the real KB completes the hand at that cost, it is the deficiency.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.bags import Bag
from mahjong_deficiency.solvers.block.groups import GROUPS_FROM, Block
from mahjong_deficiency.solvers.block.scratch import from_scratch


class Pick(NamedTuple):
    """Melds and pmelds from a block, the tiles in each, and what completes the pmelds."""

    melds: int = 0
    pmelds: int = 0
    in_melds: Bag = 0
    in_pmelds: Bag = 0
    borrowed: Bag = 0


class _Plan(NamedTuple):
    """A pick from each block, the eye if one is held, and the hopeful cost."""

    cost: int
    picks: Sequence[Pick]
    eye: Bag


def settle(blocks: Iterable[Block], hand: Bag, kb: Bag, needed: int) -> int | None:
    """Return the deficiency if the hope comes true, and otherwise None."""
    grouped = [block for block in blocks if bags.size(block.tiles) > 1]
    plans = _cheapest_plans(grouped, needed)
    for plan in plans:
        if _completes(plan, grouped, hand, kb, needed):
            return plan.cost
    return None


def _cheapest_plans(blocks: list[Block], needed: int) -> list[_Plan]:
    """Join the blocks' picks, with each pair as the eye and with none."""
    picks = [_picks(block.tiles, block.kb) for block in blocks]
    choices = []
    for place, (tiles, kb, offset) in enumerate(blocks):
        for tile in bags.each(bags.pairs(tiles)):
            beside_eye = picks.copy()
            beside_eye[place] = _picks(tiles - 2 * tile, kb)
            choices.append((bags.moved(2 * tile, offset), beside_eye))
    choices.append((0, picks))

    plans: list[_Plan] = []
    for eye, options in choices:
        for chosen in product(*options):
            melds = pmelds = 0
            for pick in chosen:
                melds += pick.melds
                pmelds += pick.pmelds
            # Decide: a missing meld costs 2, or 1 from a pmeld, and a missing eye costs 1.
            missing = needed - melds if melds < needed else 0
            cost = 2 * missing - (pmelds if pmelds < missing else missing) + (not eye)
            if not plans or cost < plans[0].cost:
                plans = [_Plan(cost, chosen, eye)]
            elif cost == plans[0].cost:
                plans.append(_Plan(cost, chosen, eye))
    return plans


def _completes(plan: _Plan, blocks: list[Block], hand: Bag, kb: Bag, needed: int) -> bool:
    """Whether the remainder and the KB make the groups that a plan lacks, at the hoped cost."""
    missing, eyes = needed, int(not plan.eye)
    for pick in plan.picks:
        missing -= pick.melds + pick.pmelds
    if missing <= 0 and not eyes:
        return True
    remainder = hand - plan.eye
    for pick, block in zip(plan.picks, blocks, strict=True):
        # With a pmeld too many, any one of them may break up to begin the eye.
        used = pick.in_melds if missing < 0 else pick.in_melds + pick.in_pmelds
        remainder -= bags.moved(used, block.offset)
        kb -= bags.moved(pick.borrowed, block.offset)
    missing = max(missing, 0)
    return from_scratch(missing, eyes, remainder, kb, 2 * missing + eyes)


def _picks(tiles: Bag, kb: Bag) -> Sequence[Pick]:
    """Return the strongest picks that pass the supply check."""
    picks = _with_any_kb(tiles)
    for pick in picks:
        if not bags.contains(kb, pick.borrowed):
            return _with_this_kb(tiles, kb)
    return picks


@lru_cache(maxsize=1 << 15)
def _with_any_kb(tiles: Bag) -> Sequence[Pick]:
    """Return the strongest picks if every pmeld were completable. Blocks recur; KBs do not."""
    if bags.size(tiles) < 2:
        return (Pick(),)
    tile = bags.lowest(tiles)
    picks = _with_any_kb(tiles - tile)
    for group, lacks in GROUPS_FROM[tile]:
        if bags.contains(tiles, group):
            picks = _improved(picks, group, lacks, _with_any_kb(tiles - group))
    return picks


@lru_cache(maxsize=1 << 10)
def _with_this_kb(tiles: Bag, kb: Bag) -> Sequence[Pick]:
    """Return the strongest picks where the KB fails one of the hoped-for."""
    tile = bags.lowest(tiles)
    picks: Sequence[Pick] = ()
    for group, lacks in GROUPS_FROM[tile]:
        if bags.contains(tiles, group) and bags.contains(kb, lacks):
            rest = tiles - group
            # What would not help with any KB cannot help with this one.
            if _improved(picks, group, lacks, _with_any_kb(rest)) is not picks:
                picks = _improved(picks, group, lacks, _picks(rest, kb - lacks))
    if _improved(picks, 0, 0, _with_any_kb(tiles - tile)) is picks:
        return picks
    return _improved(picks, 0, 0, _picks(tiles - tile, kb))


def _improved(
    picks: Sequence[Pick], group: Bag, lacks: Bag, rests: Sequence[Pick]
) -> Sequence[Pick]:
    """Add a group, or none, to each pick from the rest of the block, and keep the strongest of all.

    A meld saves two changes and a pmeld one, but only while there are places for them. So one
    pick beats another if it has as many melds and saves as much.
    """
    for rest in rests:
        melds, pmelds = rest.melds + bool(group and not lacks), rest.pmelds + bool(lacks)
        saving = 2 * melds + pmelds
        for rival in picks:
            if rival.melds >= melds and 2 * rival.melds + rival.pmelds >= saving:
                break
        else:
            in_melds, in_pmelds = (0, group) if lacks else (group, 0)
            new = Pick(
                melds,
                pmelds,
                rest.in_melds + in_melds,
                rest.in_pmelds + in_pmelds,
                rest.borrowed + lacks,
            )
            picks = (*[p for p in picks if p.melds > melds or 2 * p.melds + p.pmelds > saving], new)
    return picks
