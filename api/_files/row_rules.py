"""The rules of one row: what its cells say, and where they are empty what the options say."""

import reprlib
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import fold_name
from mahjong_deficiency.models.rules import Rules, read_rules

_SUIT_NAMES = {"m": "man 万 萬", "p": "pin 筒 饼 餅", "s": "sou 条 條 索"}
SUIT_OF = {name: suit for suit, names in _SUIT_NAMES.items() for name in [suit, *names.split()]}


class RuleCells(NamedTuple):
    """The cells that give a row's rules, by role, with None for an empty one."""

    rules: Any = None
    void: Any = None
    wild: Any = None
    wild_copies: Any = None
    stand_in: Any = None


def rules_of(cells: RuleCells, default: Rules, wild: str | None = None) -> Rules:
    """Return a row's rules. One that it names takes the default's void, copies and stand-in.

    `wild` stands for an empty cell of that role, since a default's own jokers are not for others.

    >>> rules_of(RuleCells("riichi"), Rules.named("hongzhong")).wild
    ''
    >>> rules_of(RuleCells("riichi"), Rules(), "7z").wild
    '7z'
    """
    if all(cell is None or type(cell) is str for cell in cells):
        return _remembered(cells, default, default.name, wild)
    return _read(cells, default, wild)


@lru_cache(maxsize=1024)
def _remembered(cells: RuleCells, default: Rules, name: str, wild: str | None) -> Rules:
    """The name is part of the key, since rules that differ only in it are equal."""
    return _read(cells, default, wild)


def _read(cells: RuleCells, default: Rules, wild: str | None) -> Rules:
    named = default if cells.rules is None else read_rules(cells.rules)
    fields: dict[str, Any] = {
        "void": default.void if named.lacks_suit else None,
        "wild": named.wild if wild is None else wild,
        "wild_copies": default.wild_copies,
        "stand_in": default.stand_in,
    }
    if cells.void is not None:
        suit = fold_name(str(cells.void))
        fields["void"] = None if suit == "-" else SUIT_OF.get(suit, cells.void)
    if cells.wild is not None:
        fields["wild"] = cells.wild
    if cells.wild_copies is not None:
        fields["wild_copies"] = _read_copies(cells.wild_copies)
    if cells.stand_in is not None:
        fields["stand_in"] = None if cells.stand_in == "-" else cells.stand_in
    return replace(named, **fields)


def _read_copies(cell: object) -> int:
    # A column with gaps comes out of a data frame as decimals.
    with suppress(ValueError):
        if (number := float(str(cell))).is_integer():
            return int(number)
    raise InputError(f"wild_copies: {reprlib.repr(cell)} is no whole number")
