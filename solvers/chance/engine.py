"""Run a search: in the C kernel where it is built, and in Python where it is not."""

from collections.abc import Callable
from typing import Any

from mahjong_deficiency.models.tiles import KINDS
from mahjong_deficiency.solvers.chance.pool import pooled
from mahjong_deficiency.solvers.chance.query import Query, Task
from mahjong_deficiency.solvers.sweep import engine as sweep
from mahjong_deficiency.solvers.sweep.reference import each_kind


def run(query: Query) -> tuple[dict[int, Any], int]:
    """Return the answer for each discard that was settled within the limit, and the work."""
    return _run(query) if query.prizes or not query.position.rules.wild else pooled(query, _run)


def _run(query: Query) -> tuple[dict[int, Any], int]:
    if not sweep.COMPILED:
        from mahjong_deficiency.solvers.chance import legal_twin, twin

        return twin.search(query) if query.task is Task.CHANCES else legal_twin.search(query)
    position, prizes, bounds = query.position, query.prizes, bytearray(KINDS + 1)
    for kind, bound in query.bounds.items():
        bounds[kind] = bound
    return sweep.kernel.chances(
        position.hand,
        position.kb,
        sweep.pack_position(position),
        bytes(bounds),
        query.nearest,
        query.draws,
        query.may_decline,
        query.limit,
        query.check,
        query.threads,
        query.task,
        _scorer(query),
        prizes.work if prizes else 0,
        prizes.hazard if prizes else 0,
        prizes.may_redraw_last if prizes else True,
    )


def _scorer(query: Query) -> bytes | Callable[[bytes, int], dict[int, float]] | None:
    if (prizes := query.prizes) is None:
        return None
    # Only the built-in scorers look at the hand that play starts from.
    return prizes.table or (
        lambda counts, lasts: prizes.points(query.position, counts, each_kind(lasts))
    )
