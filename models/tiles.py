"""The 34 tile kinds, numbered 1m-9m, 1p-9p, 1s-9s, E S W N, white, green, red.

A collection of tiles is its *counts*: 34 bytes, one for each kind.
"""

from collections.abc import Iterable
from itertools import permutations
from operator import mul

KINDS = 34
NUMBER_KINDS = 27
COPIES = 4

SUITS = {"m": range(9), "p": range(9, 18), "s": range(18, 27), "z": range(27, 34)}
NUMBER_SUITS = ("m", "p", "s")
NAMES = tuple(f"{rank + 1}{suit}" for suit, kinds in SUITS.items() for rank in range(len(kinds)))

HONOURS = tuple(SUITS["z"])
ORPHANS = (0, 8, 9, 17, 18, 26, *HONOURS)
CHOW_STARTS = frozenset(kind for kind in range(NUMBER_KINDS) if kind % 9 < 7)
CHOWS = tuple((kind, kind + 1, kind + 2) for kind in sorted(CHOW_STARTS))
MELDS = frozenset([*CHOWS, *((kind,) * size for kind in range(KINDS) for size in (3, COPIES))])
# The six ways to lay 147, 258 and 369 over the three suits.
KNITTED = tuple(
    tuple(9 * suit + rank for suit, first in enumerate(firsts) for rank in range(first, 9, 3))
    for firsts in permutations(range(3))
)

_number = int.from_bytes
_BORROWS = _number(b"\x80" * KINDS)
_RANKS = tuple(name[0] for name in NAMES)
_RANK_AND_SUIT = tuple((name[0], name[1]) for name in NAMES)
_MPSZ = "".join("%s" * len(kinds) + suit for suit, kinds in SUITS.items())


def suit_of(kind: int) -> str:
    """Return the letter of a kind's suit."""
    return NAMES[kind][1]


def is_meld(kinds: Iterable[int]) -> bool:
    """Tell whether tiles are a pong, a kong or a chow."""
    return tuple(sorted(kinds)) in MELDS


def counts_of(kinds: Iterable[int]) -> bytes:
    """Count tiles by kind."""
    counts = bytearray(KINDS)
    for kind in kinds:
        counts[kind] += 1
    return bytes(counts)


def kinds_of(counts: Iterable[int]) -> list[int]:
    """List every copy of every kind, in order."""
    kinds: list[int] = []
    for kind, count in enumerate(counts):
        if count:
            kinds += (kind,) * count
    return kinds


def add(counts: bytes, kinds: Iterable[int]) -> bytes:
    """Return the counts with these tiles put in."""
    more = bytearray(counts)
    for kind in kinds:
        more[kind] += 1
    return bytes(more)


def remove(counts: bytes, kinds: Iterable[int]) -> bytes:
    """Return the counts with these tiles taken out, as far as they are there."""
    left = bytearray(counts)
    for kind in kinds:
        if left[kind]:
            left[kind] -= 1
    return bytes(left)


def difference(counts: bytes, part: bytes, other_part: bytes = b"") -> bytes | None:
    """Return the counts less one or two parts, or None if these take more than there is."""
    # All kinds at once, as digits of one number. A kind that runs short borrows, and shows.
    left = _number(counts, "little") - _number(part, "little") - _number(other_part, "little")
    return None if left & _BORROWS else left.to_bytes(KINDS, "little")


def without_suit(counts: bytes, suit: str | None) -> bytes:
    """Return the counts with one suit emptied, or unchanged for None."""
    if suit is None:
        return counts
    kinds = SUITS[suit]
    return counts[: kinds.start] + bytes(len(kinds)) + counts[kinds.stop :]


def spell(kinds: Iterable[int]) -> str:
    """Write tiles in mpsz notation, and no tiles as a dash.

    >>> spell([27, 0, 1, 2, 27])
    '123m11z'
    """
    text = suit = ""
    for kind in sorted(kinds):
        rank, next_suit = _RANK_AND_SUIT[kind]
        text += rank if next_suit == suit else suit + rank
        suit = next_suit
    return text + suit or "-"


def spell_counts(counts: Iterable[int]) -> str:
    """Write 34 counts in mpsz notation."""
    text = _MPSZ % tuple(map(mul, _RANKS, counts))
    # The letter of an empty suit comes straight after another, or first.
    return text.replace("sz", "s").replace("ps", "p").replace("mp", "m").lstrip("m") or "-"
