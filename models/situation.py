"""The situation at a table: all beside the tiles that decides whether a hand wins, and for what."""

import operator
import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from numbers import Real
from typing import Any, Literal, NamedTuple, SupportsIndex

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import fold_name, read_text
from mahjong_deficiency.models.setting import Scorer
from mahjong_deficiency.models.tiles import COPIES, HONOURS

WIND_NAMES = {"E": "East", "S": "South", "W": "West", "N": "North"}
WIND_KINDS = dict(zip(WIND_NAMES, HONOURS, strict=False))
#: One at the deal, and one for each of the four kongs that a round allows.
MOST_INDICATORS = 5

_WIND_OF_KIND = {kind: letter for letter, kind in WIND_KINDS.items()}
_WIND_OF_WORD = {
    word.lower(): letter for letter, name in WIND_NAMES.items() for word in (letter, name)
}


@dataclass(frozen=True, kw_only=True)
class Situation:
    """What decides whether a complete hand is a legal win, and what it is worth.

    Parameters
    ----------
    round_wind, seat_wind
        ``"E"``, ``"S"``, ``"W"`` or ``"N"``, or ``"1z"`` to ``"4z"``. The East seat deals.
    indicators
        The dora indicators. They leave the KB, unless `kb` is given.
    concealed_kongs
        The kinds of those kongs in `melds` that are concealed, such as ``"5z"``.
    norths
        In sanma, how many Norths the player has set aside. They leave the KB as indicators do.
    in_riichi
        Whether the player has declared riichi, which locks the hand.
    drawn
        The tile that came last into a hand of 3n+2.
    red_fives
        Whether one five of each suit is red. Write it as 0.
    open_tanyao
        Whether an open hand may count tanyao.
    win_on
        Score a win as on a ``"draw"`` or on a ``"discard"``. None is a discard under ``mcr``,
        and otherwise a draw.
    hazard
        The chance that the round ends before each draw.
    scorer
        The table's own scoring, as ``f(concealed, melds, last)``: points, or 0 if that is no win.
        Its tiles are mpsz texts, and `concealed` includes `last`.

    Raises
    ------
    InputError
        If a field cannot be read, or is out of range.
    TypeError
        If a field has the wrong type.

    Examples
    --------
    >>> Situation(seat_wind="3z", indicators="4p").seat_wind
    'W'
    """

    round_wind: str = "E"
    seat_wind: str = "S"
    indicators: str = ""
    concealed_kongs: str = ""
    norths: int = 0
    in_riichi: bool = False
    drawn: str | None = None
    red_fives: bool = True
    open_tanyao: bool = True
    win_on: Literal["draw", "discard"] | None = None
    hazard: float = 0.1
    scorer: Scorer | None = None

    def __post_init__(self) -> None:
        normal = {
            "round_wind": _wind(self.round_wind, "round_wind"),
            "seat_wind": _wind(self.seat_wind, "seat_wind"),
            "indicators": _text(self.indicators, "indicators"),
            "concealed_kongs": _text(self.concealed_kongs, "concealed_kongs"),
            "norths": _norths(self.norths),
            "hazard": _hazard(self.hazard),
        }
        for name, value in normal.items():
            object.__setattr__(self, name, value)
        for name in ("in_riichi", "red_fives", "open_tanyao"):
            if type(flag := getattr(self, name)) is not bool:
                raise _wrong_type(name, "True or False", flag)
        if self.scorer is not None and not callable(self.scorer):
            raise _wrong_type("scorer", "a function of concealed, melds and last", self.scorer)
        if not isinstance(self.win_on, str | None):
            raise _wrong_type("win_on", "'draw', 'discard' or None", self.win_on)
        if self.win_on not in (None, "draw", "discard"):
            raise InputError(f"win_on must be 'draw' or 'discard', not {reprlib.repr(self.win_on)}")
        self._check_tiles()

    def _check_tiles(self) -> None:
        read_field(self.concealed_kongs, "concealed_kongs")
        if (count := len(read_field(self.indicators, "indicators").kinds)) > MOST_INDICATORS:
            raise InputError(
                f"indicators: {count} tiles, but a round shows {MOST_INDICATORS} at most"
            )
        if not isinstance(self.drawn, str | None):
            raise _wrong_type("drawn", "a tile's name, such as '3m'", self.drawn)
        if self.drawn is not None and (count := len(read_field(self.drawn, "drawn").kinds)) != 1:
            raise InputError(f"drawn: {reprlib.repr(self.drawn)} is {count} tiles, not one")

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON values, with a scorer's name in its place."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        if self.scorer is not None:
            values["scorer"] = getattr(self.scorer, "__name__", type(self.scorer).__name__)
        return values


class Field(NamedTuple):
    """The tiles in one of a situation's texts, and the red fives among them."""

    kinds: tuple[int, ...]
    reds: tuple[int, ...]


@lru_cache(maxsize=1024)
def read_field(text: str, what: str, botzone: bool = False) -> Field:
    """Read a situation's text. It stays as written, since only the hand tells what B means."""
    reading = read_text(text, what, botzone=botzone)
    reds = (kind for group in reading.groups for kind in group.reds)
    return Field(tuple(reading.kinds), tuple(reds))


def _wind(wind: object, what: str) -> str:
    if not isinstance(wind, str):
        raise _wrong_type(what, "'E', 'S', 'W' or 'N'", wind)
    if letter := _WIND_OF_WORD.get(fold_name(wind)):
        return letter
    try:
        (kind,) = read_field(wind, what).kinds
        return _WIND_OF_KIND[kind]
    except (ValueError, KeyError):
        raise InputError(
            f"{what}: {reprlib.repr(wind)} is no wind; write E, S, W or N, or 1z to 4z"
        ) from None


def _text(tiles: object, what: str) -> str:
    if isinstance(tiles, str):
        return tiles
    if isinstance(tiles, Sequence) and all(isinstance(name, str) for name in tiles):
        return " ".join(tiles)
    raise _wrong_type(what, "text or tile names, such as '3m7z'", tiles)


def _norths(norths: object) -> int:
    if isinstance(norths, bool) or not isinstance(norths, SupportsIndex):
        raise _wrong_type("norths", "a whole number", norths)
    if not 0 <= (count := operator.index(norths)) <= COPIES:
        raise InputError(f"norths must be from 0 to {COPIES}")
    return count


def _hazard(hazard: object) -> float:
    if isinstance(hazard, bool) or not isinstance(hazard, Real):
        raise _wrong_type("hazard", "a number", hazard)
    if hazard < 0 or not hazard < 1:
        raise InputError("hazard is a chance, such as 0.1, and must be at least 0 and less than 1")
    return float(hazard)


def _wrong_type(what: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{what} must be {expected}, not {type(value).__name__}")
