"""Runs CP-SAT on a model until its solution has one order per operator for all models.

That rule is costly to state and seldom decides anything, so it is added only where a solution breaks it.
"""

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, CpSolver, LinearExpr

from taktline_service.exact.halt import Halt, HaltedError
from taktline_service.exact.pacing import Pacing
from taktline_service.exact.places import Places
from taktline_service.exact.timing import Timing
from taktline_service.exact.verdict import Verdict
from taktline_service.problem.arrays import Ints, Layout

REORDER_EFFORT = 0.05  # granted even when all effort is spent, so that a solution is not lost for want of an order
MAX_CUTS = 30  # of solutions that only rounding lets through; each costs far more than its deterministic time
SOLVED = (cp_model.OPTIMAL, cp_model.FEASIBLE)


def solve(
    model: CpModel, effort: float, seed: int, halt: Halt, *, use_lp: bool, by_cores: bool = False
) -> tuple[CpSolver, cp_model.CpSolverStatus]:
    solver = CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.random_seed = seed % (1 << 31)
    parameters.max_deterministic_time = effort
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    # Presolve costs these models more than it saves, and has been known to refute models that have a solution.
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.linearization_level = int(use_lp)
    parameters.optimize_with_core = by_cores
    parameters.use_sat_inprocessing = False  # in OR-Tools 9.15 it aborts the process on some infeasible models
    with halt.calling(solver.stop_search):
        return solver, solver.solve(model)


class Search:
    def __init__(
        self,
        places: Places,
        timing: Timing | None,
        pacing: Pacing | None,
        objective: LinearExpr | None,
        *,
        is_exact: bool = True,
    ) -> None:
        """Unless the objective `is_exact`, its optimum is not called proven."""
        self.places, self.timing, self.pacing, self.objective = places, timing, pacing, objective
        self.spent, self.seed, self.use_lp, self.by_cores = 0.0, 0, True, False
        self._is_exact, self._cuts_left = is_exact, MAX_CUTS
        self.verdict = Verdict()
        self._value = 0  # the objective of the verdict's layout

    def run(self, effort: float, seed: int, *, use_lp: bool = True, by_cores: bool = False) -> Verdict:
        self.seed, self.use_lp, self.by_cores = seed, use_lp, by_cores
        if self.objective is not None:
            self.places.model.minimize(self.objective)
        try:
            while self.spent < effort and self._round(effort):
                pass
        except HaltedError:
            pass
        return self.verdict._replace(proven=self.verdict.proven and self._is_exact)

    def _round(self, effort: float) -> bool:
        """True when another round can tell more."""
        solver, status = self._solve(self.places.model, effort - self.spent)
        found = self.verdict.layout is not None
        if status == cp_model.INFEASIBLE:
            self.verdict = Verdict(self.verdict.layout, impossible=not found, proven=found, bound=self._value)
            return False
        if self.objective is not None and status != cp_model.MODEL_INVALID:
            bound = max(self.verdict.bound, int(np.floor(solver.best_objective_bound + 1e-6)))
            self.verdict = self.verdict._replace(bound=min(bound, self._value) if found else bound)
        if status not in SOLVED:
            return False
        if not self._take(solver):
            self._reorder(*self.places.chosen(solver), effort)
        if self.verdict.layout is not None:
            if self.objective is None or self._value <= self.verdict.bound:
                self.verdict = self.verdict._replace(proven=True)
                return False
            self.places.model.add(self.objective < self._value)
        return bool(status == cp_model.OPTIMAL) and self._cuts_left > 0

    def _take(self, solver: CpSolver) -> bool:
        """False if the solution has no common order."""
        station, side = self.places.chosen(solver)
        in_precedence_order = np.argsort(self.places.problem.order)
        rank = self.timing.ranks(solver, _tasks_by_operator(station, side)) if self.timing else in_precedence_order
        if rank is None:
            return False
        people = self.places.people
        staff = people.chosen(solver, set(zip(station.tolist(), side.tolist(), strict=True))) if people else None
        layout = Layout(station, side, rank, staff)
        if self.pacing and (needed := self.pacing.cycle_needed(layout)) > solver.value(self.pacing.cycle_time):
            self._cut_off(self.pacing, layout, needed)
        else:
            self._keep(layout, 0 if self.objective is None else solver.value(self.objective))
        return True

    def _keep(self, layout: Layout, value: int) -> None:
        self.verdict, self._value = self.verdict._replace(layout=layout), value

    def _cut_off(self, pacing: Pacing, layout: Layout, needed: int) -> None:
        """For a layout that is slower than the model took it to be. It may still be the quickest so far."""
        allowed = self.places.cycle
        if self.objective is pacing.cycle_time:
            allowed = allowed if self.verdict.layout is None else self._value - 1
            if needed <= allowed:
                self._keep(layout, needed)
                allowed = needed - 1
        self._cuts_left = self._cuts_left - 1 if pacing.cut_off(layout, allowed) else 0

    def _reorder(self, station: Ints, side: Ints, effort: float) -> None:
        """Looks for a common order with every task kept in its place."""
        assert self.timing is not None
        for tasks in _tasks_by_operator(station, side):
            self.timing.share_order(tasks)
        kept = self.places.model.clone()
        places = zip(station.tolist(), side.tolist(), strict=True)
        kept.add_bool_and([at[place] for at, place in zip(self.places.at, places, strict=True)])
        solver, status = self._solve(kept, max(effort - self.spent, REORDER_EFFORT))
        if status in SOLVED:
            self._take(solver)

    def _solve(self, model: CpModel, effort: float) -> tuple[CpSolver, cp_model.CpSolverStatus]:
        solver, status = solve(model, effort, self.seed, self.places.halt, use_lp=self.use_lp, by_cores=self.by_cores)
        self.spent += solver.deterministic_time
        return solver, status


def _tasks_by_operator(station: Ints, side: Ints) -> list[list[int]]:
    """The tasks of each operator."""
    by_operator: dict[tuple[int, int], list[int]] = {}
    for task, operator in enumerate(zip(station.tolist(), side.tolist(), strict=True)):
        by_operator.setdefault(operator, []).append(task)
    return list(by_operator.values())
