"""The 34 tile kinds, numbered 1m-9m, 1p-9p, 1s-9s, E S W N, white, green, red.

A collection of tiles is its *counts*: 34 bytes, one for each kind.
"""

from collections.abc import Iterable
from itertools import groupby, permutations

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
# The six ways to lay 147, 258 and 369 over the three suits.
KNITTED = tuple(
    tuple(9 * suit + rank for suit, first in enumerate(firsts) for rank in range(first, 9, 3))
    for firsts in permutations(range(3))
)


def suit_of(kind: int) -> str:
    """Return the letter of a kind's suit."""
    return NAMES[kind][1]


def counts_of(kinds: Iterable[int]) -> bytes:
    """Count tiles by kind."""
    counts = bytearray(KINDS)
    for kind in kinds:
        counts[kind] += 1
    return bytes(counts)


def kinds_of(counts: Iterable[int]) -> list[int]:
    """List every copy of every kind, in order."""
    return [kind for kind, count in enumerate(counts) for _ in range(count)]


def add(counts: bytes, kinds: Iterable[int]) -> bytes:
    """Return the counts with these tiles put in."""
    return bytes(map(int.__add__, counts, counts_of(kinds)))


def remove(counts: bytes, kinds: Iterable[int]) -> bytes:
    """Return the counts with these tiles taken out, as far as they are there."""
    left = bytearray(counts)
    for kind in kinds:
        left[kind] = max(0, left[kind] - 1)
    return bytes(left)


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
    runs = groupby(sorted(kinds), suit_of)
    return "".join("".join(NAMES[kind][0] for kind in run) + suit for suit, run in runs) or "-"


def spell_counts(counts: Iterable[int]) -> str:
    """Write counts in mpsz notation."""
    return spell(kinds_of(counts))
