"""Turn whatever a caller passes for tiles into checked counts."""

import operator
import re
import reprlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any, NamedTuple, Protocol, SupportsIndex, TypeAlias

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import Group, check_length, in_botzone_letters, read_text
from mahjong_deficiency.models.spellings import PAPER, SUIT_LAST
from mahjong_deficiency.models.tiles import COPIES, KINDS, NAMES, NUMBER_KINDS, SUITS, counts_of


class _Array(Protocol):
    def tolist(self) -> Any: ...


#: A count for each kind, 34 or 27 long: a list, a tuple, bytes or an array of whole numbers.
Counts: TypeAlias = Sequence[SupportsIndex | float] | _Array
#: Text, a list of tile names, or counts.
Tiles: TypeAlias = str | Sequence[str] | Counts

_LEGAL = bytes(range(COPIES + 1))
#: The copies of each kind where no rules say otherwise.
FOUR_EACH = bytes([COPIES]) * KINDS
_WHOLE = {count: count for count in _LEGAL}
_PLAIN_TEXT = re.compile("(?: ?(?:[0-9]+[mps]|[1-7]+z))+")
_PLAIN_RUN = re.compile("([0-9]+)(.)")
# With a byte for each kind, one tile is a power of 256, and a sum of tiles is their counts.
_PLACE_VALUE = {
    suit: {rank: 256**kind for rank, kind in SUIT_LAST.suits[suit].items()} for suit in SUITS
}


class Counted(NamedTuple):
    """Checked counts, and how they were spelled."""

    counts: bytes
    in_paper_letters: bool = False
    in_27_numbers: bool = False
    groups: Sequence[Group] = ()


def plain_counts(tiles: object) -> bytes | None:
    """Read the commonest inputs at the least cost: 34 legal counts, or bare mpsz text.

    Return None for all else, which `read_tiles` reads or explains.
    """
    if type(tiles) is bytes:
        counts = tiles
    elif type(tiles) is str:
        # A longer text could carry from one kind's byte into the next.
        if len(tiles) > 255 or not _PLAIN_TEXT.fullmatch(tiles):
            return None
        total = 0
        for ranks, suit in _PLAIN_RUN.findall(tiles):
            value = _PLACE_VALUE[suit]
            for rank in ranks:
                total += value[rank]
        counts = total.to_bytes(KINDS, "little")
    elif (type(tiles) is list or type(tiles) is tuple) and len(tiles) == KINDS:
        if operator.countOf(map(type, tiles), int) != KINDS:
            return None
        try:
            counts = bytes(bytearray(tiles))
        except ValueError:
            return None
    else:
        return None
    return counts if len(counts) == KINDS and not counts.lstrip(_LEGAL) else None


def read_tiles(
    tiles: object, what: str, *, botzone: bool = False, copies: bytes = FOUR_EACH
) -> Counted:
    """Read text, tile names or counts. `what` and `botzone` are as in `read_text`.

    More than four of a kind pass only where the tile set `copies` has so many.
    """
    if counts := plain_counts(tiles):
        return Counted(counts)
    if isinstance(tiles, str):
        readings = [read_text(tiles, what, botzone=botzone)]
        in_27_numbers = readings[0].in_27_numbers
    else:
        items = _as_sequence(tiles, what, "text, tile names or counts")
        if not all(isinstance(item, str) for item in items):
            return Counted(
                read_counts(items, what, copies), in_27_numbers=len(items) == NUMBER_KINDS
            )
        check_length(max(len(items), sum(map(len, items))), what)
        botzone, in_27_numbers = botzone or in_botzone_letters(items), False
        readings = [
            read_text(name, f"{what}[{place}]", botzone=botzone) for place, name in enumerate(items)
        ]
    return Counted(
        _count([kind for reading in readings for kind in reading.kinds], what, copies),
        any(reading.convention is PAPER for reading in readings),
        in_27_numbers,
        [group for reading in readings for group in reading.groups],
    )


def texts_in(tiles: object) -> list[str]:
    """Return the text or the tile names that an argument holds: none, if it holds counts."""
    if isinstance(tiles, str):
        return [tiles]
    items = tiles.tolist() if hasattr(tiles, "tolist") else tiles
    if not isinstance(items, Sequence) or not items or not isinstance(items[0], str):
        return []
    return [item for item in items[: COPIES * KINDS] if isinstance(item, str)]


def read_tile(tile: object, what: str, *, botzone: bool = False) -> int:
    """Read the name of one tile, and return its kind."""
    if not isinstance(tile, str):
        raise TypeError(f"{what} must be a tile's name, such as '3m', not {type(tile).__name__}")
    if tile in NAMES:
        return NAMES.index(tile)
    kinds = read_text(tile, what, botzone=botzone).kinds
    if len(kinds) != 1:
        raise InputError(f"{what}: {reprlib.repr(tile)} is {len(kinds)} tiles, not one")
    return kinds[0]


def read_counts(counts: object, what: str, copies: bytes = FOUR_EACH) -> bytes:
    """Check a vector of 34 or 27 counts, and return 34 bytes. `copies` is as in `read_tiles`."""
    items = _as_sequence(counts, what, "34 or 27 counts")
    if plain := plain_counts(items):
        return plain
    if len(items) not in (KINDS, NUMBER_KINDS):
        raise InputError(
            f"{what}: counts must be one row of 34 or 27 numbers, but the length is {len(items)} "
            "(for 136-tile ids, use from_136)"
        )
    types = set(map(type, items))
    # A whole number of any type equals its int, and hashes alike.
    if bool not in types and all(issubclass(one, Real) for one in types):
        with suppress(KeyError):
            return bytes(map(_WHOLE.__getitem__, items)).ljust(KINDS, b"\0")
    checked = (_checked(item, kind, what, copies) for kind, item in enumerate(items))
    return bytes(checked).ljust(KINDS, b"\0")


def _as_sequence(value: object, what: str, expected: str) -> Sequence[Any]:
    if type(value) is list or type(value) is bytes:
        return value
    items = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(items, str) or not isinstance(items, Sequence):
        raise TypeError(f"{what} must be {expected}, not {type(value).__name__}")
    # A masked array lists what it masks as None.
    if _is_maskable(value) and None in items[:KINDS]:
        raise _masked(items.index(None), what)
    return items


def _count(kinds: list[int], what: str, copies: bytes) -> bytes:
    if len(kinds) <= COPIES * KINDS and max(counts := counts_of(kinds)) <= COPIES:
        return counts
    for kind, count in Counter(kinds).most_common():
        _check_copies(count, kind, what, copies)
    return counts_of(kinds)


def _checked(item: Any, kind: int, what: str, copies: bytes) -> int:
    if isinstance(item, list | tuple) or getattr(item, "shape", None):
        raise InputError(f"{what}: counts must be one row of numbers, but this has rows within")
    if _is_maskable(item) and item.mask:
        raise _masked(kind, what)
    # An array's element knows what Python value it is, and whether that is a bool.
    value = item.item() if hasattr(item, "item") else item
    if isinstance(value, Real) and not isinstance(value, Integral) and value % 1 == 0:
        value = int(value)  # type: ignore[call-overload]
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise TypeError(
            f"{what}: the count of {NAMES[kind]} must be an integer, not {reprlib.repr(value)}"
        )
    count = operator.index(value)
    if count < 0:
        raise InputError(f"{what}: the count of {NAMES[kind]} is negative ({_shown(count)})")
    _check_copies(count, kind, what, copies)
    return count


def _is_maskable(value: object) -> bool:
    return hasattr(value, "mask") and hasattr(value, "filled")


def _masked(kind: int, what: str) -> InputError:
    return InputError(f"{what}: the count of {NAMES[kind]} is masked; fill it in first")


def _check_copies(count: int, kind: int, what: str, copies: bytes) -> None:
    if count > max(COPIES, copies[kind]):
        exist = only(copies[kind] or COPIES)
        raise InputError(f"{what}: {_shown(count)} copies of {NAMES[kind]}, but {exist}")


def only(copies: int) -> str:
    """Say how few copies of a kind there are."""
    return "only 1 exists" if copies == 1 else f"only {copies} exist"


def _shown(count: int) -> str:
    # Python refuses to print an integer of thousands of digits.
    return str(count) if count.bit_length() < 256 else f"a {count.bit_length()}-bit number of"
