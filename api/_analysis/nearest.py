"""One nearest winning hand: the one that following the advice leads to."""

from collections.abc import Iterable
from typing import Any

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, Target
from mahjong_deficiency.models.setting import Setting
from mahjong_deficiency.models.tiles import NAMES
from mahjong_deficiency.solvers import legal
from mahjong_deficiency.solvers.chance.options import best_target
from mahjong_deficiency.solvers.chance.query import NO_DISCARD, Budget, Prizes
from mahjong_deficiency.solvers.sweep import engine, groups
from mahjong_deficiency.solvers.sweep.reference import each_kind

#: The fields `target`, `draw` and `drop`.
Aim = dict[str, Any]


def aim(target: Target | None, drawn: Iterable[int] = (), dropped: Iterable[int] = ()) -> Aim:
    """Name the tiles to draw and to drop for a target."""
    draw, drop = (tuple(map(NAMES.__getitem__, sorted(kinds))) for kinds in (drawn, dropped))
    return {"target": target, "draw": draw, "drop": drop}


def nearest_win(position: Position, first: int, deficiency: Deficiency) -> Aim:
    """Return the way to a winning shape.

    It discards `first`, if the hand must discard, and then always draws the useful tile with most
    copies and makes the most efficient discard.
    """
    drawn: list[int] = []
    dropped: list[int] = []
    if deficiency:
        if first != NO_DISCARD:
            position, dropped = position.discard(first), [first]
        deficiency, useful = engine.useful(position)
        if deficiency == INCOMPLETABLE:
            return aim(None)
        for left in reversed(range(int(deficiency))):
            drawn.append(max(each_kind(useful), key=position.kb.__getitem__))
            position = position.draw(drawn[-1])
            if left:
                kind, _, _, useful = engine.discards(position)[0]
                position = position.discard(kind)
                dropped.append(kind)
    return aim(groups.target(position.hand, position.rules, position.melds), drawn, dropped)


def nearest_legal_win(
    position: Position,
    first: int,
    deficiency: Deficiency,
    setting: Setting,
    prizes: Prizes,
    budget: Budget,
) -> Aim:
    """Return the way to the nearest legal win that is worth most, after discarding `first`."""
    dropped = [] if first == NO_DISCARD else [first]
    position = position.discard(first) if dropped else position
    found = deficiency < INCOMPLETABLE and best_target(position, int(deficiency), prizes, budget)
    if not found:
        return aim(None)
    counts, last = found
    more = [(kind, counts[kind] - held) for kind, held in enumerate(position.hand)]
    return aim(
        legal.explain(position, setting, counts, last),
        [kind for kind, copies in more for _ in range(copies)],
        dropped + [kind for kind, copies in more for _ in range(-copies)],
    )
