"""Follow an mjai event stream from one seat, using only what that seat can see."""

import json
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from mahjong_deficiency._analysis.advice import analyze
from mahjong_deficiency._analysis.results import Analysis
from mahjong_deficiency.models.counts import read_tile
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules, read_rules, tile_set
from mahjong_deficiency.models.tiles import NAMES, spell, spell_counts

__all__ = ["Decision", "Seat", "decisions"]

_Value = TypeVar("_Value")
_CALLS = ("chi", "pon", "daiminkan")
_NORTH_SET_ASIDE = ("kita", "nukidora")
_MOVES = ("tsumo", "dahai", *_CALLS, "ankan", "kakan", *_NORTH_SET_ASIDE, "reach_accepted")
_ENDINGS = ("hora", "ryukyoku")
_TILE_KEYS = frozenset(("pai", "consumed", "dora_marker", "tehais"))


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
        The answers to the offered tile that seat order and riichi allow, if the hand does.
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

    def analyze(self) -> Analysis:
        """Return the advice for this moment."""
        full = analyze(self.hand, self.kb, melds=self.melds, rules=self.rules, offered=self.offered)
        return replace(full, calls=tuple(one for one in full.calls if one.action in self.actions))


class Seat:
    """One player's view of a game, kept up to date by `feed`.

    Parameters
    ----------
    seat
        The player's ``actor`` number.
    rules
        None means riichi, or sanma when three hands are dealt.
    """

    def __init__(self, seat: int, *, rules: str | Rules | None = None) -> None:
        if type(seat) is not int:
            raise TypeError(f"seat must be an integer, not {type(seat).__name__}")
        if not 0 <= seat <= 3:
            raise InputError(f"seat must be from 0 to 3, not {seat}")
        self._seat = seat
        self._given_rules = None if rules is None else read_rules(rules)
        self._round: _Round | None = None

    def feed(self, event: Mapping[str, Any] | str) -> Decision | None:
        """Take the next event, as a mapping or JSON text, and return the decision that it poses.

        Events that end a round or show no tile are passed over.

        Raises
        ------
        InputError
            If the event is malformed or cannot follow the earlier ones. The seat then knows
            nothing until the next ``start_kyoku``.
        """
        current, self._round = self._round, None
        event = _read_event(event)
        kind, decision = _field(event, "type", str), None
        if kind == "start_kyoku":
            current = _Round(event, self._seat, self._given_rules)
        elif kind in _MOVES or kind == "dora":
            if current is None:
                raise InputError(f"a {kind} event needs a start_kyoku before it")
            decision = current.follow(kind, event)
        elif kind not in _ENDINGS and not _TILE_KEYS.isdisjoint(event):
            raise InputError(f"an event of unknown type {reprlib.repr(kind)} shows tiles")
        self._round = current
        return decision


def decisions(
    events: Iterable[Mapping[str, Any] | str], seat: int, *, rules: str | Rules | None = None
) -> Iterator[Decision]:
    """Yield each decision of a seat, from events or the lines of a log. Errors number the event."""
    follower = Seat(seat, rules=rules)
    for number, event in enumerate(events, 1):
        try:
            decision = (
                None if isinstance(event, str) and not event.strip() else follower.feed(event)
            )
        except InputError as error:
            raise InputError(f"event {number}: {error}") from None
        if decision:
            yield decision


class _Round:
    """One deal. A tile leaves the KB when the seat first sees it, and so is counted once."""

    def __init__(self, start: Mapping[str, Any], seat: int, rules: Rules | None) -> None:
        dealt = [hand for hand in _field(start, "tehais", list) if hand]
        if seat >= len(dealt):
            raise InputError(f"there is no seat {seat} among {len(dealt)} players")
        self.seat, self.players = seat, len(dealt)
        self.rules = rules or Rules.named("sanma" if self.players == 3 else "riichi")
        self.name = "{}{}-{}".format(*(start.get(key, "?") for key in ("bakaze", "kyoku", "honba")))
        self.kb = bytearray(tile_set(self.rules))
        self.hand = _tiles({"tehais": dealt[seat]}, "tehais")
        self.melds: list[list[int]] = []
        self.turn, self.in_riichi = 1, False
        self.see([*self.hand, _tile(start, "dora_marker")])

    def follow(self, kind: str, event: Mapping[str, Any]) -> Decision | None:
        if kind == "dora":
            self.see([_tile(event, "dora_marker")])
            return None
        actor = _field(event, "actor", int)
        if not 0 <= actor < self.players:
            raise InputError(f"there is no actor {actor} among {self.players} players")
        return self.own_move(kind, event) if actor == self.seat else self.other_move(kind, event)

    def own_move(self, kind: str, event: Mapping[str, Any]) -> Decision | None:
        if kind == "tsumo":
            self.see(drawn := [_tile(event, "pai")])
            self.hand += drawn
        for tile in (shown := _shown(kind, event)):
            if tile not in self.hand:
                raise InputError(f"seat {self.seat} plays {NAMES[tile]}, which it does not hold")
            self.hand.remove(tile)
        if kind in _CALLS:
            self.melds.append([*shown, _tile(event, "pai")])
        elif kind == "ankan":
            self.melds.append(shown)
        elif kind == "kakan":
            if shown * 3 not in self.melds:
                raise InputError(f"seat {self.seat} has no pong of {NAMES[shown[0]]} to add to")
            self.melds[self.melds.index(shown * 3)] += shown
        self.turn += kind == "dahai"
        self.in_riichi |= kind == "reach_accepted"
        return self.decision(None, ()) if kind in ("tsumo", "chi", "pon") else None

    def other_move(self, kind: str, event: Mapping[str, Any]) -> Decision | None:
        self.see(shown := _shown(kind, event))
        if kind not in ("dahai", "kakan", *_NORTH_SET_ASIDE):
            return None
        actions = ["pass", "win"]
        if kind == "dahai" and not self.in_riichi:
            actions += ["pong", "kong"]
            if self.rules.chow_calls and (event["actor"] + 1) % self.players == self.seat:
                actions.append("chow")
        return self.decision(NAMES[shown[0]], tuple(actions))

    def see(self, tiles: list[int]) -> None:
        for tile in tiles:
            if not tile_set(self.rules)[tile]:
                raise InputError(f"{self.rules.name} rules have no {NAMES[tile]}")
            if not self.kb[tile]:
                raise InputError(f"a fifth {NAMES[tile]} appears")
            self.kb[tile] -= 1

    def decision(self, offered: str | None, actions: tuple[str, ...]) -> Decision:
        expected = self.rules.largest_hand - 3 * len(self.melds) - (offered is not None)
        if len(self.hand) != expected:
            raise InputError(
                f"seat {self.seat} holds {len(self.hand)} tiles where it should hold {expected}; "
                "an event is missing or doubled"
            )
        return Decision(
            round=self.name,
            turn=self.turn,
            hand=spell(self.hand),
            melds=tuple(map(spell, self.melds)),
            kb=spell_counts(self.kb),
            rules=self.rules,
            in_riichi=self.in_riichi,
            offered=offered,
            actions=actions,
        )


def _shown(kind: str, event: Mapping[str, Any]) -> list[int]:
    """Return the tiles that a move takes out of the actor's concealed hand."""
    if kind in (*_CALLS, "ankan"):
        # A called tile was on the table already.
        return _tiles(event, "consumed")
    if kind in _NORTH_SET_ASIDE:
        return [NAMES.index("4z")]
    return [_tile(event, "pai")] if kind in ("dahai", "kakan") else []


def _read_event(event: Mapping[str, Any] | str) -> Mapping[str, Any]:
    try:
        fields = json.loads(event) if isinstance(event, str) else event
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, Mapping):
        raise InputError(f"an event must be a JSON object, not {reprlib.repr(event)}")
    return fields


def _field(event: Mapping[str, Any], key: str, expected: type[_Value]) -> _Value:
    value = event.get(key)
    if not isinstance(value, expected):
        raise InputError(f"{key!r} must be a JSON {expected.__name__}, not {reprlib.repr(value)}")
    return value


def _tile(event: Mapping[str, Any], key: str) -> int:
    if (name := _field(event, key, str)) == "?":
        raise InputError(f"the log hides a tile in {key!r} that this seat must know")
    return read_tile(name, key)


def _tiles(event: Mapping[str, Any], key: str) -> list[int]:
    return [_tile({key: name}, key) for name in _field(event, key, list)]
