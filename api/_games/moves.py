"""The moves of the mjai protocol, and the tiles that each one shows."""

import reprlib

from mahjong_deficiency._logs.events import CALLS, KONGS, NORTH_SET_ASIDE, Event, tile, tiles
from mahjong_deficiency.models.dora import FIVES, reds_in
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.tiles import CHOWS, NAMES, spell

MOVES = frozenset(("tsumo", "dahai", "reach", "reach_accepted", *CALLS, *KONGS, *NORTH_SET_ASIDE))
#: The moves whose tile another player may take.
OFFERS = ("dahai", "kakan", *NORTH_SET_ASIDE)
NORTH = NAMES.index("4z")

_FIVES = frozenset(FIVES)
_CONSUMED = {"chi": 2, "pon": 2, "daiminkan": 3, "ankan": 4}


def shown(kind: str, event: Event) -> list[int]:
    """Return the tiles that a move takes out of the actor's concealed hand."""
    if kind in ("dahai", "kakan"):
        return [tile(event, "pai")]
    if kind in _CONSUMED:
        # A called tile was on the table already.
        own = tiles(event, "consumed")
        meld = tuple(sorted(own if kind == "ankan" else [*own, tile(event, "pai")]))
        if len(own) != _CONSUMED[kind] or not (
            meld in CHOWS if kind == "chi" else meld[0] == meld[-1]
        ):
            raise InputError(f"{reprlib.repr(spell(meld))} is no {kind}")
        return own
    return [NORTH] if kind in NORTH_SET_ASIDE else []


def shown_reds(kind: str, event: Event, kinds: list[int]) -> list[int]:
    """Return the red fives among the `kinds` that a move has shown."""
    if _FIVES.isdisjoint(kinds):
        return []
    return reds_in(event["consumed"] if kind in _CONSUMED else [event["pai"]])
