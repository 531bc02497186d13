"""The notes under an analysis, which explain its columns and marks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from mahjong_deficiency._single import deficiency
from mahjong_deficiency._views.choices import BEYOND, Row, is_beyond, shape_is_nearer
from mahjong_deficiency._views.table import scoring_of
from mahjong_deficiency._views.words import TOO_FAR, count, needed_to_win
from mahjong_deficiency.models.results import INCOMPLETABLE

if TYPE_CHECKING:
    from mahjong_deficiency._analysis.results import Analysis


def notes(analysis: Analysis, rows: Sequence[Row], *, for_command: bool) -> list[str]:
    """List the notes. Only those for the command name its options."""
    explain = _on_shapes if analysis.situation is None else _on_legal_wins
    return list(explain(analysis, rows, for_command))


def _on_shapes(analysis: Analysis, rows: Sequence[Row], for_command: bool) -> Iterator[str]:
    choices = [row.outlook for row in rows]
    if analysis.draws is None:
        top = [(one.deficiency, one.useful_count) for one in choices[:2]]
        is_tie = len(top) == 2 and top[0] == top[1]
        if for_command and is_tie and 0 < analysis.deficiency < INCOMPLETABLE:
            yield "The first choices tie. Add --draws N to rank them by the chance to win."
        return
    if any(row.starred for row in rows):
        needed = needed_to_win(analysis.rules.name)
        remedy = " Add --legal to count only legal wins." * (
            for_command and not analysis.rules.wild
        )
        yield f"* The chance knows only shapes. After a call, a win still needs {needed}.{remedy}"
    discards = analysis.discards
    if not analysis.detours and any(one.deficiency < discards[0].deficiency for one in discards):
        yield "With no detours a step back is flattered, being a detour that the others lack."
    if any(one.win is None for one in choices or [analysis]):
        yield f'A chance is "{TOO_FAR}" where a win is too many changes away to search.'


def _on_legal_wins(analysis: Analysis, rows: Sequence[Row], for_command: bool) -> Iterator[str]:
    choices = [row.outlook for row in rows]
    scoring = scoring_of(analysis)
    needed = needed_to_win(scoring or "") or "points from the scorer"
    if analysis.deficiency == 0:
        yield "The hand is a legal win. The discards are for playing on without it."
    elif rows and rows[0].keeps_red:
        yield f"Discard the plain {rows[0].discard}, and keep the red one."
    if _only_completes_the_shape(analysis):
        riichi = "--riichi" if for_command else "in_riichi"
        may_declare = scoring in ("riichi", "sanma") and not analysis.melds
        may_declare &= not (analysis.situation and analysis.situation.in_riichi)
        yield (
            f"{analysis.offered} completes the shape, but is no legal win."
            + f" Riichi is a yaku only once it is declared ({riichi})." * may_declare
        )
    if analysis.draws is not None and analysis.points is not None:
        yield _legend(analysis, has_table=bool(rows))
    worths = (one.target.points or 0 for one in [analysis, *choices[:3]] if one.target)
    if scoring in ("riichi", "sanma") and any(worth % 100 for worth in worths):
        yield "A target's points are an average over ura dora and red fives to come."
    if any(map(shape_is_nearer, choices)):
        yield f"In brackets is the deficiency of the shape alone. A legal win needs {needed} too."

    more = "--effort" if for_command else "effort"
    if any(one.too_far for one in [analysis, *choices]):
        yield f"The search reached its limit before it found a legal win. Raise {more} to go on."
    if analysis.draws is None:
        if for_command and rows and 0 < analysis.deficiency < INCOMPLETABLE:
            yield "Add --draws N, the draws that are left, to rank the choices by expected points."
    elif any(is_beyond(analysis, one) for one in choices):
        detours = count(analysis.detours or 0, "detour")
        yield f'A choice marked "{BEYOND}" sets the hand too far back to win with {detours}.'
    elif any(one.win is None and not one.too_far for one in choices or [analysis]):
        yield f'"{TOO_FAR.capitalize()}" is more work than the search may do. Raise {more} to try.'


def _only_completes_the_shape(analysis: Analysis) -> bool:
    """Tell whether the offered tile makes a complete hand that is no legal win."""
    if not analysis.calls or any(call.action == "win" for call in analysis.calls):
        return False
    hand, rules = f"{analysis.hand} {analysis.offered}", analysis.rules
    return deficiency(hand, "-", melds=analysis.melds, rules=rules, method="sweep") == 0


def _legend(analysis: Analysis, *, has_table: bool) -> str:
    hazard = analysis.situation.hazard if analysis.situation else 0
    risk = f", given a {hazard * 100:.3g}% risk at each draw that the round ends first"
    return (
        f"Points is the average gain{risk * bool(hazard)}. Win and Ready are the chances of a "
        f"legal win and of a wait for one{', without that risk' * bool(hazard)}."
    ) + " Live counts the useful tiles that are left." * has_table
