"""One hand as counts, at the least cost a call."""

from mahjong_deficiency.models.counts import Counts, read_counts
from mahjong_deficiency.models.position import Position, read_position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.rules import Rules, read_rules, tile_set
from mahjong_deficiency.solvers.sweep import engine
from mahjong_deficiency.solvers.sweep.engine import Job


def fast_deficiency(
    hand: Counts, kb: Counts | None = None, rules: str | Rules = "standard"
) -> Deficiency:
    """Return the exact deficiency of a hand given as counts, at the least cost a call.

    `hand` and `kb` are 34 or 27 counts: a list, a tuple, bytes or an array.
    Without `kb`, nothing is gone. Errors are those of `deficiency`.
    """
    return engine.deficiency(_read(Job.DEFICIENCY, hand, kb, rules))


def fast_useful(
    hand: Counts, kb: Counts | None = None, rules: str | Rules = "standard"
) -> tuple[Deficiency, int]:
    """Return (deficiency, mask) for 3n+1 counts.

    Bit k of the mask is set if drawing kind k lowers the deficiency. Parameters and errors are
    those of `fast_deficiency`.
    """
    return engine.useful(_read(Job.USEFUL, hand, kb, rules))


def fast_discards(
    hand: Counts, kb: Counts | None = None, rules: str | Rules = "standard"
) -> list[tuple[int, Deficiency, int, int]]:
    """Return (kind, deficiency, useful_count, mask) after each discard from 3n+2 counts.

    The order is that of `analyze`. Parameters and errors are those of `fast_deficiency`.
    """
    return engine.discards(_read(Job.DISCARDS, hand, kb, rules))


def _read(job: Job, hand: object, kb: object, rules: str | Rules) -> Position:
    copies = tile_set(read_rules(rules))
    kb = None if kb is None else read_counts(kb, "kb", copies)
    position = read_position(read_counts(hand, "hand", copies), kb, rules=rules)
    job.check_size(position, f"fast_{job.name.lower()}")
    return position


if engine.COMPILED:
    # The kernel takes the calls itself, and hands any unusual one to the functions above.
    engine.kernel.bind(fast_deficiency, fast_useful, fast_discards, engine.pack, INCOMPLETABLE)
    fast_deficiency = engine.kernel.fast_deficiency
    fast_useful = engine.kernel.fast_useful
    fast_discards = engine.kernel.fast_discards
