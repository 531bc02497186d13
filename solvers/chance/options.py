"""How far each of a hand's discards leaves it from a win: from any, or from a legal one."""

import math
from collections.abc import Container, Iterable
from typing import Any, NamedTuple

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, from_byte
from mahjong_deficiency.solvers.chance import engine
from mahjong_deficiency.solvers.chance.query import NO_DISCARD, Budget, Prizes, Query, Task
from mahjong_deficiency.solvers.sweep import engine as sweep

#: In place of a deficiency that the search did not reach within its limit.
TOO_FAR = math.nan

#: For each discard, or for NO_DISCARD: the deficiency after it, and the useful kinds as bits.
Outlooks = dict[int, tuple[Deficiency, int]]


class Option(NamedTuple):
    """A hand to value, with its outlooks, what its wins pay, and the tiles that it has called."""

    position: Position
    after: Outlooks
    prizes: Prizes | None = None
    kept: int = 0

    @property
    def nearest(self) -> Deficiency:
        """The least deficiency. One that is too far is beyond all that are known."""
        known = [cost for cost, _ in self.after.values() if cost < INCOMPLETABLE]
        if not known and any(math.isnan(cost) for cost, _ in self.after.values()):
            return TOO_FAR
        return min(known, default=INCOMPLETABLE)


def to_shapes(position: Position, legal: Container[int]) -> Outlooks:
    """Return the outlooks where every complete hand wins, the most efficient first."""
    if not position.must_discard:
        return {NO_DISCARD: sweep.useful(position)}
    return {kind: (cost, mask) for kind, cost, _, mask in sweep.discards(position) if kind in legal}


def to_legal_wins(
    position: Position,
    shapes: Outlooks,
    prizes: Prizes | None,
    budget: Budget,
    farthest: Deficiency = INCOMPLETABLE,
) -> Outlooks:
    """Return the outlooks of the same discards where only legal wins count, up to `farthest`."""
    if prizes is None or prizes.always_legal:
        return shapes
    found = _survey(Task.USEFUL_KINDS, position, shapes, prizes, budget, farthest)
    return {
        kind: (from_byte(found[kind][0]), found[kind][1]) if kind in found else (TOO_FAR, 0)
        for kind in shapes
    }


def least_to_legal_win(
    position: Position,
    shapes: Outlooks,
    prizes: Prizes | None,
    budget: Budget,
    farthest: Deficiency = INCOMPLETABLE,
) -> Deficiency:
    """Return just the least of those deficiencies, which takes far less work."""
    if prizes is None or prizes.always_legal:
        return Option(position, shapes).nearest
    found = _survey(Task.LEAST_COST, position, shapes, prizes, budget, farthest)
    least = min((from_byte(cost) for cost, _ in found.values()), default=INCOMPLETABLE)
    return least if least < INCOMPLETABLE or len(found) == len(shapes) else TOO_FAR


def best_target(
    position: Position, deficiency: int, prizes: Prizes, budget: Budget
) -> tuple[bytes, int] | None:
    """Return a nearest legal win of 3n+1 tiles, and its last tile. None if it is too far.

    It is the one with the most ways to be drawn times points, among the first 20,000 legal ones.
    """
    shapes: Outlooks = {NO_DISCARD: (deficiency, 0)}
    found = _survey(Task.BEST_TARGET, position, shapes, prizes, budget, deficiency).get(NO_DISCARD)
    return found[1:] if found and found[0] == deficiency else None


def _survey(
    task: Task,
    position: Position,
    shapes: Outlooks,
    prizes: Prizes,
    budget: Budget,
    farthest: Deficiency,
) -> dict[int, Any]:
    bound = int(min(farthest, 3 * position.melds_needed + 2))
    near = {kind: cost for kind, (cost, _) in shapes.items() if cost <= bound}
    found = _none_for(kind for kind in shapes if kind not in near)
    if near:
        bounds, nearest = dict.fromkeys(near, bound), int(min(near.values()))
        found |= engine.run(Query(position, bounds, nearest, 0, False, *budget, prizes, task))[0]
    return found


def _none_for(kinds: Iterable[int]) -> dict[int, Any]:
    return dict.fromkeys(kinds, (INCOMPLETABLE, 0))
