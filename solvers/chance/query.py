"""What a search is asked, and what it answers."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.tiles import KINDS

#: In place of a kind to discard, for a hand of 3n+1 tiles.
NO_DISCARD = KINDS

#: (win, ready) after each discard. One that is too far to search is left out.
Chances: TypeAlias = dict[int, tuple[float, float]]


class Query(NamedTuple):
    """One search.

    Attributes
    ----------
    bounds
        For each discard to value, its deficiency plus its detours: the most draws that a line of
        play may keep. Discards with equal bounds are valued together or not at all, least first.
    nearest
        The least deficiency after those discards.
    may_decline
        Whether a draw that does not gain may be thrown away, though it is useful.
    limit
        The most work to do.
    check
        Called now and then. It raises if the answer is no longer wanted.
    """

    position: Position
    bounds: dict[int, int]
    nearest: int
    draws: int
    may_decline: bool
    limit: int
    check: Callable[[], object]
