"""Convert between text, counts and 136-tile ids."""

import operator
import reprlib
from collections.abc import Iterable
from typing import SupportsIndex

from mahjong_deficiency.models.counts import Tiles, read_tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.rules import Rules, read_rules, tile_set
from mahjong_deficiency.models.tiles import COPIES, KINDS, NAMES, counts_of, spell_counts

_FIVES = (4, 13, 22)


def parse_tiles(tiles: Tiles, *, rules: str | Rules = "standard") -> list[int]:
    """Return the 34 counts of some tiles, given in any notation.

    `rules` matter only where they have more than four jokers of a kind.

    >>> parse_tiles("一萬 一萬 3m")[:4]
    [2, 0, 1, 0]
    """
    return list(read_tiles(tiles, "tiles", copies=tile_set(read_rules(rules))).counts)


def format_tiles(tiles: Tiles, *, rules: str | Rules = "standard") -> str:
    """Return some tiles in sorted mpsz notation, or ``"-"`` for none.

    `rules` are as for `parse_tiles`.

    >>> format_tiles(["E", "3m", "5pr", "1m"])
    '13m5p1z'
    """
    return spell_counts(parse_tiles(tiles, rules=rules))


def from_136(ids: Iterable[SupportsIndex]) -> list[int]:
    """Return the 34 counts of tiles given as ids from 0 to 135, four for each kind in order.

    >>> format_tiles(from_136([0, 1, 16, 135]))
    '115m7z'
    """
    found: set[int] = set()
    for item in ids:
        if isinstance(item, bool) or not isinstance(item, SupportsIndex):
            raise TypeError(f"a tile id must be an integer, not {reprlib.repr(item)}")
        if not 0 <= (number := operator.index(item)) < COPIES * KINDS:
            raise InputError(f"tile id {reprlib.repr(number)} is not from 0 to 135")
        if number in found:
            raise InputError(f"tile id {number} ({NAMES[number // COPIES]}) is given twice")
        found.add(number)
    return list(counts_of(number // COPIES for number in found))


def to_136(tiles: Tiles) -> list[int]:
    """Return sorted ids from 0 to 135. A five's first id, often read as red, is used last.

    >>> to_136("115m7z")
    [0, 1, 17, 132]
    """
    return sorted(
        COPIES * kind + (copy + (kind in _FIVES)) % COPIES
        for kind, count in enumerate(read_tiles(tiles, "tiles").counts)
        for copy in range(count)
    )
