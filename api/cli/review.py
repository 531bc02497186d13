"""``review``: one seat's discards in an mjai log, beside the most efficient ones."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Annotated, NamedTuple

import typer

from mahjong_deficiency._analysis.advice import rank, rank_discards
from mahjong_deficiency._analysis.results import Discard
from mahjong_deficiency._files.lines import Line, open_bytes, read_lines
from mahjong_deficiency._views.columns import align
from mahjong_deficiency.cli.options import Encoding
from mahjong_deficiency.cli.terminal import show
from mahjong_deficiency.mjai import Decision, Seat, _read_event, _tile
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import read_position
from mahjong_deficiency.models.tiles import NAMES

_HEADER = ["Turn", "Hand", "Played", "Def", "Live", "Best", "Def", "Live", ""]


class _Turn(NamedTuple):
    decision: Decision
    played: Discard
    best: Discard
    #: The best discard to a calculator that ignores what is gone, if that misleads here.
    blind: Discard | None


def review(
    log: Annotated[
        str, typer.Argument(metavar="LOG", help="An mjai log, plain or gzip; - for standard input.")
    ],
    seat: Annotated[int, typer.Option(min=0, max=3, metavar="N", help="The actor to follow.")],
    rules: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Riichi if not given, or sanma for three players."),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """List a seat's discards beside the most efficient ones.

    Efficiency is the deficiency, then the live copies of useful tiles. It knows nothing of points
    or defence. A star marks each turn where dead tiles changed the answer.

    \b
    Example:
      mahjong-deficiency review game.json.gz --seat 0
    """
    free = efficient = changed = 0
    with open_bytes(log) as source:
        turns = _turns(read_lines(source, encoding), Seat(seat, rules=rules))
        for name, group in groupby(turns, lambda turn: turn.decision.round):
            rows = [_HEADER]
            for turn in group:
                rows.append(_row(turn))
                if not turn.decision.in_riichi:
                    free += 1
                    efficient += turn.played is turn.best
                    changed += turn.blind is not None
            show("\n".join([f"Round {name}", *align(rows, "><<>><>><"), ""]))
    if not free:
        raise InputError(f"the log has no discard by seat {seat}")
    show(
        f"{efficient} of {free} free discards were among the most efficient.\n"
        f"* Turns where dead tiles changed the answer: {changed}. Beside the star stand the\n"
        "  discard and the deficiency that a calculator blind to them would give."
    )


def _turns(lines: Iterable[Line], seat: Seat) -> Iterator[_Turn]:
    pending: Decision | None = None
    for number, line in lines:
        if not line.strip():
            continue
        try:
            event = _read_event(line)
            decision = seat.feed(event)
            # The only discard that poses no decision is the seat's own.
            if event["type"] == "dahai" and decision is None:
                if pending is None or pending.offered:
                    raise InputError("the seat discards without having drawn or called")
                yield _judge(pending, NAMES[_tile(event, "pai")])
                pending = None
            pending = decision or pending
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None


def _judge(decision: Decision, tile: str) -> _Turn:
    position = read_position(decision.hand, decision.kb, melds=decision.melds, rules=decision.rules)
    aware, blind = rank_discards(position), rank_discards(position.blind())
    played = next(discard for discard in aware if discard.tile == tile)
    best = played if rank(played) == rank(aware[0]) else aware[0]
    is_changed = blind[0].deficiency != best.deficiency or not _leaders(aware) & _leaders(blind)
    return _Turn(decision, played, best, blind[0] if is_changed else None)


def _leaders(discards: list[Discard]) -> set[str]:
    return {discard.tile for discard in discards if rank(discard) == rank(discards[0])}


def _row(turn: _Turn) -> list[str]:
    def figures(discard: Discard) -> list[str]:
        return [discard.tile, str(discard.deficiency), str(discard.useful_count)]

    row = [str(turn.decision.turn), turn.decision.hand, *figures(turn.played)]
    if turn.decision.in_riichi:
        return [*row, "", "", "", "riichi"]
    best = ["=", "", ""] if turn.played is turn.best else figures(turn.best)
    return [*row, *best, f"* {turn.blind.tile} {turn.blind.deficiency}" if turn.blind else ""]
