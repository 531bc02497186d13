"""Discards judged by the chance to win, as lines for a terminal."""

from collections.abc import Iterator

from mahjong_deficiency._review.choice import Choice
from mahjong_deficiency._review.verdict import Verdict
from mahjong_deficiency._views import verdicts as say
from mahjong_deficiency._views.columns import WIDTH, align, paragraph
from mahjong_deficiency._views.words import join_tiles, percent

_HEADER = ["Turn", "Hand", "Played", "Win", "Best", "Win", "Loss"]
INDENT = " " * 6
KEY = (
    "Loss is in percentage points, and = means that no discard was better. Beside a loss is what "
    "the best discard changes: + tiles become useful, and - tiles cease to be. A star marks a turn "
    "where dead tiles changed the answer, with the discard and the deficiency that a calculator "
    "blind to them would give."
)


def details(verdict: Verdict) -> Iterator[str]:
    """Yield the hand, and both discards with the tiles that only each can use."""
    turn = verdict.turn
    yield INDENT + say.hand(turn) + (f", drew {turn.drawn}" if turn.drawn else "")
    rows = [
        _choice("played", verdict.played, verdict.only_played),
        _choice("best", verdict.best, verdict.only_best),
    ]
    starts = align([[*row[:-1], "|"] for row in rows], "<<><><")
    for start, row in zip(starts, rows, strict=True):
        yield paragraph(row[-1], INDENT + start[:-1]) or INDENT + start[:-1].rstrip()


def _choice(name: str, choice: Choice, only: list[str]) -> list[str]:
    after = choice.after
    figures = [percent(after.win), f"deficiency {after.deficiency}", f"{after.useful_count} live"]
    return [name, say.move(choice), *figures, f"only here {join_tiles(only)}" if only else ""]


def table(verdicts: list[Verdict]) -> Iterator[str]:
    """Yield a line for each discard of a round."""
    header, *lines = align([_HEADER, *map(_row, verdicts)], "><<><>>")
    yield header
    for verdict, line in zip(verdicts, lines, strict=True):
        notes = ", ".join(_notes(verdict))
        if len(beside := f"{line:{len(header)}}  {notes}".rstrip()) <= WIDTH:
            yield beside
        else:
            yield line
            yield paragraph(notes, INDENT + "  ")


def _row(verdict: Verdict) -> list[str]:
    def figures(choice: Choice) -> list[str]:
        return [say.move(choice), "-" if verdict.loss is None else percent(choice.after.win)]

    turn = verdict.turn
    row = [str(turn.decision.turn), say.hand(turn), *figures(verdict.played)]
    if verdict.is_best:
        return [*row, "" if turn.decision.in_riichi else "=", "", ""]
    loss = say.amount(verdict.loss, verdict.measure)
    return [*row, *figures(verdict.best), loss if verdict.is_counted else f"({loss})"]


def _notes(verdict: Verdict) -> Iterator[str]:
    if not verdict.is_best:
        yield from _differences(verdict)
    yield from say.marks(verdict)
    if verdict.blind:
        yield f"* {verdict.blind.tile} {verdict.blind.deficiency}"


def _differences(verdict: Verdict) -> Iterator[str]:
    """Say what the best discard leaves that the played one does not."""
    played, best = verdict.played.after, verdict.best.after
    differing = ("+", verdict.only_best), ("-", verdict.only_played)
    if changes := " ".join(sign + join_tiles(tiles) for sign, tiles in differing if tiles):
        yield changes
    if played.deficiency != best.deficiency:
        yield f"deficiency {played.deficiency} to {best.deficiency}"
    elif verdict.loss is None:
        yield f"{best.useful_count - played.useful_count:+} live"
    elif not changes and (more := sum(best.improving.values()) - sum(played.improving.values())):
        yield f"{more:+} improving"
