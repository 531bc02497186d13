"""The oracle for legal wins: take CP-SAT's winning hands in order of cost until one is legal.

A win is a winning hand and its last tile. From 3n+1 tiles it costs what the hand borrows, and
its last tile must be one of those. It shares no listing code with the search, which it checks.
A joker counts under its own kind here, as a scorer sees it.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ortools.sat.python import cp_model

from mahjong_deficiency.models.constraints import DeficiencyModel
from mahjong_deficiency.models.errors import SolverError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency
from mahjong_deficiency.models.rules import jokers_of
from mahjong_deficiency.models.setting import Setting
from mahjong_deficiency.models.tiles import KINDS, add, difference, kinds_of, remove
from mahjong_deficiency.solvers import oracle, scoring

#: How many of CP-SAT's solutions are looked at before giving up.
MOST_HANDS = 100_000


class _Way(NamedTuple):
    """How many tiles a winning hand borrows from a start of 3n+1, and which could come last."""

    cost: int
    start: Position
    lasts: list[int]


def deficiency(position: Position, setting: Setting, limit: int = MOST_HANDS) -> Deficiency:
    """Return the fewest tiles that must be drawn for a legal win.

    A hand of 3n+2 has 0 if it is a legal win, and otherwise the least over its discards. A hand
    in riichi can only draw its winning tile.

    Raises
    ------
    SolverError
        If `limit` winning hands do not settle it, or CP-SAT gives no answer.
    """
    best: Deficiency = INCOMPLETABLE
    looked_at = 0

    def settles(hand: bytes) -> bool:
        nonlocal best, looked_at
        if (looked_at := looked_at + 1) > limit:
            raise SolverError(
                f"a legal win is at least {level} changes away, and CP-SAT gave up after listing "
                f"{limit:,} winning hands"
            )
        for cost, start, lasts in _ways(position, setting, hand):
            if cost < best and cost <= farthest and scoring.points(start, setting, hand, lasts):
                best = cost
        return best <= level

    nearest = oracle.solve(position).deficiency
    farthest = 1 if setting.in_riichi else 3 * position.melds_needed + 2
    # A discard brings no winning hand nearer, so none costs less than its level.
    for level in range(farthest + 1):
        if nearest <= level < best:
            _each_hand(position, level, settles)
    return best


def _ways(position: Position, setting: Setting, hand: bytes) -> Iterator[_Way]:
    """Yield each way to win with a winning hand, from the position or after a discard."""
    if not position.must_discard:
        yield _way(position, hand)
        return
    for kind in set(kinds_of(position.hand)):
        start, may_be_drawn = position.discard(kind), setting.drawn in (None, kind)
        if may_be_drawn and hand == position.hand:
            yield _Way(0, start._replace(kb=add(start.kb, [kind])), [kind])
        if may_be_drawn or not setting.in_riichi:
            yield _way(start, hand)


def _way(start: Position, hand: bytes) -> _Way:
    """Measure the way to a winning hand. No tile comes last if the KB lacks one that it needs."""
    missing = remove(hand, kinds_of(start.hand))
    lasts = sorted(set(kinds_of(missing))) if difference(start.kb, missing) else []
    return _Way(sum(missing), start, lasts)


def _counts(problem: DeficiencyModel, position: Position) -> list[cp_model.IntVar]:
    """Add a variable for the winning hand's tiles of each kind, with jokers under their own."""
    model, jokers, total = problem.model, jokers_of(position.rules), cp_model.LinearExpr.sum
    supply = add(position.hand, kinds_of(position.kb))
    counts = [model.new_int_var(0, most, "") for most in supply]
    for face in range(KINDS):
        if (kind := jokers.natural(face)) is not None:
            uses = [times for kinds, times in problem.groups for one in kinds if one == face]
            model.add(counts[kind] + problem.stood_for.get(face, 0) == total(uses))
    model.add(total(counts) == 3 * position.melds_needed + 2)
    return counts


def _each_hand(position: Position, cost: int, settles: Callable[[bytes], bool]) -> None:
    """Pass each winning hand that borrows just so many tiles to `settles`, until it is true."""
    problem = DeficiencyModel(position)
    model, counts = problem.model, _counts(problem, position)
    missing = [model.new_int_var(0, left, "") for left in position.kb]
    for lacks, count, held in zip(missing, counts, position.hand, strict=True):
        model.add_max_equality(lacks, [count - held, 0])
    # The model may borrow more than it needs. Fixing both sums leaves it no such slack.
    borrowed = [model.get_int_var_from_proto_index(index) for index in model.proto.objective.vars]
    model.clear_objective()  # type: ignore[no-untyped-call]
    model.add(cp_model.LinearExpr.sum(borrowed) == cost)
    model.add(cp_model.LinearExpr.sum(missing) == cost)

    solver, listener = cp_model.CpSolver(), _Listener(counts, settles)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    # Listing is ten times slower with the LP, which only helps to find an optimum.
    solver.parameters.linearization_level = 0
    status = solver.solve(model, listener)
    if listener.error is not None:
        raise listener.error
    if not listener.settled and status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise SolverError(f"CP-SAT ended with status {solver.status_name(status)} and no answer")


class _Listener(cp_model.CpSolverSolutionCallback):
    """Hands on each solution's counts, and keeps an exception out of CP-SAT's own stack."""

    def __init__(self, counts: list[cp_model.IntVar], settles: Callable[[bytes], bool]) -> None:
        super().__init__()
        self._counts, self._settles = counts, settles
        self.settled = False
        self.error: BaseException | None = None

    def on_solution_callback(self) -> None:
        if self.settled or self.error is not None:
            return
        try:
            self.settled = self._settles(bytes(map(self.value, self._counts)))
        except BaseException as error:
            self.error = error
        if self.settled or self.error is not None:
            self.stop_search()
