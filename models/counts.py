"""Turn whatever a caller passes for tiles into checked counts."""

import operator
import reprlib
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol, SupportsIndex, TypeAlias

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import read_text
from mahjong_deficiency.models.tiles import COPIES, KINDS, NAMES, NUMBER_KINDS, counts_of


class _Array(Protocol):
    def tolist(self) -> Any: ...


#: A count for each kind, 34 or 27 long: a list, a tuple, bytes or an integer array.
Counts: TypeAlias = Sequence[SupportsIndex] | _Array
#: Text, a list of tile names, or counts.
Tiles: TypeAlias = str | Sequence[str] | Counts


class Counted(NamedTuple):
    """Checked counts, and how they were spelled."""

    counts: bytes
    in_paper_letters: bool = False
    in_27_numbers: bool = False


def read_tiles(tiles: object, what: str) -> Counted:
    """Read text, tile names or counts. `what` names the argument in errors."""
    if isinstance(tiles, str):
        kinds, in_paper_letters, in_27_numbers = read_text(tiles, what)
        return Counted(_count(kinds, what), in_paper_letters, in_27_numbers)
    items = _as_sequence(tiles, what, "text, tile names or counts")
    if all(isinstance(item, str) for item in items):
        names = [read_text(name, f"{what}[{place}]") for place, name in enumerate(items)]
        kinds = [kind for name in names for kind in name.kinds]
        return Counted(_count(kinds, what), any(name.in_paper_letters for name in names))
    return Counted(read_counts(items, what), in_27_numbers=len(items) == NUMBER_KINDS)


def read_tile(tile: object, what: str) -> int:
    """Read the name of one tile, and return its kind."""
    if not isinstance(tile, str):
        raise TypeError(f"{what} must be a tile's name, such as '3m', not {type(tile).__name__}")
    kinds = read_text(tile, what).kinds
    if len(kinds) != 1:
        raise InputError(f"{what}: {reprlib.repr(tile)} is {len(kinds)} tiles, not one")
    return kinds[0]


def read_counts(counts: object, what: str) -> bytes:
    """Check a vector of 34 or 27 counts, and return 34 bytes."""
    items = _as_sequence(counts, what, "34 or 27 counts")
    if len(items) not in (KINDS, NUMBER_KINDS):
        raise InputError(
            f"{what}: counts must be one row of 34 or 27 numbers, but the length is {len(items)} "
            "(for 136-tile ids, use from_136)"
        )
    if set(map(type, items)) != {int} or min(items) < 0 or max(items) > COPIES:
        items = [_checked(item, kind, what) for kind, item in enumerate(items)]
    return bytes(items).ljust(KINDS, b"\0")


def _as_sequence(value: object, what: str, expected: str) -> Sequence[Any]:
    items = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(items, str) or not isinstance(items, Sequence):
        raise TypeError(f"{what} must be {expected}, not {type(value).__name__}")
    return items


def _count(kinds: list[int], what: str) -> bytes:
    if len(kinds) <= COPIES * KINDS and max(counts := counts_of(kinds)) <= COPIES:
        return counts
    kind, count = Counter(kinds).most_common(1)[0]
    raise _too_many(count, kind, what)


def _checked(item: Any, kind: int, what: str) -> int:
    if isinstance(item, list | tuple):
        raise InputError(f"{what}: counts must be one row of numbers, but this has rows within")
    if isinstance(item, bool) or not isinstance(item, SupportsIndex):
        raise TypeError(
            f"{what}: the count of {NAMES[kind]} must be an integer, not {reprlib.repr(item)}"
        )
    count = operator.index(item)
    if count < 0:
        raise InputError(f"{what}: the count of {NAMES[kind]} is negative ({_shown(count)})")
    if count > COPIES:
        raise _too_many(count, kind, what)
    return count


def _too_many(count: int, kind: int, what: str) -> InputError:
    return InputError(f"{what}: {_shown(count)} copies of {NAMES[kind]}, but only {COPIES} exist")


def _shown(count: int) -> str:
    # Python refuses to print an integer of thousands of digits.
    return str(count) if count.bit_length() < 256 else f"a {count.bit_length()}-bit number of"
