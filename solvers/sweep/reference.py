"""The sweep in plain Python: what the kernel computes, and what serves where it is not built.

Each suit is swept once, into a table. A hand is a join of its four tables, so a discard or a draw
needs only one new sweep.
"""

from functools import lru_cache, reduce
from itertools import product
from operator import add
from typing import TypeAlias, TypeVar

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.tiles import CHOW_STARTS, SUITS, remove, without_suit
from mahjong_deficiency.solvers.sweep.forms import Recipe, recipes

#: The least cost of something, and a bit for each kind that some cheapest way to it borrows.
Way: TypeAlias = tuple[Deficiency, int]
#: The way to each number of melds and of eyes that some suits can make.
Table: TypeAlias = dict[tuple[int, int], Way]

_Key = TypeVar("_Key")
_NO_WAY: Way = (INCOMPLETABLE, 0)


def solve(position: Position) -> Way:
    """Return the exact deficiency, and a bit for each kind that a nearest winning hand borrows.

    >>> from mahjong_deficiency.models.position import read_position
    >>> deficiency, useful = solve(read_position("23m11z"))
    >>> deficiency, bin(useful)
    (1, '0b1001')
    """
    best = {None: _NO_WAY}
    needed, available = position.melds_needed, bytes(map(add, position.hand, position.kb))
    for void, recipe in product(position.voids, recipes(position.rules)):
        held, supply = without_suit(position.hand, void), without_suit(available, void)
        missing = [kind for kind in recipe.fixed if not held[kind]]
        if needed < recipe.melds_replaced or len(missing) > best[None][0]:
            continue
        if all(supply[kind] for kind in missing):
            held, supply = remove(held, recipe.fixed), remove(supply, recipe.fixed)
            if recipe.among:
                cost, borrows = _cheapest_groups(held, supply, recipe)
            else:
                cost, borrows = _melds_and_eye(held, supply, needed - recipe.melds_replaced)
            _keep_cheaper(best, None, cost + len(missing), borrows | sum(1 << k for k in missing))
    return _NO_WAY if best[None][0] == INCOMPLETABLE else best[None]


def each_kind(mask: int) -> list[int]:
    """List the kinds whose bits are set."""
    kinds = []
    while mask:
        kinds.append((mask & -mask).bit_length() - 1)
        mask &= mask - 1
    return kinds


def _keep_cheaper(ways: dict[_Key, Way], key: _Key, cost: Deficiency, borrows: int) -> None:
    """Keep the cheaper way, or on a tie all that either borrows."""
    known = ways.get(key)
    if known is None or cost < known[0]:
        ways[key] = cost, borrows
    elif cost == known[0]:
        ways[key] = cost, borrows | known[1]


def _melds_and_eye(held: bytes, supply: bytes, needed: int) -> Way:
    tables = (
        _sweep(kinds, held[kinds.start : kinds.stop], supply[kinds.start : kinds.stop], needed)
        for kinds in SUITS.values()
    )
    return reduce(lambda one, other: _join(one, other, needed), tables).get((needed, 1), _NO_WAY)


@lru_cache(maxsize=1 << 12)
def _sweep(kinds: range, held: bytes, supply: bytes, needed: int) -> Table:
    """Pass a suit's ranks in order, choosing the chows, pong and eye that begin at each.

    A state is (chows begun two ranks back, chows begun one rank back, melds, eyes).
    """
    states: dict[tuple[int, int, int, int], Way] = {(0, 0, 0, 0): (0, 0)}
    for kind, have, most in zip(kinds, held, supply, strict=True):
        before, states = states, {}
        for (old, recent, melds, eyes), (cost, borrows) in before.items():
            for chows, more, eye, copies in _choices(
                kind in CHOW_STARTS, most - old - recent, needed - melds, eyes
            ):
                state = recent, chows, melds + more, eyes + eye
                if (short := old + recent + copies - have) > 0:
                    _keep_cheaper(states, state, cost + short, borrows | 1 << kind)
                else:
                    _keep_cheaper(states, state, cost, borrows)
    return {(melds, eyes): way for (_, _, melds, eyes), way in states.items()}


@lru_cache(maxsize=1 << 10)
def _choices(has_chows: bool, copies: int, melds: int, eyes: int) -> list[tuple[int, ...]]:
    """List what can begin at a rank with so many copies and melds left, and so many eyes made.

    Each is (chows, melds, eyes, copies used). Three equal chows are also three pongs.
    """
    return [
        (chows, chows + pong, eye, used)
        for chows, pong, eye in product(range(3 if has_chows else 1), (0, 1), range(2 - eyes))
        if (used := chows + 3 * pong + 2 * eye) <= copies and chows + pong <= melds
    ]


def _join(one: Table, other: Table, needed: int) -> Table:
    """Return the table of two suits together: a min-plus convolution."""
    both: Table = {}
    for (melds, eyes), (cost, borrows) in one.items():
        for (more, eye), (added, borrowed) in other.items():
            if melds + more <= needed and eyes + eye <= 1:
                _keep_cheaper(both, (melds + more, eyes + eye), cost + added, borrows | borrowed)
    return both


def _cheapest_groups(held: bytes, supply: bytes, recipe: Recipe) -> Way:
    """Take the cheapest groups. A kind's second group never costs less than its first."""
    priced = sorted(
        (min(recipe.size, max(0, copies - held[kind])), kind)
        for copies in range(recipe.size, recipe.size * recipe.per_kind + 1, recipe.size)
        for kind in recipe.among
        if copies <= supply[kind]
    )
    if len(priced) < recipe.groups:
        return _NO_WAY
    costs = [cost for cost, _ in priced[: recipe.groups]]
    return sum(costs), sum({1 << kind for cost, kind in priced if 0 < cost <= costs[-1]})
