"""A review as one page that needs no other file."""

import re

from mahjong_deficiency._review.results import Review, Summary
from mahjong_deficiency._views import verdicts as say
from mahjong_deficiency._views.html import render
from mahjong_deficiency._views.plot import plot
from mahjong_deficiency._views.reasons import aims, why
from mahjong_deficiency.models.situation import WIND_NAMES


def game_page(review: Review, summary: Summary, min_loss: float) -> str:
    """Return the summary and the biggest losses of one log, and then each round."""
    return _render("game.html", summary, min_loss, review=review, plot=plot)


def games_page(summary: Summary, min_loss: float) -> str:
    """Return the summary and the biggest losses across logs, and then a line on each."""
    return _render("games.html", summary, min_loss)


def _render(template: str, summary: Summary, min_loss: float, **values: object) -> str:
    return render(
        template,
        summary=summary,
        biggest=[(heading, one) for heading, one in summary.biggest if one.reaches(min_loss)],
        min_loss=min_loss,
        why=why,
        aims=aims,
        say=say,
        round_title=lambda heading, verdict: _round_title(say.round_name(heading, verdict)),
        **values,
    )


def _round_title(name: str) -> str:
    """Spell a round's name out.

    >>> _round_title("E1-0"), _round_title("S4-2")
    ('East 1', 'South 4, repeat 2')
    """
    if not (parts := re.fullmatch(r"([ESWN])([0-9]+)-([0-9]+)( .*|)", name)):
        return name
    wind, number, repeats, place = parts.groups()
    return f"{WIND_NAMES[wind]} {number}" + f", repeat {repeats}" * (repeats != "0") + place
