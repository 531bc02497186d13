"""mjai as it is saved: events, arrays of them, or a reviewer's report around them."""

from collections.abc import Iterable, Iterator
from typing import Any

from mahjong_deficiency._logs.events import HIDDEN, field, read_event, switched_off
from mahjong_deficiency.models.errors import InputError


def read(values: Iterable[Any]) -> Iterator[dict[str, Any]]:
    """Yield the events. Hands that come as ``haipai`` events go into their ``start_kyoku``."""
    start: dict[str, Any] | None = None
    hands: dict[int, list[Any]] = {}
    off: dict[str, bool] = {}
    for number, item in enumerate(_items(values), 1):
        try:
            event = item if type(item) is dict else dict(read_event(item))
            if (kind := field(event, "type", str)) == "haipai":
                if start is None:
                    raise InputError("a haipai needs a start_kyoku without hands before it")
                hands[field(event, "actor", int)] = field(event, "pais", list)
                continue
        except InputError as error:
            raise InputError(f"event {number}: {error}") from None
        if start is not None:
            # A stream sent to one player may leave the others' hands out.
            players = 3 if hands.keys() == {0, 1, 2} else 4
            yield start | {"tehais": [hands.get(seat, [HIDDEN] * 13) for seat in range(players)]}
            start = None
        if kind == "start_game":
            off = switched_off(red_fives=event.get("aka_flag") is not False)
        elif kind == "start_kyoku" and off:
            event = off | event
        if kind == "start_kyoku" and "tehais" not in event:
            start, hands = event, {}
        else:
            yield event


def _items(values: Iterable[Any]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, dict) and "mjai_log" in value:
            value = field(value, "mjai_log", list)
        for item in value if isinstance(value, list) else [value]:
            # A bot's input is a list of batches.
            yield from item if isinstance(item, list) else [item]
