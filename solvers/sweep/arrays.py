"""The sweep on numpy, with a hand in each column. It serves batches where no kernel is built.

With jokers it hands each row to the reference.
"""

from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mahjong_deficiency.models.results import INCOMPLETABLE_BYTE, to_byte
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import CHOW_STARTS, COPIES, KINDS, SUITS
from mahjong_deficiency.solvers.sweep import reference
from mahjong_deficiency.solvers.sweep.forms import Recipe, recipes

Bytes: TypeAlias = NDArray[np.uint8]
Voids: TypeAlias = tuple[str | None, ...]

# No real cost reaches this, and a few of them still fit in a byte.
_FAR = np.uint8(32)
# So many hands keep a sweep's states in the processor's cache.
_AT_ONCE = 4096
_ONE = np.eye(KINDS, dtype=np.uint8)


def deficiency(hands: Bytes, kbs: Bytes, rules: Rules, voids: Voids) -> Bytes:
    """Return the deficiency of each row, with 255 for incompletable. The rows must be legal."""
    if rules.wild:
        return _row_by_row(hands, kbs, rules, voids)[0]
    found = np.empty(len(hands), np.uint8)
    for first in range(0, len(hands), _AT_ONCE):
        rows = slice(first, first + _AT_ONCE)
        found[rows] = _solve(hands[rows].T.copy(), (hands[rows] + kbs[rows]).T.copy(), rules, voids)
    return found


def useful(hands: Bytes, kbs: Bytes, rules: Rules, voids: Voids) -> tuple[Bytes, Bytes]:
    """Return each row's deficiency, and a flag for each kind whose draw lowers it."""
    if rules.wild:
        return _row_by_row(hands, kbs, rules, voids)
    now, flags = deficiency(hands, kbs, rules, voids), np.zeros_like(hands)
    rows, kinds = kbs.nonzero()
    after = deficiency(hands[rows] + _ONE[kinds], kbs[rows] - _ONE[kinds], rules, voids)
    flags[rows, kinds] = after < now[rows]
    return now, flags


def discards(hands: Bytes, kbs: Bytes, rules: Rules, voids: Voids) -> tuple[Bytes, Bytes]:
    """Return the deficiency and the useful copies after each discard."""
    numbers, copies = np.full_like(hands, INCOMPLETABLE_BYTE), np.zeros_like(hands)
    rows, kinds = hands.nonzero()
    numbers[rows, kinds], flags = useful(hands[rows] - _ONE[kinds], kbs[rows], rules, voids)
    copies[rows, kinds] = (flags * kbs[rows]).sum(1)
    return numbers, copies


def _row_by_row(hands: Bytes, kbs: Bytes, rules: Rules, voids: Voids) -> tuple[Bytes, Bytes]:
    found, flags = np.empty(len(hands), np.uint8), np.zeros_like(hands)
    for row, (hand, kb) in enumerate(zip(hands, kbs, strict=True)):
        value, mask = reference.solve_counts(hand.tobytes(), kb.tobytes(), rules, voids)
        found[row], flags[row, reference.each_kind(mask)] = to_byte(value), 1
    return found, flags


def _solve(hands: Bytes, available: Bytes, rules: Rules, voids: Voids) -> Bytes:
    needed = hands.sum(0, np.int8) // 3
    best = np.full(len(needed), _FAR)
    for void, recipe in product(voids, recipes(rules)):
        held, supply, fixed = hands.copy(), available.copy(), list(recipe.fixed)
        supply[SUITS[void] if void else []] = 0
        cost = np.minimum(_price(held[fixed], supply[fixed], 1).sum(0), _FAR).astype(np.uint8)
        held[fixed] -= held[fixed] > 0
        supply[fixed] -= supply[fixed] > 0
        if recipe.among:
            cost += _cheapest_groups(held, supply, recipe)
        else:
            cost += _melds_and_eye(held, supply, np.maximum(needed - recipe.melds_replaced, 0))
        np.minimum(best, cost, out=best, where=needed >= recipe.melds_replaced)
    best[best == _FAR] = INCOMPLETABLE_BYTE
    return best


def _price(held: Bytes, supply: Bytes, copies: int) -> Bytes:
    """Return what so many copies cost: those not held, or too much past the supply."""
    price: Bytes = np.uint8(copies) - np.minimum(held, copies) + _FAR * (supply < copies)
    return price


def _melds_and_eye(held: Bytes, supply: Bytes, needed: NDArray[np.int8]) -> Bytes:
    """Sweep all the kinds. The chows begun two and one back have costs by melds, eyes and hand."""
    shape = (int(needed.max()) + 1, 2, len(needed))
    states = {(0, 0): np.full(shape, _FAR)}
    states[0, 0][0, 0] = 0
    prices = [_price(held, supply, copies) for copies in range(COPIES + 1)]
    for kind in range(KINDS):
        before, states = states, {}
        for ((old, recent), costs), chows, (pong, eye) in product(
            before.items(), range(3 if kind in CHOW_STARTS else 1), ((0, 0), (1, 0), (0, 1))
        ):
            used, melds = old + recent + chows + 3 * pong + 2 * eye, chows + pong
            if used <= COPIES and melds < len(costs):
                if (recent, chows) not in states:
                    states[recent, chows] = np.full(shape, _FAR)
                best = states[recent, chows][melds:, eye:]
                np.minimum(best, costs[: len(best), : 2 - eye] + prices[used][kind], out=best)
    cost: Bytes = states[0, 0][needed, 1, np.arange(len(needed))]
    return cost


def _cheapest_groups(held: Bytes, supply: Bytes, recipe: Recipe) -> Bytes:
    among, size = list(recipe.among), recipe.size
    priced = np.concatenate(
        [
            np.minimum(_price(held[among], supply[among], n), size) + _FAR * (supply[among] < n)
            for n in range(size, size * recipe.per_kind + 1, size)
        ]
    )
    # For each cost in turn, the groups still wanted all cost more than that.
    wanted = [recipe.groups - (priced <= cost).sum(0, np.int8) for cost in range(size + 1)]
    total = np.maximum(wanted[:size], 0).sum(0)
    return np.where(wanted[size] > 0, _FAR, total).astype(np.uint8)
