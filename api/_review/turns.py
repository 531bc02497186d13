"""Each discard of one seat, with all that is needed to judge it and to draw it.

Tiles here are *faces*: mpsz names in which a red five is ``0m``, ``0p`` or ``0s``.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from mahjong_deficiency._games.decision import Decision
from mahjong_deficiency._games.table import Table, advance, check_seat
from mahjong_deficiency._logs.events import (
    CALLS,
    NORTH_SET_ASIDE,
    Event,
    names_of,
    read_event,
    tile,
)
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules, read_rules
from mahjong_deficiency.models.tiles import NAMES

_RED = {"5m": "0m", "5p": "0p", "5s": "0s"}
_PLAIN = {red: five for five, red in _RED.items()}
_ORDER = {face: 2 * kind for kind, face in enumerate(NAMES)} | {
    red: 2 * NAMES.index(five) - 1 for five, red in _RED.items()
}


class ShownMeld(NamedTuple):
    """A meld's faces in order, and the one that was called: None for a closed kong."""

    tiles: tuple[str, ...]
    called: str | None

    @property
    def closed(self) -> bool:
        return self.called is None


@dataclass(frozen=True, kw_only=True)
class Turn:
    """One discard.

    Attributes
    ----------
    decision
        The choice as the seat had it, in plain kinds. The played tile is never among its
        `barred`: where a log breaks a rule of ours, the rule gives way.
    round_number
        Which round of the log this is, from 1. The names of rounds can repeat.
    player
        The seat's name in this game, if the log has it. A file of several games may reseat.
    hand, melds
        The faces before the discard, in order. The hand includes the drawn tile.
    drawn, played
        Faces. Nothing is drawn after a chow or a pong.
    discards
        The seat's earlier discards of this round, even those that were called, as faces.
    declares_riichi
        Whether this discard declares riichi.
    against_riichi
        Whether another player's riichi stands.
    draws
        How many tiles the seat will draw after this discard if nobody calls or wins.
    """

    decision: Decision
    round_number: int
    player: str | None
    hand: tuple[str, ...]
    melds: tuple[ShownMeld, ...]
    drawn: str | None
    played: str
    discards: tuple[str, ...]
    declares_riichi: bool
    against_riichi: bool
    draws: int


def plain(face: str) -> str:
    """Return the name of a face's kind.

    >>> plain("0p"), plain("7z")
    ('5p', '7z')
    """
    return _PLAIN.get(face, face)


def turns(
    events: Iterable[Event | str], seat: int, rules: str | Rules | None = None
) -> Iterator[Turn]:
    """Yield a turn for each discard of a seat. Errors number the event."""
    watcher = _Watcher(check_seat(seat), None if rules is None else read_rules(rules))
    for number, event in enumerate(events, 1):
        if isinstance(event, str) and not event.strip():
            continue
        try:
            turn = watcher.feed(read_event(event))
        except InputError as error:
            raise InputError(f"event {number}: {error}") from None
        if turn:
            yield turn


class _Watcher:
    """Keeps what a `Table` has no use for: the faces, and the history."""

    def __init__(self, seat: int, rules: Rules | None) -> None:
        self.seat, self.rules = seat, rules
        self.table: Table | None = None
        self.player: str | None = None
        self.round_number = 0
        self.deal([])

    def deal(self, names: list[str]) -> None:
        self.hand = list(map(_face, names))
        self.melds: list[ShownMeld] = []
        self.discards: list[str] = []
        self.drawn: str | None = None
        self.pending: Decision | None = None

    def feed(self, event: Event) -> Turn | None:
        self.table, poses = advance(self.table, event, self.seat, self.rules)
        kind = event["type"]
        if kind == "start_game":
            self.player = dict(enumerate(names_of(event))).get(self.seat)
        elif kind == "start_kyoku":
            self.round_number += 1
            self.deal([hand for hand in event["tehais"] if hand][self.seat])
        elif self.table and event.get("actor") == self.seat:
            if kind == "dahai":
                return self.discard(_face(event["pai"]), self.table)
            self.move(kind, event)
            if poses:
                self.pending = self.table.decision(event)
        return None

    def move(self, kind: str, event: Event) -> None:
        if kind == "tsumo":
            self.drawn = _face(event["pai"])
            self.hand.append(self.drawn)
        elif kind in (*CALLS, "ankan"):
            faces = [self.take(_face(name)) for name in event["consumed"]]
            called = _face(event["pai"]) if kind in CALLS else None
            self.melds.append(ShownMeld(_sorted([*faces, called] if called else faces), called))
        elif kind == "kakan":
            added = self.take(_face(event["pai"]))
            for place, (faces_before, called) in enumerate(self.melds):
                if set(map(plain, faces_before)) == {plain(added)}:
                    self.melds[place] = ShownMeld(_sorted([*faces_before, added]), called)
        elif kind in NORTH_SET_ASIDE:
            self.take("4z")
        else:
            return
        self.pending = None

    def discard(self, face: str, table: Table) -> Turn:
        decision, hand = self.pending, _sorted(self.hand)
        if decision is None:
            raise InputError("the seat discards without having drawn or called")
        if plain(face) in decision.barred:
            decision = replace(decision, barred=())
        turn = Turn(
            decision=decision,
            round_number=self.round_number,
            player=self.player,
            hand=hand,
            melds=tuple(self.melds),
            drawn=self.drawn,
            played=self.take(face),
            discards=tuple(self.discards),
            declares_riichi=table.in_riichi and not decision.in_riichi,
            against_riichi=bool(table.declared - {self.seat}),
            draws=decision.draws or 0,
        )
        self.discards.append(turn.played)
        self.drawn = self.pending = None
        return turn

    def take(self, face: str) -> str:
        """Take a tile from the hand. Where a log muddles its red fives, take the other five."""
        if face not in self.hand:
            face = _RED.get(face) or _PLAIN[face]
        self.hand.remove(face)
        return face


def _face(name: str) -> str:
    plain_name = NAMES[tile({"pai": name}, "pai")]
    is_red = plain_name in _RED and not set(name).isdisjoint("rR0赤")
    return _RED[plain_name] if is_red else plain_name


def _sorted(faces: list[str]) -> tuple[str, ...]:
    return tuple(sorted(faces, key=_ORDER.__getitem__))
