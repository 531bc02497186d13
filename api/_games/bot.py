"""A bot that plays for expected points, and never defends."""

from dataclasses import replace

from mahjong_deficiency._analysis.results import Analysis, Call, Discard
from mahjong_deficiency._games import actions
from mahjong_deficiency._games.actions import Action
from mahjong_deficiency._games.decision import Decision, Facts
from mahjong_deficiency._games.seat import Message, Seat
from mahjong_deficiency._games.table import Table
from mahjong_deficiency._logs.events import Event
from mahjong_deficiency.models.counts import read_tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Form, Rules
from mahjong_deficiency.models.tiles import NAMES, remove, spell, spell_counts
from mahjong_deficiency.solvers.chance.arguments import read_effort


class Bot:
    """A player that answers each mjai event with a legal action.

    It takes every legal win, and otherwise the move that `Decision.advise` ranks first. To play
    otherwise, override `choose_discard`, `choose_call`, `wants_riichi`, `wants_kong` or
    `wants_north`. Each is asked only when its move is legal.

    Parameters
    ----------
    seat, rules
        As for `Seat`.
    effort
        Scales the limit on the work of each search. The same events always get the same answers.

    Examples
    --------
    >>> hand = "1m 2m 3m 4p 5pr 6p 7s 8s 9s 2s 3s E E".split()
    >>> deal = {"type": "start_kyoku", "bakaze": "E", "oya": 0, "dora_marker": "9m"}
    >>> bot = Bot(0)
    >>> bot.react(deal | {"tehais": [hand] + [["?"] * 13] * 3})
    {'type': 'none'}
    >>> bot.react({"type": "tsumo", "actor": 0, "pai": "5p"})
    {'type': 'reach', 'actor': 0}
    >>> bot.react({"type": "reach", "actor": 0})
    {'type': 'dahai', 'actor': 0, 'pai': '5p', 'tsumogiri': True}
    """

    #: What the table calls setting a North aside: ``"kita"`` or ``"nukidora"``.
    north_type = "kita"

    def __init__(self, seat: int, rules: str | Rules | None = None, effort: float = 1.0) -> None:
        self._follower = Seat(seat, rules=rules)
        read_effort(effort)
        self.seat, self.effort = seat, effort
        self._declaring: str | None = None

    def react(self, event: Message) -> Action:
        """Take an event, or an array of them, and return the answer to the last move.

        Raises
        ------
        InputError
            As `Seat.feed` and `Decision.advise` do.
        """
        return self._react(event) or {"type": "none"}

    def choose_discard(self, decision: Decision) -> Discard:
        """Return one of the discards that the decision's `advise` or `analyze` lists."""
        return (self._advice(decision) or decision.analyze()).discards[0]

    def choose_call(self, decision: Decision) -> Call:
        """Return one of the calls that the decision's `advise` or `analyze` lists."""
        if advice := self._advice(decision):
            return advice.calls[0]
        return next(call for call in decision.analyze().calls if call.action == "pass")

    def wants_riichi(self, decision: Decision, discard: Discard) -> bool:
        """Declare, unless every tile that the hand waits for is gone."""
        return discard.deficiency == 1

    def wants_kong(self, decision: Decision, tile: str, discard: Discard) -> bool:
        """Make a concealed or an added kong if it leaves the hand as near as the discard would."""
        after = self._advice(_after_kong(decision, tile))
        without = (discard.deficiency, -discard.useful_count)
        return after is not None and (after.deficiency, -after.useful_count) <= without

    def wants_north(self, decision: Decision) -> bool:
        """Set a North aside, unless thirteen orphans or a ready hand needs it."""
        shapes = decision.analyze()
        north = next(one for one in shapes.discards if one.tile == "4z")
        is_orphans = shapes.target is not None and shapes.target.form is Form.THIRTEEN_ORPHANS
        return north.deficiency <= shapes.deficiency or not (is_orphans or shapes.deficiency <= 1)

    def _advice(self, decision: Decision) -> Analysis | None:
        """Return None for a hand so far from a legal win that the search finds none."""
        try:
            return decision.advise(self.effort)
        except InputError:
            return None

    def _react(self, message: Message) -> Action | None:
        """Return None where the seat has nothing to decide."""
        posed = self._follower._follow(message)
        if posed is None or posed[1].get("can_act") is False:
            return None
        table, move = posed
        decision = table.decision(move)
        if decision.legal_win:
            return actions.win(table, move)
        if decision.offered is None:
            return self._take_turn(table, move, decision)
        if not decision._can_call():
            return None
        if actions.ends_round(table):
            decision = replace(decision, actions=tuple(a for a in decision.actions if a != "kong"))
        return actions.call(table, move, self.choose_call(decision))

    def _take_turn(self, table: Table, move: Event, decision: Decision) -> Action:
        declaring, self._declaring = self._declaring, None
        if move["type"] == "reach":
            if declaring is None or declaring in decision.barred:
                declaring = self.choose_discard(decision).tile
            return actions.discard(table, declaring)
        if actions.may_set_north_aside(table) and self.wants_north(decision):
            return {"type": self.north_type, "actor": self.seat, "pai": "N"}
        discard = self.choose_discard(decision)
        for tile in [] if actions.ends_round(table) else actions.own_kongs(table):
            if self.wants_kong(decision, tile, discard):
                return actions.kong(table, tile)
        if actions.may_riichi(table, discard.tile) and self.wants_riichi(decision, discard):
            self._declaring = discard.tile
            return {"type": "reach", "actor": self.seat}
        return actions.discard(table, discard.tile)


def _after_kong(decision: Decision, tile: str) -> Decision:
    """Return the hand that a concealed or an added kong leaves, before its replacement tile."""
    kind = NAMES.index(tile)
    pong, kong = spell([kind] * 3), spell([kind] * 4)
    situation = decision.situation and replace(decision.situation, drawn=None)
    if situation and pong not in decision.melds:
        situation = replace(situation, concealed_kongs=situation.concealed_kongs + tile)
    return replace(
        decision,
        hand=spell_counts(remove(read_tiles(decision.hand, "hand").counts, [kind] * 4)),
        melds=(*(meld for meld in decision.melds if meld != pong), kong),
        draws=None,
        drawn=None,
        situation=situation,
        _facts=Facts(),
    )
