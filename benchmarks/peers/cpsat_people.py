"""A plain CP-SAT model of a one-sided line with people: each task takes a person, and each person a station."""

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import LinearExpr

from taktline_service.problem import Layout

from ..cases import Case
from .trial import Run, Trial, is_plain


def applies(case: Case) -> bool:
    line = case.request.line
    return bool(line.people) and not line.two_sided and is_plain(case, but_for="people")


def timed_run(case: Case) -> Run:
    trial = Trial(case)
    line = _StaffedLine(trial)
    trial.begin_search()
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = trial.seconds_left
    status = solver.solve(line.model, line)
    unit = line.step * trial.problem.tick if case.seeks_cycle else 1
    return trial.finish(float(round(solver.best_objective_bound) * unit), status == cp_model.OPTIMAL)


class _StaffedLine(cp_model.CpSolverSolutionCallback):
    def __init__(self, trial: Trial) -> None:
        super().__init__()
        self.trial, self.model = trial, cp_model.CpModel()
        problem, model, skills = trial.problem, self.model, trial.problem.terms.skills
        assert skills
        self.step = int(np.gcd.reduce(skills.times[skills.usable], axis=None))
        times, last = skills.times // self.step, len(skills.times) - 1
        longest = problem.cycle // self.step if problem.cycle else int(times.max(axis=(0, 2)).sum())
        self.cycle = model.new_int_var(longest if problem.cycle else 0, longest, "")
        self.places = [model.new_int_var(0, last, "") for _ in times]
        self.stations = [model.new_int_var(0, last, "") for _ in range(problem.size)]
        does = {(person, task): model.new_bool_var("") for person, task in np.argwhere(skills.usable).tolist()}
        model.add_all_different(self.places)
        for task, station in enumerate(self.stations):
            model.add_exactly_one(does[person, task] for person in np.flatnonzero(skills.usable[:, task]).tolist())
            for person in np.flatnonzero(skills.usable[:, task]).tolist():
                model.add(station == self.places[person]).only_enforce_if(does[person, task])
        for person, own in enumerate(times):
            tasks = np.flatnonzero(skills.usable[person]).tolist()
            for column in own[tasks].T.tolist():
                model.add(LinearExpr.weighted_sum([does[person, task] for task in tasks], column) <= self.cycle)
        for other, task in problem.arcs.tolist():
            model.add(self.stations[other] <= self.stations[task])
        model.add_max_equality(length := model.new_int_var(0, last, ""), self.stations)
        model.minimize(length + 1 if problem.cycle else self.cycle)

    def on_solution_callback(self) -> None:
        used, station = np.unique([self.value(each) for each in self.stations], return_inverse=True)
        person_at = {self.value(place): person for person, place in enumerate(self.places)}
        problem = self.trial.problem
        staff: dict[int, tuple[int, ...]] = {
            number * problem.operators.per_station: (person_at[place],) for number, place in enumerate(used.tolist())
        }
        layout = Layout(station, 0 * station, np.argsort(problem.order), staff)
        self.trial.record(layout, problem.cycle or self.value(self.cycle) * self.step)
