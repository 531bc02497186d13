"""Lay a review out for a terminal of 80 columns."""

from collections.abc import Iterator, Sequence

from mahjong_deficiency._review.results import Heading, Review, Summary
from mahjong_deficiency._review.verdict import Verdict
from mahjong_deficiency._views import review_chances, review_points
from mahjong_deficiency._views import verdicts as say
from mahjong_deficiency._views.columns import align, labelled, paragraph
from mahjong_deficiency._views.words import count

_INDENT = review_points.INDENT


def game_text(review: Review, summary: Summary, min_loss: float) -> str:
    """Return the summary and the biggest losses of one log, and then each turn."""
    heading, totals = review.heading, summary.totals
    facts = [("Log", say.one_line(heading.log)), ("Read as", say.as_read(summary))]
    if heading.cut_short:
        facts.append(("Cut short", "the log breaks off, and this is what it has"))
    parts = [labelled([*facts, ("Player", say.who(heading)), *say.facts(summary)])]
    parts += _lead(summary, min_loss, with_logs=False)
    for one in review.rounds:
        if shown := [verdict for verdict in one.verdicts if verdict.reaches(min_loss)]:
            title = f"Round {say.round_name(heading, shown[0])}"
            if shown[0].measure.is_points:
                title += f": {say.situation(shown[0].turn)}"
            view = review_points if shown[0].measure.is_points else review_chances
            parts.append([title, *view.table(shown)])
    keys = {(review_points if one.is_points else review_chances).KEY for one in totals.measures}
    notes = [say.hidden(totals, min_loss)] * bool(min_loss and keys) + sorted(keys)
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
                str(totals.counted.moves),
                say.share_of_best(totals.counted),
                say.amount(totals.counted.loss, totals.measure),
                say.mean_loss(totals),
                say.one_line(heading.log) + " (cut short)" * heading.cut_short,
            ]
        )
    return _joined(
        [
            labelled([*facts, *say.facts(summary)]),
            *_lead(summary, min_loss, with_logs=True),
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


def _lead(summary: Summary, min_loss: float, *, with_logs: bool) -> Iterator[list[str]]:
    """Yield the caveat, the biggest losses, and the wins that were passed up."""
    if caveat := say.caveat(summary):
        yield [paragraph(caveat)]
    biggest = [(heading, one) for heading, one in summary.biggest if one.reaches(min_loss)]
    lists = {
        f"Biggest losses, in {say.unit(summary.totals)}": biggest,
        "Wins passed up": summary.passed_wins,
    }
    for title, found in lists.items():
        for place, (heading, verdict) in enumerate(found):
            yield [title] * (place == 0) + _turn(heading, verdict, with_logs)


def _turn(heading: Heading, verdict: Verdict, with_log: bool) -> list[str]:
    turn = verdict.turn
    where = f"{say.round_name(heading, verdict)}, {say.moment(turn)}"
    title = ", ".join([where, f"{count(turn.draws, 'draw')} left", *say.marks(verdict)])
    loss = say.amount(verdict.loss, verdict.measure) * verdict.is_counted
    view = review_points if verdict.measure.is_points else review_chances
    return [
        paragraph(title, f"{loss:>4} ".ljust(len(_INDENT))),
        *[_INDENT + say.one_line(heading.log)] * with_log,
        *view.details(verdict),
    ]
