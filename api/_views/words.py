"""Numbers and tiles in words, the same in a terminal and on a page."""

import re
from collections.abc import Iterable

TOO_FAR = "too far"
_NEEDED_TO_WIN = {"riichi": "a yaku", "sanma": "a yaku", "mcr": "8 fan"}


def percent(chance: float | None) -> str:
    """Write a chance. Only an impossible thing is 0%, and only a certain one 100%.

    >>> [percent(chance) for chance in (0, 1e-5, 0.1511, 0.9999, 1, None)]
    ['0%', '<0.1%', '15.1%', '>99.9%', '100%', 'too far']
    """
    if chance is None:
        return TOO_FAR
    if chance in (0, 1):
        return f"{chance:.0%}"
    return {"0.0%": "<0.1%", "100.0%": ">99.9%"}.get(text := f"{chance:.1%}", text)


def count(number: int, noun: str) -> str:
    """Write a number of things.

    >>> count(0, "detour"), count(1, "draw"), count(1200, "log")
    ('no detours', '1 draw', '1,200 logs')
    """
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s" if number else f"no {noun}s"


def listed(names: Iterable[str]) -> str:
    """List each different name.

    >>> listed(["a", "b", "a", "c"]), listed(["a"])
    ('a, b and c', 'a')
    """
    *others, last = dict.fromkeys(names)
    return f"{', '.join(others)} and {last}" if others else last


def split_tiles(tiles: str) -> list[str]:
    """Name each tile of a text in mpsz notation.

    >>> split_tiles("40m1z")
    ['4m', '0m', '1z']
    """
    return [rank + suit for ranks, suit in re.findall(r"(\d+)([mpsz])", tiles) for rank in ranks]


def join_tiles(names: Iterable[str]) -> str:
    """Write named tiles in mpsz notation, in the order given.

    >>> join_tiles(["4m", "0m", "1z"])
    '40m1z'
    """
    return re.sub(r"([mpsz])(?=\d\1)", "", "".join(names)) or "-"


def needed_to_win(rules: str) -> str | None:
    """Return what the rules of this name ask of a winning hand beside its shape."""
    return _NEEDED_TO_WIN.get(rules)
