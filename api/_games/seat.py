"""Follow an mjai event stream from one seat, using only what that seat can see."""

from collections.abc import Iterable, Iterator

from mahjong_deficiency._games.decision import Decision
from mahjong_deficiency._games.table import Table, advance, check_seat
from mahjong_deficiency._logs.events import Event, read_event
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules, read_rules


class Seat:
    """One player's view of a game, kept up to date by `feed`.

    Parameters
    ----------
    seat
        The player's ``actor`` number.
    rules
        None means those that the log names, or else riichi, or sanma when three play.
    """

    def __init__(self, seat: int, *, rules: str | Rules | None = None) -> None:
        self._seat = check_seat(seat)
        self._given_rules = None if rules is None else read_rules(rules)
        self._round: Table | None = None

    def feed(self, event: Event | str) -> Decision | None:
        """Take the next event, as a mapping or JSON text, and return the decision that it poses.

        Events that end a round or show no tile are passed over.

        Raises
        ------
        InputError
            If the event is malformed or cannot follow the earlier ones. The seat then knows
            nothing until the next ``start_kyoku``.
        """
        table, self._round = self._round, None
        event = read_event(event)
        self._round, poses = advance(table, event, self._seat, self._given_rules)
        # A riichi only narrows the discard that the draw has posed, so it is no new decision.
        is_new = poses and event["type"] != "reach"
        return self._round.decision(event) if self._round and is_new else None


def decisions(
    events: Iterable[Event | str], seat: int, *, rules: str | Rules | None = None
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
