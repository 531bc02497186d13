"""Follow an mjai event stream from one seat, using only what that seat can see."""

import json
import reprlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from mahjong_deficiency._games.decision import Decision
from mahjong_deficiency._games.table import Table, advance, check_seat
from mahjong_deficiency._logs.events import Event, read_event
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules, read_rules

#: An event or an array of them, as Python values or as JSON.
Message: TypeAlias = Event | str | bytes | bytearray | Sequence[Event | str | bytes]


class Seat:
    """One player's view of a game, kept up to date by `feed`.

    Parameters
    ----------
    seat
        The player's ``actor`` number.
    rules
        None means those that the log names, or else riichi, or sanma when three play.
    """

    # A seat pickled by an earlier version lacks this.
    _no_red_fives = False

    def __init__(self, seat: int, *, rules: str | Rules | None = None) -> None:
        self._seat = check_seat(seat)
        self._given_rules = None if rules is None else read_rules(rules)
        self._round: Table | None = None

    def feed(self, event: Message) -> Decision | None:
        """Take the next event, as a mapping or as JSON, and return the decision that it poses.

        Of an array of events, all are taken, and the decision is that of the last move. Events
        that end a round or show no tile are passed over.

        Raises
        ------
        InputError
            If the event is malformed or cannot follow the earlier ones. The seat then knows
            nothing until the next ``start_kyoku``.
        """
        posed = self._follow(event)
        # A riichi only narrows the discard that the draw has posed, so it is no new decision.
        return posed[0].decision(posed[1]) if posed and posed[1]["type"] != "reach" else None

    def _follow(self, message: Message) -> tuple[Table, Event] | None:
        """Return the table, and the move that the seat has yet to answer, if there is one."""
        table, self._round = self._round, None
        open_move = None
        for event in read_message(message):
            if event.get("type") == "start_game":
                self._no_red_fives = event.get("aka_flag") is False
            elif event.get("type") == "start_kyoku" and self._no_red_fives:
                event = {"red_fives": False, **event}
            table, poses = advance(table, event, self._seat, self._given_rules)
            if event["type"] != "dora":
                open_move = event if poses else None
        self._round = table
        return (table, open_move) if table and open_move else None


def read_message(message: Message) -> list[Event]:
    """Return the events of a message."""
    if type(message) is dict:
        return [message]
    read = _parsed(message)
    if isinstance(read, list | tuple):
        return [read_event(_parsed(event)) for event in read]
    return [read_event(read)]


def _parsed(message: Message) -> Any:
    if not isinstance(message, str | bytes | bytearray):
        return message
    if not isinstance(message, str):
        # Only the players' names can be in a code page, and a seat has no use for them.
        message = message.decode(json.detect_encoding(message), errors="replace")
    cause = ""
    try:
        if isinstance(parsed := json.loads(message), dict | list):
            return parsed
    except json.JSONDecodeError as error:
        cause = f" ({error.msg}, at character {error.pos + 1})"
    except (ValueError, RecursionError):
        pass
    raise InputError(f"an event must be a JSON object, not {reprlib.repr(message.strip())}{cause}")


def decisions(
    events: Iterable[Message], seat: int, *, rules: str | Rules | None = None
) -> Iterator[Decision]:
    """Yield each decision of a seat, from events or the lines of a log. Errors number the event."""
    follower, number = Seat(seat, rules=rules), 1
    for message in events:
        if isinstance(message, (str, bytes)) and not message.strip():
            number += 1
            continue
        try:
            for event in read_message(message):
                if decision := follower.feed(event):
                    yield decision
                number += 1
        except InputError as error:
            raise InputError(f"event {number}: {error}") from None
