"""Each move of one seat, with all that is needed to judge it and to draw it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from mahjong_deficiency._games.decision import Decision
from mahjong_deficiency._games.table import Table, advance, check_seat
from mahjong_deficiency._logs.events import (
    CALLS,
    KONGS,
    NORTH_SET_ASIDE,
    Event,
    names_of,
    read_event,
)
from mahjong_deficiency._review.faces import Faces, ShownMeld, face_of, in_order, plain
from mahjong_deficiency._review.threats import Threats
from mahjong_deficiency.models.dora import dora_of
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules, read_rules
from mahjong_deficiency.models.situation import read_field
from mahjong_deficiency.models.tiles import NAMES

_ACTIONS = {"chi": "chow", "pon": "pong", "daiminkan": "kong"}


@dataclass(frozen=True, kw_only=True)
class Turn:
    """One discard, or one answer to another player's tile. Tiles are faces.

    Attributes
    ----------
    decision
        The choice as the seat had it. What was played is always among its choices: where a log
        breaks a rule of ours, the rule gives way.
    round_number
        Which round of the log this is, from 1. The names of rounds can repeat.
    event
        How many events have posed the seat a choice so far. That is alike in every format.
    player
        The seat's name in this game, if the log has it. A file of several games may reseat.
    hand, melds
        Before the move, in order. The hand includes the drawn tile.
    drawn, offered
        Nothing is drawn after a chow or a pong, and nothing is offered before a discard.
    played, made
        The discard. For an offer: "pass", or "chow", "pong" or "kong" and the meld that it made.
    discards
        The seat's earlier discards of this round, even those that were called.
    declares_riichi
        Whether this discard declares riichi.
    against_riichi
        Whether another player's riichi stands.
    safe
        For each other player with two melds or more, the kinds that they will not win on.
    draws
        How many tiles the seat will draw after this move if nobody calls or wins.
    """

    decision: Decision
    round_number: int
    event: int
    player: str | None
    hand: tuple[str, ...]
    melds: tuple[ShownMeld, ...]
    drawn: str | None
    offered: str | None
    played: str
    made: tuple[str, ...] = ()
    discards: tuple[str, ...]
    declares_riichi: bool
    against_riichi: bool
    safe: tuple[frozenset[str], ...]
    draws: int

    @property
    def is_free(self) -> bool:
        """Whether the seat had a choice, and no riichi to fold against."""
        return not (self.decision.in_riichi or self.against_riichi)

    @property
    def dora(self) -> tuple[str, ...]:
        """The kind that each indicator points to."""
        situation, rules = self.decision.situation, self.decision.rules
        shown = read_field(situation.indicators, "indicators").kinds if situation else ()
        return tuple(NAMES[dora_of(kind, rules)] for kind in shown)


def turns(
    events: Iterable[Event | str],
    seat: int,
    rules: str | Rules | None = None,
    *,
    offers: bool = False,
) -> Iterator[Turn]:
    """Yield a turn for each discard of a seat. Errors number the event.

    With `offers`, also yield each tile that the seat is seen to call or to let go.
    """
    watcher = _Watcher(check_seat(seat), None if rules is None else read_rules(rules), offers)
    for number, event in enumerate(events, 1):
        if isinstance(event, str) and not event.strip():
            continue
        try:
            yield from watcher.feed(read_event(event))
        except InputError as error:
            raise InputError(f"event {number}: {error}") from None


class _Watcher:
    """Keeps what a `Table` has no use for: the faces, and the history."""

    def __init__(self, seat: int, rules: Rules | None, offers: bool) -> None:
        self.seat, self.rules, self.wants_offers = seat, rules, offers
        self.table: Table | None = None
        self.player: str | None = None
        self.round_number = 0
        self.deal([])

    def deal(self, names: list[str]) -> None:
        self.faces, self.threats, self.events = Faces(names), Threats(), 0
        #: The choice that the seat has before it, with a pass as its move.
        self.pending: Turn | None = None

    def feed(self, event: Event) -> Iterator[Turn]:
        self.table, poses = advance(self.table, event, self.seat, self.rules)
        kind = event["type"]
        if kind == "start_game":
            self.player, self.pending = dict(enumerate(names_of(event))).get(self.seat), None
        elif kind == "start_kyoku":
            self.round_number += 1
            self.deal([hand for hand in event["tehais"] if hand][self.seat])
        elif self.table:
            is_own = event.get("actor") == self.seat
            self.events += poses
            self.threats.follow(kind, event)
            if is_own:
                self.faces.move(kind, event)
            if is_own and kind == "dahai":
                yield self.discard()
            elif kind in ("tsumo", "hora", "ryukyoku", *CALLS, *KONGS, *NORTH_SET_ASIDE):
                offer, self.pending = self.pending, None
                if offer and offer.offered and (answer := self.answer(offer, event)):
                    yield answer
            if poses and (is_own or self.wants_offers):
                self.pending = self.turn(self.table, event)

    def turn(self, table: Table, event: Event) -> Turn:
        decision = table.decision(event)
        is_discard = event["type"] in ("dahai", "kakan")
        return Turn(
            decision=decision,
            round_number=self.round_number,
            event=self.events,
            player=self.player,
            hand=in_order(self.faces.hand),
            melds=tuple(self.faces.melds),
            drawn=self.faces.drawn,
            offered=face_of(event["pai"]) if is_discard else decision.offered,
            played="pass",
            discards=tuple(self.faces.discards),
            declares_riichi=self.seat in table.declared and not decision.in_riichi,
            against_riichi=bool(table.declared - {self.seat}),
            safe=self.threats.safe_tiles(self.seat),
            draws=decision.draws or 0,
        )

    def discard(self) -> Turn:
        turn, self.pending = self.pending, None
        if turn is None or turn.offered:
            raise InputError("the seat discards without having drawn or called")
        played, decision = self.faces.discards[-1], turn.decision
        if plain(played) in decision.barred:
            decision = replace(decision, barred=())
        return replace(turn, decision=decision, played=played)

    def answer(self, offer: Turn, event: Event) -> Turn | None:
        """Return an offer as the next move shows it answered, or None if the move does not."""
        kind, actions = event["type"], offer.decision.actions
        if event.get("actor") == self.seat and kind in CALLS:
            decision = replace(offer.decision, actions=(*actions, _ACTIONS[kind]))
            made = self.faces.melds[-1].tiles
            return replace(offer, decision=decision, played=_ACTIONS[kind], made=made)
        if kind in ("pon", "daiminkan"):
            # This call would have come before the seat's chow, though not before its win.
            return replace(offer, decision=replace(offer.decision, actions=("pass", "win")))
        # Three wins on one tile are logged as a draw, in which no points move.
        deltas = event.get("deltas")
        may_hide_wins = kind == "ryukyoku" and not (isinstance(deltas, list) and any(deltas))
        # Another's win may have come before the seat's.
        return None if kind == "hora" or may_hide_wins else offer
