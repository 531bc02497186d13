"""Does play bear out a review's biggest losses? Play on from both discards, on the same walls.

Each later discard is the one that `analyze` then ranks first, so every turn is planned afresh.
"""

import tempfile
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import nlargest
from pathlib import Path
from statistics import NormalDist, mean, stdev

import numpy as np

from benchmarks.common import command_line, interval, print_table
from mahjong_deficiency._analysis.advice import advise
from mahjong_deficiency._review.choice import name_of
from mahjong_deficiency._review.judge import judge_round
from mahjong_deficiency._review.sources import Request, read_rounds
from mahjong_deficiency._review.verdict import Verdict
from mahjong_deficiency.models.position import Position, read_position
from mahjong_deficiency.models.tiles import KINDS, NAMES, add, remove
from mahjong_deficiency.solvers.sweep import engine

_Z = NormalDist().inv_cdf(0.975)


def losses(logs: Sequence[Path], seat: int) -> Iterator[tuple[Path, Verdict]]:
    """Yield each counted loss. A hand that declares riichi has an exact chance, and is left out."""
    for log in logs:
        for _, turns in read_rounds(str(log), Request(seat=seat))[1]:
            for verdict in judge_round(turns, seat).verdicts:
                if verdict.is_counted and verdict.loss and not verdict.turn.declares_riichi:
                    yield log, verdict


def wins(position: Position, wall: Sequence[int]) -> bool:
    """Play a hand of 3n+1 tiles on one order of draws."""
    for made, drawn in enumerate(wall, 1):
        hand, kb = add(position.hand, [drawn]), remove(position.kb, [drawn])
        position, left = position._replace(hand=hand, kb=kb), len(wall) - made
        deficiency = engine.deficiency(position)
        if not 0 < deficiency <= left:
            return deficiency == 0
        position = position.discard(_discard(position, left))
    return False


@cache
def _discard(position: Position, draws: int) -> int:
    return NAMES.index(advise(position, draws=draws).discards[0].tile)


def play_out(verdict: Verdict, walls: int, source: np.random.Generator) -> list[list[bool]]:
    """Return whether each wall is won after the played discard, and after the best."""
    one = verdict.turn.decision
    position = read_position(one.hand, one.kb, melds=one.melds, rules=one.rules)
    tiles = np.tile(np.repeat(np.arange(KINDS), list(position.kb)), (walls, 1))
    orders = source.permuted(tiles, axis=1)[:, : verdict.turn.draws].tolist()
    _discard.cache_clear()
    return [
        [wins(position.discard(NAMES.index(name_of(choice.after))), wall) for wall in orders]
        for choice in (verdict.played, verdict.best)
    ]


def report(found: Sequence[tuple[Path, Verdict]], walls: int, source: np.random.Generator) -> None:
    """Print a row for each loss, and then how many of them play bears out."""
    rows, stated, played, margins = [], [], [], []
    for log, verdict in found:
        both, turn = play_out(verdict, walls, source), verdict.turn
        gaps = [best - ours for ours, best in zip(*both, strict=True)]
        stated.append(verdict.loss or 0.0)
        played.append(mean(gaps))
        margins.append(_Z * stdev(gaps) / walls**0.5)
        where = f"{log.name}, {turn.decision.round}, turn {turn.decision.turn}"
        tiles = f"{verdict.played.face} for {verdict.best.face}"
        rows.append([where, tiles, f"{100 * stated[-1]:.1f}", *interval(gaps)])
    header = ["turn", "discard", "stated loss", "in play", "95% interval"]
    print_table(f"The biggest losses, in percentage points, on {walls:,} walls each", header, rows)
    pairs = list(zip(played, margins, strict=True))
    counts = {
        "losses": len(pairs),
        "the best won more": sum(gap > 0 for gap, _ in pairs),
        "beyond doubt": sum(gap > margin for gap, margin in pairs),
        "the played won more, beyond doubt": sum(gap < -margin for gap, margin in pairs),
        "mean stated loss": f"{100 * mean(stated):.1f}",
        "mean in play": f"{100 * mean(played):.1f}",
    }
    print_table("Borne out", list(counts), [list(counts.values())])


def main() -> None:
    """Review the logs by the chance, and play their biggest losses out."""
    parser = command_line("losses", __doc__)
    parser.add_argument("logs", nargs="*", type=Path, help="if none, games between jansou's bots")
    parser.add_argument("--seat", type=int, default=0)
    parser.add_argument("--losses", type=int, default=20)
    parser.add_argument("--walls", type=int, default=400)
    arguments = parser.parse_args()
    most, walls = (2, 10) if arguments.quick else (arguments.losses, arguments.walls)
    with tempfile.TemporaryDirectory() as folder:
        if not (logs := arguments.logs):
            from benchmarks.reviews import games_of, save

            logs = save(games_of(arguments), Path(folder, "games"))
        found = nlargest(most, losses(logs, arguments.seat), key=lambda pair: pair[1].loss or 0)
    if not found:
        parser.error("the logs have no loss")
    report(found, walls, np.random.default_rng(arguments.seed))


if __name__ == "__main__":
    main()
