"""Choose the bound of each choice, so that their values compare, and keep within the limit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.rules import Form, Rules, jokers_of
from mahjong_deficiency.models.tiles import KINDS
from mahjong_deficiency.solvers.chance import arguments, engine
from mahjong_deficiency.solvers.chance.options import (
    Option,
    least_to_legal_win,
    to_legal_wins,
    to_shapes,
)
from mahjong_deficiency.solvers.chance.query import Budget, Chances, Query
from mahjong_deficiency.solvers.sweep import engine as sweep

#: For each discard to value, the most draws that a line of play may keep.
Bounds: TypeAlias = dict[int, Deficiency]

_FARTHEST_WITH_A_DETOUR = 4
_TILES_A_DRAW = 4
# A detour multiplies the work by this at the least.
_WORK_OF_A_DETOUR = 6
# How far behind a special form the melds may lie, and still be worth a search of their own.
_MELDS_BEHIND = 2


class Found(NamedTuple):
    """The detours taken, the chances of each option, and the work."""

    detours: int
    chances: list[Chances]
    work: int


def chances(options: Sequence[Option], draws: int, detours: int | None, budget: Budget) -> Found:
    """Value a hand, which is the first option, and its calls.

    Raises
    ------
    InputError
        If detours were asked for, and they take more work than the limit.
    """
    if detours is None:
        return _by_default(options, draws, budget)
    if options[0].prizes:
        bounds = [_within(option, _reach(options) + detours) for option in options]
    else:
        bounds = [own_bounds(option, detours) for option in options]
    if found := _search(options, bounds, draws, detours, budget):
        return found
    raise InputError(
        f"detours={detours} takes this hand past the limit on a search's work; "
        "ask for fewer detours or draws, or more effort, or leave the detours to the default"
    )


def own_bounds(option: Option, detours: int) -> Bounds:
    """Give each discard the detours, less one if it is a step back."""
    costs = {kind: cost for kind, (cost, _) in option.after.items()}
    if not detours:
        return costs
    least = Option(option.position, to_shapes(option.position, range(KINDS))).nearest
    return {kind: cost + detours - (cost > least) for kind, cost in costs.items()}


def query(
    option: Option, bounds: Bounds, draws: int, detours: int, budget: Budget
) -> tuple[Query, Chances]:
    """Return the search to make, and the discards that need none, being out of reach."""
    # The last tile of a win need not come, since a ready hand counts too.
    most = draws + 1
    costs = {kind: cost for kind in bounds if (cost := option.after[kind][0]) <= most}
    near = {kind: int(bounds[kind]) if bounds[kind] < most else most for kind in costs}
    nearest = min(costs.values(), default=0)
    if option.prizes and not option.prizes.always_legal:
        # A shape that is legal only on a held tile wins with one more draw, to get that again.
        nearest = min(nearest, sweep.deficiency(option.position) + 1)
    nothing = (0.0,) * (3 if option.prizes else 2)
    asked = Query(option.position, near, int(nearest), draws, detours > 0, *budget, option.prizes)
    return asked, {kind: nothing for kind in bounds if kind not in near}


def _by_default(options: Sequence[Option], draws: int, budget: Budget) -> Found:
    reach = _reach(options)
    # A thin KB could put the estimate of a detour far off.
    is_thick = sum(options[0].position.kb) >= _TILES_A_DRAW * draws
    position = options[0].position
    # A joker in the hand widens a search as much as a step does.
    is_near = (
        reach + bool(jokers_of(position.rules).among(position.hand)) <= _FARTHEST_WITH_A_DETOUR
    )
    found = None
    if is_thick and is_near:
        found = _with_one_bound(options, draws, 1, budget)
    by_melds = _melds_behind(options, reach + (found is not None), budget)
    # With no detour a unit of work takes twice as long, and a lowered effort asks for speed.
    is_hurried = budget.limit < arguments.WORK_LIMIT
    plain = budget._replace(limit=budget.limit // 2) if is_hurried else budget
    found = found or _with_one_bound(options, draws, 0, plain, with_farther=not by_melds)
    assert found
    if by_melds:
        more = _with_one_bound(by_melds, draws, 0, plain, with_farther=False)
        return _better_of(_without_farther(options, found), more, by_melds)
    if not _is_mixed(options, found):
        return found
    # Live jokers are useful at every step, and make a detour about twice as dear.
    work = found.work * _WORK_OF_A_DETOUR * (2 if position.rules.wild else 1)
    if is_thick and not is_near and work <= budget.limit:
        found = _with_one_bound(options, draws, 1, budget) or found
    return _without_farther(options, found) if _is_mixed(options, found) else found


def _reach(options: Sequence[Option]) -> Deficiency:
    """Return the hand's deficiency, or if it has none, the fewest tiles that a call must keep."""
    reaches = [one.nearest + one.kept for one in options]
    known = [reach for reach in reaches if reach < INCOMPLETABLE]
    return reaches[0] if reaches[0] < INCOMPLETABLE else min(known, default=INCOMPLETABLE)


def _within(option: Option, bound: Deficiency) -> Bounds:
    """Give one bound to every discard that can win within it. A call has used some of it."""
    left = bound - option.kept
    return {kind: left for kind, (cost, _) in option.after.items() if cost <= left}


def _with_one_bound(
    options: Sequence[Option], draws: int, detours: int, budget: Budget, with_farther: bool = True
) -> Found | None:
    """Value all within the bound. A plain chance beyond it gets the least bound that it can."""
    bound, bounds = _reach(options) + detours, []
    for option in options:
        # A call of a tile that cannot be drawn may be far nearer, and needs no more detours.
        near = _within(option, min(bound, option.nearest + option.kept + 1))
        if with_farther and not option.prizes:
            # A call shows only its best discard.
            shown = _within(option, option.nearest + 1) if option.kept else option.after
            near = {kind: option.after[kind][0] for kind in shown} | near
        bounds.append(near)
    return _search(options, bounds, draws, detours, budget)


def _search(
    options: Sequence[Option], bounds: Sequence[Bounds], draws: int, detours: int, budget: Budget
) -> Found | None:
    """Value the options, which share the limit in their order. With detours it is all or none."""
    found, spent = [], 0
    for option, own in zip(options, bounds, strict=True):
        left = budget._replace(limit=budget.limit - spent)
        asked, hopeless = query(option, own, draws, detours, left)
        valued, work = engine.run(asked) if asked.bounds else ({}, 0)
        if detours and len(valued) < len(asked.bounds):
            return None
        found.append(hopeless | {kind: _in_order(values) for kind, values in valued.items()})
        spent = min(budget.limit, spent + work)
    return Found(detours, found, spent)


def _in_order(values: tuple[float, ...]) -> tuple[float, ...]:
    """Make win <= ready <= 1, which rounding or an estimate on a thin KB can miss."""
    if values[0] <= values[1] <= 1:
        return values
    win, ready, *points = values
    return min(win, 1.0), min(max(win, ready), 1.0), *points


def _is_mixed(options: Sequence[Option], found: Found) -> bool:
    """Whether a choice beyond the bound would rank above one within it, perhaps by that alone."""
    bound = _reach(options) + found.detours
    wins: tuple[list[float], list[float]] = [], []
    for option, valued in zip(options, found.chances, strict=True):
        each = [(values[0], option.after[kind][0]) for kind, values in valued.items()]
        for win, cost in sorted(each)[-1:] if option.kept else each:
            wins[cost + option.kept > bound].append(win)
    return max(wins[True], default=0) > min(wins[False], default=1)


def _without_farther(options: Sequence[Option], found: Found) -> Found:
    """Forget the chances beyond the bound, unless they are 0 under any."""
    bound, kept = _reach(options) + found.detours, []
    for option, valued in zip(options, found.chances, strict=True):
        near = _within(option, bound)
        kept.append({kind: all_ for kind, all_ in valued.items() if kind in near or not any(all_)})
    return found._replace(chances=kept)


def _melds_behind(options: Sequence[Option], bound: Deficiency, budget: Budget) -> list[Option]:
    """Return the options as if only melds won, if the bound leaves just special forms."""
    first, farthest = options[0], _reach(options) + _MELDS_BEHIND
    if len(forms := first.position.forms) == 1 or Form.MELDS not in forms:
        return []
    rules = _melds_only(first.position.rules)
    position = first.position._replace(rules=rules)
    shapes = to_shapes(position, first.after)
    if not bound < least_to_legal_win(position, shapes, first.prizes, budget, farthest) <= farthest:
        return []
    found = []
    for option in options:
        position = option.position._replace(rules=rules)
        shapes = to_shapes(position, option.after)
        after = to_legal_wins(position, shapes, option.prizes, budget, farthest)
        found.append(option._replace(position=position, after=after))
    return found


@lru_cache(maxsize=64)
def _melds_only(rules: Rules) -> Rules:
    return replace(rules, forms=(Form.MELDS,))


def _better_of(found: Found, more: Found | None, options: Sequence[Option]) -> Found:
    """Give each choice the better of two plans, if the second was valued for all that have it."""
    bound = _reach(options)
    if not more or any(
        len(valued) < len(_within(option, bound))
        for option, valued in zip(options, more.chances, strict=True)
    ):
        return found
    both = [
        one | {kind: tuple(map(max, new, one.get(kind, new))) for kind, new in other.items()}
        for one, other in zip(found.chances, more.chances, strict=True)
    ]
    return found._replace(chances=both)
