"""Read open melds: pongs, kongs and chows."""

import re
import reprlib
from collections.abc import Iterable
from typing import TypeAlias

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import read_text
from mahjong_deficiency.models.rules import Rules
from mahjong_deficiency.models.tiles import CHOWS, spell

#: The kinds of a meld's three or four tiles, in order.
Meld: TypeAlias = tuple[int, ...]


def read_melds(melds: object, rules: Rules) -> tuple[Meld, ...]:
    """Read a sequence of texts with a meld each, or one text that lists them all.

    >>> read_melds("555z 1m,2m,3m", Rules())
    ((31, 31, 31), (0, 1, 2))
    """
    if isinstance(melds, str):
        texts: Iterable[object] = _split(melds)
    elif isinstance(melds, Iterable):
        texts = melds
    else:
        raise TypeError(f"melds must be a sequence of texts, not {type(melds).__name__}")
    return tuple(_read_meld(text, rules) for text in texts)


def _split(text: str) -> list[str]:
    """Cut a text into melds at its gaps, or at its commas where each part is a meld by itself."""
    melds = []
    for piece in re.findall(r"[^\s;|/；]+", text):
        parts = {part: len(read_text(part, "melds").kinds) for part in re.split("[,，、]", piece)}
        if any(size in (1, 2) for size in parts.values()):
            melds.append(piece)
        else:
            melds += filter(parts.get, re.split("[,，、]", piece))
    return melds


def _read_meld(text: object, rules: Rules) -> Meld:
    if not isinstance(text, str):
        raise TypeError(f"a meld must be text, such as '555z', not {type(text).__name__}")
    meld = tuple(sorted(read_text(text, "meld").kinds))
    if meld in CHOWS:
        if not rules.chow_calls:
            raise InputError(f"meld: {spell(meld)} is a chow, and {rules.name} rules call none")
    elif len(meld) not in (3, 4) or len(set(meld)) > 1:
        raise InputError(f"meld: {reprlib.repr(text)} is not a pong, a kong or a chow")
    return meld
