"""What each joker of a complete hand stands for."""

from collections.abc import Iterable
from itertools import product

from mahjong_deficiency.models.melds import Meld
from mahjong_deficiency.models.position import void_choices
from mahjong_deficiency.models.results import Target, target_of
from mahjong_deficiency.models.rules import Rules, jokers_of
from mahjong_deficiency.models.tiles import counts_of, difference, kinds_of, remove
from mahjong_deficiency.solvers.sweep.forms import Recipe, chow_starts, kinds_in_play, recipes

_Groups = list[tuple[int, ...]]


def filled_target(hand: bytes, rules: Rules, melds: Iterable[Meld] = ()) -> Target | None:
    """Return a winning hand that has all the naturals, so that the jokers are the rest of it.

    >>> print(filled_target(counts_of([0, 2, 9, 9, 33]), Rules(wild="7z")))
    123m 11p (joker as 2m)
    """
    jokers = jokers_of(rules)
    naturals = jokers.naturals(hand)
    for recipe, void in product(recipes(rules), void_choices(rules, melds)):
        usable, needed = kinds_in_play(rules, void), sum(hand) // 3 - recipe.melds_replaced
        if needed < 0 or not usable or not usable.issuperset([*recipe.fixed, *kinds_of(naturals)]):
            continue
        # A group of jokers alone reads best as a wild kind.
        order = sorted(usable, key=lambda kind: (kind not in jokers.kinds, kind))
        rest = remove(naturals, recipe.fixed)
        if recipe.among:
            groups = _alike(rest, recipe, order)
        elif groups := _melds(rest, needed, 1, chow_starts(usable), order[0]):
            groups += [recipe.fixed] if recipe.fixed else []
        if groups:
            whole = counts_of(kind for group in groups for kind in group)
            return target_of(recipe.form, groups, kinds_of(remove(whole, kinds_of(naturals))))
    return None


def _alike(naturals: bytes, recipe: Recipe, order: list[int]) -> _Groups | None:
    """Take the groups of equal tiles that have a natural, and then any others."""
    offers = [(nth, k) for nth in range(recipe.per_kind) for k in order if k in recipe.among]
    offers.sort(key=lambda offer: naturals[offer[1]] <= offer[0] * recipe.size)
    groups = [(kind,) * recipe.size for _, kind in offers[: recipe.groups]]
    tiles = [kind for group in groups for kind in group]
    if len(groups) < recipe.groups or difference(counts_of(tiles), naturals) is None:
        return None
    return [(*recipe.fixed, *tiles)] if recipe.size == 1 else groups


def _melds(
    naturals: bytes, melds: int, eyes: int, starts: frozenset[int], spare: int
) -> _Groups | None:
    """Put the first natural in a group, which takes all the others that it can, and so go on."""
    if not (tiles := kinds_of(naturals)):
        return [(spare,) * 3] * melds + [(spare,) * 2] * eyes
    first = tiles[0]
    chows = [(low, low + 1, low + 2) for low in (first, first - 1, first - 2) if low in starts]
    groups = [(first,) * 2] * eyes + ([(first,) * 3, *chows] if melds else [])
    # The groups that need the fewest jokers are those that a player sees.
    for group in sorted(groups, key=lambda one: len(one) + sum(remove(naturals, one))):
        is_meld = len(group) == 3
        rest = _melds(remove(naturals, group), melds - is_meld, eyes - (not is_meld), starts, spare)
        if rest is not None:
            return [group, *rest]
    return None
