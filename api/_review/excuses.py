"""Losses that may come of what the figures leave out: defence, later calls and ron."""

from enum import StrEnum

from mahjong_deficiency._review.choice import Choice
from mahjong_deficiency._review.faces import plain
from mahjong_deficiency._review.measures import RIICHI_POINTS, Measure
from mahjong_deficiency._review.turns import Turn
from mahjong_deficiency.models.rules import Form

# An open hand can call each tile that it needs to get ready, from one player or from three.
_GAIN_OF_A_CALLED_TILE = 2
# A ready hand can win on some ten discards while a wider one is still getting ready.
_GAIN_OF_RON = 1.3


class Excuse(StrEnum):
    """Why a loss is shown and not counted."""

    FOLD = "probable fold"
    CALLS = "may call again"
    RON = "ready for ron"


def excuse(turn: Turn, measure: Measure, played: Choice, best: Choice) -> Excuse | None:
    """Return what may justify a move that is not the best, if anything does."""
    if not turn.offered:
        ours, theirs = plain(turn.played), plain(best.face or "")
        if any(ours in safe and theirs not in safe for safe in turn.safe):
            return Excuse.FOLD
    if not (points := played.after.points):
        return None
    gap, deficiency = (best.after.points or 0) / points, played.after.deficiency
    if deficiency == 1 < best.after.deficiency and not played.furiten and gap <= _GAIN_OF_RON:
        return Excuse.RON
    opens = turn.made and all(meld.closed for meld in turn.melds)
    if opens and _stays_closed(best, measure) and gap <= _GAIN_OF_A_CALLED_TILE ** (deficiency - 1):
        return Excuse.CALLS
    return None


def _stays_closed(answer: Choice, measure: Measure) -> bool:
    """Whether an answer cannot gain by later calls, as it aims at riichi or at a special form."""
    if not answer.call or answer.call.meld or not (target := answer.call.target):
        return False
    return measure == RIICHI_POINTS or target.form is not Form.MELDS
