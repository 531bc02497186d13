"""Judge a discard by the chance to win in the draws that the wall has left for the seat."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mahjong_deficiency._analysis.choices import rank_discards
from mahjong_deficiency._analysis.results import Discard
from mahjong_deficiency._review.faces import plain
from mahjong_deficiency._review.results import Choice, Round, Totals, Verdict
from mahjong_deficiency._review.turns import Turn
from mahjong_deficiency.models.position import read_position
from mahjong_deficiency.models.tiles import NAMES

_RULES_WITH_FURITEN = ("riichi", "sanma")
# Equal chances can differ by the rounding of sums taken in another order.
_ROUNDING = 1e-5


def judge_round(turns: Sequence[Turn], seat: int) -> Round:
    """Judge a seat's discards of one deal."""
    verdicts = tuple(judge(turn, seat) for turn in turns)
    return Round(verdicts, Totals.of_round(verdicts))


def judge(turn: Turn, seat: int) -> Verdict:
    """Set the played discard beside the best legal one."""
    decision = turn.decision
    # Riichi locks the hand: it takes no detour, and never leaves a dead wait.
    is_locked = decision.in_riichi or turn.declares_riichi
    analysis = decision.analyze(turn.draws, detours=0 if is_locked else None)
    legal = [
        replace(one, win=0.0) if is_locked and one.deficiency > 1 else one
        for one in analysis.discards
    ]
    played = next(one for one in legal if one.tile == plain(turn.played))
    best, loss = _best_and_loss(played, legal)

    position = read_position(decision.hand, decision.kb, melds=decision.melds, rules=decision.rules)
    blind = rank_discards(position.blind(), {NAMES.index(one.tile) for one in legal})
    # Of a plain five and a red one, the plain one is to go.
    best_face = max(face for face in turn.hand if plain(face) == best.tile)
    return Verdict(
        seat=seat,
        turn=turn,
        played=Choice(turn.played, played, _is_furiten(played, blind, turn)),
        best=Choice(
            turn.played if best is played else best_face, best, _is_furiten(best, blind, turn)
        ),
        loss=loss,
        detours=analysis.detours,
        was_complete=analysis.deficiency == 0,
        blind=blind[0] if _misleads(blind, legal) and not decision.in_riichi else None,
    )


def _best_and_loss(played: Discard, legal: Sequence[Discard]) -> tuple[Discard, float | None]:
    """Return the best discard, which is the played one in a tie, and what the played one lost."""
    leaders = _most_efficient(legal)
    efficient = played if played in leaders else leaders[0]
    nearest = (one for one in legal if one.deficiency == efficient.deficiency)
    if played.win is None or any(one.win is None for one in nearest):
        return efficient, None
    most = max(one.win or 0.0 for one in legal)
    if most == 0:
        return efficient, 0.0
    ties = [one for one in legal if math.isclose(one.win or 0.0, most, rel_tol=_ROUNDING)]
    return (played, 0.0) if played in ties else (ties[0], (ties[0].win or 0.0) - played.win)


def _most_efficient(discards: Sequence[Discard]) -> list[Discard]:
    least = min((one.deficiency, -one.useful_count) for one in discards)
    return [one for one in discards if (one.deficiency, -one.useful_count) == least]


def _misleads(blind: Sequence[Discard], aware: Sequence[Discard]) -> bool:
    """Whether ignoring what is gone gives another deficiency, or none of the efficient discards."""
    hoped, real = _most_efficient(blind), _most_efficient(aware)
    shared = {one.tile for one in hoped} & {one.tile for one in real}
    return hoped[0].deficiency != real[0].deficiency or not shared


def _is_furiten(discard: Discard, blind: Sequence[Discard], turn: Turn) -> bool:
    """Whether the seat has discarded one of its waits, now or before. A dead wait counts too."""
    if turn.decision.rules.name not in _RULES_WITH_FURITEN or discard.deficiency != 1:
        return False
    waits = next(one.useful for one in blind if one.tile == discard.tile)
    return any(plain(face) in waits for face in (*turn.discards, discard.tile))
