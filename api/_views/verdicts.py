"""A review in words, the same in a terminal and on a page."""

from collections.abc import Iterator

from mahjong_deficiency._review.results import Heading, Summary, Totals, Verdict
from mahjong_deficiency._views.words import count, listed, needed_to_win


def points(loss: float | None) -> str:
    """Write a loss in points of chance.

    >>> [points(loss) for loss in (0.129, 0.0001, 0, None)]
    ['12.9', '0.0', '0.0', '-']
    """
    return "-" if loss is None else f"{100 * loss:.1f}"


def mean_points(totals: Totals) -> str:
    """Write the loss of the average counted discard."""
    return "-" if totals.mean_loss is None else f"{100 * totals.mean_loss:.2f}"


def one_line(text: str) -> str:
    """Escape whatever in a name could start a line, or reorder one.

    >>> print(one_line("a\\nb c"))
    a\\nb c
    """
    return "".join(c if c.isprintable() or c == "\u3000" else ascii(c)[1:-1] for c in text)


def who(heading: Heading) -> str:
    """Name the player and the seat."""
    seats = "seat " + listed(map(str, heading.seats))
    names = [one_line(name) for name in heading.players[:3]]
    return ", ".join([*names, *["..."] * (len(heading.players) > 3), seats])


def round_name(heading: Heading, verdict: Verdict) -> str:
    """Name a verdict's round, with its place in the log if the name alone is not enough."""
    place = f" (#{verdict.turn.round_number})" if heading.names_repeat else ""
    return one_line(verdict.turn.decision.round) + place


def share_of_best(totals: Totals) -> str:
    """Write how many of the counted discards were the best."""
    return f"{totals.best / totals.free:.0%}" if totals.free else "-"


def as_read(summary: Summary) -> str:
    """Say which formats and rules the logs had."""
    formats = listed(heading.format for heading, _ in summary.logs)
    rules = listed(name for heading, _ in summary.logs for name in heading.rules)
    return f"{formats}, under {rules} rules"


def facts(summary: Summary) -> Iterator[tuple[str, str]]:
    """Yield the totals, each with its label."""
    totals = summary.totals
    left_out = [
        f"{number:,} {why}"
        for number, why in (
            (totals.against_riichi, "against another's riichi"),
            (totals.in_riichi, "in riichi"),
        )
        if number
    ]
    discards = f"{totals.discards:,} in {count(totals.rounds, 'round')}"
    yield "Discards", discards + (f"; not counted: {', '.join(left_out)}" if left_out else "")
    if totals.free:
        yield "Best", f"{totals.best:,} of {totals.free:,} ({share_of_best(totals)})"
    if totals.mean_loss is not None:
        mean = f"{mean_points(totals)} a discard"
        yield "Loss", f"{points(totals.loss)} points of chance to win, {mean}"
    if totals.too_far:
        yield (
            "Too far",
            f"{count(totals.too_far, 'discard')} judged by efficiency, with no chance or loss",
        )
    changed = totals.changed_by_dead_tiles
    often = f"on {count(changed, 'turn')}" if changed else "on no turn"
    yield "Dead tiles", f"changed the answer {often}"


def marks(verdict: Verdict) -> list[str]:
    """Return what a player should know of a turn before trusting its loss."""
    turn = verdict.turn
    applies = {
        "in riichi": turn.decision.in_riichi,
        "declares riichi": turn.declares_riichi,
        "against riichi": turn.against_riichi and not turn.decision.in_riichi,
        "complete shape": verdict.was_complete,
        "furiten": verdict.played.furiten,
        "best is furiten": verdict.best.furiten and not verdict.is_best,
        "by efficiency": verdict.loss is None,
        "no win in reach": verdict.best.after.win == 0 and not turn.decision.in_riichi,
    }
    return [mark for mark, is_so in applies.items() if is_so]


def caveat(summary: Summary) -> str:
    """Say what the chance is, and what it leaves out."""
    names = (name for heading, _ in summary.logs for name in heading.rules)
    needed = " or ".join(dict.fromkeys(filter(None, map(needed_to_win, names))))
    return (
        "The chance is that of drawing a winning shape before the wall runs out. It knows nothing "
        "of calls, ron, scoring or defence"
        + (f", nor that a win needs {needed}." if needed else ".")
    )


def hidden(min_loss: float) -> str:
    """Say which turns a least loss leaves."""
    return f"Only counted turns that lost {min_loss:g} or more points are shown."
