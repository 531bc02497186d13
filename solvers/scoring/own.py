"""Ask a caller's own scorer, and check what it answers."""

import reprlib
from collections.abc import Iterable
from contextlib import suppress

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.melds import Meld
from mahjong_deficiency.models.setting import Scorer
from mahjong_deficiency.models.tiles import NAMES, spell, spell_counts

# The search adds points up in single precision, which ends near 3e38.
_MOST_POINTS = 1e30


def points(
    scorer: Scorer, melds: Iterable[Meld], counts: bytes, lasts: Iterable[int]
) -> dict[int, float]:
    """Return the points of each last tile for which the scorer gives any."""
    concealed, declared = spell_counts(counts), tuple(map(spell, melds))
    worths = {last: _ask(scorer, concealed, declared, NAMES[last]) for last in lasts}
    return {last: worth for last, worth in worths.items() if worth}


def _ask(scorer: Scorer, concealed: str, melds: tuple[str, ...], last: str) -> float:
    answer = scorer(concealed, melds, last)
    # Text has no __float__, and so is refused, though float() would read it.
    if hasattr(answer, "__float__"):
        with suppress(TypeError, ValueError, OverflowError):
            if 0 <= (worth := float(answer)) <= _MOST_POINTS:
                return worth
    raise InputError(
        f"scorer: it returned {reprlib.repr(answer)} for {(concealed, melds, last)}, but points "
        f"are a finite number from 0 to {_MOST_POINTS:g}, and 0 is no win"
    )
