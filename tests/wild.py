"""Rules and positions with jokers, and checks that share nothing with the solvers."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations_with_replacement

import pytest
from hypothesis import strategies as st

import mahjong_deficiency as md
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.rules import RULE_SETS, tile_set
from mahjong_deficiency.models.tiles import NAMES, counts_of, kinds_of
from tests.support import assert_wins, positions

WILD_RULES = [
    RULE_SETS["hongzhong"],
    md.Rules(name="stand-in", wild="5p", stand_in="5z", wild_copies=3),
    md.Rules(name="eight", wild="1z", wild_copies=8, melds=5),
    md.Rules(name="gaps", tiles="1234689m2345p15z", melds=3, wild="3m"),
    RULE_SETS["riichi"].with_wild("9m3s"),
    RULE_SETS["sanma"].with_wild("1m"),
    RULE_SETS["sichuan"].with_wild("45p"),
    replace(RULE_SETS["sichuan"], name="void", void="p", wild="2p", stand_in="9s"),
    replace(RULE_SETS["mcr"], wild="1p", stand_in="5z"),
    *(md.Rules(name=form.value, forms=[form], wild="4p7z", wild_copies=2) for form in md.Form),
]
each_wild_rules = pytest.mark.parametrize("rules", WILD_RULES, ids=lambda rules: rules.name)


def wild_kinds(rules):
    return kinds_of(md.parse_tiles(rules.wild))


@st.composite
def wild_positions(draw, rules, **options):
    """The usual hard positions, with any share of the jokers held, live and gone."""
    hand, kb, *_ = draw(positions(rules, **options))
    source = draw(st.randoms(use_true_random=True))
    hand, kb = bytearray(hand), bytearray(kb)
    for wild in wild_kinds(rules):
        for _ in range(source.choice([0, 0, 1, 1, 2, 3, 8])):
            if hand[wild] < rules.wild_copies:
                hand[source.choice(kinds_of(hand))] -= 1
                hand[wild] += 1
        kb[wild] = min(source.choice([0, 0, 1, 2, 8]), rules.wild_copies - hand[wild])
    return Position(bytes(hand), bytes(kb), rules)


def faces(counts, rules):
    """Return how many of some tiles are jokers, and a count of what the others play as."""
    wild = wild_kinds(rules)
    others = [kind for kind in kinds_of(counts) if kind not in wild]
    played = Counter(wild[0] if NAMES[kind] == rules.stand_in else kind for kind in others)
    return sum(counts) - len(others), played


def assert_wins_with_jokers(target, position, deficiency):
    """Check that a target is a winning hand, and that its jokers and other tiles can be had."""
    if deficiency == md.INCOMPLETABLE:
        assert target is None
        return
    rules = position.rules
    whole = Counter(kind for group in target.groups for kind in kinds_of(md.parse_tiles(group)))
    assert_wins(target, Position(counts_of(whole.elements()), bytes(34), rules), 0)
    assert whole.total() == sum(position.hand) // 3 * 3 + 2
    assert all(tile_set(rules)[kind] for kind in whole)
    stood_for = Counter(map(NAMES.index, target.jokers))
    assert stood_for <= whole
    (jokers, held), (live_jokers, live) = faces(position.hand, rules), faces(position.kb, rules)
    borrowed, borrowed_jokers = whole - stood_for - held, max(0, len(target.jokers) - jokers)
    assert borrowed <= live
    assert borrowed_jokers <= live_jokers
    assert borrowed.total() + borrowed_jokers == deficiency


@cache
def _shapes(rules, melds):
    """Every hand of so many melds and an eye, with no cap on copies."""
    found = set()
    for void in (rules.void or "mps") if rules.lacks_suit else "-":
        kinds = [k for k, n in enumerate(tile_set(rules)) if n and NAMES[k][1] != void]
        chows = [(k, k + 1, k + 2) for k in kinds if k < 27 and k % 9 < 7]
        groups = [(k,) * 3 for k in kinds] + [chow for chow in chows if set(chow) <= set(kinds)]
        for some in combinations_with_replacement(groups, melds):
            found |= {counts_of(sum(some, (eye, eye))) for eye in kinds}
    return found


@cache
def is_complete(hand, rules):
    """Whether melds and an eye are made by some choice of a kind for each joker."""
    jokers, played = faces(hand, rules)
    kinds = [kind for kind, copies in enumerate(tile_set(rules)) if copies]
    return any(
        counts_of([*played.elements(), *chosen]) in _shapes(rules, sum(hand) // 3)
        for chosen in combinations_with_replacement(kinds, jokers)
    )
