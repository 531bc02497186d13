"""Every winning form, as data. The kernel has the same table in forms.h."""

from functools import lru_cache
from typing import NamedTuple

from mahjong_deficiency.models.rules import Form, Rules, tile_set
from mahjong_deficiency.models.tiles import CHOWS, HONOURS, KINDS, KNITTED, ORPHANS, suit_of


class Recipe(NamedTuple):
    """One copy of each `fixed` kind, and then `groups` groups of `size` equal tiles.

    The groups are from `among`, with at most `per_kind` of a kind. With nothing to choose among,
    the rest of the hand is melds and an eye.
    """

    form: Form
    fixed: tuple[int, ...] = ()
    among: tuple[int, ...] = ()
    groups: int = 0
    size: int = 1
    per_kind: int = 1

    @property
    def melds_replaced(self) -> int:
        """How many melds its own tiles stand in for. A hand that needs fewer cannot take it."""
        return 4 if self.among else len(self.fixed) // 3


@lru_cache(maxsize=64)
def recipes(rules: Rules) -> tuple[Recipe, ...]:
    """Return the ways to win under some rules, in the order of `Form`."""
    pairs_a_kind = 1 if rules.distinct_pairs else 2
    every = (
        Recipe(Form.MELDS),
        Recipe(Form.SEVEN_PAIRS, (), tuple(range(KINDS)), 7, size=2, per_kind=pairs_a_kind),
        Recipe(Form.THIRTEEN_ORPHANS, ORPHANS, ORPHANS, 1),
        *(Recipe(Form.KNITTED_STRAIGHT, nine) for nine in KNITTED),
        *(Recipe(Form.HONOURS_AND_KNITTED, (), nine + HONOURS, 14) for nine in KNITTED),
    )
    return tuple(recipe for recipe in every if recipe.form in rules.forms)


@lru_cache(maxsize=256)
def kinds_in_play(rules: Rules, void: str | None) -> frozenset[int]:
    """Return the kinds that a winning hand may have, and so those that a joker may stand for."""
    return frozenset(k for k, copies in enumerate(tile_set(rules)) if copies and suit_of(k) != void)


@lru_cache(maxsize=256)
def chow_starts(kinds: frozenset[int]) -> frozenset[int]:
    """Return the first kind of each chow that some kinds can make."""
    return frozenset(chow[0] for chow in CHOWS if kinds.issuperset(chow))
