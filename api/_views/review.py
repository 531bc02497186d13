"""Lay a review out for a terminal of 80 columns."""

from collections.abc import Iterator, Sequence

from mahjong_deficiency._review.results import Choice, Review, Summary, Verdict
from mahjong_deficiency._review.turns import Turn
from mahjong_deficiency._views import verdicts as say
from mahjong_deficiency._views.columns import WIDTH, align, labelled, paragraph
from mahjong_deficiency._views.words import count, join_tiles, percent

_HEADER = ["Turn", "Hand", "Played", "Win", "Best", "Win", "Loss"]
_INDENT = " " * 6
_KEY = (
    "Loss is in points of chance, and = means that no discard was better. Beside a loss is what "
    "the best discard changes: + tiles become useful, and - tiles cease to be. A star marks a turn "
    "where dead tiles changed the answer, with the discard and the deficiency that a calculator "
    "blind to them would give."
)


def game_text(review: Review, summary: Summary, min_loss: float) -> str:
    """Return the summary and the biggest losses of one log, and then each turn."""
    heading = review.heading
    facts = [("Log", say.one_line(heading.log)), ("Read as", say.as_read(summary))]
    if heading.cut_short:
        facts.append(("Cut short", "the log breaks off, and this is what it has"))
    parts = [labelled([*facts, ("Player", say.who(heading)), *say.facts(summary)])]
    parts.append([paragraph(say.caveat(summary))])
    parts += _biggest(summary, min_loss, with_logs=False)
    for one in review.rounds:
        if shown := [verdict for verdict in one.verdicts if verdict.reaches(min_loss)]:
            parts.append([f"Round {say.round_name(heading, shown[0])}", *_table(shown)])
    notes = [say.hidden(min_loss)] * bool(min_loss) + [_KEY]
    return _joined([*parts, *([paragraph(note)] for note in notes)])


def games_text(summary: Summary, min_loss: float) -> str:
    """Return the summary and the biggest losses across logs, and then a line on each."""
    failed = f"; {len(summary.failures):,} more could not be" if summary.failures else ""
    facts = [("Logs", f"{len(summary.logs):,} reviewed{failed}"), ("Read as", say.as_read(summary))]
    rows = [["Seat", "Counted", "Best", "Loss", "A discard", "Log"]]
    for heading, totals in summary.logs:
        rows.append(
            [
                ",".join(map(str, heading.seats)),
                str(totals.free),
                say.share_of_best(totals),
                say.points(totals.loss),
                say.mean_points(totals),
                say.one_line(heading.log) + " (cut short)" * heading.cut_short,
            ]
        )
    return _joined(
        [
            labelled([*facts, *say.facts(summary)]),
            [paragraph(say.caveat(summary))],
            *_biggest(summary, min_loss, with_logs=True),
            align(rows, ">>>>><"),
        ]
    )


def players_text(log: str, log_format: str, names: Sequence[str]) -> str:
    """List who sits where in a log."""
    seats = [f"  seat {seat}  {say.one_line(name)}".rstrip() for seat, name in enumerate(names)]
    nameless = ["  The players have no names. Seats count from 0."]
    return "\n".join([f"{say.one_line(log)}: {log_format}", *(seats if any(names) else nameless)])


def _joined(parts: list[list[str]]) -> str:
    return "\n\n".join("\n".join(lines) for lines in parts)


def _biggest(summary: Summary, min_loss: float, *, with_logs: bool) -> list[list[str]]:
    parts = []
    for heading, verdict in summary.biggest:
        if not verdict.reaches(min_loss):
            break
        turn = verdict.turn
        where = f"{say.round_name(heading, verdict)}, turn {turn.decision.turn}"
        title = ", ".join([where, f"{count(turn.draws, 'draw')} left", *say.marks(verdict)])
        lines = [paragraph(title, say.points(verdict.loss).rjust(4).ljust(len(_INDENT)))]
        lines += [_INDENT + say.one_line(heading.log)] * with_logs
        lines.append(_INDENT + _hand(turn) + (f", drew {turn.drawn}" if turn.drawn else ""))
        rows = [
            _choice("played", verdict.played, verdict.only_played),
            _choice("best", verdict.best, verdict.only_best),
        ]
        starts = align([[*row[:-1], "|"] for row in rows], "<<><><")
        for start, row in zip(starts, rows, strict=True):
            lines.append(paragraph(row[-1], _INDENT + start[:-1]) or _INDENT + start[:-1].rstrip())
        parts.append(lines)
    if parts:
        parts[0].insert(0, "Biggest losses, in points of chance")
    return parts


def _choice(name: str, choice: Choice, only: list[str]) -> list[str]:
    after = choice.after
    figures = [percent(after.win), f"deficiency {after.deficiency}", f"{after.useful_count} live"]
    return [name, choice.face, *figures, f"only here {join_tiles(only)}" if only else ""]


def _table(verdicts: list[Verdict]) -> Iterator[str]:
    header, *lines = align([_HEADER, *map(_row, verdicts)], "><<><>>")
    yield header
    for verdict, line in zip(verdicts, lines, strict=True):
        notes = ", ".join(_notes(verdict))
        if len(beside := f"{line:{len(header)}}  {notes}".rstrip()) <= WIDTH:
            yield beside
        else:
            yield line
            yield paragraph(notes, _INDENT + "  ")


def _row(verdict: Verdict) -> list[str]:
    def figures(choice: Choice) -> list[str]:
        return [choice.face, "-" if verdict.loss is None else percent(choice.after.win)]

    turn = verdict.turn
    row = [str(turn.decision.turn), _hand(turn), *figures(verdict.played)]
    if verdict.is_best:
        return [*row, "" if turn.decision.in_riichi else "=", "", ""]
    loss = say.points(verdict.loss)
    return [*row, *figures(verdict.best), loss if verdict.is_free else f"({loss})"]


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


def _hand(turn: Turn) -> str:
    return " ".join([join_tiles(turn.hand), *(f"[{join_tiles(one.tiles)}]" for one in turn.melds)])
