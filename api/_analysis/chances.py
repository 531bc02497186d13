"""Give choices their chances and their improving tiles, and rank them by these."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from mahjong_deficiency._analysis.results import NO_TILES, LiveTiles, Outlook
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE
from mahjong_deficiency.models.tiles import KINDS, NAMES, add, remove
from mahjong_deficiency.solvers.sweep import engine

_Choice = TypeVar("_Choice", bound=Outlook)

# Equal chances differ by so much when their sums are taken in another order.
_ROUNDING = 3e-6


def improving(position: Position) -> Mapping[str, int]:
    """Return the tiles that bring 3n+1 tiles no nearer, but leave more live useful copies."""
    deficiency, useful = engine.useful(position)
    if deficiency == INCOMPLETABLE:
        return NO_TILES
    live = sum(left for kind, left in enumerate(position.kb) if useful >> kind & 1)
    others = [kind for kind, left in enumerate(position.kb) if left and not useful >> kind & 1]
    hands = b"".join(add(position.hand, [kind]) for kind in others)
    kbs = b"".join(remove(position.kb, [kind]) for kind in others)
    after, copies = bytearray(len(hands)), bytearray(len(hands))
    engine.many(engine.Job.DISCARDS, hands, kbs, position.rules, after, copies, position.melds)
    better = {
        others[place // KINDS]
        for place, count in enumerate(copies)
        if count > live and after[place] == deficiency
    }
    return LiveTiles({NAMES[kind]: position.kb[kind] for kind in sorted(better)})


def with_chances(choice: _Choice, after: Position, values: tuple[float, float] | None) -> _Choice:
    """Fill in a choice that leaves this hand of 3n+1 tiles."""
    win, ready = values or (None, None)
    return replace(choice, win=win, ready=ready, improving=improving(after))


def ranked(choices: Sequence[_Choice]) -> list[_Choice]:
    """Rank by the chance to win, then deficiency, useful copies and improving copies.

    A choice that is too far for a chance comes after those that have one. If it is among the
    nearest, nobody knows which is best, and the chances are left out of the ranking.
    """
    is_known = are_comparable(choices)
    return sorted(
        _with_ties(choices),
        key=lambda one: (
            -one.win if is_known and one.win is not None else math.inf,
            one.deficiency,
            -one.useful_count,
            -sum(one.improving.values()),
        ),
    )


def are_comparable(choices: Sequence[Outlook]) -> bool:
    """Whether every choice of the least deficiency has a chance."""
    least = min((one.deficiency for one in choices), default=None)
    return all(one.win is not None for one in choices if one.deficiency == least)


def _with_ties(choices: Sequence[_Choice]) -> list[_Choice]:
    """Make equal the chances that differ only by rounding, so that the other keys decide."""
    equal: dict[float | None, float | None] = {None: None}
    least = -1.0
    for win in sorted({one.win for one in choices if one.win is not None}):
        equal[win] = least = least if math.isclose(win, least, rel_tol=_ROUNDING) else win
    return [
        one if equal[one.win] == one.win else replace(one, win=equal[one.win]) for one in choices
    ]
