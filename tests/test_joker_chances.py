"""Winning hands and chances with jokers, against brute force."""

from itertools import combinations
from operator import add

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mahjong_deficiency as md
from mahjong_deficiency.models.tiles import counts_of, kinds_of
from mahjong_deficiency.solvers.chance.wild_goals import wild_goals
from mahjong_deficiency.solvers.sweep import engine
from tests.wild import each_wild_rules, is_complete, wild_positions

each_small_rules = pytest.mark.parametrize(
    "rules",
    [
        md.Rules(name="one", tiles="123456m17z", melds=2, wild="7z"),
        md.Rules(name="two", tiles="1234689m1z", melds=2, wild="3m1z", wild_copies=2),
        md.Rules(name="stand-in", tiles="12345m5z", melds=1, wild="3m", stand_in="5z"),
        md.Rules(name="void", tiles="123m12p1s", melds=2, wild="2p", lacks_suit=True),
    ],
    ids=lambda rules: rules.name,
)


def fewer(share):
    return settings(max_examples=max(3, settings().max_examples // share))


def thinned(data, position, most):
    kb = data.draw(st.permutations(kinds_of(position.kb)))
    return position._replace(kb=counts_of(kb[:most]))


def cost_of(counts, position):
    return sum(max(0, count - held) for count, held in zip(counts, position.hand, strict=True))


@each_small_rules
@fewer(4)
@given(data=st.data())
def test_the_winning_hands_are_all_that_the_tiles_can_make(rules, data):
    position = thinned(data, data.draw(wild_positions(rules)), 7)
    bound = data.draw(st.integers(0, 5))
    tiles = kinds_of(map(add, position.hand, position.kb))
    hands = set(map(counts_of, combinations(tiles, 3 * position.melds_needed + 2)))
    expected = [(cost_of(hand, position), hand) for hand in hands if is_complete(hand, rules)]
    assert sorted(wild_goals(position, bound)) == sorted(one for one in expected if one[0] <= bound)


@each_wild_rules
@fewer(15)
@given(data=st.data())
def test_the_nearest_winning_hands_are_those_of_the_sweep(rules, data):
    position = thinned(data, data.draw(wild_positions(rules, remainders=[1])), 12)
    deficiency, useful = engine.useful(position)
    found = list(wild_goals(position, min(deficiency, 17)))
    assert len(set(found)) == len(found)
    borrowed = set()
    for cost, counts in found:
        assert cost == cost_of(counts, position) == deficiency
        borrowed |= {kind for kind, held in enumerate(position.hand) if counts[kind] > held}
    assert sum(1 << kind for kind in borrowed) == useful
    for _, counts in found[:: len(found) // 10 + 1]:
        assert engine.deficiency(position._replace(hand=counts, kb=bytes(34))) == 0
