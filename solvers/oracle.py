"""The exact oracle: solve the constraint model with CP-SAT."""

from ortools.sat.python import cp_model

from mahjong_deficiency.models.constraints import DeficiencyModel
from mahjong_deficiency.models.errors import SolverError
from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Solution, target_of
from mahjong_deficiency.models.rules import Form


def solve(position: Position) -> Solution:
    """Return the deficiency, and a winning hand that attains it.

    Raises
    ------
    SolverError
        If CP-SAT proves neither an optimum nor that there is no winning hand.
    """
    problem = DeficiencyModel(position)
    solver = _new_solver()
    status = solver.solve(problem.model)
    if status == cp_model.INFEASIBLE:
        return Solution(INCOMPLETABLE, None)
    if status != cp_model.OPTIMAL:
        raise SolverError(f"CP-SAT ended with status {solver.status_name(status)} and no answer")

    form = next(form for form, chosen in problem.forms.items() if solver.value(chosen))
    groups = [kinds for kinds, times in problem.groups for _ in range(solver.value(times))]
    if form is Form.HONOURS_AND_KNITTED:
        groups = [tuple(kind for (kind,) in groups)]
    jokers = [kind for kind, times in problem.stood_for.items() for _ in range(solver.value(times))]
    return Solution(round(solver.objective_value), target_of(form, groups, jokers))


def _new_solver() -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    # One worker makes the winning hand the same on every run.
    solver.parameters.num_workers = 1
    # CP-SAT's own handler is process-wide, unsafe among threads, and swallows Ctrl-C. A solve
    # takes milliseconds, so Python's handler raises KeyboardInterrupt soon enough.
    solver.parameters.catch_sigint_signal = False
    # On a model this small these cost more than they save.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.add_lp_constraints_lazily = False
    return solver
