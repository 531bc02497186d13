"""Legal wins: put a table's scorer behind the search, which knows it only as a function."""

import math
from collections.abc import Container, Iterable
from functools import partial

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, Target
from mahjong_deficiency.models.setting import Moment, Setting
from mahjong_deficiency.models.tiles import KINDS, add, remove, spell_counts
from mahjong_deficiency.solvers import scoring
from mahjong_deficiency.solvers.chance.options import Outlooks, least_to_legal_win, to_shapes
from mahjong_deficiency.solvers.chance.query import Budget, Prizes
from mahjong_deficiency.solvers.sweep import engine, groups


def deficiency(position: Position, setting: Setting, budget: Budget) -> Deficiency:
    """Return the fewest tiles that a hand must draw for a legal win.

    Raises
    ------
    InputError
        If the search reaches its limit, or a hand in riichi is not ready.
    """
    pays = prizes(position, setting)
    legal = discards_allowed(position, setting, range(KINDS))
    if position.must_discard and complete_win(position, setting):
        return 0
    farthest = 1 if setting.in_riichi else INCOMPLETABLE
    least = least_to_legal_win(position, to_shapes(position, legal), pays, budget, farthest)
    return INCOMPLETABLE if least > farthest else within_limit(least, position)


def within_limit(least: Deficiency, position: Position) -> Deficiency:
    """Return a hand's own deficiency, or raise InputError if the search did not reach it."""
    if math.isnan(least):
        raise InputError(
            f"{spell_counts(position.hand)} is too far from a legal win: the search reached its "
            "limit on the work before it found one; a greater effort in analyze raises the limit"
        )
    return least


def prizes(position: Position, setting: Setting) -> Prizes:
    """Return what wins pay from a position, whose melds stay as they are."""
    known: dict[tuple[bytes, int], float] = {}

    def built_in(start: Position, counts: bytes, lasts: Iterable[int]) -> dict[int, float]:
        return scoring.points(start, setting, counts, lasts)

    def own(_: Position, counts: bytes, lasts: Iterable[int]) -> dict[int, float]:
        # A caller's scorer is slow, and is asked about each win once.
        lasts = list(lasts)
        if new := [last for last in lasts if (counts, last) not in known]:
            paid = scoring.points(position, setting, counts, new)
            known.update({(counts, last): paid.get(last, 0) for last in new})
        return {last: worth for last in lasts if (worth := known[counts, last])}

    if callable(setting.scorer):
        return Prizes(own, None, False, setting.hazard)
    table, is_sure = scoring.table(position, setting), scoring.always_legal(position, setting)
    # Under MCR the last tile decides legality, and a plan counts only on those that it borrows.
    return Prizes(built_in, table, is_sure, setting.hazard, setting.scorer != "mcr")


def discards_allowed(position: Position, setting: Setting, legal: Container[int]) -> Container[int]:
    """Narrow some discards to those that a riichi leaves. Raise InputError if it cannot stand."""
    if not setting.in_riichi:
        return legal
    after = to_shapes(position.blind(), range(KINDS) if setting.drawn is None else [setting.drawn])
    if not (ready := [kind for kind, (cost, _) in after.items() if cost == 1]):
        but = "" if setting.drawn is None else " without its drawn tile"
        raise InputError(f"in_riichi: {spell_counts(position.hand)} is not ready{but}")
    return [kind for kind in ready if kind in legal]


def locked(after: Outlooks) -> Outlooks:
    """Return the outlooks of a hand that may not change: it wins on its wait or never."""
    return {kind: both if both[0] == 1 else (INCOMPLETABLE, 0) for kind, both in after.items()}


def explain(
    position: Position, setting: Setting, counts: bytes, last: int, moment: Moment | None = None
) -> Target | None:
    """Return a win as a target with its yaku and points, or None if it is not legal."""
    grouping = partial(groups.target, melds=position.melds)
    return scoring.explain(position, setting, counts, last, moment, grouping=grouping)


def complete_win(
    position: Position, setting: Setting, moment: Moment | None = None
) -> Target | None:
    """Return the win that 3n+2 tiles are, on the drawn tile or else on the one that pays best."""
    if engine.deficiency(position):
        return None
    wins = []
    for last in range(KINDS) if setting.drawn is None else [setting.drawn]:
        if position.hand[last]:
            start = position
            if moment is None and setting.scorer == "mcr":
                # Last Tile is judged from before the tile came.
                start = position._replace(
                    hand=remove(position.hand, [last]), kb=add(position.kb, [last])
                )
            wins.append(explain(start, setting, position.hand, last, moment))
    return max(filter(None, wins), key=lambda win: win.points or 0, default=None)


def offered_win(
    position: Position, setting: Setting, offered: int, moment: Moment | None = None
) -> Target | None:
    """Return the win that another player's tile makes, if it makes a legal one."""
    counts = add(position.hand, [offered])
    if engine.deficiency(position._replace(hand=counts)):
        return None
    is_last = not position.kb[offered] and not position.hand[offered]
    now = moment or Moment(on_draw=False, last_copy=is_last)
    return explain(position, setting, counts, offered, now)
