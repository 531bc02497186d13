"""Put choices in order. A choice is still a dict of its fields here."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, TypeAlias

Draft: TypeAlias = dict[str, Any]

# Equal values differ by so much when their sums are taken in another order.
_ROUNDING = 3e-6


def ranked(choices: Sequence[Draft], worth: Callable[[Draft], int] = lambda _: 0) -> list[Draft]:
    """Rank by points, the chance to win, deficiency, useful copies, `worth` and improving copies.

    `worth` is that of the tile given up. A choice with no chance comes after those that have one.
    If it is among the nearest, nobody knows which is best, and values are left out of the ranking.
    """
    for name in ("points", "win"):
        _make_ties(choices, name)
    by_value = are_comparable(choices)

    def key(one: Draft) -> tuple[float, ...]:
        has_value = by_value and one["win"] is not None
        values = (-(one["points"] or 0), -one["win"]) if has_value else (math.inf, 0)
        # A deficiency that is too far is beyond those that are known, but may be finite.
        far = 1e9 if math.isnan(one["deficiency"]) else one["deficiency"]
        return far != 0, *values, far, -sum(one["useful"].values()), worth(one)

    order: list[Draft] = []
    for _, group in groupby(sorted((key(one), place) for place, one in enumerate(choices)), _first):
        equal = [choices[place] for _, place in group]
        # Improving tiles take long to find, so only a tie asks for them.
        order += sorted(equal, key=_improving) if len(equal) > 1 else equal
    return order


def are_comparable(choices: Sequence[Draft]) -> bool:
    """Whether every choice that must keep fewest tiles has a chance. A meld keeps one."""
    keeps = [one["deficiency"] + bool(one.get("meld")) for one in choices]
    least = min((kept for kept in keeps if kept > 0), default=None)
    return all(
        one["win"] is not None for one, kept in zip(choices, keeps, strict=True) if kept == least
    )


def _first(pair: tuple[tuple[float, ...], int]) -> tuple[float, ...]:
    return pair[0]


def _improving(one: Draft) -> int:
    return -sum(one["improving"].values())


def _make_ties(choices: Sequence[Draft], name: str) -> None:
    """Make equal the values that differ only by rounding, so that the other keys decide."""
    least = -1.0
    for one in sorted((one for one in choices if one[name] is not None), key=lambda one: one[name]):
        one[name] = least = (
            least if math.isclose(one[name], least, rel_tol=_ROUNDING) else one[name]
        )
