"""Choose how many detours to allow, and keep the search within its limit."""

import operator
from collections.abc import Callable, Container, Sequence
from functools import partial
from typing import Any, TypeAlias

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import Deficiency
from mahjong_deficiency.models.tiles import KINDS
from mahjong_deficiency.solvers.chance.query import NO_DISCARD, Chances, Query
from mahjong_deficiency.solvers.sweep import engine

#: The most work that one position may take, with all its calls. `twin` shows how it is counted.
WORK_LIMIT = 50_000_000

#: A position, and the kinds that it may discard if it has 3n+2 tiles.
Option: TypeAlias = tuple[Position, Container[int]]

_FARTHEST_WITH_A_DETOUR = 4
_TILES_A_DRAW = 4


def read_draws(draws: Any, position: Position) -> int:
    """Check a caller's number of draws against the KB."""
    count = read_count(draws, "draws")
    if count > (size := sum(position.kb)):
        raise InputError(f"draws is {count}, but the KB holds only {size}")
    return count


def read_count(value: Any, name: str) -> int:
    """Check a caller's whole number that may not be negative."""
    # An array's element lists as a Python value, and as None if it is masked.
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r:.40}")
    if (count := operator.index(value)) < 0:
        raise InputError(f"{name} must not be negative, but is {count}")
    return count


def chances(
    options: Sequence[Option],
    draws: int,
    detours: int | None,
    check: Callable[[], object] = object,
) -> tuple[int, list[Chances]]:
    """Return the detours taken, and the chances of each option. The first decides the default.

    All options take as many detours, or their chances could not be compared.

    Raises
    ------
    InputError
        If detours were asked for, and they take more work than the limit.
    """
    search = partial(_search, options, draws, check)
    if detours is not None:
        if found := search(detours):
            return detours, found
        raise InputError(
            f"detours={detours} takes this hand past the limit on a search's work; "
            "ask for fewer detours or draws, or leave the detours to the default"
        )
    position = options[0][0]
    # A thin KB could put the estimate far off.
    if sum(position.kb) < _TILES_A_DRAW * draws:
        return 0, search(0)
    if engine.deficiency(position) <= _FARTHEST_WITH_A_DETOUR:
        return (1, found) if (found := search(1)) else (0, search(0))
    straight = search(0)
    # A step back has had a detour that the others were denied, and may lead by that alone.
    if any(map(_steps_back, options, straight)) and (found := search(1)):
        return 1, found
    return 0, straight


def _search(
    options: Sequence[Option], draws: int, check: Callable[[], object], detours: int
) -> list[Chances]:
    """Value the options, which share the limit in their order. With detours it is all or none."""
    found, left = [], WORK_LIMIT
    for position, legal in options:
        asked, hopeless = query(position, legal, draws, detours)
        valued, work = run(asked._replace(limit=left, check=check)) if asked.bounds else ({}, 0)
        if detours and len(valued) < len(asked.bounds):
            return []
        found.append(hopeless | {kind: _in_order(*both) for kind, both in valued.items()})
        left = max(0, left - work)
    return found


def _steps_back(option: Option, found: Chances) -> bool:
    """Whether a discard that is not among the nearest has the best chance."""
    if not option[0].must_discard or not found:
        return False
    after = {one[0]: one[1] for one in engine.discards(option[0]) if one[0] in found}
    least = min(after.values())
    nearest = max(found[kind][0] for kind in found if after[kind] == least)
    return any(win > nearest for win, _ in found.values())


def query(
    position: Position, legal: Container[int], draws: int, detours: int
) -> tuple[Query, Chances]:
    """Return the search to make, and the discards that need none, being out of reach."""
    after: dict[int, Deficiency]
    now = engine.deficiency(position)
    if position.must_discard:
        after = {one[0]: one[1] for one in engine.discards(position) if one[0] in legal}
    else:
        after = {NO_DISCARD: now}
    bounds, hopeless = {}, {}
    for kind, deficiency in after.items():
        if deficiency - 1 > draws:
            hopeless[kind] = 0.0, 0.0
        else:
            left = max(0, detours - (deficiency > now))
            # The last tile of a win need not come, since a ready hand counts too.
            bounds[kind] = min(int(deficiency) + left, draws + 1)
    nearest = int(min(map(after.__getitem__, bounds), default=0))
    return Query(position, bounds, nearest, draws, detours > 0, WORK_LIMIT, object), hopeless


def run(query: Query) -> tuple[Chances, int]:
    """Make a search, and return what it valued and the work that it took."""
    if not engine.COMPILED:
        from mahjong_deficiency.solvers.chance import twin

        return twin.search(query)
    position, bounds = query.position, bytearray(KINDS + 1)
    for kind, bound in query.bounds.items():
        bounds[kind] = bound
    rules = engine.pack_position(position)
    return engine.kernel.chances(position.hand, position.kb, rules, bytes(bounds), *query[2:])


def _in_order(win: float, ready: float) -> tuple[float, float]:
    """Make win <= ready <= 1, which rounding or an estimate on a thin KB can miss."""
    return (win, ready) if win <= ready <= 1 else (min(win, 1.0), min(max(win, ready), 1.0))
