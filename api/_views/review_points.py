"""Moves judged by expected points, as lines for a terminal."""

from collections.abc import Iterator

from mahjong_deficiency._review.choice import Choice
from mahjong_deficiency._review.faces import plain
from mahjong_deficiency._review.verdict import Verdict
from mahjong_deficiency._views import verdicts as say
from mahjong_deficiency._views.columns import paragraph
from mahjong_deficiency._views.reasons import aims, why
from mahjong_deficiency._views.words import join_tiles, percent

INDENT = " " * 6
KEY = (
    "Each move has its chance of a legal win, its expected points, and the yaku or fan of the "
    "nearest win that it aims at. A call is valued with the discard after its comma. = means that "
    "no move was better, and a loss in parentheses is not counted."
)


def table(verdicts: list[Verdict]) -> Iterator[str]:
    """Yield a few lines for each move of a round."""
    yield f"Turn  {_figures('', 'Move', 'Win', 'Points')}Aims at"
    dora = verdicts[0].turn.dora
    for verdict in verdicts:
        turn = verdict.turn
        news = [f"the dora are now {join_tiles(turn.dora)}"] * (turn.dora != dora)
        number, dora = "" if verdict.is_offer else str(turn.decision.turn), turn.dora
        yield paragraph(", ".join([*_hand(verdict), *news, *say.marks(verdict)]), f"{number:>4}  ")
        loss = say.amount(verdict.loss, verdict.measure)
        loss = f"Lost {loss}. " if verdict.is_counted else f"(Lost {loss}.) "
        yield from _moves(verdict, loss * bool(verdict.loss))


def details(verdict: Verdict) -> Iterator[str]:
    """Yield the situation, the hand, both moves and the reason."""
    yield INDENT + say.situation(verdict.turn)
    yield paragraph(", ".join(_hand(verdict)), INDENT)
    yield from _moves(verdict, "")


def _hand(verdict: Verdict) -> Iterator[str]:
    turn = verdict.turn
    yield say.hand(turn)
    held = [*turn.hand, *(face for meld in turn.melds for face in meld.tiles)]
    if dora := [face for face in held if plain(face) in turn.dora]:
        yield f"holds dora {join_tiles(dora)}"
    if turn.drawn or turn.offered:
        yield f"drew {turn.drawn}" if turn.drawn else f"offered {turn.offered}"


def _moves(verdict: Verdict, loss: str) -> Iterator[str]:
    is_forced = verdict.turn.decision.in_riichi or verdict.passed_win
    is_praised = verdict.is_best and not is_forced and verdict.loss is not None
    yield _move("=" if is_praised else "played", verdict.played, verdict)
    if not verdict.is_best:
        yield _move("best", verdict.best, verdict)
        yield paragraph(loss + why(verdict), INDENT)
    if verdict.passed_win:
        yield paragraph(say.passed_win(verdict), INDENT)


def _move(label: str, choice: Choice, verdict: Verdict) -> str:
    points = say.amount(choice.after.points, verdict.measure)
    lead = INDENT + _figures(label, say.move(choice), percent(choice.after.win), points)
    return paragraph(", ".join(aims(choice)), lead) or lead.rstrip()


def _figures(label: str, move: str, win: str, points: str) -> str:
    return f"{label:6} {move:13} {win:>7} {points:>7}  "
