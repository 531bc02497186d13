"""The form and the groups of a complete hand."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from typing import TypeAlias

from mahjong_deficiency.models.errors import SolverError
from mahjong_deficiency.models.melds import Meld
from mahjong_deficiency.models.results import Target, target_of
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import CHOW_STARTS, SUITS, kinds_of, remove, spell_counts
from mahjong_deficiency.solvers.sweep.fill import filled_target
from mahjong_deficiency.solvers.sweep.forms import Recipe, recipes

Groups: TypeAlias = tuple[tuple[int, ...], ...]


def target(hand: bytes, rules: Rules, melds: Iterable[Meld] = ()) -> Target:
    """Return a complete hand as a target, in the first form that it fits.

    The open `melds` tell which suits a joker may take.

    >>> from mahjong_deficiency.models.tiles import counts_of
    >>> print(target(counts_of([0, 0, 0, 1, 2]), Rules()))
    123m 11m
    """
    found = filled_target(hand, rules, melds) if rules.wild else _plain_target(hand, rules)
    if found is None:
        raise SolverError(f"{spell_counts(hand)} was taken for complete, but has no winning form")
    return found


def _plain_target(hand: bytes, rules: Rules) -> Target | None:
    for recipe in recipes(rules):
        if all(hand[kind] for kind in recipe.fixed) and (groups := _groups(hand, recipe)):
            return target_of(recipe.form, groups)
    return None


def _groups(hand: bytes, recipe: Recipe) -> Groups | None:
    rest = remove(hand, recipe.fixed) if recipe.fixed else hand
    if recipe.among:
        taken = sum(min(rest[kind] // recipe.size, recipe.per_kind) for kind in recipe.among)
        if taken != recipe.groups:
            return None
        tiles = tuple(kinds_of(hand))
        return (tiles,) if recipe.size == 1 else tuple(zip(tiles[::2], tiles[1::2], strict=True))
    groups: Groups = (recipe.fixed,) if recipe.fixed else ()
    for kinds in SUITS.values():
        if (melds := _split(kinds.start, rest[kinds.start : kinds.stop])) is None:
            return None
        groups += melds
    return groups if list(map(len, groups)).count(2) == 1 else None


@lru_cache(maxsize=1 << 13)
def _split(kind: int, counts: bytes) -> Groups | None:
    """Split the end of a suit into melds, with an eye if its size calls for one."""
    if not counts:
        return ()
    most_chows = min(2, *counts[:3]) if kind in CHOW_STARTS else 0
    for chows, pong, eye in product(range(most_chows + 1), (0, 1), (0, 1)):
        if chows + 3 * pong + 2 * eye == counts[0] and (not eye or sum(counts) % 3 == 2):
            later = _split(kind + 1, bytes(n - chows for n in counts[1:3]) + counts[3:])
            if later is not None:
                here: Groups = ((kind, kind + 1, kind + 2),) * chows
                return here + ((kind,) * 3,) * pong + ((kind,) * 2,) * eye + later
    return None
