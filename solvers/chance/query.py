"""What a search is asked, and what it answers."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.tiles import KINDS

#: In place of a kind to discard, for a hand of 3n+1 tiles.
NO_DISCARD = KINDS

#: (win, ready) after each discard, and points too with prizes. One that is too far is left out.
Chances: TypeAlias = dict[int, tuple[float, ...]]

# What each thing counts for in the work. The kernel's state.h and legal.h have the same figures.
WORK_TO_LIST, WORK_TO_WANDER, WORK_TO_MEET = 32, 16, 4


class Task(IntEnum):
    """What to find for each discard. The values are those of `enum task` in query.h."""

    #: The `Chances`.
    CHANCES = 0
    #: (cost, 0) of a nearest legal win, for at least one of the nearest discards.
    LEAST_COST = 1
    #: (cost, the useful kinds as bits).
    USEFUL_KINDS = 2
    #: (cost, counts, last tile) of the nearest legal win that is worth most. For one discard only.
    BEST_TARGET = 3


class Prizes(NamedTuple):
    """What wins pay. This is all that a search knows of a scorer.

    Attributes
    ----------
    points
        f(the position that play starts from, a complete hand, last tiles to try) gives the points
        of those that are legal.
    table
        The same function for the kernel to run by itself, if it can. Only a function that has a
        table may depend on the position's hand.
    always_legal
        Whether every complete hand wins.
    hazard
        The chance that the round ends before each draw.
    may_redraw_last
        Whether a line of play may win on a tile that it started with, and has since discarded.
    """

    points: Callable[[Position, bytes, Iterable[int]], dict[int, float]]
    table: bytes | None
    always_legal: bool
    hazard: float
    may_redraw_last: bool = True

    @property
    def work(self) -> int:
        """What it counts for to score a hand."""
        return 400 if self.table is None else 8


class Budget(NamedTuple):
    """The most work to do, the threads to do it on, and a function that raises to stop it."""

    limit: int
    threads: int = 1
    check: Callable[[], object] = object


class Query(NamedTuple):
    """One search.

    Attributes
    ----------
    bounds
        For each discard, the most draws that a line of play may keep. Discards with equal bounds
        get their chances together or not at all, least first.
    nearest
        No win after those discards takes fewer draws.
    may_decline
        Whether a draw that does not gain may be thrown away, though it is useful.
    limit, threads, check
        As in a `Budget`.
    """

    position: Position
    bounds: dict[int, int]
    nearest: int
    draws: int
    may_decline: bool
    limit: int
    threads: int = 1
    check: Callable[[], object] = object
    prizes: Prizes | None = None
    task: Task = Task.CHANCES


class PastLimitError(Exception):
    """Ends a search in Python that has done its work."""


class Meter:
    """The work that a search in Python has done."""

    def __init__(self, query: Query) -> None:
        self.query, self.work = query, 0

    def spend(self, work: int) -> None:
        self.query.check()
        self.work += work
        if self.work > self.query.limit:
            raise PastLimitError
