"""A moment at which a seat has a choice."""

from dataclasses import dataclass

from mahjong_deficiency._analysis.advice import advise
from mahjong_deficiency._analysis.results import Analysis
from mahjong_deficiency.models.counts import read_tile
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.position import read_position
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import KINDS


@dataclass(frozen=True, kw_only=True)
class Decision:
    """A moment at which the seat must discard, or may answer another player's tile.

    Attributes
    ----------
    round
        The wind, number and repeats, such as ``"E1-0"``.
    turn
        One more than the seat's discards in this round so far.
    hand, melds, kb
        In mpsz notation. The KB is every tile that the seat has not seen.
    rules
        The rules of the game.
    in_riichi
        Whether the seat's riichi stands, so that it has no choice of discard.
    offered
        The other player's tile, or None if the seat is to discard.
    actions
        The answers to the offered tile that seat order, riichi and the wall allow, if the hand
        does.
    barred
        The held tiles that may not go now: swap calls, and all but the drawn tile in riichi.
    draws
        How many more tiles the seat will draw in this round if nobody calls or wins.
    """

    round: str
    turn: int
    hand: str
    melds: tuple[str, ...]
    kb: str
    rules: Rules
    in_riichi: bool
    offered: str | None
    actions: tuple[str, ...]
    barred: tuple[str, ...] = ()
    draws: int | None = None

    def analyze(self, draws: int | None = None, detours: int | None = None) -> Analysis:
        """Return the advice for this moment, among legal moves only.

        The arguments are those of `mahjong_deficiency.analyze`. For the chance to win before
        the wall runs out, pass ``draws=decision.draws``.
        """
        offered = None if self.offered is None else read_tile(self.offered, "offered")
        position = read_position(
            self.hand, self.kb, melds=self.melds, rules=self.rules, offered=offered
        )
        if offered is not None and position.must_discard:
            raise InputError("offered: only a hand of 3n+1 tiles can call")
        legal = set(range(KINDS)) - {read_tile(tile, "barred") for tile in self.barred}
        return advise(
            position,
            offered=offered,
            legal=legal,
            actions=self.actions,
            draws=draws,
            detours=detours,
        )
