"""The block method under a rule set: the least over its void suits and winning forms.

The other forms have no blocks to find, and are counted exactly. A minimum of numbers that each
keep the block method's promise keeps it too.
"""

from collections.abc import Callable

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.rules import Form, refuse_jokers
from mahjong_deficiency.models.tiles import HONOURS, KNITTED, ORPHANS, remove, without_suit
from mahjong_deficiency.solvers.block import bags
from mahjong_deficiency.solvers.block.algorithm import as_printed, repaired
from mahjong_deficiency.solvers.block.bags import Bag, kongs, pairs, pongs, singles, size

_MeldsAndEye = Callable[[bytes, bytes, int], Deficiency]

_ORPHANS = bags.of_kinds(ORPHANS)
_HONOURS = bags.of_kinds(HONOURS)
_KNITTED = {bags.of_kinds(kinds): kinds for kinds in KNITTED}


def deficiency(position: Position) -> Deficiency:
    """Return the deficiency: exact if 4 or less or incompletable, and otherwise a lower bound."""
    return _least_cost(position, repaired)


def printed_deficiency(position: Position) -> Deficiency:
    """Return the answer of the algorithm as the paper prints it, for audits and experiments."""
    return _least_cost(position, as_printed)


def _least_cost(position: Position, melds_and_eye: _MeldsAndEye) -> Deficiency:
    refuse_jokers(position.rules, "the block method")
    needed, forms = position.melds_needed, position.forms
    costs: list[Deficiency] = [INCOMPLETABLE]
    for void in position.voids:
        hand, kb = without_suit(position.hand, void), without_suit(position.kb, void)
        held = bags.bag_of(hand)
        supply = held + bags.bag_of(kb)
        if Form.MELDS in forms:
            costs.append(melds_and_eye(hand, kb, needed))
        if Form.SEVEN_PAIRS in forms:
            costs.append(_seven_pairs(held, supply, position.rules.distinct_pairs))
        if Form.THIRTEEN_ORPHANS in forms:
            costs.append(_thirteen_orphans(held, supply))
        if Form.HONOURS_AND_KNITTED in forms:
            costs += [_distinct(14, knitted + _HONOURS, held, supply) for knitted in _KNITTED]
        for knitted, kinds in _KNITTED.items() if Form.KNITTED_STRAIGHT in forms else ():
            if (nine := _distinct(9, knitted, held, supply)) < min(costs):
                borrowed = [kind for kind in kinds if not hand[kind]]
                rest = melds_and_eye(remove(hand, kinds), remove(kb, borrowed), needed - 3)
                costs.append(nine + rest)
    return min(costs)


def _distinct(wanted: int, kinds: Bag, held: Bag, supply: Bag) -> Deficiency:
    """Return the cost of so many different tiles out of a set of kinds."""
    if size(singles(supply) & kinds) < wanted:
        return INCOMPLETABLE
    return max(0, wanted - size(singles(held) & kinds))


def _thirteen_orphans(held: Bag, supply: Bag) -> Deficiency:
    if not pairs(supply) & _ORPHANS:
        return INCOMPLETABLE
    return _distinct(13, _ORPHANS, held, supply) + (not pairs(held) & _ORPHANS)


def _seven_pairs(held: Bag, supply: Bag, distinct: bool) -> Deficiency:
    """Count the pairs that are possible, those with a tile held, and those with both."""
    possible, begun, whole = pairs(supply), pairs(supply) & singles(held), pairs(held)
    if not distinct:
        possible += kongs(supply)
        begun += kongs(supply) & pongs(held)
        whole += kongs(held)
    if size(possible) < 7:
        return INCOMPLETABLE
    return 14 - min(7, size(begun)) - min(7, size(whole))
